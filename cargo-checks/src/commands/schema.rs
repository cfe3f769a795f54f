//! `cargo checks schema`: prints tables' rules as JSON Schema.

use checks_emitter::{RowForm, json_schema, json_schemas};
use checks_model::lookup;

use crate::diagnostic::{Failure, Outcome};
use crate::invocation::Invocation;

const EXAMPLES: &str = "\
Examples:
  cargo checks schema film > film.json   A complete insert
  cargo checks schema film --partial     A row in which any column may be left out
  cargo checks schema                    Every table, under `$defs`";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Schema {
    /// A table, as `name` or `schema.name`
    table: Option<String>,
    /// Describe a part of a row, as for a patch, instead of a complete insert
    #[arg(long)]
    partial: bool,
}

impl Schema {
    pub fn run(&self, invocation: &Invocation<'_>) -> Result<Outcome, Failure> {
        let model = invocation.package()?.model()?;
        let form = if self.partial { RowForm::Partial } else { RowForm::Insert };
        let schema = match &self.table {
            Some(name) => json_schema(lookup::table(&model, name)?, form),
            None => json_schemas(model.tables(), form),
        };
        invocation.reporter.document(&schema);
        Ok(Outcome::Success)
    }
}
