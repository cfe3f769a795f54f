//! A table's description, as generated code states it and as the `dynamic` evaluator builds it.
//!
//! It is put together by `const` methods so that it can grow without breaking committed code.

use checks_values::Type;

/// A table's rules. Each generated module has its own as the constant `TABLE`.
#[derive(Clone, Copy, Debug)]
pub struct Table {
    pub(crate) schema: &'static str,
    pub(crate) name: &'static str,
    pub(crate) columns: &'static [Column],
    pub(crate) rules: &'static [Rule],
    /// Its partitions and heirs at any depth, which errors name in its place.
    pub(crate) descendants: Names,
    /// For a partitioned table, all that the build knew of. Any other may be a later partition.
    pub(crate) known_tables: Option<Names>,
    pub(crate) is_partition: bool,
    pub(crate) referrers: &'static [Referrer],
}

/// Tables, by schema and name.
type Names = &'static [(&'static str, &'static str)];

#[doc(hidden)]
impl Table {
    pub const fn new(
        schema: &'static str,
        name: &'static str,
        columns: &'static [Column],
        rules: &'static [Rule],
    ) -> Self {
        Self {
            schema,
            name,
            columns,
            rules,
            descendants: &[],
            known_tables: None,
            is_partition: false,
            referrers: &[],
        }
    }

    pub const fn descendants(self, descendants: Names) -> Self {
        Self { descendants, ..self }
    }

    pub const fn partitioned(self, known_tables: Names) -> Self {
        Self { known_tables: Some(known_tables), ..self }
    }

    pub const fn partition(self) -> Self {
        Self { is_partition: true, ..self }
    }

    pub const fn referrers(self, referrers: &'static [Referrer]) -> Self {
        Self { referrers, ..self }
    }

    /// The number of columns.
    pub const fn width(&self) -> usize {
        self.columns.len()
    }
}

/// A foreign key, as the table that it refers to sees it.
#[derive(Clone, Copy, Debug)]
pub struct Referrer {
    pub(crate) schema: &'static str,
    pub(crate) table: &'static str,
    pub(crate) constraint: &'static str,
    /// Places among the columns of the table that is referred to.
    pub(crate) columns: &'static [usize],
}

impl Referrer {
    pub const fn new(
        schema: &'static str,
        table: &'static str,
        constraint: &'static str,
        columns: &'static [usize],
    ) -> Self {
        Self { schema, table, constraint, columns }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub(crate) name: &'static str,
    pub(crate) ty: Type,
    pub(crate) not_null: bool,
    pub(crate) nullable_in_heir: bool,
    pub(crate) filling: Filling,
    pub(crate) assigned_on_insert: bool,
    pub(crate) assigned_on_update: bool,
    pub(crate) sensitive: bool,
    pub(crate) screened: bool,
}

/// What a column holds when an insert leaves it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filling {
    Null,
    /// A default, which is unknown unless the table's `check` gives it.
    Default,
    /// A default that is never NULL.
    Present,
    /// An identity column that an insert may not give.
    Identity,
    Generated,
    /// Generated when it is read, so only a rule can make it raise.
    Virtual,
}

impl Column {
    pub const fn new(name: &'static str, ty: Type) -> Self {
        Self {
            name,
            ty,
            not_null: false,
            nullable_in_heir: false,
            filling: Filling::Null,
            assigned_on_insert: false,
            assigned_on_update: false,
            sensitive: false,
            screened: false,
        }
    }

    pub const fn not_null(self) -> Self {
        Self { not_null: true, ..self }
    }

    /// An update through this table may reach an heir that lacks the NOT NULL.
    pub const fn nullable_in_heir(self) -> Self {
        Self { nullable_in_heir: true, ..self }
    }

    pub const fn filled(self, filling: Filling) -> Self {
        Self { filling, ..self }
    }

