//! The scalar types, each with one [`Descriptor`].
//!
//! Other code matches on a type's [`TypeClass`] or reads its descriptor. So a new type is a line in
//! `scalars!`, after which the compiler names each place that has to know more.

/// What is known of a type in `pg_type`, whatever its modifier.
#[derive(Clone, Copy, Debug)]
pub struct Descriptor {
    /// Its name in `pg_type`.
    pub name: &'static str,
    /// The type when no modifier is written.
    pub unmodified: Scalar,
    pub class: TypeClass,
    /// The extension that creates it, unless it is built in.
    pub extension: Option<&'static str>,
    /// `typispreferred`: the other types of its category are converted to it.
    pub is_preferred: bool,
    modifier: Modifier,
}

/// Types that are treated alike: they take the same Rust types, JSON values and kinds of rule.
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
enum Modifier {
    None,
    Length(fn(u32) -> Scalar),
    PrecisionAndScale,
    /// Digits after the second.
    Precision(fn(u8) -> Scalar),
    IntervalFields,
}

/// Declares [`Scalar`] and its descriptors from one list, so that neither can lack a type.
macro_rules! scalars {
    ($($($(#[$doc:meta])* $variant:ident $(($($field:ty),*))?)|+ => $descriptor:expr,)*) => {
        /// A type that is made of no other type. Precisions are digits after the second, 6 by default.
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
        => describe("numeric", Numeric, TypeClass::Number).with(Modifier::PrecisionAndScale),
    /// `text`, and `varchar` with no length.
    Text => describe("text", Text, TypeClass::Text).preferred(),
    Citext => describe("citext", Citext, TypeClass::Text).of_extension("citext"),
    Varchar(u32) => describe("varchar", Text, TypeClass::Text).with(Modifier::Length(Varchar)),
    Char(u32)
    | /** `bpchar` with no length. */ Bpchar
        => describe("bpchar", Bpchar, TypeClass::Text).with(Modifier::Length(Char)),
    Bytea => describe("bytea", Bytea, TypeClass::Bytes),
    Uuid => describe("uuid", Uuid, TypeClass::Uuid),
    Date => describe("date", Date, TypeClass::Date),
    Time(u8) => describe("time", Time(6), TypeClass::Time).with(Modifier::Precision(Time)),
    TimeTz(u8)
        => describe("timetz", TimeTz(6), TypeClass::TimeWithZone).with(Modifier::Precision(TimeTz)),
    Timestamp(u8) => describe("timestamp", Timestamp(6), TypeClass::Timestamp)
        .with(Modifier::Precision(Timestamp)),
    TimestampTz(u8) => describe("timestamptz", TimestampTz(6), TypeClass::Timestamp)
        .with(Modifier::Precision(TimestampTz))
        .preferred(),
    /// The type modifier as the catalog has it, or -1.
    Interval(i32) => describe("interval", Interval(-1), TypeClass::Interval)
        .with(Modifier::IntervalFields)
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
        modifier: Modifier::None,
    }
}

impl Descriptor {
    /// By its name in `pg_type`.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::ALL.iter().find(|descriptor| descriptor.name == name)
    }

    /// The type with a modifier as the catalog stores it. `None` if there is no modifier to apply.
    pub fn with_typmod(&self, typmod: i32) -> Option<Scalar> {
        let packed = typmod.saturating_sub(TYPMOD_HEADER);
        Some(match self.modifier {
            _ if typmod < 0 => return None,
            Modifier::None => return None,
            Modifier::Length(variant) => variant(packed.unsigned_abs()),
            // The scale is eleven bits with a sign.
            Modifier::PrecisionAndScale => {
                Scalar::Decimal((packed >> 16) as u16, (((packed & 0x7ff) ^ 0x400) - 0x400) as i16)
            }
            Modifier::Precision(variant) => variant(typmod.min(6) as u8),
            Modifier::IntervalFields => Scalar::Interval(typmod),
        })
    }

    /// The type with the numbers that SQL writes after its name. `None` if it takes no such numbers.
    pub fn with_modifiers(&self, modifiers: &[i32]) -> Option<Scalar> {
        let decimal =
            |precision: i32, scale: i32| (precision << 16 | scale & 0x7ff) + TYPMOD_HEADER;
        self.with_typmod(match (self.modifier, modifiers) {
            (_, []) => return Some(self.unmodified),
            (Modifier::Length(_), [length @ 1..=10_485_760]) => length + TYPMOD_HEADER,
            (Modifier::PrecisionAndScale, [precision @ 1..=1000]) => decimal(*precision, 0),
            (Modifier::PrecisionAndScale, [precision @ 1..=1000, scale @ -1000..=1000]) => {
                decimal(*precision, *scale)
            }
            // An interval's fields come packed, from `read_interval_modifier`.
            (Modifier::Precision(_), [typmod])
            | (Modifier::IntervalFields, [typmod @ (0x1_0000..)]) => *typmod,
            (_, [_, ..]) => return None,
        })
    }

    const fn with(self, modifier: Modifier) -> Self {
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

    /// Without its length or precision.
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
