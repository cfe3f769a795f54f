//! The scalar types, each with one [`Descriptor`].
//!
//! Other code matches on a type's [`TypeClass`] or reads its descriptor. To add a type, add a line
//! to `scalars!`; the compiler then points to each `match` that must handle it.

/// What is known of a type in `pg_type`, whatever its modifier.
#[derive(Clone, Copy, Debug)]
pub struct Descriptor {
    /// The type's name in `pg_type`.
    pub name: &'static str,
    /// The type when no modifier is written.
    pub unmodified: Scalar,
    pub class: TypeClass,
    /// The extension that creates it, unless it is built in.
    pub extension: Option<&'static str>,
    /// `typispreferred`: the other types of its category are converted to it.
    pub is_preferred: bool,
    modifier: ModifierKind,
}

/// A group of types that accept the same Rust types, JSON values and kinds of rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeClass {
    Boolean,
    Integer,
    /// Floats and numerics.
    Number,
    Text,
    Bytes,
    Uuid,
    Date,
    Time,
    TimeWithZone,
    /// With or without a time zone.
    Timestamp,
    Interval,
    /// `inet`.
    Address,
    /// `cidr`.
    Network,
    Json,
    /// `hstore`.
    Map,
}

/// What may follow a type's name in parentheses, and the variant that holds it.
#[derive(Clone, Copy, Debug)]
enum ModifierKind {
    None,
    Length(fn(u32) -> Scalar),
    PrecisionAndScale,
    /// The number of fractional digits in the seconds.
    Precision(fn(u8) -> Scalar),
    IntervalFields,
}

