//! Diagnostics as JSON.

use std::fmt::Write;

use checks_model::rejection::Rejection;
use checks_values::wording::printable;
use serde::Serialize;
use serde_json::{Map, Value};

use crate::diagnostic::{Diagnostic, Severity};

#[derive(Serialize)]
pub(super) struct Record<'a> {
    severity: Severity,
    code: &'static str,
    message: String,
    #[serde(flatten)]
    data: Map<String, Value>,
    help: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    package: Option<&'a str>,
}

impl<'a> Record<'a> {
    pub fn new(package: Option<&'a str>, diagnostic: &Diagnostic) -> Self {
        let rejection = &diagnostic.rejection;
        let mut data = fields(rejection);
        if let Rejection::Deferred(deferred) = rejection
            && let Some((reason, _)) = deferred.reason_and_name()
        {
            data.insert("reason".into(), reason.into());
        }
        if let Some(location) =
            diagnostic.excerpt.as_ref().and_then(|excerpt| excerpt.location.as_ref())
        {
            data.insert("file".into(), location.file.clone().into());
            data.insert("line".into(), location.line.into());
            data.insert("column".into(), location.column.into());
        }
        if let Some(span) = diagnostic.excerpt.as_ref().and_then(|it| it.span.as_ref()) {
            let span = serde_json::json!({ "start": span.start, "end": span.end });
            data.insert("span".into(), span);
        }
        Self {
            severity: diagnostic.severity,
            code: rejection.code().as_str(),
            message: rejection.to_string(),
            package: package.filter(|_| !data.contains_key("package")),
            data,
            help: rejection.help().join("\n"),
        }
    }
}

/// The fields of a rejection's variant, which serde nests under the outer and inner variant names.
fn fields(rejection: &Rejection) -> Map<String, Value> {
    let inner = |value: Value| value.as_object()?.values().next().cloned();
    let variant = serde_json::to_value(rejection).ok().and_then(inner).and_then(inner);
    if let Some(Value::Object(fields)) = variant { fields } else { Map::new() }
}

pub(crate) fn line(item: &impl Serialize) -> String {
    for_terminal(serde_json::to_string(item))
}

pub(super) fn indented(item: &impl Serialize) -> String {
    for_terminal(serde_json::to_string_pretty(item))
}

/// Ends the JSON with a newline, and escapes the bidi and C1 controls that JSON allows but a
/// terminal must not receive.
fn for_terminal(json: serde_json::Result<String>) -> String {
    let mut line = match json {
        Ok(json) if json.bytes().all(|byte| byte < 0x7f) => json,
        // `printable` writes escapes that are valid in JSON.
        Ok(json) => json.lines().map(printable).collect::<Vec<_>>().join("\n"),
        Err(error) => Value::from(error.to_string()).to_string(),
    };
    let _ = writeln!(line);
    line
}
