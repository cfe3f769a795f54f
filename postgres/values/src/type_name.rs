//! Maps the SQL standard's type names, such as `character varying(3)`, to names in `pg_type`.

/// Each field of an interval, with its bit in the type's modifier.
const INTERVAL_FIELDS: [(&str, i32); 6] =
    [("year", 2), ("month", 1), ("day", 3), ("hour", 10), ("minute", 11), ("second", 12)];

/// The tokens after the first word of a type's name.
pub trait TypeTokens {
    /// Consumes these keywords if all of them come next, and otherwise consumes nothing.
    fn eat_keywords(&mut self, keywords: &[&str]) -> bool;

    /// Consumes a list of integers in parentheses, if one comes next. Returns `None` if it is
    /// malformed.
    fn eat_modifiers(&mut self) -> Option<Vec<i32>>;
}

/// The result of parsing a type name that starts with an unquoted, unqualified word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// A type of `pg_catalog`, by its name there, with its modifiers.
    Standard(&'static str, Vec<i32>),
    /// An ordinary name, which the caller must look up. No token was consumed.
    Name,
    Malformed,
}

/// Where a type name is used, which determines the length of a `char` written without one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeUse {
    /// `x::char` is one character long.
    Cast,
    /// `char 'abc'` keeps all its characters.
    Literal,
}

/// Reads the rest of a type whose first word, in lower case, is `word`.
pub fn read_standard_type(word: &str, tokens: &mut impl TypeTokens, used: TypeUse) -> Spelling {
    let name = match word {
        "boolean" => "bool",
        "smallint" => "int2",
        "int" | "integer" => "int4",
        "bigint" => "int8",
        "real" => "float4",
        "double" if tokens.eat_keywords(&["precision"]) => "float8",
        "float" => "float8",
        "dec" | "decimal" | "numeric" => "numeric",
        "bit" if tokens.eat_keywords(&["varying"]) => "varbit",
        "char" | "character" if tokens.eat_keywords(&["varying"]) => "varchar",
        "char" | "character" => "bpchar",
        "varchar" => "varchar",
        "time" => "time",
        "timestamp" => "timestamp",
        "interval" => "interval",
        _ => return Spelling::Name,
    };
    let modifiers =
        if name == "interval" { read_interval_modifier(tokens) } else { tokens.eat_modifiers() };
    let Some(modifiers) = modifiers else {
        return Spelling::Malformed;
    };
    let is_zoned = matches!(name, "time" | "timestamp")
        && !tokens.eat_keywords(&["without", "time", "zone"])
        && tokens.eat_keywords(&["with", "time", "zone"]);
    match (word, &modifiers[..]) {
        ("float", [1..=24]) => Spelling::Standard("float4", Vec::new()),
        ("float", [25..=53]) => Spelling::Standard("float8", Vec::new()),
        ("time", _) if is_zoned => Spelling::Standard("timetz", modifiers),
        ("timestamp", _) if is_zoned => Spelling::Standard("timestamptz", modifiers),
        (_, []) if name == "bpchar" && used == TypeUse::Cast => Spelling::Standard(name, vec![1]),
        _ => Spelling::Standard(name, modifiers),
    }
}

/// Reads what may follow `interval`, as in `day to second(3)`, and packs it into the one number
/// that the catalog would have. The list is empty if nothing follows.
pub fn read_interval_modifier<T: TypeTokens>(tokens: &mut T) -> Option<Vec<i32>> {
    let field =
        |tokens: &mut T| INTERVAL_FIELDS.iter().position(|(word, _)| tokens.eat_keywords(&[word]));
    let fields = field(tokens).map(|first| {
        let last =
            if tokens.eat_keywords(&["to"]) { field(tokens).unwrap_or(first) } else { first };
        INTERVAL_FIELDS.iter().take(last + 1).skip(first).map(|(_, bit)| 1 << bit).sum::<i32>()
    });
    let precision = tokens.eat_modifiers()?.first().copied();
    let typmod =
        fields.unwrap_or(0x7fff) << 16 | precision.map_or(0xffff, |digits| digits.clamp(0, 6));
    Some(fields.or(precision).map(|_| typmod).into_iter().collect())
}

/// The unit of a bare number in an interval with this modifier.
pub fn last_interval_field(typmod: i32) -> &'static str {
    let last = INTERVAL_FIELDS.iter().rfind(|(_, bit)| (typmod >> 16) & (1 << bit) != 0);
    last.map_or("second", |(word, _)| word)
}
