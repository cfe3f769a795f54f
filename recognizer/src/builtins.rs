//! The built-in functions and operators that we know, with those of citext and hstore.
//!
//! Each name lists every overload that values of the known types can reach, even an unsupported
//! one, so that resolution never picks a different overload than PostgreSQL would.

mod collections;
mod comparison;
mod numbers;
mod patterns;
mod temporal;
mod text;

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use checks_model::{Expr, Function, Locale, Reason};

pub(crate) use self::comparison::{comparable, ordering_locale};
use crate::build;
use crate::resolve::Typed;
use crate::schema::Schema;
use crate::syntax::VARIADIC;
use crate::types::{INT4, Pseudo, TEXT, Ty};

const ELEMENT: Ty = Ty::Pseudo(Pseudo::Element);
const ARRAY: Ty = Ty::Pseudo(Pseudo::Array);
const RANGE: Ty = Ty::Pseudo(Pseudo::Range);

type BuildResult = Result<Expr, Reason>;
type BuildFn = Arc<dyn Fn(&CallSite<'_>, Vec<Expr>) -> BuildResult + Send + Sync>;

pub(crate) struct Builtin {
    pub extension: Option<&'static str>,
    pub returns: Ty,
    name: &'static str,
    parameters: Vec<Ty>,
    /// The last parameter is an array whose items may be passed one by one.
    is_variadic: bool,
    build: BuildFn,
}

/// What a built-in's builder knows about one call.
pub(crate) struct CallSite<'a> {
    pub schema: &'a Schema<'a>,
    /// The types of the arguments, after coercion to the parameters' types.
    pub types: &'a [Ty],
    pub locale: Locale,
    /// Makes the reason that reports this function or operator as unsupported.
    pub unsupported: &'a dyn Fn() -> Reason,
}

pub(crate) fn named(name: &str) -> &'static [Builtin] {
    static ALL: LazyLock<Registry> = LazyLock::new(|| {
        let mut registry = Registry::default();
        for declare in [
            comparison::declare,
            numbers::declare,
            text::declare,
            patterns::declare,
            collections::declare,
            temporal::declare,
        ] {
            declare(&mut registry);
        }
        registry
    });
    ALL.by_name.get(name).map_or(&[], Vec::as_slice)
}

/// If `name` is a known function whose result does not follow from its arguments, returns the
/// reason.
pub(crate) fn impure(name: &str) -> Option<Reason> {
    match name {
        "random" | "random_normal" | "nextval" | "gen_random_uuid" | "gen_random_bytes"
        | "uuidv4" | "uuidv7" | "uuid_generate_v1" | "uuid_generate_v1mc" | "uuid_generate_v4"
        | "timeofday" => Some(Reason::Volatile(name.to_owned())),
        "current_setting" | "current_database" | "current_schema" | "currval" | "lastval"
        | "txid_current" | "pg_current_xact_id" | "pg_backend_pid" | "pg_trigger_depth"
        | "inet_client_addr" | "pg_has_role" | "version" | "to_regclass" => {
            Some(Reason::Session(name.to_owned()))
        }
        _ => None,
    }
}

/// Whether the function takes any number of arguments of any types.
pub(crate) fn takes_any(name: &str) -> bool {
    matches!(name, "num_nulls" | "num_nonnulls" | "concat" | "concat_ws")
}

pub(crate) fn call_with_any(name: &str, values: Vec<Typed>) -> Result<(Expr, Ty), Reason> {
    let counter = match name {
        "num_nulls" => Function::NumNulls,
        "num_nonnulls" => Function::NumNonNulls,
        _ => return Ok((text::concat(name == "concat_ws", values)?, TEXT)),
    };
    Ok((build::call(counter, values.into_iter().map(|value| value.expr).collect::<Vec<_>>()), INT4))
}

