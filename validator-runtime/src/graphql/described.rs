//! Adds a table's rules to the descriptions of a GraphQL input type.

use std::borrow::Cow;
use std::ops::Deref;

use async_graphql::registry::{MetaType, Registry};
use async_graphql::{InputType, InputValueError, InputValueResult, Value};

use crate::Validate;
use crate::derive_support::{CapturedRows, Context, Report};
use crate::pass::Pass;

/// An input object whose fields' descriptions list their rules. To a client it is the same type.
///
/// Use it once, as the type of an argument or of another input's field. It does not validate.
///
/// ```
/// # mod checks { include!("../../doc/checks.rs"); }
/// # use async_graphql::{EmptyMutation, EmptySubscription, InputObject, Object, Schema};
/// # use validator_runtime::Validate;
/// use validator_runtime::graphql::Described;
///
/// #[derive(InputObject, Validate)]
/// #[checks(table = checks::film)]
/// struct NewFilm {
///     length: i32,
/// }
///
/// struct Query;
///
/// #[Object]
/// impl Query {
///     async fn is_valid(&self, film: Described<NewFilm>) -> bool {
///         film.validate().is_ok()
///     }
/// }
///
/// let sdl = Schema::new(Query, EmptyMutation, EmptySubscription).sdl();
/// assert!(sdl.contains("- length must be at most 240"));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Described<T>(pub T);

impl<T: InputType + Validate> InputType for Described<T> {
    type RawValueType = T::RawValueType;

    fn type_name() -> Cow<'static, str> {
        T::type_name()
    }

    fn qualified_type_name() -> String {
        T::qualified_type_name()
    }

    fn create_type_info(registry: &mut Registry) -> String {
        let qualified = T::create_type_info(registry);
        if let Some(MetaType::InputObject { input_fields, .. }) =
            registry.types.get_mut(&*T::type_name())
        {
            for (index, name) in T::BINDING.fields {
                if let Some(field) = input_fields.get_mut(name.graphql) {
                    describe(&mut field.description, &T::BINDING.table.sentences_at(*index));
                }
            }
        }
        qualified
    }

    fn parse(value: Option<Value>) -> InputValueResult<Self> {
        T::parse(value).map(Self).map_err(InputValueError::propagate)
    }

    fn to_value(&self) -> Value {
        self.0.to_value()
    }

    fn as_raw_value(&self) -> Option<&Self::RawValueType> {
        self.0.as_raw_value()
    }
}

/// Appends the sentences unless they are there already, since a type is registered again wherever
/// it is used.
fn describe(description: &mut Option<String>, sentences: &[String]) {
    let items: Vec<String> = sentences.iter().map(|sentence| format!("- {sentence}")).collect();
    let list = items.join("\n");
    match description {
        _ if list.is_empty() => {}
        Some(own) if own.ends_with(&list) => {}
        Some(own) => own.extend(["\n\n", &list]),
        None => *description = Some(list),
    }
}

impl<T> Deref for Described<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: Validate> Validate for Described<T> {
    fn capture(&self, capture: &mut CapturedRows) {
        self.0.capture(capture);
    }

    #[inline]
    fn judge<'a, P: Pass>(&'a self, cx: &'a Context, report: &mut Report<'a>) {
        self.0.judge::<P>(cx, report);
    }
}