    /// A BEFORE trigger may write it.
    pub const fn assigned_on_insert(self) -> Self {
        Self { assigned_on_insert: true, ..self }
    }

    /// A BEFORE trigger may write it.
    pub const fn assigned_on_update(self) -> Self {
        Self { assigned_on_update: true, ..self }
    }

    /// One of its rules always refuses a text that holds a NUL, so a valid row needs no scan for one.
    pub const fn screened(self) -> Self {
        Self { screened: true, ..self }
    }

    /// Whether an insert must give it a value.
    #[inline]
    pub(crate) const fn is_required(&self) -> bool {
        self.not_null && !self.assigned_on_insert && matches!(self.filling, Filling::Null)
    }

    pub const fn sensitive(self) -> Self {
        Self { sensitive: true, ..self }
    }
}

/// A key, or one part of a CHECK.
#[derive(Clone, Copy, Debug)]
pub struct Rule {
    /// `None` where PostgreSQL reports no name.
    pub(crate) constraint: Option<&'static str>,
    /// Places among the table's columns.
    pub(crate) columns: &'static [usize],
    pub(crate) demand: Demand,
    pub(crate) sentence: &'static str,
    /// The user's own words.
    pub(crate) message: Option<&'static str>,
    /// The schema and name of the domain that declares it.
    pub(crate) domain: Option<(&'static str, &'static str)>,
    pub(crate) insert_only: bool,
    pub(crate) is_primary: bool,
    /// The names of its copies on partitions.
    pub(crate) aliases: &'static [&'static str],
}

impl Rule {
    pub const fn new(
        constraint: &'static str,
        columns: &'static [usize],
        demand: Demand,
        sentence: &'static str,
    ) -> Self {
        Self { constraint: Some(constraint), ..Self::unnamed(columns, demand, sentence) }
    }

    /// A partition's bounds, or a domain's NOT NULL.
    pub const fn unnamed(
        columns: &'static [usize],
        demand: Demand,
        sentence: &'static str,
    ) -> Self {
        Self {
            constraint: None,
            columns,
            demand,
            sentence,
            message: None,
            domain: None,
            insert_only: false,
            is_primary: false,
            aliases: &[],
        }
    }

    pub const fn message(self, message: &'static str) -> Self {
        Self { message: Some(message), ..self }
    }

    pub const fn domain(self, schema: &'static str, name: &'static str) -> Self {
        Self { domain: Some((schema, name)), ..self }
    }

    /// An update through this table may reach an heir that lacks the rule.
    pub const fn insert_only(self) -> Self {
        Self { insert_only: true, ..self }
    }

    pub const fn primary(self) -> Self {
        Self { is_primary: true, ..self }
    }

    pub const fn aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }
}

/// What a rule asks, which gives a violation its code and parameters. Numbers are decimal text.
#[derive(Clone, Copy, Debug)]
pub enum Demand {
    TextIn(&'static [&'static str]),
    NumberIn(&'static [&'static str]),
    AtLeast(&'static str),
    GreaterThan(&'static str),
    AtMost(&'static str),
    LessThan(&'static str),
    MinLength(u32, Unit),
    MaxLength(u32, Unit),
    ExactLength(u32, Unit),
    Matches(&'static str),
    Avoids(&'static str),
    Present,
    Predicate,
    /// A part of a CHECK that only the database can judge.
    Unrecognized,
    Unique(Key),
    /// As `Unique`, where NULLs count as equal.
    UniqueWithNulls(Key),
    References {
        schema: &'static str,
        table: &'static str,
        columns: &'static [&'static str],
    },
    Exclusion,
}

/// What a length counts.
#[derive(Clone, Copy, Debug)]
pub enum Unit {
    Characters,
    Bytes,
    Items,
}

/// Where the values of a unique key come from.
#[derive(Clone, Copy, Debug)]
pub enum Key {
    Columns,
    /// The table's `check` gives them.
    Computed,
    Unknown,
}