impl Builtin {
    /// The parameter type for each argument, or `None` if the function cannot take the arguments. A
    /// positional argument has `None` in `arg_names`.
    pub fn parameters_for(&self, arg_names: &[Option<&str>]) -> Option<Cow<'_, [Ty]>> {
        let is_positional = arg_names.iter().all(Option::is_none);
        match self.parameters.split_last() {
            Some((last, fixed))
                if self.is_variadic && is_positional && arg_names.len() > fixed.len() =>
            {
                Some(
                    fixed
                        .iter()
                        .chain(std::iter::repeat(last.item()?))
                        .take(arg_names.len())
                        .cloned()
                        .collect(),
                )
            }
            _ => {
                let fits = if self.is_variadic {
                    arg_names.last() == Some(&Some(VARIADIC))
                } else {
                    is_positional
                };
                (fits && arg_names.len() == self.parameters.len())
                    .then_some(Cow::Borrowed(&self.parameters))
            }
        }
    }

    pub fn build(&self, site: &CallSite<'_>, mut operands: Vec<Expr>) -> BuildResult {
        if self.is_variadic && site.types.last().and_then(Ty::item).is_none() {
            let rest = operands.split_off(self.parameters.len() - 1);
            operands.push(build::call(Function::Array, rest));
        }
        let is_about_text = site.ty(0).is_text() || self.name == "chr";
        match site.schema.other_encoding() {
            Some(encoding)
                if is_about_text && text::depends_on_encoding(encoding, self.name, &operands) =>
            {
                Err(Reason::Encoding(encoding.to_owned()))
            }
            Some(_) | None => (self.build)(site, operands),
        }
    }
}

#[derive(Default)]
struct Registry {
    by_name: HashMap<&'static str, Vec<Builtin>>,
    extension: Option<&'static str>,
    is_variadic: bool,
}

impl Registry {
    /// Adds an overload under each of `names`, a space-separated list of synonyms.
    fn add<const N: usize>(
        &mut self,
        names: &'static str,
        parameters: [&Ty; N],
        returns: &Ty,
        build: BuildFn,
    ) {
        for name in names.split(' ') {
            self.by_name.entry(name).or_default().push(Builtin {
                extension: self.extension,
                returns: returns.clone(),
                name,
                parameters: parameters.map(Ty::clone).into(),
                is_variadic: self.is_variadic,
                build: Arc::clone(&build),
            });
        }
    }

    fn of_extension(&mut self, extension: &'static str, declare: impl FnOnce(&mut Self)) {
        self.extension = Some(extension);
        declare(self);
        self.extension = None;
    }

    fn variadic(&mut self, declare: impl FnOnce(&mut Self)) {
        self.is_variadic = true;
        declare(self);
        self.is_variadic = false;
    }
}

fn with<const N: usize>(
    build: impl Fn(&CallSite<'_>, [Expr; N]) -> BuildResult + Send + Sync + 'static,
) -> BuildFn {
    Arc::new(move |site, operands| {
        build(site, operands.try_into().map_err(|_| (site.unsupported)())?)
    })
}

fn call(function: Function) -> BuildFn {
    Arc::new(move |_, operands| Ok(build::call(function, operands)))
}

fn swapped(function: Function) -> BuildFn {
    with(move |_, [a, b]| Ok(build::call(function, [b, a])))
}

fn identity() -> BuildFn {
    with(|_, [only]| Ok(only))
}

fn unsupported() -> BuildFn {
    Arc::new(|site, _| Err((site.unsupported)()))
}

/// Builds a function that searches text byte by byte, which is wrong under a nondeterministic
/// collation.
fn searching(function: Function) -> BuildFn {
    Arc::new(move |site, operands| {
        site.require_deterministic()?;
        Ok(build::call(function, operands))
    })
}

impl CallSite<'_> {
    fn require_deterministic(&self) -> Result<(), Reason> {
        if self.locale == Locale::Nondeterministic { Err(Reason::Collation) } else { Ok(()) }
    }

    fn ty(&self, index: usize) -> &Ty {
        self.types.get(index).unwrap_or(&Ty::Unknown)
    }
}
