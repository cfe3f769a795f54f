//! A violation as a GraphQL object. The doc comments on the object, its fields and its scalar are
//! also their descriptions in the user's schema.

use async_graphql::indexmap::IndexMap;
use async_graphql::{InputValueResult, Name, Scalar, ScalarType, SimpleObject, Value};

use crate::violation::NameStyle;
use crate::{Code, Violation, Violations};

/// One fault of an input.
#[derive(Clone, Debug, PartialEq, SimpleObject)]
#[non_exhaustive]
pub struct FieldError {
    /// The kind of fault.
    pub code: Code,
    /// The field, such as `lines[2].quantity`. It is empty for a fault of the whole input.
    pub path: String,
    /// Every field that the fault is about.
    pub paths: Vec<String>,
    /// The rule that was broken.
    pub message: String,
    /// What the rule asks, by name, such as `{"max": 240}`.
    parameters: Parameters,
}

impl FieldError {
    /// The `errors` list of a payload.
    ///
    /// ```
    /// # mod checks { include!("../../doc/checks.rs"); }
    /// # use validator_runtime::Validate;
    /// # #[derive(Validate)]
    /// # #[checks(table = checks::film)]
    /// # struct NewFilm { length: i32 }
    /// use validator_runtime::graphql::FieldError;
    ///
    /// #[derive(async_graphql::SimpleObject)]
    /// struct CreateFilmPayload {
    ///     errors: Vec<FieldError>,
    /// }
    ///
    /// let violations = NewFilm { length: 999 }.validate().unwrap_err();
    /// let payload = CreateFilmPayload { errors: FieldError::list(&violations) };
    /// assert_eq!(payload.errors[0].path, "length");
    /// ```
    pub fn list(violations: &Violations) -> Vec<Self> {
        violations.iter().map(Self::from).collect()
    }

    /// The entries of an error's `extensions`, where the code is called `constraint`.
    pub(super) fn extensions(self) -> Vec<(&'static str, Value)> {
        let paths = (self.paths.len() > 1).then(|| ("paths", self.paths.into()));
        let always = [
            ("constraint", self.code.as_str().into()),
            ("path", self.path.into()),
            ("parameters", self.parameters.0),
        ];
        always.into_iter().chain(paths).collect()
    }
}

impl From<&Violation> for FieldError {
    fn from(violation: &Violation) -> Self {
        let (path, paths) = violation.paths_in_style(NameStyle::Graphql);
        let parameters: IndexMap<Name, Value> = (violation.parameters().into_iter())
            .map(|(name, value)| {
                (Name::new(name), async_graphql::to_value(value).unwrap_or_default())
            })
            .collect();
        Self {
            code: violation.code(),
            path,
            paths,
            message: violation.message(),
            parameters: Parameters(Value::Object(parameters)),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
struct Parameters(Value);

/// An object of numbers, strings and lists of them.
#[Scalar(name = "ViolationParameters")]
impl ScalarType for Parameters {
    fn parse(value: Value) -> InputValueResult<Self> {
        Ok(Self(value))
    }

    fn to_value(&self) -> Value {
        self.0.clone()
    }
}
