//! A table's rules as JSON Schema 2020-12, for validation in a front end.
//!
//! A schema accepts every row that PostgreSQL stores, given in its natural JSON types. A rule that
//! cannot be expressed exactly is loosened, and every rule also appears in a `description`.

mod bounds;
mod condition;
mod value;

use std::collections::BTreeMap;

use checks_model::{Column, Requirement, Table, WhenOmitted, english};
use serde_json::{Map, Value, json};

use self::condition::{Condition, Translator};
use self::value::Keywords;

const DIALECT: &str = "https://json-schema.org/draft/2020-12/schema";

/// What a JSON object stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowForm {
    /// A complete row, in which a column that is left out takes its default.
    Insert,
    /// A part of a row, to be inserted or to update another.
    Partial,
}

/// The schema of a row of one table.
pub fn json_schema(table: &Table, form: RowForm) -> Value {
    let mut schema = row(table, form);
    schema.insert("$schema".to_owned(), DIALECT.into());
    schema.into()
}

/// A document with the schema of each table under `$defs`.
pub fn json_schemas(tables: &[Table], form: RowForm) -> Value {
    let definitions: Keywords =
        tables.iter().map(|table| (table.name.to_string(), row(table, form).into())).collect();
    json!({ "$schema": DIALECT, "$defs": definitions })
}

fn row(table: &Table, form: RowForm) -> Keywords {
    let requirements = table.requirements();
    let mut properties: BTreeMap<&str, Property<'_>> = table
        .columns
        .iter()
        .map(|column| (column.name.as_str(), Property::new(table, column, form)))
        .collect();
    let mut row_conditions = Vec::new();
    let mut sentences = Vec::new();
    for requirement in &requirements {
        let own_property =
            if let [only] = requirement.columns { properties.get_mut(only.as_str()) } else { None };
        own_property
            .map_or(&mut sentences, |property| &mut property.sentences)
            .push(sentence(requirement));
        for condition in
            (Translator { table, form, check: requirement.check }).conditions(requirement)
        {
            match condition {
                Condition::Value(column, keywords)
                    if let Some(property) = properties.get_mut(column.name.as_str()) =>
                {
                    value::merge(&mut property.rules, keywords);
                }
                Condition::Present { column, required }
                    if let Some(property) = properties.get_mut(column.name.as_str()) =>
                {
                    property.nullable = false;
                    property.required |= required;
                }
                Condition::Value(..)
                | Condition::Present { .. }
                | Condition::Absent(_)
                | Condition::All(_)
                | Condition::Any(_) => {
                    row_conditions.push(condition.schema());
                }
            }
        }
    }
    sentences.extend(
        table.keys.iter().map(|key| key.message.clone().unwrap_or_else(|| english::key(key))),
    );

    let required: Vec<&str> = properties
        .iter()
        .filter(|(_, property)| property.required)
        .map(|(name, _)| *name)
        .collect();
    let properties: Keywords = properties
        .into_iter()
        .map(|(name, property)| (name.to_owned(), property.schema(form)))
        .collect();
    let mut schema = value::keywords(
        json!({ "title": table.name.to_string(), "type": "object", "properties": properties }),
    );
    schema.extend((!required.is_empty()).then(|| ("required".to_owned(), required.into())));
    schema
        .extend((!row_conditions.is_empty()).then(|| ("allOf".to_owned(), row_conditions.into())));
    describe(&mut schema, sentences);
    schema
}

struct Property<'a> {
    column: &'a Column,
    nullable: bool,
    required: bool,
    /// The keywords that the value must satisfy as it is stored, after rounding or trimming.
    rules: Keywords,
    sentences: Vec<String>,
}

impl<'a> Property<'a> {
    fn new(table: &Table, column: &'a Column, form: RowForm) -> Self {
        let is_exempt = form.is_assigned(table, column)
            || (column.nullable_in_child && form == RowForm::Partial);
        let not_null = column.not_null && !is_exempt;
        Self {
            column,
            nullable: !not_null,
            required: not_null && form.omits_as_null(column),
            rules: Map::new(),
            sentences: value::is_approximated(&column.ty)
                .then(|| english::column_type(column))
                .flatten()
                .into_iter()
                .collect(),
        }
    }

    fn schema(self, form: RowForm) -> Value {
        let mut schema = match (english::generated(self.column), form) {
            (Some(sentence), RowForm::Insert) => {
                return json!({ "readOnly": true, "not": {}, "description": sentence });
            }
            (Some(_), RowForm::Partial) => return json!({ "readOnly": true }),
            (None, _) => value::schema(&self.column.ty, self.rules, self.nullable),
        };
        describe(&mut schema, self.sentences);
        schema.into()
    }
}

impl RowForm {
    fn is_assigned(self, table: &Table, column: &Column) -> bool {
        let assigned = table.assigned(&column.name);
        column.is_generated() || assigned.insert || (assigned.update && self == Self::Partial)
    }

    fn omits_as_null(self, column: &Column) -> bool {
        self == Self::Insert && column.when_omitted == WhenOmitted::Null
    }
}

fn sentence(requirement: &Requirement<'_>) -> String {
    requirement.check.message.as_ref().unwrap_or(&requirement.sentence).clone()
}

fn describe(schema: &mut Keywords, mut sentences: Vec<String>) {
    sentences.dedup();
    schema.extend(
        (!sentences.is_empty()).then(|| ("description".to_owned(), sentences.join("; ").into())),
    );
}
