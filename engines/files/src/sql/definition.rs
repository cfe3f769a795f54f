//! Tracks the `CREATE`, `ALTER` and `DROP` statements that may make the database differ from the
//! model.
//!
//! The model may have been built before or after the script ran. So a statement that may loosen a
//! rule stops that rule, or its whole table, from being judged.

use checks_model::{Origin, QualifiedName, Table, Type};

use super::session::Session;
use super::tokens::Tokens;
use crate::finding::Skip;

const CONSTRAINTS: &[&str] =
    &["constraint", "primary", "unique", "check", "foreign", "exclude", "not"];

/// Records the statement's effect in `session`. Returns whether stored rows may be gone or changed.
pub(super) fn observe(session: &mut Session<'_>, mut tokens: Tokens<'_>) -> bool {
    let observed = if tokens.eat("create") {
        create(session, &mut tokens)
    } else if tokens.eat("alter") {
        alter(session, &mut tokens)
    } else {
        tokens.next();
        drop(session, &mut tokens).map(|()| true)
    };
    observed.unwrap_or(true)
}

fn create(session: &mut Session<'_>, tokens: &mut Tokens<'_>) -> Result<bool, Skip> {
    tokens.eat_all(&["or", "replace"]);
    tokens.eat_any(&["global", "local"]);
    let is_temporary = tokens.eat_any(&["temp", "temporary"]);
    tokens.eat_any(&["unlogged", "foreign", "recursive"]);
    if tokens.eat_any(&["trigger", "rule"]) {
        return trigger(session, tokens);
    }
    if !tokens.eat_any(&["table", "view"]) {
        return Ok(false);
    }
    let may_exist = tokens.eat_all(&["if", "not", "exists"]);
    let name = tokens.qualified_name()?;
    let Some(table) = session.table(&name).filter(|_| !is_temporary) else {
        if is_temporary || name.schema.as_deref() == Some("pg_temp") {
            session.temporary_tables.insert(name.name.clone());
        }
        session.created_tables.insert(name.name);
        return Ok(false);
    };
    session.has_definitions = true;
    if may_exist {
        return Ok(false);
    }
    if has_columns_of(table, tokens)? {
        session.changed_tables.remove(&table.name);
    } else {
        session.changed_tables.insert(&table.name);
    }
    for name in
        table.checks.iter().map(|check| &check.name).chain(table.keys.iter().map(|key| &key.name))
    {
        session.uncertain_constraints.remove(name);
    }
    // A dump adds NOT VALID constraints after its rows.
    session.uncertain_constraints.extend(
        table.checks.iter().filter(|check| check.not_valid).map(|check| check.name.clone()),
    );
    Ok(true)
}

fn has_columns_of(table: &Table, tokens: &mut Tokens<'_>) -> Result<bool, Skip> {
    if !tokens.at("(") {
        return Ok(tokens.at_any(&["partition", "of"]));
    }
    let list = tokens.skip_one()?;
    let (mut list, mut names) = (tokens.within(list), Vec::new());
    while !list.is_done() {
        if !list.at_any(CONSTRAINTS) {
            names.push(list.name()?.0);
        }
        list.skip_to(&[","])?;
        list.next();
    }
    let is_whole = names.iter().eq(table.columns.iter().map(|column| &column.name));
    Ok(is_whole || (tokens.at("inherits") && names.iter().all(|name| table.column(name).is_some())))
}

fn trigger(session: &mut Session<'_>, tokens: &mut Tokens<'_>) -> Result<bool, Skip> {
    let (name, _) = tokens.name()?;
    let (is_after, is_rule) = (tokens.at("after"), tokens.at("as"));
    tokens.skip_to(&[if is_rule { "to" } else { "on" }])?;
    tokens.next();
    if let Some(table) = session.table(&tokens.qualified_name()?)
        && !is_after
        && table.triggers.iter().all(|known| known.name != name)
    {
        session.changed_tables.extend(with_descendants(session.tables(), table));
    }
    Ok(false)
}

