//! Families of types, by which rustc checks that a field suits its column.

use std::marker::PhantomData;

use super::Field;

pub enum Bool {}
/// `u8`, of which a slice is a bytea rather than an array.
pub enum Byte {}
pub enum Integer {}
/// Numerics and floats.
pub enum Number {}
pub enum Text {}
/// Text that may stand for an integer.
pub enum Id {}
pub enum Bytes {}
pub enum Uuid {}
pub enum Date {}
pub enum Time {}
/// With or without a time zone.
pub enum Timestamp {}
pub enum Interval {}
pub enum Network {}
pub enum Json {}
pub struct Array<Item>(PhantomData<Item>);
/// A column for which Rust has no usual type, so it accepts any type.
pub enum Any {}

/// A column of this kind takes a field of type `T`.
#[diagnostic::on_unimplemented(
    message = "`{T}` cannot hold this column",
    label = "the column is of kind `{Self}`",
    note = "the documentation of `validator_runtime::Field` lists the types for each kind",
    note = "for a type of another crate, turn on the feature of `validator-runtime` with that crate's name",
    note = "for your own type, implement `validator_runtime::AsColumn`; or mark the field `#[checks(skip)]`"
)]
pub trait Accepts<T: ?Sized> {}

/// A field of this kind suits a column of kind `Column`.
pub trait Suits<Column> {}

macro_rules! columns {
    ($($column:ident: $($field:ty),*;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Field + ?Sized> Accepts<T> for $column where T::Kind: Suits<Self> {}
        $(impl Suits<$column> for $field {})*
    )*};
}

columns! {
    Bool: Bool;
    Integer: Integer, Byte, Id;
    Number: Number, Integer, Byte, Text, Id;
    Text: Text, Uuid, Id;
    Bytes: Array<Byte>, Text;
    Uuid: Uuid, Text, Id;
    Date: Date, Text;
    Time: Time, Text;
    Timestamp: Timestamp, Date, Text;
    Interval: Interval, Text;
    Network: Network, Text;
    Json: Json, Text;
}

impl<T: ?Sized> Accepts<T> for Any {}

#[diagnostic::do_not_recommend]
impl<T: Field + ?Sized, Item> Accepts<T> for Array<Item> where T::Kind: Suits<Self> {}

impl<Field: Suits<Column>, Column> Suits<Array<Column>> for Array<Field> {}
