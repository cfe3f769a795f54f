//! A schema with every kind of constraint, its generated modules, and types that stand for its rows.

pub mod checks;
mod turn;

use checks_tests::{assert_committed, generate};
use sqlx::{AssertSqlSafe, Connection, PgConnection};
use validator_runtime::{Validate, Violation};

pub use self::turn::Turn;

const SCHEMA: &str = include_str!("shop/schema.sql");

pub struct Shop {
    // Declared first, so that it closes before its database goes.
    pub connection: PgConnection,
    _turn: Turn,
}

impl Shop {
    /// The schema, changed or filled by `sql` since the modules were generated.
    pub async fn open(sql: &str) -> Self {
        let turn = Turn::take(&format!("{SCHEMA}{sql}"));
        Self { connection: PgConnection::connect(&turn.url).await.unwrap(), _turn: turn }
    }

    pub async fn run(&mut self, sql: &str) -> sqlx::Result<()> {
        let statements = sqlx::raw_sql(AssertSqlSafe(sql));
        statements.execute(&mut self.connection).await.map(drop)
    }

    /// What PostgreSQL says to these statements, which are then undone.
    pub async fn attempt(&mut self, sql: &str) -> sqlx::Result<()> {
        let verdict = self.run(&format!("BEGIN; {sql}; SET CONSTRAINTS ALL IMMEDIATE")).await;
        self.run("ROLLBACK").await.unwrap();
        verdict
    }
}

/// `Code path` for each, joined by commas.
pub fn summary(violations: impl IntoIterator<Item = Violation>) -> String {
    let each = |violation: Violation| {
        format!("{} {}", violation.code(), violation.path()).trim_end().to_owned()
    };
    violations.into_iter().map(each).collect::<Vec<_>>().join(", ")
}

#[derive(Clone, Copy, Default, Validate)]
#[checks(table = checks::customer)]
pub struct Customer {
    pub id: i32,
    #[checks(column = "email")]
    pub address: Option<&'static str>,
    pub nickname: Option<&'static str>,
    pub motto: Option<&'static str>,
    pub country: Option<&'static str>,
    pub age: Option<i32>,
    #[checks(sensitive)]
    pub password: Option<&'static str>,
    pub bio: Option<&'static str>,
    pub sponsor_id: Option<i32>,
}

#[derive(Clone, Copy, Default, Validate)]
#[checks(table = checks::product, insert)]
pub struct Product {
    pub id: i32,
    pub brand: Option<&'static str>,
    pub name: Option<&'static str>,
    pub price: Option<&'static str>,
    pub code: Option<&'static str>,
    #[checks(default)]
    pub is_retired: Option<bool>,
    pub plan: Option<&'static str>,
    pub position: Option<i32>,
    #[checks(column = "odd \"name\"; --")]
    pub odd: Option<&'static str>,
}

#[derive(Default, Validate)]
#[checks(table = checks::purchase)]
pub struct Purchase {
    pub id: i32,
    pub customer_id: i32,
    pub courier_id: Option<i32>,
    #[checks(nested)]
    pub lines: Vec<Line>,
}

#[derive(Clone, Copy, Validate)]
#[checks(table = checks::line)]
pub struct Line {
    pub purchase_id: Option<i32>,
    pub product_id: Option<i32>,
    pub quantity: Option<i32>,
    pub note: Option<&'static str>,
}

pub const LINE: Line = Line { purchase_id: None, product_id: None, quantity: Some(1), note: None };

#[derive(Clone, Copy, Default, Validate)]
#[checks(table = checks::log::event)]
pub struct Event {
    pub id: i32,
    pub customer_id: Option<i32>,
}

#[test]
fn the_generated_modules_are_current() {
    assert_committed("tests/execution/shop/checks", generate(SCHEMA));
}
