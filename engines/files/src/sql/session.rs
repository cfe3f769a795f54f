//! The state that a script's earlier statements set up for its later ones.

use std::collections::HashSet;

use checks_model::rejection::candidates;
use checks_model::{QualifiedName, Table, lookup};
use checks_script::TokenKind;
use checks_values::Context;
use checks_values::wording::join;
use validator_runtime::dynamic::Operation;

use super::catalog::Catalog;
use super::string;
use super::tokens::{Name, Tokens};
use crate::Options;
use crate::batch::Batch;
use crate::finding::{Fault, Skip};
use crate::position::Span;
use crate::target::{Target, Targets};

pub(super) struct Session<'t> {
    targets: &'t Targets,
    pub catalog: &'t Catalog<'t>,
    options: &'t Options,
    /// `None` until the script sets it.
    search_path: Option<Vec<String>>,
    /// The path from before a `SET LOCAL`, which comes back when the transaction ends.
    outer_path: Option<Option<Vec<String>>>,
    pub has_definitions: bool,
    /// The tables and views that the script creates and the model lacks.
    pub created_tables: HashSet<String>,
    /// The temporary ones among them, which shadow a model table of the same name.
    pub temporary_tables: HashSet<String>,
    /// Tables whose rules may no longer be the model's.
    pub changed_tables: HashSet<&'t QualifiedName>,
    /// Tables that may have more columns and other defaults than in the model.
    pub extended_tables: HashSet<&'t QualifiedName>,
    /// Constraints that may not be in force.
    pub uncertain_constraints: HashSet<String>,
}

impl<'t> Session<'t> {
    pub fn new(targets: &'t Targets, catalog: &'t Catalog<'t>, options: &'t Options) -> Self {
        Self {
            targets,
            catalog,
            options,
            search_path: None,
            outer_path: None,
            has_definitions: false,
            created_tables: HashSet::new(),
            temporary_tables: HashSet::new(),
            changed_tables: HashSet::new(),
            extended_tables: HashSet::new(),
            uncertain_constraints: HashSet::new(),
        }
    }

