//! Seeded random tables, each with one random CHECK, and rows for them.

use std::rc::Rc;

use checks_model::QualifiedName;
use checks_script::quote;
use fastrand::Rng;

use super::grammar::{Family, Grammar, data_file, pick};
use super::postgres::Postgres;
use super::trial::{Cell, Fixture, PendingRow, Row, Standard, Suite, TestedRow};

const ROWS: usize = 12;
/// The column that a CHECK compares an expression with.
const ECHO: &str = "echo";

/// Creates random tables and inserts rows into them. The grammar is loosely typed, so PostgreSQL
/// rejects some of the tables; those are skipped.
pub fn inserts(postgres: &mut Postgres, rng: &mut Rng, tables: usize) -> Vec<TestedRow> {
    postgres.load(&data_file("grammar.sql"));
    let grammar = Grammar::read();
    let drafts: Vec<RandomTable<'_>> =
        (0..tables).map(|number| TableGenerator::new(&grammar, rng, number).table()).collect();
    let definitions: Vec<String> =
        (drafts.iter()).map(|draft| draft.fixture.definition.clone()).collect();
    let created = drafts.iter().zip(postgres.execute(&definitions));
    let created: Vec<_> = created.filter(|(_, fault)| fault.is_none()).collect();
    assert!(created.len() * 3 > tables * 2, "{} tables", created.len());

    let mut pending_rows = Vec::new();
    for (draft, _) in created {
        pending_rows.extend(draft.rows(postgres, rng).into_iter().map(|row| PendingRow {
            fixture: Rc::clone(&draft.fixture),
            row,
            standard: Standard::MayDefer,
        }));
    }
    postgres.insert(pending_rows)
}

struct RandomTable<'g> {
    fixture: Rc<Fixture>,
    columns: Vec<Variable<'g>>,
    /// The expression that must equal [`ECHO`], so that its exact value counts.
    echoed: Option<String>,
}

/// A column or a parameter.
struct Variable<'g> {
    name: String,
    ty: &'g str,
    family: &'g Family,
}

impl RandomTable<'_> {
    fn rows(&self, postgres: &mut Postgres, rng: &mut Rng) -> Vec<Row> {
        let mut cell = |column: &Variable<'_>| {
            let cell = match rng.u8(..12) {
                0 => return None,
                1 => Cell::Null,
                _ => Cell::Text(pick(rng, &column.family.values).to_owned()),
            };
            Some((column.name.clone(), cell))
        };
        let mut rows: Vec<Row> =
            (0..ROWS).map(|_| self.columns.iter().filter_map(&mut cell).collect()).collect();
        if let Some(echoed) = &self.echoed {
            let queries: Vec<String> = rows.iter().map(|row| self.query(echoed, row)).collect();
            let mut answers = postgres.query_each(&queries);
            // A few rows get another row's result, so that the CHECK can fail.
            answers[..ROWS / 3].rotate_left(1);
            for (row, answer) in rows.iter_mut().zip(answers) {
                let cell = answer.ok().flatten().map_or(Cell::Null, Cell::Text);
                row.insert(ECHO.to_owned(), cell);
            }
        }
        rows.sort();
        rows.dedup();
        rows
    }

    fn query(&self, expression: &str, row: &Row) -> String {
        let value = |column: &Variable<'_>| {
            let value = match row.get(&column.name) {
                Some(Cell::Text(text)) => quote::literal(text),
                Some(Cell::Null | Cell::Json(_)) | None => "NULL".to_owned(),
            };
            format!("{value}::{} AS {}", column.ty, column.name)
        };
        let values: Vec<String> = self.columns.iter().map(value).collect();
        format!("SELECT {expression} FROM (SELECT {}) AS given", values.join(", "))
    }
}

struct TableGenerator<'g, 'r> {
    grammar: &'g Grammar,
    rng: &'r mut Rng,
    table: QualifiedName,
    scope: Vec<Variable<'g>>,
    /// What must be created before the table.
    preamble: Vec<String>,
    /// Whether a function body is being generated. Parentheses are sometimes omitted there, to test
    /// precedence.
    is_in_body: bool,
}

