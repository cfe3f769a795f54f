//! The trigger functions that come with PostgreSQL and its contrib extensions.

use checks_catalog as catalog;

use crate::types::CATALOG;

/// The columns that the trigger writes, if its function is one of those. They are its arguments.
pub(super) fn written(
    trigger: &catalog::Trigger,
    function: Option<&catalog::Function>,
) -> Option<Vec<String>> {
    let extension = function.and_then(|function| function.extension.as_deref());
    let home = if trigger.function.schema == CATALOG { CATALOG } else { extension? };
    let arguments = trigger.arguments.iter().cloned();
    Some(match (home, trigger.function.name.as_str()) {
        (CATALOG, "tsvector_update_trigger" | "tsvector_update_trigger_column")
        | ("moddatetime", "moddatetime")
        | ("insert_username", "insert_username") => arguments.take(1).collect(),
        // Columns alternate with sequences.
        ("autoinc", "autoinc") => arguments.step_by(2).collect(),
        // The first skips only an update that would leave the row as it is.
        (CATALOG, "suppress_redundant_updates_trigger")
        | ("lo", "lo_manage")
        | ("refint", "check_primary_key" | "check_foreign_key") => Vec::new(),
        _ => return None,
    })
}
