//! Which collation governs an operation, and what is known of it.

use checks_catalog::{self as catalog, Provider, QualifiedName};
use checks_model::{Characters, Locale};

use crate::types::{CATALOG, Ty};

/// A value's collation and its derivation. A later variant overrides an earlier one.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Collation {
    /// The database's default collation, or none if the type is not collatable.
    #[default]
    Default,
    Implicit(QualifiedName),
    /// Two different implicit collations were combined, so an operation that needs one raises an
    /// error.
    Conflict,
    Explicit(QualifiedName),
}

impl Collation {
    pub fn implicit(name: Option<&QualifiedName>) -> Self {
        name.filter(|name| !is_default(name)).cloned().map_or(Self::Default, Self::Implicit)
    }

    /// The collation of a constant of this type.
    pub fn of(ty: &Ty) -> Self {
        match (ty, ty.item()) {
            (Ty::Domain(domain), _) => Self::implicit(domain.source.collation.as_ref()),
            (_, Some(item)) => Self::of(item),
            (_, None) => Self::Default,
        }
    }

    /// The collation of an operation on values with these collations.
    pub fn common<'a>(all: impl IntoIterator<Item = &'a Self>) -> Self {
        all.into_iter().fold(Self::Default, |common, next| match (&common, next) {
            (Self::Explicit(_), _) | (_, Self::Default) | (Self::Conflict, Self::Implicit(_)) => {
                common
            }
            (Self::Implicit(a), Self::Implicit(b)) if a != b => Self::Conflict,
            (_, Self::Implicit(_) | Self::Conflict | Self::Explicit(_)) => next.clone(),
        })
    }

    /// The collation as a function's parameter has it: an explicit collation becomes implicit.
    pub fn weakened(&self) -> Self {
        match self {
            Self::Explicit(name) => Self::implicit(Some(name)),
            Self::Default | Self::Implicit(_) | Self::Conflict => self.clone(),
        }
    }

    pub fn locale(&self, declared: &[catalog::Collation], default: Locale) -> Locale {
        match self {
            Self::Default => default,
            Self::Conflict => Locale::Unknown,
            Self::Implicit(name) | Self::Explicit(name) => {
                match declared.iter().find(|known| known.name == *name) {
                    _ if is_default(name) => default,
                    _ if name.schema == CATALOG
                        && matches!(name.name.as_str(), "C" | "POSIX" | "ucs_basic") =>
                    {
                        Locale::C
                    }
                    Some(collation) => locale(collation),
                    // Every collation that initdb makes is deterministic.
                    None if name.schema == CATALOG => Locale::Unknown,
                    None => Locale::Nondeterministic,
                }
            }
        }
    }
}

/// How patterns classify characters under `locale`. Returns `None` for a nondeterministic
/// collation, under which PostgreSQL refuses to match patterns or matches by the collation's own
/// rules.
pub(crate) fn characters(locale: Locale) -> Option<Characters> {
    match locale {
        Locale::Unknown => Some(Characters::Unknown),
        Locale::NotTurkish | Locale::CodePoint => Some(Characters::NotTurkish),
        Locale::C => Some(Characters::Ascii),
        Locale::Nondeterministic => None,
    }
}

fn is_default(name: &QualifiedName) -> bool {
    name.schema == CATALOG && name.name == "default"
}

fn locale(collation: &catalog::Collation) -> Locale {
    let is_c = |locale: &str| matches!(locale, "C" | "POSIX");
    let ctype = collation.ctype.as_deref().unwrap_or(&collation.locale);
    match collation.provider {
        _ if !collation.deterministic => Locale::Nondeterministic,
        Provider::Libc | Provider::Builtin if is_c(&collation.locale) && is_c(ctype) => Locale::C,
        Provider::Builtin => Locale::CodePoint,
        Provider::Libc | Provider::Icu if has_dotless_i(ctype) => Locale::Unknown,
        Provider::Libc | Provider::Icu => Locale::NotTurkish,
    }
}

/// Whether the locale may have Turkish case rules. An empty name means the server's own locale,
/// which may be any.
fn has_dotless_i(locale: &str) -> bool {
    let language =
        locale.split(|character: char| !character.is_ascii_alphabetic()).next().unwrap_or_default();
    ["", "tr", "tur", "turkish", "az", "aze", "azeri", "azerbaijani", "crh", "ku", "tt"]
        .iter()
        .any(|turkic| language.eq_ignore_ascii_case(turkic))
}
