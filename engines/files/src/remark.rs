//! The allowances made in reading a file. Each is reported, since `COPY` would not make them.

use std::fmt;

use checks_values::wording::{join, quote};

/// The most remarks reported for one file, which may have any number of unknown keys.
pub(super) const MAX_REMARKS: usize = 50;

/// A way in which a file differs from what `COPY` reads by default. `Display` gives the message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remark {
    ByteOrderMark,
    Utf16,
    /// The file is not UTF-8 and declares no encoding, so Windows-1252 was assumed.
    Windows1252,
    Encoding(&'static str),
    CarriageReturns,
    MixedLineEnds,
    Delimiter(u8),
    Null(String),
    /// This many lines above the header were skipped.
    Title(u64),
    BlankRows,
    /// A row looks blank but was judged as data.
    EmptyFields,
    /// A line holds only `\.`.
    EndMarker,
    /// Header names that were matched loosely, each with its column's name.
    Renamed(Vec<(String, String)>),
    Reordered,
    /// The header leaves out some of the table's columns.
    SomeColumns,
    /// A column with no name in the header was skipped.
    Unnamed,
    /// The table lacks these columns of the header, so they were skipped.
    Ignored(Vec<String>),
    /// A JSON Lines file has objects that take several lines each.
    MultiLineObjects,
    UnknownKey(String),
    /// The script creates or alters a table of the model.
    Definitions,
    Empty,
}

impl Remark {
    /// Whether the file loads the same despite this difference.
    pub fn is_harmless(&self) -> bool {
        matches!(
            self,
            Self::CarriageReturns | Self::SomeColumns | Self::Null(_) | Self::Definitions
        )
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ByteOrderMark => f.write_str("it starts with a byte-order mark (BOM), which was skipped; COPY takes it for text"),
            Self::Utf16 => f.write_str("its encoding is UTF-16, which PostgreSQL cannot read: save it as UTF-8"),
            Self::Windows1252 => f.write_str(
                "it is not UTF-8, so its encoding was taken to be Windows-1252 (--encoding names another); COPY needs ENCODING 'WIN1252'",
            ),
            Self::Encoding(name) => write!(f, "its encoding is {name}; COPY needs its ENCODING option"),
            Self::CarriageReturns => f.write_str("its lines end in CRLF or CR, which PostgreSQL accepts"),
            Self::MixedLineEnds => f.write_str("some lines end in CRLF and some do not, which COPY refuses"),
            Self::Delimiter(byte) => {
                let name = match byte {
                    b'\t' => "a tab".to_owned(),
                    b';' => "a semicolon".to_owned(),
                    other => quote(&char::from(*other).to_string()),
                };
                write!(f, "its delimiter is {name}; COPY needs DELIMITER {}", literal(&char::from(*byte).to_string()))
            }
            Self::Null(text) => write!(f, "{} stands for NULL; COPY needs NULL {}", quote(text), literal(text)),
            Self::Title(lines) => write!(f, "the header is on line {}, and the title above it was skipped; remove that for COPY", lines + 1),
            Self::BlankRows => f.write_str("blank rows were skipped; remove them for COPY"),
            Self::EmptyFields => f.write_str("a row with nothing in its fields was judged as a record, since COPY takes it for one"),
            Self::EndMarker => f.write_str("a line holds only \\. and was skipped; COPY stops there before PostgreSQL 18, and takes it for data since"),
            Self::Renamed(pairs) => {
                let pairs: Vec<String> = pairs.iter().map(|(name, column)| format!("{} as `{column}`", quote(name))).collect();
                write!(f, "the header's names were matched loosely: {}", join(&pairs, "and"))
            }
            Self::Reordered => f.write_str("its columns are in another order than the table's; COPY needs a column list"),
            Self::SomeColumns => f.write_str("it leaves columns out; COPY needs a column list"),
            Self::Unnamed => f.write_str("a column with no name was skipped; remove it for COPY"),
            Self::Ignored(names) => {
                let names: Vec<String> = names.iter().map(|name| quote(name)).collect();
                write!(f, "the table has no {}, which was skipped; remove that for COPY", join(&names, "or"))
            }
            Self::MultiLineObjects => f.write_str("its objects take several lines each, so it is not JSON Lines"),
            Self::UnknownKey(key) => write!(f, "the key {} is no column", quote(key)),
            Self::Definitions => f.write_str("it defines or alters tables, and their rows were judged by the rules as last built"),
            Self::Empty => f.write_str("it has no records"),
        }
    }
}

/// Text as SQL writes it.
pub(super) fn literal(text: &str) -> String {
    if text == "\t" { "E'\\t'".to_owned() } else { checks_script::quote::standard_literal(text) }
}