impl<'g, 'r> TableGenerator<'g, 'r> {
    fn new(grammar: &'g Grammar, rng: &'r mut Rng, number: usize) -> Self {
        Self {
            grammar,
            rng,
            table: QualifiedName::new("random", format!("t{number}")),
            scope: Vec::new(),
            preamble: Vec::new(),
            is_in_body: false,
        }
    }

    fn table(mut self) -> RandomTable<'g> {
        let (boolean, depth) = (self.grammar.family("bool"), self.rng.u8(1..4));
        let family = self.grammar.any_family(self.rng);
        let mut echoed = None;
        let mut rule = match self.rng.u8(..11) {
            // Tests whether a value is known to be NULL or not when its operands are unknown.
            10 => {
                let value = self.form(family, depth.max(2));
                let test = pick(self.rng, &["IS NULL", "IS NOT NULL"]);
                format!("CHECK (({value} {test}) = {})", self.rng.bool())
            }
            0..4 => format!("CHECK ({})", self.form(boolean, depth)),
            4..8 => {
                let (value, ty) = (self.form(family, depth.min(2)), &family.types[0]);
                let rule = format!("{ECHO} {ty}, CHECK ({value} IS NOT DISTINCT FROM {ECHO})");
                echoed = Some(value);
                rule
            }
            8 => self.generated_column(family),
            _ => self.domain_column(family),
        };
        let columns = std::mem::take(&mut self.scope);
        for column in columns.iter().rev() {
            let option = match self.rng.u8(..12) {
                0 => " NOT NULL".to_owned(),
                1 | 2 => format!(" DEFAULT {}", self.literal(column.family)),
                _ => String::new(),
            };
            if !rule.starts_with(&format!("{} ", column.name)) {
                rule = format!("{} {}{option}, {rule}", column.name, column.ty);
            }
        }
        let (preamble, table) = (self.preamble.concat(), self.table);
        let fixture = Rc::new(Fixture {
            suite: Suite::Expressions,
            definition: format!("{preamble}CREATE TABLE {table} ({rule});"),
            table,
        });
        RandomTable { fixture, columns, echoed }
    }

    fn generated_column(&mut self, family: &'g Family) -> String {
        let (ty, generation) = (pick(self.rng, &family.types), self.form(family, 1));
        let condition = self.condition_on("made", family);
        format!("made {ty} GENERATED ALWAYS AS ({generation}) STORED CHECK ({condition})")
    }

    fn domain_column(&mut self, family: &'g Family) -> String {
        let (ty, condition) = (pick(self.rng, &family.types), self.condition_on("VALUE", family));
        let domain = format!("{}_domain", self.table);
        self.preamble.push(format!("CREATE DOMAIN {domain} AS {ty} CHECK ({condition}); "));
        let name = "held".to_owned();
        self.scope.push(Variable { name, ty, family });
        format!("held {domain}")
    }

    /// A condition in which `name` is the only variable.
    fn condition_on(&mut self, name: &str, family: &'g Family) -> String {
        let needed = self.preamble.len();
        loop {
            self.preamble.truncate(needed);
            let (parameters, mut condition) = self.in_new_scope(self.grammar.family("bool"), 2);
            let Some(first) = parameters.iter().find(|one| one.family.name == family.name) else {
                continue;
            };
            condition = condition.replace(&first.name, name);
            for other in &parameters {
                condition = condition.replace(&other.name, &self.typed_literal(other.family));
            }
            return condition;
        }
    }

    fn expression(&mut self, family: &'g Family, depth: u8) -> String {
        match self.rng.u8(..20) {
            0..15 if depth > 0 => self.form(family, depth),
            0..=12 | 15..=17 => self.variable(family),
            19 if self.rng.u8(..3) == 0 => format!("NULL::{}", family.types[0]),
            _ => self.literal(family),
        }
    }

    fn form(&mut self, family: &'g Family, depth: u8) -> String {
        let forms = match self.rng.u8(..12) {
            0 if self.preamble.len() < 4 => return self.call(family, depth.min(2)),
            2.. if !family.forms.is_empty() => &family.forms,
            _ => &self.grammar.family("any").forms,
        };
        let other = self.grammar.any_family(self.rng);
        let mut pieces = pick(self.rng, forms).split('§');
        let mut sql = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let end = piece.find(|c: char| !c.is_ascii_alphabetic());
            let (hole, rest) = piece.split_at(end.unwrap_or(piece.len()));
            let name = hole.to_lowercase();
            let family = match name.as_str() {
                "same" => family,
                "any" => other,
                name => self.grammar.family(name),
            };
            sql += &if name == hole && !family.types.is_empty() {
                self.expression(family, depth - 1)
            } else {
                self.literal(family)
            };
            sql += rest;
        }
        if self.is_in_body && self.rng.bool() { sql } else { format!("({sql})") }
    }

    /// A call of a new function, whose body the server does not normalize.
    fn call(&mut self, family: &'g Family, depth: u8) -> String {
        let was_in_body = std::mem::replace(&mut self.is_in_body, true);
        let (parameters, body) = self.in_new_scope(family, depth + 1);
        self.is_in_body = was_in_body;
        let name = format!("{}_f{}", self.table, self.preamble.len());
        let bare = |ty: &'g str| ty.split(" COLLATE").next().unwrap();
        let declared: Vec<String> = (parameters.iter())
            .map(|parameter| format!("{} {}", parameter.name, bare(parameter.ty)))
            .collect();
        let body = match self.rng.u8(..3) {
            0 => format!("LANGUAGE sql RETURN {body}"),
            1 => format!("LANGUAGE sql AS $f$ SELECT {body} $f$"),
            _ => format!("LANGUAGE plpgsql AS $f$ BEGIN RETURN {body}; END $f$"),
        };
        self.preamble.push(format!(
            "CREATE FUNCTION {name}({}) RETURNS {} {} {body}; ",
            declared.join(", "),
            bare(pick(self.rng, &family.types)),
            pick(self.rng, &["IMMUTABLE", "IMMUTABLE STRICT", "STABLE", "STRICT", ""]),
        ));
        let argument = |parameter: &Variable<'g>| {
            let depth = self.rng.u8(..depth.min(2));
            let argument = self.expression(parameter.family, depth);
            format!("({argument})::{}", bare(parameter.ty))
        };
        let arguments: Vec<String> = parameters.iter().map(argument).collect();
        format!("{name}({})", arguments.join(", "))
    }

    /// Generates an expression in a fresh scope, and returns the variables that it uses too.
    fn in_new_scope(&mut self, family: &'g Family, depth: u8) -> (Vec<Variable<'g>>, String) {
        let outer = std::mem::take(&mut self.scope);
        let expression = self.form(family, depth);
        (std::mem::replace(&mut self.scope, outer), expression)
    }

    fn variable(&mut self, family: &'g Family) -> String {
        let known: Vec<&Variable<'_>> =
            (self.scope.iter()).filter(|variable| variable.family.name == family.name).collect();
        if known.len() > self.rng.usize(..3) {
            return known[self.rng.usize(..known.len())].name.clone();
        }
        let name = format!("v{}_", self.scope.len());
        self.scope.push(Variable { name: name.clone(), ty: pick(self.rng, &family.types), family });
        name
    }

    fn literal(&mut self, family: &Family) -> String {
        if family.types.is_empty() || (!family.literals.is_empty() && self.rng.u8(..4) > 0) {
            pick(self.rng, &family.literals).to_owned()
        } else {
            self.typed_literal(family)
        }
    }

    fn typed_literal(&mut self, family: &Family) -> String {
        let value = quote::literal(pick(self.rng, &family.values));
        format!("({value}::{})", family.types[0])
    }
}
