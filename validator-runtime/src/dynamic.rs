//! Judges untyped rows by the rules in a `model.ron`, with no generated code.
//!
//! ```
//! use validator_runtime::dynamic::{Cell, Operation, Validator};
//!
//! let model = r#"(version: 1, domains: [], tables: [(
//!     name: (schema: "public", name: "film"),
//!     columns: [(name: "length", ty: Scalar(Int2))],
//! )])"#;
//! let films = Validator::load(model, "public", "film")?;
//! let outcome = films.validate(Operation::Insert, [("length", Cell::Text("long"))])?;
//! assert_eq!(outcome.violations[0].sqlstate(), "22P02");
//! # Ok::<(), validator_runtime::dynamic::Error>(())
//! ```

use std::fmt;

use checks_model::evaluate::{Columns, Compiled, GaveUp};
use checks_model::{self as model, KeyValues, Model, QualifiedName};
use checks_values::{self as sql, Context, Truth, Value, Verdict};

use crate::Violation;
use crate::binding::Binding;
pub use crate::binding::Operation;
use crate::pass::Mode;
use crate::row::{Report, Row};
use crate::schema::Table;

/// The rules of one table.
///
/// Its description lives as long as the program, as that of generated code does, so make one for
/// each table and keep it.
pub struct Validator {
    table: &'static Table,
    /// One binding for each `Operation`.
    bindings: &'static [Binding; 4],
    defaults: Vec<(usize, Compiled)>,
    generated_columns: Vec<(usize, Compiled)>,
    /// In the order of the table's rules; `None` where only the database can judge.
    predicates: Vec<Option<Compiled>>,
    keys: Vec<ComputedKey>,
}

struct ComputedKey {
    index: usize,
    filter: Option<Compiled>,
    parts: Vec<Compiled>,
}

/// A column's value in an untyped row.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Cell<'a> {
    /// SQL's NULL.
    Null,
    /// Read as PostgreSQL reads a literal or a field of `COPY`.
    Text(&'a str),
    /// JSON text, read as `json_to_record` reads a member.
    Json(&'a str),
    /// A value is given, but nothing is known about it.
    Unknown,
    #[doc(hidden)]
    Value(Value<'a>),
}

/// The result of validating a row.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Outcome {
    /// Why PostgreSQL refuses it, if it is certain to.
    pub violations: Vec<Violation>,
    /// The CHECKs that only the database can judge for this row, and the columns whose value only
    /// it can read.
    pub undecided: Vec<&'static str>,
}

/// A row's values for one unique key.
#[doc(hidden)]
pub struct KeyOfRow<'k, 'a>(&'k crate::row::KeyValues<'a>);

#[doc(hidden)]
impl KeyOfRow<'_, '_> {
    /// Appends bytes that two rows share exactly when they conflict on the same key, or returns
    /// false if the row is not known to conflict with any.
    pub fn write(&self, bytes: &mut Vec<u8>) -> bool {
        self.0.write(bytes)
    }

    /// The index of the key's rule, to pass to [`Validator::duplicate`].
    pub fn rule(&self) -> usize {
        self.0.index
    }

    /// The indexes of the key's columns.
    pub fn indexes(&self) -> &'static [usize] {
        let rule = self.0.binding.table.rules.get(self.0.index);
        rule.map_or(&[], |rule| rule.columns)
    }
}

/// Why a row could not be judged.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The model is corrupt or from a newer release, as the text says.
    Model(String),
    /// The model has no table of this name.
    UnknownTable(String),
    /// The table has no column of this name.
    UnknownColumn(String),
}

impl Validator {
    /// Takes one table from the text of a `model.ron`.
    ///
    /// # Errors
    ///
    /// If the model cannot be read or lacks the table.
    pub fn load(model: &str, schema: &str, table: &str) -> Result<Self, Error> {
        let model = Model::from_ron(model).map_err(|error| Error::Model(error.to_string()))?;
        let name = QualifiedName::new(schema, table);
        model.table(&name).map(Self::new).ok_or_else(|| Error::UnknownTable(name.to_string()))
    }

