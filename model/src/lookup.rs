//! Finds a table by its name as a user types it.

use checks_script::hide_passwords;

use crate::rejection::{AuthorError, NameKind};
use crate::{Model, QualifiedName, Table};

/// Finds the table called `name` or `schema.name`. A bare name means the table in `public`, or else
/// the only table of that name. Parts may be quoted. If nothing else matches, an unquoted name is
/// folded to lower case as in SQL.
pub fn table<'m>(model: &'m Model, attempt: &str) -> Result<&'m Table, AuthorError> {
    find(model.tables(), |table| &table.name, attempt)
}

/// Like [`table`], but searches any items that have qualified names.
pub fn find<'m, T>(
    all: &'m [T],
    name: impl Fn(&T) -> &QualifiedName,
    attempt: &str,
) -> Result<&'m T, AuthorError> {
    let in_full = |item: &T| format!("{}.{}", name(item).schema, name(item).name);
    let unquoted = attempt.replace("\"\"", "\0").replace('"', "").replace('\0', "\"");
    let folded = (!attempt.contains('"')).then(|| attempt.to_ascii_lowercase());
    for spelling in [attempt.to_owned(), unquoted].into_iter().chain(folded) {
        if let Some(exact) =
            all.iter().find(|item| in_full(item) == spelling || name(item).to_string() == spelling)
        {
            return Ok(exact);
        }
        match all.iter().filter(|item| name(item).name == spelling).collect::<Vec<_>>()[..] {
            [] => {}
            [only] => return Ok(only),
            ref several => {
                let candidates = several.iter().map(|item| in_full(item)).collect();
                return Err(AuthorError::AmbiguousName {
                    kind: NameKind::Table,
                    attempt: attempt.into(),
                    candidates,
                });
            }
        }
    }
    let known = all
        .iter()
        .map(|item| if attempt.contains('.') { in_full(item) } else { name(item).to_string() });
    Err(AuthorError::unknown(NameKind::Table, &hide_passwords(attempt), known))
}
