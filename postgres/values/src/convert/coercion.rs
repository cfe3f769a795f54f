//! Which casts exist between types, and the contexts in which PostgreSQL applies them implicitly.

use crate::{Scalar, Type, TypeClass};

/// The context in which PostgreSQL applies a cast, as in `pg_cast.castcontext`. A variant that
/// sorts earlier applies in more contexts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Coercion {
    /// In any expression.
    Implicit,
    /// When a value is stored in a column.
    Assignment,
    /// Only where the cast is written.
    Explicit,
}

/// The cast between two scalar types, including those that go through text. `None` if there is none,
/// or if it is one of hstore's own, which are not implemented.
pub fn coercion(from: Scalar, to: Scalar) -> Option<Coercion> {
    use Coercion::{Assignment, Explicit, Implicit};
    use Scalar::{
        Bool, Bpchar, Cidr, Citext, Date, Float4, Float8, Inet, Int2, Int4, Int8, Interval, Json,
        Jsonb, Numeric, Time, TimeTz, Timestamp, TimestampTz,
    };
    // Within a chain, a cast to a later type is implicit, and a cast to an earlier type is an
    // assignment cast.
    const CHAINS: [&[Scalar]; 5] = [
        &[Int2, Int4, Int8, Numeric, Float4, Float8],
        &[Date, Timestamp(6), TimestampTz(6)],
        &[Time(6), TimeTz(6)],
        &[Time(6), Interval(-1)],
        &[Cidr, Inet],
    ];
    let (from, to) = (from.unmodified(), to.unmodified());
    let along_chain = || {
        CHAINS.iter().find_map(|chain| {
            let [from, to] = [from, to].map(|ty| chain.iter().position(|link| *link == ty));
            Some(if from? < to? { Implicit } else { Assignment })
        })
    };
    Some(match (from, to) {
        _ if from == to => Implicit,
        (Citext, Bpchar) => Assignment,
        _ if from.is_text() && to.is_text() && to != Citext => Implicit,
        _ if to.is_text() => Assignment,
        _ if from.is_text() => Explicit,
        (Timestamp(_) | TimestampTz(_), Time(_))
        | (TimestampTz(_), TimeTz(_))
        | (Json, Jsonb)
        | (Jsonb, Json) => Assignment,
        (Bool, Int4) | (Int4 | Jsonb, Bool) => Explicit,
        (Jsonb, _) if to.is_number() => Explicit,
        _ => return along_chain(),
    })
}

/// Whether PostgreSQL has this cast and [`cast`](crate::cast) can compute it.
pub fn can_cast(from: &Type, to: &Type) -> bool {
    match (from, to) {
        (Type::Opaque, _) | (_, Type::Opaque) => false,
        _ if from == to => true,
        (Type::Scalar(from), _) if from.is_text() => true,
        (_, Type::Scalar(to)) if to.is_text() => has_fixed_text(from),
        (Type::Scalar(from), Type::Scalar(to)) => coercion(*from, *to).is_some(),
        (Type::Array(from), Type::Array(to)) => can_cast(from, to),
        (Type::Composite(from), Type::Composite(to)) => {
            from.len() == to.len()
                && from.iter().zip(*to).all(|(from, to)| can_cast(&from.1, &to.1))
        }
        (
            Type::Scalar(_) | Type::Enum(_) | Type::Array(_) | Type::Range(_) | Type::Composite(_),
            _,
        ) => false,
    }
}

/// Whether values of the type are printed the same way under every session setting.
fn has_fixed_text(ty: &Type) -> bool {
    match ty {
        Type::Scalar(scalar) => match scalar.class() {
            TypeClass::Boolean
            | TypeClass::Integer
            | TypeClass::Number
            | TypeClass::Text
            | TypeClass::Uuid
            | TypeClass::Time
            | TypeClass::TimeWithZone
            | TypeClass::Address
            | TypeClass::Network
            | TypeClass::Json
            | TypeClass::Map => true,
            TypeClass::Bytes | TypeClass::Date | TypeClass::Timestamp | TypeClass::Interval => {
                false
            }
        },
        Type::Enum(_) => true,
        Type::Array(inner) | Type::Range(inner) => has_fixed_text(inner),
        Type::Composite(fields) => fields.iter().all(|field| has_fixed_text(&field.1)),
        Type::Opaque => false,
    }
}
