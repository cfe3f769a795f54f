//! A schema with every kind of constraint, its generated modules, and Rust types for its rows.

pub mod checks;
mod lease;

use checks_tests::{assert_committed, generate};
use sqlx::{AssertSqlSafe, Connection, PgConnection};
use validator_runtime::{Validate, Violation};

pub use self::lease::DatabaseLease;

const SCHEMA: &str = include_str!("shop/schema.sql");

pub struct Shop {
    // Declared first, so that the connection closes before the lease is released.
    pub connection: PgConnection,
    _lease: DatabaseLease,
}

impl Shop {
    /// Loads the schema and then runs `sql`, which may add rows or make the schema differ from the
    /// generated modules.
    pub async fn open(sql: &str) -> Self {
        let lease = DatabaseLease::acquire(&format!("{SCHEMA}{sql}"));
        Self { connection: PgConnection::connect(&lease.url).await.unwrap(), _lease: lease }
    }

    pub async fn run(&mut self, sql: &str) -> sqlx::Result<()> {
        let statements = sqlx::raw_sql(AssertSqlSafe(sql));
        statements.execute(&mut self.connection).await.map(drop)
    }

    /// Runs these statements in a transaction, checks deferred constraints, and rolls back.
    pub async fn attempt(&mut self, sql: &str) -> sqlx::Result<()> {
        let verdict = self.run(&format!("BEGIN; {sql}; SET CONSTRAINTS ALL IMMEDIATE")).await;
        self.run("ROLLBACK").await.unwrap();
        verdict
    }
}

/// `Code path` for each violation, joined by commas.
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
