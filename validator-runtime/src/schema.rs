//! A table's description, as generated code states it and as the `dynamic` evaluator builds it.
//!
//! It is put together by `const` methods so that it can grow without breaking committed code.

pub use checks_description::{Key, Unit, WhenOmitted};

// With no lifetime to write, code from release 0.1 passes the lint `elided_lifetimes_in_paths`.
pub type Column = checks_description::Column<'static>;
pub type Rule = checks_description::Rule<'static>;
pub type RuleKind = checks_description::RuleKind<'static>;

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
