//! The subcommands, each in its own module.

mod add;
mod audit;
mod build;
mod explain;
mod schema;
mod stored_rows;
mod validate;
mod verify;

use clap::Subcommand;

use crate::diagnostic::{Failure, Outcome};
use crate::invocation::Invocation;

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Generate validators from the schema
    Build(build::Build),
    /// Say each table's rules in English, and which are left to the database
    Explain(explain::Explain),
    /// Hold each enforced rule to PostgreSQL's verdict on rows made to probe it
    Verify(verify::Verify),
    /// Print a table's rules as JSON Schema, for a front end
    Schema(schema::Schema),
    /// Find every fault in CSV, JSON and SQL files before they are loaded
    Validate(validate::Validate),
    /// Write the migration that adds a rule, given in English
    Add(add::Add),
    /// Count the stored rows that break NOT VALID constraints
    Audit(audit::Audit),
}

impl Command {
    pub fn run(&self, invocation: &Invocation<'_>) -> Result<Outcome, Failure> {
        match self {
            Self::Build(build) => build.run(invocation),
            Self::Explain(explain) => explain.run(invocation),
            Self::Verify(verify) => verify.run(invocation),
            Self::Schema(schema) => schema.run(invocation),
            Self::Validate(validate) => validate.run(invocation),
            Self::Add(add) => add.run(invocation),
            Self::Audit(audit) => audit.run(invocation),
        }
    }
}
