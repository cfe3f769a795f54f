//! Recovers from errors that arise only because the scratch database differs from the one that the
//! SQL was written for.

use checks_script::Lexer;

use super::statement::{outer_tokens, starts_with};
use super::{Action, Step, plan};
use crate::ServerError;

/// Extensions that monitor or maintain a server. No rule can depend on them.
const OPERATIONAL_EXTENSIONS: &[&str] = &[
    "adminpack",
    "hypopg",
    "pg_prewarm",
    "pg_repack",
    "pg_stat_kcache",
    "pg_stat_monitor",
    "pg_stat_statements",
    "pgaudit",
    "pgrowlocks",
    "pgstattuple",
    "sslinfo",
];

pub(super) enum Recovery {
    Replace(Action<'static>),
    CreateRole(String),
    /// Run the migration without its tool's transaction.
    LeaveTransaction,
    MissingExtension(String),
}

pub(super) fn choose(step: &Step<'_>, error: &ServerError) -> Option<Recovery> {
    let Action::Statement(sql) = &step.action else {
        return None;
    };
    let missing_object = |kind: &str| {
        error.message.strip_prefix(kind)?.strip_prefix(" \"")?.strip_suffix("\" does not exist")
    };
    let skip = Some(Recovery::Replace(Action::Nothing));
    if let Some(name) = missing_extension(error) {
        let is_optional =
            OPERATIONAL_EXTENSIONS.contains(&name) && starts_with(sql, "create extension");
        return if is_optional { skip } else { Some(Recovery::MissingExtension(name.to_owned())) };
    }
    if let Some(role) = missing_object("role") {
        return Some(Recovery::CreateRole(role.to_owned()));
    }
    if let Some(tablespace) = missing_object("tablespace") {
        return without_tablespace(sql, tablespace).map(Recovery::Replace);
    }
    match error.sqlstate.as_str() {
        // In order: a statement that cannot run in a transaction block, use of a new enum value,
        // COMMIT in a DO block, and pending trigger events.
        "25001" | "55P04" | "2D000" | "55006" => Some(Recovery::LeaveTransaction),
        // The setting or its value belongs to another server version, or requires a superuser.
        "42704" | "0A000" | "22023" | "42501" | "55P02"
            if starts_with(sql, "set|reset") && !starts_with(sql, "set constraints") =>
        {
            skip
        }
        "42P06" if starts_with(sql, "create schema public|\"public\"") => skip,
        // `pg_dump --clean` starts by dropping objects that an empty database does not have.
        "42704" | "42P01" | "42883" | "3F000" if drops(sql) && plan::is_dump(step.file) => skip,
        _ => None,
    }
}

/// The name of the extension that the error says is not installed. Servers before 15 name only its
/// control file.
fn missing_extension(error: &ServerError) -> Option<&str> {
    if let Some(rest) = error.message.strip_prefix("could not open extension control file") {
        return rest.split_once(".control")?.0.rsplit(['/', '\\']).next();
    }
    error.message.strip_prefix("extension \"")?.strip_suffix("\" is not available")
}

fn drops(sql: &str) -> bool {
    starts_with(sql, "drop|alter") && outer_tokens(sql).iter().any(|token| token.is("drop"))
}

fn without_tablespace(sql: &str, name: &str) -> Option<Action<'static>> {
    let tokens: Vec<_> = Lexer::new(sql).collect();
    let at = tokens.windows(2).position(
        |pair| matches!(pair, [a, b] if a.is("tablespace") && b.name().as_deref() == Some(name)),
    )?;
    let end = tokens.get(at + 1)?.span().end;
    let (start, replacement) = match tokens.get(..=at)? {
        [.., set, clause] if set.is("set") => (clause.start, "TABLESPACE pg_default"),
        [.., using, index, _] if using.is("using") && index.is("index") => (using.start, ""),
        [.., clause] => (clause.start, ""),
        [] => return None,
    };
    let rewritten = format!("{}{replacement}{}", sql.get(..start)?, sql.get(end..)?);
    (rewritten != sql).then(|| Action::Statement(rewritten.into()))
}
