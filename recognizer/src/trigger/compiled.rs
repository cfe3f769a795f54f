//! The trigger functions that come with PostgreSQL and its contrib extensions.

use checks_catalog as catalog;

use crate::types::CATALOG;

/// The columns that the trigger writes, if its function is a known one. The trigger's arguments
/// name them.
pub(super) fn written(
    trigger: &catalog::Trigger,
    function: Option<&catalog::Function>,
) -> Option<Vec<String>> {
    let extension = function.and_then(|function| function.extension.as_deref());
    let provider = if trigger.function.schema == CATALOG { CATALOG } else { extension? };
    let arguments = trigger.arguments.iter().cloned();
    Some(match (provider, trigger.function.name.as_str()) {
        (CATALOG, "tsvector_update_trigger" | "tsvector_update_trigger_column")
        | ("moddatetime", "moddatetime")
        | ("insert_username", "insert_username") => arguments.take(1).collect(),
        // Columns alternate with sequences.
        ("autoinc", "autoinc") => arguments.step_by(2).collect(),
        // `suppress_redundant_updates_trigger` skips only an update that would change nothing.
        (CATALOG, "suppress_redundant_updates_trigger")
        | ("lo", "lo_manage")
        | ("refint", "check_primary_key" | "check_foreign_key") => Vec::new(),
        _ => return None,
    })
}
