//! The migration tools whose file layouts are recognized.

use std::fmt;

/// Tools that lay their files out alike share a variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    /// One file, such as a dump.
    Script,
    /// A folder of files that follows no tool's convention.
    Plain,
    /// `1_name.sql`
    Sqlx,
    /// `1_name.up.sql`: sqlx's reversible migrations, and golang-migrate.
    UpDown,
    /// `1_name/up.sql`
    Diesel,
    /// `1_name/migration.sql`
    Prisma,
    /// `V1__name.sql`: Flyway and refinery.
    Flyway,
    /// `-- migrate:up`
    Dbmate,
    /// `-- +goose Up`
    Goose,
    /// `-- +migrate Up`
    SqlMigrate,
}

impl fmt::Display for Tool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Script => "SQL script",
            Self::Plain => "plain SQL",
            Self::Sqlx => "sqlx",
            Self::UpDown => "sqlx or golang-migrate",
            Self::Diesel => "Diesel",
            Self::Prisma => "Prisma",
            Self::Flyway => "refinery or Flyway",
            Self::Dbmate => "dbmate",
            Self::Goose => "goose",
            Self::SqlMigrate => "sql-migrate",
        })
    }
}