    pub fn tables(&self) -> &'t [Table] {
        self.targets.model().tables()
    }

    /// The table that a statement writes to.
    pub fn target(&self, name: &Name) -> Result<&'t Target, Skip> {
        let unchecked = |reason: &str| Err(Skip::unchecked(reason, name.span));
        match self.table(name) {
            Some(table) if self.changed_tables.contains(&table.name) => unchecked(
                "this file changes the table first, so its rules may not be those last built",
            ),
            Some(table) => Ok(self.targets.of(table)),
            None if self.created_tables.contains(&name.name) => {
                unchecked("this file makes the table, so its rules are not among those last built")
            }
            None if self.is_outside_model(name) && self.catalog.has_table(name) => {
                unchecked("the config leaves the table out")
            }
            None if name.schema.as_deref() == Some("pg_catalog")
                || name.name.starts_with("pg_") =>
            {
                unchecked("it writes to PostgreSQL's own catalog")
            }
            None => {
                let attempt = name
                    .schema
                    .iter()
                    .chain([&name.name])
                    .map(String::as_str)
                    .collect::<Vec<_>>()
                    .join(".");
                let known = self.tables().iter().map(|table| table.name.to_string());
                let advice = suggestion(&attempt, known)
                    .unwrap_or_else(|| "a view's rows cannot be checked".to_owned());
                Err(Skip::unreadable(
                    format!(
                        "there is no table named `{attempt}` among the rules as last built: {advice}"
                    ),
                    name.span,
                ))
            }
        }
    }

    /// False if the model has a table of this name that the search path merely does not reach.
    fn is_outside_model(&self, name: &Name) -> bool {
        name.schema.is_some() || self.tables().iter().all(|table| table.name.name != name.name)
    }

    pub fn table(&self, name: &Name) -> Option<&'t Table> {
        let model = self.targets.model();
        let within = |schema: &str| model.table(&QualifiedName::new(schema, &name.name));
        match (&name.schema, &self.search_path) {
            (Some(schema), _) => within(schema),
            (None, _) if self.temporary_tables.contains(&name.name) => None,
            (None, Some(path)) => path.iter().find_map(|schema| within(schema)),
            // The role that runs the script may have a path of its own.
            (None, None) => {
                let chosen =
                    self.options.table.as_ref().and_then(|table| lookup::table(model, table).ok());
                chosen
                    .filter(|table| table.name.name == name.name)
                    .or_else(|| within("public"))
                    .or_else(|| {
                        let mut same_name =
                            model.tables().iter().filter(|table| table.name.name == name.name);
                        same_name.next().filter(|_| same_name.next().is_none())
                    })
            }
        }
    }

    /// The column's index, or the fault for an unknown column.
    pub fn column(
        &self,
        target: &Target,
        name: &str,
        span: Span,
    ) -> Result<Result<usize, Box<Fault>>, Skip> {
        if let Some(index) = target.column_index(name) {
            return Ok(Ok(index));
        }
        self.require_known_columns(target, span)?;
        let fault =
            Fault::malformed("42703", format!("there is no column named `{name}`"), span).on(name);
        Ok(Err(Box::new(match suggestion(name, target.names()) {
            Some(advice) => fault.because(&advice),
            None => fault,
        })))
    }

    pub fn require_known_columns(&self, target: &Target, span: Span) -> Result<(), Skip> {
        if self.extended_tables.contains(&target.table.name) {
            return Err(Skip::unchecked(
                "this file adds columns that the rules as last built do not know",
                span,
            ));
        }
        Ok(())
    }

    pub fn operation(&self, target: &Target, complete: Operation) -> Operation {
        if self.extended_tables.contains(&target.table.name) {
            Operation::Partial
        } else {
            self.options.operation(complete)
        }
    }

    /// Leaves the constraints that may not be in force to the database.
    pub fn defer_uncertain_constraints(&self, target: &Target, batch: &mut Batch) {
        if self.uncertain_constraints.is_empty() {
            return;
        }
        let uncertain = |name: Option<&'static str>| {
            name.filter(|name| self.uncertain_constraints.contains(*name))
        };
        for finding in &mut batch.findings {
            for fault in
                finding.faults.extract_if(.., |fault| uncertain(fault.constraint).is_some())
            {
                finding
                    .undecided
                    .extend(fault.constraint.filter(|name| !finding.undecided.contains(name)));
            }
        }
        batch.keys.retain(|key| {
            uncertain(
                target.validator.duplicate(key.rule).and_then(|violation| violation.constraint()),
            )
            .is_none()
        });
    }

    /// Tracks the effect of `SET`, `RESET` or `DISCARD` on the search path.
    pub fn observe_setting(&mut self, mut tokens: Tokens<'_>) {
        if !tokens.eat("set") {
            if tokens.nth(1).is_some_and(|what| what.is("all") || what.is("search_path")) {
                self.set_path(None, false);
            }
            return;
        }
        let is_local = tokens.eat("local");
        tokens.eat("session");
        if tokens.eat_any(&["search_path", "schema"]) {
            tokens.eat_any(&["to", "="]);
            self.set_path((!tokens.at("default")).then(|| schemas(tokens)), is_local);
        }
    }

    /// Tracks `set_config('search_path', ...)`. Returns whether the `SELECT` calls `setval` or
    /// `set_config`, which `pg_dump` emits and which write no row.
    pub fn observe_select(&mut self, mut tokens: Tokens<'_>) -> bool {
        tokens.next();
        tokens.eat_all(&["pg_catalog", "."]);
        if !tokens.eat_all(&["set_config", "(", "'search_path'", ","]) {
            return tokens.at_any(&["setval", "set_config"]);
        }
        let cx = Context::new();
        if let Some(Ok(list)) = tokens.next().map(|list| string::text(&cx, list.text, false)) {
            let path = schemas(Tokens::new(list, Span::new(0, list.len()), false));
            self.set_path(Some(path), tokens.eat_all(&[",", "true"]));
        }
        true
    }

    pub fn end_transaction(&mut self) {
        if let Some(outer) = self.outer_path.take() {
            self.search_path = outer;
        }
    }

    fn set_path(&mut self, path: Option<Vec<String>>, is_local: bool) {
        let before = std::mem::replace(&mut self.search_path, path);
        self.outer_path = if is_local { self.outer_path.take().or(Some(before)) } else { None };
    }
}

fn schemas(tokens: Tokens<'_>) -> Vec<String> {
    let cx = Context::new();
    let names = tokens.filter_map(|token| {
        if token.kind == TokenKind::String {
            string::text(&cx, token.text, false).ok().map(str::to_owned)
        } else {
            token.name()
        }
    });
    names.collect()
}

fn suggestion<T: AsRef<str>>(attempt: &str, known: impl IntoIterator<Item = T>) -> Option<String> {
    let near: Vec<String> =
        candidates(attempt, known).iter().map(|name| format!("`{name}`")).collect();
    (!near.is_empty()).then(|| format!("did you mean {}?", join(&near, "or")))
}
