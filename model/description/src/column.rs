//! The description of a column.

use checks_values::Type;

#[derive(Clone, Copy, Debug)]
pub struct Column<'a> {
    pub name: &'a str,
    pub ty: Type,
    /// Constants of [`flag`], joined by `|`. A large schema has over ten thousand columns, and rustc
    /// takes markedly longer over them if each flag is a field.
    pub flags: u8,
    pub when_omitted: WhenOmitted,
}

/// The bits of [`Column::flags`].
pub mod flag {
    pub const NOT_NULL: u8 = 1;
    /// An update through this table may reach a child table that lacks the NOT NULL.
    pub const NULLABLE_IN_CHILD: u8 = 1 << 1;
    /// A BEFORE INSERT trigger may write it.
    pub const ASSIGNED_ON_INSERT: u8 = 1 << 2;
    /// A BEFORE UPDATE trigger may write it.
    pub const ASSIGNED_ON_UPDATE: u8 = 1 << 3;
    /// Its value is never shown.
    pub const SENSITIVE: u8 = 1 << 4;
    /// One of its rules refuses every text that holds a NUL, so a valid row needs no scan for one.
    pub const RULE_REJECTS_NUL: u8 = 1 << 5;
}

/// What a column holds when an insert leaves it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WhenOmitted {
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

pub const fn nullable(name: &str, ty: Type) -> Column<'_> {
    Column { name, ty, flags: 0, when_omitted: WhenOmitted::Null }
}

pub const fn not_null(name: &str, ty: Type) -> Column<'_> {
    Column { name, ty, flags: flag::NOT_NULL, when_omitted: WhenOmitted::Null }
}

impl Column<'_> {
    pub const fn when_omitted(self, when_omitted: WhenOmitted) -> Self {
        Self { when_omitted, ..self }
    }

    pub const fn nullable_in_child(self) -> Self {
        Self { flags: self.flags | flag::NULLABLE_IN_CHILD, ..self }
    }

    pub const fn assigned_on_insert(self) -> Self {
        Self { flags: self.flags | flag::ASSIGNED_ON_INSERT, ..self }
    }

    pub const fn assigned_on_update(self) -> Self {
        Self { flags: self.flags | flag::ASSIGNED_ON_UPDATE, ..self }
    }

    pub const fn sensitive(self) -> Self {
        Self { flags: self.flags | flag::SENSITIVE, ..self }
    }

    pub const fn rule_rejects_nul(self) -> Self {
        Self { flags: self.flags | flag::RULE_REJECTS_NUL, ..self }
    }

    #[inline]
    pub const fn has(&self, flag: u8) -> bool {
        self.flags & flag != 0
    }

    /// Whether an insert must give it a value.
    #[inline]
    pub const fn is_required(&self) -> bool {
        self.has(flag::NOT_NULL)
            && !self.has(flag::ASSIGNED_ON_INSERT)
            && matches!(self.when_omitted, WhenOmitted::Null)
    }

    /// The type of the column's items if it is an array, else its own.
    pub const fn item_type(&self) -> Type {
        if let Type::Array(item) = self.ty { *item } else { self.ty }
    }
}

/// What code from release 0.1 calls.
#[doc(hidden)]
impl<'a> Column<'a> {
    pub const fn new(name: &'a str, ty: Type) -> Self {
        nullable(name, ty)
    }

    pub const fn not_null(self) -> Self {
        Self { flags: self.flags | flag::NOT_NULL, ..self }
    }

    pub const fn filled(self, when_omitted: WhenOmitted) -> Self {
        self.when_omitted(when_omitted)
    }

    pub const fn nullable_in_heir(self) -> Self {
        self.nullable_in_child()
    }

    pub const fn screened(self) -> Self {
        self.rule_rejects_nul()
    }
}