fn alter(session: &mut Session<'_>, tokens: &mut Tokens<'_>) -> Result<bool, Skip> {
    if tokens.eat_any(&["type", "domain"]) {
        let name = tokens.qualified_name()?.name;
        if !tokens.at_any(&["owner", "validate"]) && !tokens.eat_all(&["add", "constraint"]) {
            session.changed_tables.extend(
                session
                    .tables()
                    .iter()
                    .filter(|table| uses_type(table, &name))
                    .map(|table| &table.name),
            );
        }
        return Ok(false);
    }
    tokens.eat("foreign");
    if !tokens.eat("table") {
        return Ok(false);
    }
    tokens.eat_all(&["if", "exists"]);
    tokens.eat("only");
    let table = session.table(&tokens.qualified_name()?);
    tokens.eat("*");
    if tokens.eat_all(&["rename", "to"]) {
        let mut new = tokens.qualified_name()?;
        new.schema = table.map(|table| table.name.schema.clone());
        session
            .changed_tables
            .extend(table.into_iter().chain(session.table(&new)).map(|table| &table.name));
        session.created_tables.insert(new.name);
        return Ok(true);
    }
    let Some(table) = table else {
        return Ok(true);
    };
    session.has_definitions = true;
    while !tokens.is_done() {
        match action(tokens)? {
            Effect::None => {}
            Effect::Drops(constraint) => _ = session.uncertain_constraints.insert(constraint),
            Effect::Extends => {
                session.extended_tables.extend(with_descendants(session.tables(), table))
            }
            Effect::Changes => {
                session.changed_tables.extend(with_descendants(session.tables(), table))
            }
        }
        tokens.skip_to(&[","])?;
        tokens.next();
    }
    Ok(true)
}

/// What one action of an `ALTER TABLE` does to the model's rules.
enum Effect {
    None,
    Drops(String),
    Extends,
    Changes,
}

fn action(tokens: &mut Tokens<'_>) -> Result<Effect, Skip> {
    if tokens.eat("add") {
        return Ok(if tokens.at_any(CONSTRAINTS) { Effect::None } else { Effect::Extends });
    }
    if tokens.eat_all(&["drop", "constraint"]) {
        tokens.eat_all(&["if", "exists"]);
        let (name, _) = tokens.name()?;
        // From PostgreSQL 18 on, NOT NULL has a name, which the model does not keep.
        return Ok(if name.ends_with("_not_null") { Effect::Changes } else { Effect::Drops(name) });
    }
    if tokens.eat("alter") {
        tokens.eat_any(&["column", "constraint"]);
        tokens.name()?;
        let is_set = tokens.eat("set");
        return Ok(
            if is_set && tokens.at_any(&["not", "statistics", "storage", "compression", "("]) {
                Effect::None
            } else if (is_set && tokens.at_any(&["default", "generated"])) || tokens.at("add") {
                Effect::Extends
            } else {
                Effect::Changes
            },
        );
    }
    let is_harmless = tokens.at_any(&[
        "owner", "enable", "disable", "force", "cluster", "replica", "validate", "attach", "set",
        "reset",
    ]);
    Ok(if is_harmless || tokens.eat_all(&["no", "force"]) { Effect::None } else { Effect::Changes })
}

fn drop(session: &mut Session<'_>, tokens: &mut Tokens<'_>) -> Result<(), Skip> {
    let is_index = tokens.eat("index");
    if !is_index && !tokens.eat("table") {
        return Ok(());
    }
    tokens.eat("concurrently");
    tokens.eat_all(&["if", "exists"]);
    loop {
        let name = tokens.qualified_name()?;
        if is_index {
            session.uncertain_constraints.insert(name.name);
        } else if name.schema.is_none() {
            session.temporary_tables.remove(&name.name);
        }
        if !tokens.eat(",") {
            return Ok(());
        }
    }
}

/// The table with its partitions and child tables at any depth.
fn with_descendants<'t>(tables: &'t [Table], root: &'t Table) -> Vec<&'t QualifiedName> {
    let (mut family, mut done) = (vec![&root.name], 0);
    while let Some(&parent) = family.get(done) {
        for table in tables {
            if (table.partition_of.as_ref() == Some(parent) || table.inherits.contains(parent))
                && !family.contains(&&table.name)
            {
                family.push(&table.name);
            }
        }
        done += 1;
    }
    family
}

fn uses_type(table: &Table, name: &str) -> bool {
    let by_domain = table.checks.iter().any(|check| match &check.origin {
        Origin::Domain(domain) | Origin::DomainNotNull(domain) => domain.name == name,
        Origin::Declared | Origin::Inherited(_) | Origin::PartitionBound => false,
    });
    by_domain || table.columns.iter().any(|column| mentions(&column.ty, name))
}

fn mentions(ty: &Type, wanted: &str) -> bool {
    match ty {
        Type::Scalar(_) | Type::Opaque(_) => false,
        Type::Enum { name, .. } => name.name == wanted,
        Type::Array(inner) | Type::Range(inner) => mentions(inner, wanted),
        Type::Composite { name, fields } => {
            name.name == wanted || fields.iter().any(|(_, field)| mentions(field, wanted))
        }
    }
}
