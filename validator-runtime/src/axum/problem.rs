//! The `application/problem+json` response for violations and for malformed requests.

use std::error::Error;

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use checks_values::wording::printable;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;
use serde_json::{Value, json};
use serde_path_to_error::{Path, Segment};

use crate::{Code, Violation, Violations};

/// The answer to a request that is refused, and the rejection of [`Valid`](super::Valid).
///
/// It holds no table name, constraint name or value, and serializes as the response's body.
///
/// ```
/// # mod checks { include!("../../doc/checks.rs"); }
/// # use validator_runtime::{Validate, axum::Problem};
/// # #[derive(Validate)]
/// # #[checks(table = checks::film)]
/// # struct NewFilm { length: i16 }
/// let problem = Problem::from(NewFilm { length: 999 }.validate().unwrap_err());
/// assert_eq!(problem.status(), 422);
/// assert_eq!(serde_json::json!(problem)["errors"][0]["pointer"], "#/length");
/// ```
#[derive(Clone, Debug, Serialize)]
pub struct Problem {
    r#type: &'static str,
    title: &'static str,
    status: u16,
    detail: String,
    errors: Vec<Entry>,
}

#[derive(Clone, Debug, Serialize)]
struct Entry {
    #[serde(flatten)]
    fault: Value,
    pointer: String,
}

impl Problem {
    /// The response's status.
    pub fn status(&self) -> StatusCode {
        StatusCode::from_u16(self.status).unwrap_or(StatusCode::UNPROCESSABLE_ENTITY)
    }

    fn new(status: StatusCode, detail: String, errors: Vec<Entry>) -> Self {
        let title = match status {
            StatusCode::UNPROCESSABLE_ENTITY => "Unprocessable Content",
            _ => status.canonical_reason().unwrap_or_default(),
        };
        Self { r#type: "about:blank", title, status: status.as_u16(), detail, errors }
    }

    /// The problem for a request that an extractor rejected. serde's own messages are not passed
    /// on, since they repeat the value.
    pub(super) fn from_rejection(status: StatusCode, rejection: &(dyn Error + 'static)) -> Self {
        let mut causes = std::iter::successors(Some(rejection), |&error| error.source());
        let Some((path, cause)) = causes.find_map(type_mismatch) else {
            return Self::new(status, rejection.to_string(), Vec::new());
        };
        let (mut path_text, mut segments) = (String::new(), Vec::new());
        // serde reports a missing field only through this text.
        let missing = (cause.strip_prefix("missing field `")).and_then(|rest| rest.split_once('`'));
        let missing = missing.map(|(key, _)| Segment::Map { key: key.to_owned() });
        for segment in path.iter().chain(&missing) {
            match segment {
                Segment::Seq { index } => {
                    path_text.push_str(&format!("[{index}]"));
                    segments.push(index.to_string());
                }
                Segment::Map { key } | Segment::Enum { variant: key } => {
                    path_text.extend([if path_text.is_empty() { "" } else { "." }, key]);
                    segments.push(key.clone());
                }
                Segment::Unknown => break,
            }
        }
        let subject =
            if path_text.is_empty() { "the request".to_owned() } else { printable(&path_text) };
        let (code, message) = match missing {
            Some(_) => (Code::NotNull, format!("{subject} must be present")),
            None if cause.starts_with("invalid type: null") => {
                (Code::NotNull, format!("{subject} must be present"))
            }
            None if cause.starts_with("unknown field") => {
                (Code::Type, format!("{subject} is not a known field"))
            }
            None => (Code::Type, format!("{subject} must be a value of the expected type")),
        };
        let entry = Entry {
            fault: json!({ "code": code, "path": path_text, "parameters": {}, "message": message }),
            pointer: pointer(&segments),
        };
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, message, vec![entry])
    }
}

/// If the input is well-formed but does not fit the type, the path of the mismatch and serde's
/// message.
fn type_mismatch<'e>(error: &'e (dyn Error + 'static)) -> Option<(&'e Path, String)> {
    if let Some(json) = error.downcast_ref::<serde_path_to_error::Error<serde_json::Error>>() {
        return json.inner().is_data().then(|| (json.path(), json.inner().to_string()));
    }
    let form = error.downcast_ref::<serde_path_to_error::Error<serde::de::value::Error>>()?;
    Some((form.path(), form.inner().to_string()))
}

/// A JSON Pointer in the form of a URI fragment, as in the RFC's own example.
fn pointer(segments: &[String]) -> String {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    let mut pointer = "#".to_owned();
    for segment in segments {
        pointer.push('/');
        pointer
            .extend(utf8_percent_encode(&segment.replace('~', "~0").replace('/', "~1"), ESCAPED));
    }
    pointer
}

impl From<Violations> for Problem {
    fn from(violations: Violations) -> Self {
        let status = if violations.iter().all(Violation::is_conflict) {
            StatusCode::CONFLICT
        } else {
            StatusCode::UNPROCESSABLE_ENTITY
        };
        let first = violations.first().map(Violation::message).unwrap_or_default();
        let detail = match violations.len() {
            ..=1 => first,
            all => format!("{first} (and {} more)", all - 1),
        };
        let entry = |violation: &Violation| Entry {
            fault: json!(violation),
            pointer: pointer(&violation.json_segments()),
        };
        Self::new(status, detail, violations.iter().map(entry).collect())
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let content_type = [(header::CONTENT_TYPE, "application/problem+json")];
        (self.status(), content_type, axum::Json(self)).into_response()
    }
}

impl IntoResponse for Violations {
    fn into_response(self) -> Response {
        Problem::from(self).into_response()
    }
}

impl IntoResponse for Violation {
    fn into_response(self) -> Response {
        Violations::from(self).into_response()
    }
}
