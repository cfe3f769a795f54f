//! `=`, `<>`, `<`, `<=`, `>` and `>=`.

use checks_model::{Compared, Comparison, Expr, Function, Locale, Reason};

use super::{ARRAY, BuildFn, CallSite, RANGE, Registry, with};
use crate::collation::Collation;
use crate::schema::Schema;
use crate::types::{
    BOOL, BPCHAR, BYTEA, CITEXT, Category, DATE, FLOAT4, FLOAT8, HSTORE, INET, INT2, INT4, INT8,
    INTERVAL, JSON, JSONB, NUMERIC, Pseudo, TEXT, TIME, TIMESTAMP, TIMESTAMPTZ, TIMETZ, Ty, UUID,
};
use crate::{build, cast};

const OPERATORS: [(&str, Comparison); 6] = [
    ("=", Comparison::Eq),
    ("<>", Comparison::Ne),
    ("<", Comparison::Lt),
    ("<=", Comparison::Le),
    (">", Comparison::Gt),
    (">=", Comparison::Ge),
];

pub(super) fn declare(registry: &mut Registry) {
    let families: [&[Ty]; 3] =
        [&[INT2, INT4, INT8], &[FLOAT4, FLOAT8], &[DATE, TIMESTAMP, TIMESTAMPTZ]];
    let [any_enum, record] = [Pseudo::Enum, Pseudo::Record].map(Ty::Pseudo);
    let alone = [
        BOOL, NUMERIC, TEXT, BPCHAR, BYTEA, UUID, TIME, TIMETZ, INTERVAL, INET, JSONB, ARRAY,
        RANGE, any_enum, record,
    ];
    for (name, how) in OPERATORS {
        for family in families.into_iter().chain(alone.chunks(1)) {
            for (left, right) in
                family.iter().flat_map(|left| family.iter().map(move |right| (left, right)))
            {
                registry.add(name, [left, right], &BOOL, compare(how));
            }
        }
        registry.of_extension("citext", |registry| {
            registry.add(name, [&CITEXT, &CITEXT], &BOOL, compare(how))
        });
        if matches!(how, Comparison::Eq | Comparison::Ne) {
            registry.of_extension("hstore", |registry| {
                registry.add(name, [&HSTORE, &HSTORE], &BOOL, compare(how))
            });
        }
    }
}

/// Converts a value to the form that its type compares: a `char(n)` is unpadded, and a citext is
/// case-folded.
pub(crate) fn comparable(schema: &Schema<'_>, value: Expr, ty: &Ty) -> Result<Expr, Reason> {
    let item = ty.item().unwrap_or(ty).plain();
    if item == BPCHAR {
        return Ok(itemwise(Function::Unpad, value));
    }
    if item == CITEXT {
        // citext folds under the database's collation, whatever the value's own is.
        return Ok(itemwise(Function::FoldCase(schema.locale(&Collation::Default)), value));
    }
    let is_indirect = |part: &Ty| {
        matches!(part, Ty::Opaque(_)) || [BPCHAR, CITEXT, JSON].contains(&part.unmodified())
    };
    match item.find(&is_indirect) {
        Some(part) => Err(Reason::Type(part.to_string())),
        None => Ok(value),
    }
}

/// The locale that orders the text within values of this type. `own` is the locale of the values'
/// own collation.
pub(crate) fn ordering_locale(schema: &Schema<'_>, ty: &Ty, own: Locale) -> Result<Locale, Reason> {
    if let Some(part) = ty.find(&|part| matches!(part, Ty::Opaque(_))) {
        return Err(Reason::Type(part.to_string()));
    }
    match compared(schema, ty, own)? {
        Compared::Text(locale) => Ok(locale),
        other @ (Compared::Values | Compared::Moments) => Ok(other.locale()),
    }
}

/// Makes two values comparable, for a function that looks for one in the other.
pub(super) fn searchable(site: &CallSite<'_>, [a, b]: [Expr; 2]) -> Result<[Expr; 2], Reason> {
    if compared(site.schema, site.ty(0), site.locale)?.locale() == Locale::Nondeterministic {
        return Err(Reason::Collation);
    }
    Ok([comparable(site.schema, a, site.ty(0))?, comparable(site.schema, b, site.ty(1))?])
}

fn compare(how: Comparison) -> BuildFn {
    with(move |site, [left, right]| {
        let (from_left, from_right) = (site.ty(0), site.ty(1));
        let of = compared(site.schema, from_left, site.locale)?;
        if from_left.is_record() && from_left.plain() != from_right.plain() {
            return Err((site.unsupported)());
        }
        let [left, right] = if of == Compared::Moments && from_left != from_right {
            let common = cast::common(site.schema, site.types.iter())?;
            [cast::convert(left, from_left, &common)?, cast::convert(right, from_right, &common)?]
        } else {
            [comparable(site.schema, left, from_left)?, comparable(site.schema, right, from_right)?]
        };
        Ok(build::compare(left, how, right, of))
    })
}

fn compared(schema: &Schema<'_>, ty: &Ty, own: Locale) -> Result<Compared, Reason> {
    if ty.is_collatable() {
        return Ok(Compared::Text(own));
    }
    if ty.category() == Category::DateTime {
        return Ok(Compared::Moments);
    }
    let mut locales = Vec::new();
    inner_locales(schema, ty, &mut locales);
    Ok(match locales.split_first() {
        None => Compared::Values,
        Some((first, rest)) if rest.iter().all(|locale| locale == first) => Compared::Text(*first),
        Some(_) if locales.contains(&Locale::Nondeterministic) => return Err(Reason::Collation),
        Some(_) => Compared::Text(Locale::Unknown),
    })
}

/// Collects the locales of the text nested in a type. Each field of a composite has its own
/// collation, and the strings in a jsonb use the database's.
fn inner_locales(schema: &Schema<'_>, ty: &Ty, locales: &mut Vec<Locale>) {
    if let Ty::Composite(composite) = ty {
        let texts = composite.fields.iter().filter(|field| field.ty.is_collatable());
        locales.extend(
            texts.map(|field| schema.locale(&Collation::implicit(field.collation.as_ref()))),
        );
    } else if matches!(ty, Ty::Row(fields) if fields.iter().any(Ty::is_collatable)) {
        locales.push(Locale::Nondeterministic);
    } else if *ty == JSONB {
        locales.push(schema.locale(&Collation::Default));
    }
    for part in ty.parts() {
        inner_locales(schema, part, locales);
    }
}

fn itemwise(function: Function, value: Expr) -> Expr {
    match value {
        Expr::Call(Function::Array, items) => Expr::Call(
            Function::Array,
            items.into_iter().map(|item| itemwise(function, item)).collect(),
        ),
        value => build::call(function, [value]),
    }
}