/// Declares [`Scalar`] and its descriptors from one list, so that neither can lack a type.
macro_rules! scalars {
    ($($($(#[$doc:meta])* $variant:ident $(($($field:ty),*))?)|+ => $descriptor:expr,)*) => {
        /// A type that contains no other type. A time's precision is its number of fractional
        /// digits in the seconds, 6 by default.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        pub enum Scalar {
            $($($(#[$doc])* $variant $(($($field),*))?,)+)*
        }

        impl Scalar {
            #[inline]
            pub const fn descriptor(self) -> &'static Descriptor {
                use Scalar::*;
                match self {
                    $($($variant { .. })|+ => const { &$descriptor },)*
                }
            }
        }

        impl Descriptor {
            pub const ALL: &[Self] = {
                use Scalar::*;
                &[$($descriptor),*]
            };
        }
    };
}

scalars! {
    Bool => describe("bool", Bool, TypeClass::Boolean).preferred(),
    Int2 => describe("int2", Int2, TypeClass::Integer),
    Int4 => describe("int4", Int4, TypeClass::Integer),
    Int8 => describe("int8", Int8, TypeClass::Integer),
    Float4 => describe("float4", Float4, TypeClass::Number),
    Float8 => describe("float8", Float8, TypeClass::Number).preferred(),
    Numeric
    | /** `numeric(precision, scale)`. */ Decimal(u16, i16)
        => describe("numeric", Numeric, TypeClass::Number).with(ModifierKind::PrecisionAndScale),
    /// `text`, and `varchar` with no length.
    Text => describe("text", Text, TypeClass::Text).preferred(),
    Citext => describe("citext", Citext, TypeClass::Text).of_extension("citext"),
    Varchar(u32) => describe("varchar", Text, TypeClass::Text).with(ModifierKind::Length(Varchar)),
    Char(u32)
    | /** `bpchar` with no length. */ Bpchar
        => describe("bpchar", Bpchar, TypeClass::Text).with(ModifierKind::Length(Char)),
    Bytea => describe("bytea", Bytea, TypeClass::Bytes),
    Uuid => describe("uuid", Uuid, TypeClass::Uuid),
    Date => describe("date", Date, TypeClass::Date),
    Time(u8) => describe("time", Time(6), TypeClass::Time).with(ModifierKind::Precision(Time)),
    TimeTz(u8)
        => describe("timetz", TimeTz(6), TypeClass::TimeWithZone).with(ModifierKind::Precision(TimeTz)),
    Timestamp(u8) => describe("timestamp", Timestamp(6), TypeClass::Timestamp)
        .with(ModifierKind::Precision(Timestamp)),
    TimestampTz(u8) => describe("timestamptz", TimestampTz(6), TypeClass::Timestamp)
        .with(ModifierKind::Precision(TimestampTz))
        .preferred(),
    /// Holds the type modifier as the catalog stores it, or -1 if there is none.
    Interval(i32) => describe("interval", Interval(-1), TypeClass::Interval)
        .with(ModifierKind::IntervalFields)
        .preferred(),
    Inet => describe("inet", Inet, TypeClass::Address).preferred(),
    Cidr => describe("cidr", Cidr, TypeClass::Network),
    Json => describe("json", Json, TypeClass::Json),
    Jsonb => describe("jsonb", Jsonb, TypeClass::Json),
    Hstore => describe("hstore", Hstore, TypeClass::Map).of_extension("hstore"),
}

/// The built-in range types by name, each with the type of its bounds.
pub const BUILT_IN_RANGES: [(&str, Scalar); 6] = [
    ("int4range", Scalar::Int4),
    ("int8range", Scalar::Int8),
    ("numrange", Scalar::Numeric),
    ("daterange", Scalar::Date),
    ("tsrange", Scalar::Timestamp(6)),
    ("tstzrange", Scalar::TimestampTz(6)),
];

/// A length, or a numeric's precision and scale, is stored in `atttypmod` with this added.
const TYPMOD_HEADER: i32 = 4;

const fn describe(name: &'static str, unmodified: Scalar, class: TypeClass) -> Descriptor {
    Descriptor {
        name,
        unmodified,
        class,
        extension: None,
        is_preferred: false,
        modifier: ModifierKind::None,
    }
}

impl Descriptor {
    /// Looks up a type by its name in `pg_type`.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::ALL.iter().find(|descriptor| descriptor.name == name)
    }

    /// The type with a modifier as the catalog stores it. `None` if there is no modifier to apply.
    pub fn with_typmod(&self, typmod: i32) -> Option<Scalar> {
        let packed = typmod.saturating_sub(TYPMOD_HEADER);
        Some(match self.modifier {
            _ if typmod < 0 => return None,
            ModifierKind::None => return None,
            ModifierKind::Length(variant) => variant(packed.unsigned_abs()),
            // The scale is a signed 11-bit integer.
            ModifierKind::PrecisionAndScale => {
                Scalar::Decimal((packed >> 16) as u16, (((packed & 0x7ff) ^ 0x400) - 0x400) as i16)
            }
            ModifierKind::Precision(variant) => variant(typmod.min(6) as u8),
            ModifierKind::IntervalFields => Scalar::Interval(typmod),
        })
    }

    /// The type with the numbers that SQL writes after its name. `None` if it takes no such numbers.
    pub fn with_modifiers(&self, modifiers: &[i32]) -> Option<Scalar> {
        let decimal =
            |precision: i32, scale: i32| (precision << 16 | scale & 0x7ff) + TYPMOD_HEADER;
        self.with_typmod(match (self.modifier, modifiers) {
            (_, []) => return Some(self.unmodified),
            (ModifierKind::Length(_), [length @ 1..=10_485_760]) => length + TYPMOD_HEADER,
            (ModifierKind::PrecisionAndScale, [precision @ 1..=1000]) => decimal(*precision, 0),
            (ModifierKind::PrecisionAndScale, [precision @ 1..=1000, scale @ -1000..=1000]) => {
                decimal(*precision, *scale)
            }
            // An interval's fields come packed, from `read_interval_modifier`.
            (ModifierKind::Precision(_), [typmod])
            | (ModifierKind::IntervalFields, [typmod @ (0x1_0000..)]) => *typmod,
            (_, [_, ..]) => return None,
        })
    }

    const fn with(self, modifier: ModifierKind) -> Self {
        Self { modifier, ..self }
    }

    const fn preferred(self) -> Self {
        Self { is_preferred: true, ..self }
    }

    const fn of_extension(self, extension: &'static str) -> Self {
        Self { extension: Some(extension), ..self }
    }
}

impl Scalar {
    #[inline]
    pub const fn class(self) -> TypeClass {
        self.descriptor().class
    }

    /// The same type without its length or precision.
    pub const fn unmodified(self) -> Self {
        self.descriptor().unmodified
    }

    #[inline]
    pub fn is_text(self) -> bool {
        self.class() == TypeClass::Text
    }

    /// An integer, a float or a numeric.
    #[inline]
    pub fn is_number(self) -> bool {
        matches!(self.class(), TypeClass::Integer | TypeClass::Number)
    }

    /// A date, a time, a timestamp or an interval.
    pub fn is_temporal(self) -> bool {
        use TypeClass::{Date, Interval, Time, TimeWithZone, Timestamp};
        matches!(self.class(), Date | Time | TimeWithZone | Timestamp | Interval)
    }

    /// The least and the greatest value of an integer type.
    pub fn integer_bounds(self) -> Option<(i64, i64)> {
        let greatest =
            [(Self::Int2, i16::MAX.into()), (Self::Int4, i32::MAX.into()), (Self::Int8, i64::MAX)];
        greatest.into_iter().find(|(scalar, _)| *scalar == self).map(|(_, max)| (-max - 1, max))
    }
}
