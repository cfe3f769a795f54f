//! Maps the fields of a user's type to the columns of a table.

use std::marker::PhantomData;

use checks_description::flag;
use checks_values::{self as sql, Context, Value};

use crate::field::Field;
use crate::field::kind::Accepts;
use crate::schema::Table;

/// A type's table, and the names that a client knows its fields by.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub(crate) table: &'static Table,
    pub(crate) operation: Operation,
    /// Each field's names, with the index of its column.
    pub(crate) fields: &'static [(usize, FieldName)],
    /// How many columns a row must supply a value for.
    pub(crate) required: u16,
}

impl Binding {
    /// For a type that has no table of its own.
    pub(crate) const NONE: &Self =
        &Self::new(&Table::new("", "", &[], &[]), Operation::Partial, &[]);

    pub const fn new(
        table: &'static Table,
        operation: Operation,
        fields: &'static [(usize, FieldName)],
    ) -> Self {
        let (mut required, mut rest) = (0_u16, table.columns);
        while let ([column, others @ ..], false) = (rest, operation.may_update()) {
            required = required.saturating_add(column.is_required() as u16);
            rest = others;
        }
        Self { table, operation, fields, required }
    }

    pub(crate) fn field(&self, index: usize) -> Option<&'static FieldName> {
        self.fields.iter().find(|(bound, _)| *bound == index).map(|(_, name)| name)
    }

    pub(crate) fn is_sensitive(&self, index: usize) -> bool {
        self.table.columns.get(index).is_some_and(|column| column.has(flag::SENSITIVE))
            || self.field(index).is_some_and(|field| field.sensitive)
    }
}

/// How a row is going to be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// A complete row: a column that is left out takes its default, else NULL.
    Insert,
    /// As `Insert`, but an identity column may be given, as in `COPY`.
    Copy,
    /// A column that is left out keeps a value that we do not know.
    Update,
    /// A part of a row that may be inserted or may update another.
    Partial,
}

impl Operation {
    #[inline]
    pub(crate) const fn may_insert(self) -> bool {
        match self {
            Self::Insert | Self::Copy | Self::Partial => true,
            Self::Update => false,
        }
    }

    #[inline]
    pub(crate) const fn may_update(self) -> bool {
        match self {
            Self::Update | Self::Partial => true,
            Self::Insert | Self::Copy => false,
        }
    }
}

/// A field's names as clients see them. A flattened field has empty names.
#[derive(Clone, Copy, Debug)]
pub struct FieldName {
    pub(crate) plain: &'static str,
    pub(crate) serde: &'static str,
    pub(crate) graphql: &'static str,
    pub(crate) sensitive: bool,
}

impl FieldName {
    pub const fn new(plain: &'static str, graphql: &'static str, sensitive: bool) -> Self {
        Self { plain, serde: plain, graphql, sensitive }
    }

    /// Sets serde's name, which differs from the plain name if only async-graphql renames the
    /// field.
    pub const fn in_serde(self, serde: &'static str) -> Self {
        Self { serde, ..self }
    }
}

/// A column as a type, so that rustc checks a field's name and type against it.
///
/// It is one byte, so its offset in a generated `Columns` struct is the column's index; a const
/// generic parameter would take far longer to compile. An alias has `()` as its `Size`, so it has
/// the same offset as the column that follows it.
pub struct ColumnSlot<Kind, Size = u8>(PhantomData<Kind>, Size);

impl<Kind, Size> ColumnSlot<Kind, Size> {
    #[inline]
    pub fn takes<Columns, T: ?Sized>(_column: fn(&Columns) -> &Self, _field: &T)
    where
        Kind: Accepts<T>,
    {
    }
}

/// What a field holds.
#[derive(Clone, Copy)]
pub struct FieldValue<'a> {
    value: Value<'a>,
    is_none: bool,
}

impl<'a> FieldValue<'a> {
    /// The value, treating a field of `None` as NULL.
    #[inline]
    pub fn or_null(self) -> Option<Value<'a>> {
        Some(self.value)
    }

    /// The value, treating a field of `None` as leaving the column out.
    #[inline]
    pub fn or_omitted(self) -> Option<Value<'a>> {
        (!self.is_none).then_some(self.value)
    }
}

/// Reads a field of any type: method lookup on `&&&FieldReader` takes the first of [`ReadField`],
/// [`ReadOption`] and [`ReadAny`] that applies.
pub struct FieldReader<'a, T: ?Sized>(pub &'a T);

pub trait ReadField<'a> {
    fn read_column(self, cx: &'a Context) -> FieldValue<'a>;
}

pub trait ReadOption {
    fn read_column(self, cx: &Context) -> FieldValue<'static>;
}

pub trait ReadAny {
    fn read_column(self, cx: &Context) -> FieldValue<'static>;
}

impl<'a, T: Field + ?Sized> ReadField<'a> for &&&FieldReader<'a, T> {
    #[inline]
    fn read_column(self, cx: &'a Context) -> FieldValue<'a> {
        FieldValue { value: self.0.value(cx), is_none: self.0.is_omitted() }
    }
}

impl<T> ReadOption for &&FieldReader<'_, Option<T>> {
    #[inline]
    fn read_column(self, _cx: &Context) -> FieldValue<'static> {
        FieldValue {
            value: if self.0.is_some() { sql::UNKNOWN } else { sql::NULL },
            is_none: self.0.is_none(),
        }
    }
}

impl<T: ?Sized> ReadAny for &FieldReader<'_, T> {
    #[inline]
    fn read_column(self, _cx: &Context) -> FieldValue<'static> {
        FieldValue { value: sql::UNKNOWN, is_none: false }
    }
}