    /// Judges a row that is given as pairs of a column's name and its value.
    ///
    /// # Errors
    ///
    /// If the table lacks one of the columns.
    pub fn validate<'a>(
        &self,
        operation: Operation,
        row: impl IntoIterator<Item = (&'a str, Cell<'a>)>,
    ) -> Result<Outcome, Error> {
        let locate = |(name, cell): (&str, Cell<'a>)| {
            let index = self.table.columns.iter().position(|column| column.name == name);
            index.map(|index| (index, cell)).ok_or_else(|| Error::UnknownColumn(name.to_owned()))
        };
        let cells: Vec<(usize, Cell<'_>)> =
            row.into_iter().map(locate).collect::<Result<_, _>>()?;
        Ok(self.judge(&Context::new(), operation, cells, None))
    }

    #[doc(hidden)]
    pub fn new(table: &model::Table) -> Self {
        let requirements = table.requirements();
        let cx: &'static Context = Box::leak(Box::default());
        let model::Description { columns, rules } = table.describe(&requirements, cx);
        let (schema, name) = (cx.keep_text(&table.name.schema), cx.keep_text(&table.name.name));
        let described: &'static Table =
            Box::leak(Box::new(Table::new(schema, name, columns, rules)));
        let compile = |expr: &model::Expr| Compiled::new(cx, table, expr, false);
        let of_column = |(index, expr): (usize, &model::Expr)| (index, compile(expr));
        let predicates = requirements.iter().map(|requirement| {
            let predicate = requirement.predicate.as_ref()?;
            Some(Compiled::new(cx, table, predicate, requirement.check.precedes_triggers()))
        });
        let keys =
            (requirements.len()..).zip(&table.keys).filter_map(|(index, key)| match &key.values {
                KeyValues::Computed { parts, filter } => Some(ComputedKey {
                    index,
                    filter: filter.as_ref().map(compile),
                    parts: parts.iter().map(compile).collect(),
                }),
                KeyValues::Columns | KeyValues::Unknown => None,
            });
        let operations =
            [Operation::Insert, Operation::Copy, Operation::Update, Operation::Partial];
        Self {
            table: described,
            bindings: Box::leak(Box::new(
                operations.map(|operation| Binding::new(described, operation, &[])),
            )),
            defaults: table.defaults_in_use().into_iter().map(of_column).collect(),
            generated_columns: table.generated_columns().into_iter().map(of_column).collect(),
            predicates: predicates.collect(),
            keys: keys.collect(),
        }
    }

    /// As [`Validator::validate`], with columns given by index. `on_key` is called with each unique
    /// key.
    #[doc(hidden)]
    pub fn judge<'a>(
        &self,
        cx: &'a Context,
        operation: Operation,
        cells: impl IntoIterator<Item = (usize, Cell<'a>)>,
        on_key: Option<&mut dyn FnMut(KeyOfRow<'_, 'a>)>,
    ) -> Outcome {
        let [insert, copy, update, partial] = self.bindings;
        let binding = match operation {
            Operation::Insert => insert,
            Operation::Copy => copy,
            Operation::Update => update,
            Operation::Partial => partial,
        };
        let mut report = Report::default();
        let mut undecided = Vec::new();
        let mut row = Row::new(
            cx,
            binding,
            cx.fill(self.table.width(), None),
            &mut report,
            if on_key.is_some() { Mode::FullCheckWithKeys } else { Mode::FullCheck },
        );
        for (index, cell) in cells {
            self.supply(&mut row, index, cell, &mut undecided);
        }
        self.check(&mut row, &mut undecided);
        row.finish();
        if let Some(on_key) = on_key {
            report.keys.iter().map(KeyOfRow).for_each(on_key);
        }
        // A constraint is not undecided if one of its parts fails.
        undecided.retain(|name| {
            !report.violations.iter().any(|violation| violation.constraint() == Some(name))
        });
        Outcome { violations: report.violations, undecided }
    }

    /// The violation for a row whose bytes for the key `rule` equal another row's.
    #[doc(hidden)]
    pub fn duplicate(&self, rule: usize) -> Option<Violation> {
        let [binding, ..] = self.bindings;
        crate::row::KeyValues { binding, index: rule, values: &[] }.violation(None)
    }

    #[inline]
    fn supply<'a>(
        &self,
        row: &mut Row<'a, '_>,
        index: usize,
        cell: Cell<'a>,
        undecided: &mut Vec<&'static str>,
    ) {
        let Some(column) = self.table.columns.get(index) else {
            return;
        };
        let cx = row.context();
        let (given, stored) = match cell {
            Cell::Null => (sql::NULL, sql::NULL),
            Cell::Unknown => return row.supply_stored(index, sql::UNKNOWN, sql::UNKNOWN),
            Cell::Text(text) => (sql::text(text), sql::input(cx, text, &column.ty)),
            Cell::Json(json) => match sql::from_json(cx, json, &column.ty) {
                refused @ Value::Error(_) => (as_written(cx, json), refused),
                stored => (stored, stored),
            },
            Cell::Value(value) => (value, sql::assign(cx, value, &column.ty)),
        };
        if matches!(stored, Value::Unsure(sql::Unsure::NotNull | sql::Unsure::Anything))
            && column.ty != sql::Type::Opaque
        {
            undecided.push(column.name);
        }
        row.supply_stored(index, given, stored);
    }

    /// Applies the rules to the row, as a generated module's `check` does.
    fn check(&self, row: &mut Row<'_, '_>, undecided: &mut Vec<&'static str>) {
        let (cx, gave_up) = (row.context(), &GaveUp::default());
        for (index, default) in &self.defaults {
            row.default_to(*index, default.value(cx, row, gave_up));
        }
        for (index, generation) in &self.generated_columns {
            row.generate(*index, generation.value(cx, row, gave_up));
            if gave_up.take() {
                undecided.extend(self.table.columns.get(*index).map(|column| column.name));
            }
        }
        for (index, (predicate, rule)) in self.predicates.iter().zip(self.table.rules).enumerate() {
            let holds = predicate
                .as_ref()
                .map_or(Truth::UNKNOWN, |predicate| predicate.truth(cx, row, gave_up));
            if (gave_up.take() || holds.verdict() == Verdict::Undecided)
                && let Some(name) = rule.constraint
                && !undecided.contains(&name)
            {
                undecided.push(name);
            }
            row.rule(index, holds);
        }
        if row.wants_keys() {
            for key in &self.keys {
                let is_indexed = key
                    .filter
                    .as_ref()
                    .map_or(Truth::TRUE, |filter| filter.truth(cx, row, gave_up));
                let parts = cx.keep_all(key.parts.iter().map(|part| part.value(cx, row, gave_up)));
                row.key(key.index, is_indexed, parts);
            }
        }
    }
}

/// A refused JSON value as a message should show it: a number bare and a string unescaped.
#[cold]
fn as_written<'a>(cx: &'a Context, json: &'a str) -> Value<'a> {
    let types = [sql::Scalar::Text, sql::Scalar::Json].map(sql::Type::Scalar);
    let types = types.iter().skip(usize::from(!json.starts_with('"')));
    types
        .map(|ty| sql::from_json(cx, json, ty))
        .find(|value| !matches!(value, Value::Error(_)))
        .unwrap_or(sql::text(json))
}

impl<'a> Columns<'a> for Row<'a, '_> {
    #[inline]
    fn get(&self, index: usize) -> Value<'a> {
        Row::get(self, index)
    }

    #[inline]
    fn before_triggers(&self, index: usize) -> Value<'a> {
        self.given(index)
    }
}

impl fmt::Debug for Validator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Validator")
            .field("schema", &self.table.schema)
            .field("table", &self.table.name)
            .finish_non_exhaustive()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Model(cause) => write!(f, "the model cannot be read: {cause}"),
            Self::UnknownTable(name) => write!(f, "the model has no table {name:?}"),
            Self::UnknownColumn(name) => write!(f, "the table has no column {name:?}"),
        }
    }
}

impl std::error::Error for Error {}
