//! The invariants of a whole [`Model`](crate::Model), checked once so that later stages can rely on
//! them.

use std::collections::HashSet;

use checks_values::Arity;

use crate::{Check, Domain, Expr, KeyValues, QualifiedName, Rule, Shape, Table, WhenOmitted};

/// How deeply an expression may nest.
pub const MAX_DEPTH: usize = 100;

/// An invariant of the model that does not hold.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Invalid {
    #[error("format version {0} is not known")]
    Version(u32),
    #[error("a list must not be empty")]
    EmptyList,
    #[error("{0:?} is not a decimal number")]
    Number(String),
    #[error("a range needs a bound, and its bounds must be in order")]
    Bounds,
    #[error("{0} is listed twice")]
    DuplicateTable(QualifiedName),
    #[error("{owner} has two columns named {column:?}")]
    DuplicateColumn { owner: QualifiedName, column: String },
    #[error("a rule of {owner} names {column:?}, which is not a column that it may use")]
    UnknownColumn { owner: QualifiedName, column: String },
    #[error("an expression of {0} is malformed or nested too deeply")]
    Malformed(QualifiedName),
}

/// Checks every invariant. `tables` must be sorted by name.
pub(crate) fn check_all(tables: &[Table], domains: &[Domain]) -> Result<(), Invalid> {
    if let Some([twice, _]) = tables.array_windows().find(|[a, b]| a.name == b.name) {
        return Err(Invalid::DuplicateTable(twice.name.clone()));
    }
    tables.iter().try_for_each(check_table)?;
    domains.iter().try_for_each(|domain| {
        ExprContext { owner: &domain.name, columns: HashSet::from([Domain::VALUE]) }
            .checks(&domain.checks)
    })
}

fn check_table(table: &Table) -> Result<(), Invalid> {
    let mut context = ExprContext { owner: &table.name, columns: HashSet::new() };
    // Columns are declared in stages, because a default may name no column, and a generated column
    // may name no other generated column.
    let mut generated = Vec::new();
    for column in &table.columns {
        match &column.when_omitted {
            WhenOmitted::Default(default) => context.expr(default, 0, 0)?,
            WhenOmitted::Generated(generation) => generated.push((column, generation)),
            WhenOmitted::Null
            | WhenOmitted::Present
            | WhenOmitted::Unknown
            | WhenOmitted::Identity { .. } => {}
        }
    }
    let plain = table
        .columns
        .iter()
        .filter(|column| !matches!(column.when_omitted, WhenOmitted::Generated(_)));
    plain.into_iter().try_for_each(|column| context.declare(&column.name))?;
    generated
        .iter()
        .flat_map(|(_, generation)| *generation)
        .try_for_each(|generation| context.expr(generation, 0, 0))?;
    generated.iter().try_for_each(|(column, _)| context.declare(&column.name))?;

    context.checks(&table.checks)?;
    for key in &table.keys {
        context.names(&key.columns)?;
        match &key.values {
            KeyValues::Computed { parts, filter } => {
                parts.iter().chain(filter).try_for_each(|part| context.expr(part, 0, 0))?;
            }
            KeyValues::Columns | KeyValues::Unknown => {}
        }
    }
    table.foreign_keys.iter().try_for_each(|key| context.names(&key.columns))?;
    table.exclusions.iter().try_for_each(|exclusion| context.names(&exclusion.columns))
}

struct ExprContext<'a> {
    owner: &'a QualifiedName,
    columns: HashSet<&'a str>,
}

impl<'a> ExprContext<'a> {
    fn declare(&mut self, column: &'a str) -> Result<(), Invalid> {
        if self.columns.insert(column) {
            return Ok(());
        }
        Err(Invalid::DuplicateColumn { owner: self.owner.clone(), column: column.to_owned() })
    }

    fn checks(&self, checks: &[Check]) -> Result<(), Invalid> {
        for check in checks {
            check.unrecognized().try_for_each(|part| self.names(&part.columns))?;
            for rule in check.rules() {
                self.names(rule.columns())?;
                if let Rule::MultiColumn { predicate, .. }
                | Rule::SingleColumn { shape: Shape::Predicate(predicate), .. } = rule
                {
                    self.expr(predicate, 0, 0)?;
                }
            }
        }
        Ok(())
    }

    fn names(&self, columns: &[String]) -> Result<(), Invalid> {
        match columns.iter().find(|column| !self.columns.contains(column.as_str())) {
            Some(column) => {
                Err(Invalid::UnknownColumn { owner: self.owner.clone(), column: column.clone() })
            }
            None => Ok(()),
        }
    }

    /// `items` is the number of `Each` tests that enclose `expr`.
    fn expr(&self, expr: &Expr, depth: usize, items: usize) -> Result<(), Invalid> {
        let malformed = depth >= MAX_DEPTH
            || matches!(expr, Expr::Item(levels_up) if *levels_up >= items)
            || matches!(expr, Expr::Call(function, given)
                if ![Arity::Variadic, Arity::Fixed(given.len())].contains(&function.arity()));
        if malformed {
            return Err(Invalid::Malformed(self.owner.clone()));
        }
        if let Expr::Column(column) = expr {
            return self.names(std::slice::from_ref(column));
        }
        if let Expr::Each { array, test, .. } = expr {
            self.expr(array, depth + 1, items)?;
            return self.expr(test, depth + 1, items + 1);
        }
        expr.children().into_iter().try_for_each(|child| self.expr(child, depth + 1, items))
    }
}
