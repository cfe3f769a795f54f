//! The tables in which migration tools record their progress, for migrations that use them.

use checks_script::quote;
use checks_script::{Lexer, split};

use super::statement::starts_with;
use crate::{Migration, SourceFile, Tool};

pub(super) struct Ledger {
    table: &'static str,
    columns: &'static str,
    /// A row, in terms of `version`, `number` and `file`.
    entry: &'static str,
}

/// The tool's tables that a migration mentions before any creates them.
pub(super) fn expected(tool: Tool, files: &[&SourceFile]) -> Vec<&'static Ledger> {
    let ledgers: &[Ledger] = match tool {
        Tool::Script | Tool::Plain => &[],
        Tool::Sqlx => &[SQLX],
        Tool::UpDown => &[SQLX, GOLANG_MIGRATE],
        Tool::Diesel => &[DIESEL],
        Tool::Prisma => &[PRISMA],
        Tool::Flyway => &[FLYWAY, REFINERY],
        Tool::Dbmate => &[DBMATE],
        Tool::Goose => &[GOOSE],
        Tool::SqlMigrate => &[SQL_MIGRATE],
    };
    ledgers.iter().filter(|ledger| ledger.is_expected(files)).collect()
}

impl Ledger {
    pub(super) fn create(&self) -> String {
        format!("CREATE TABLE IF NOT EXISTS public.{} ({})", self.table, self.columns)
    }

    pub(super) fn record(&self, migration: &Migration) -> String {
        let Self { table, entry, .. } = self;
        let version = quote::literal(&migration.version.replace('-', ""));
        let file =
            quote::literal(&migration.path.file_name().unwrap_or_default().to_string_lossy());
        format!(
            "INSERT INTO public.{table} SELECT {entry}
             FROM (SELECT {version} AS version, {file} AS file, count(*) + 1 AS number FROM public.{table}) migration"
        )
    }

    fn is_expected(&self, files: &[&SourceFile]) -> bool {
        let mentioning = files.iter().filter(|file| file.text.contains(self.table));
        let mut statements =
            mentioning.flat_map(|file| split(&file.text).map(|item| file.slice(&item.span)));
        statements.find(|sql| sql.contains(self.table)).is_some_and(|sql| {
            let mut head = Lexer::new(sql).take_while(|token| !token.is("("));
            !(starts_with(sql, "create table")
                && head.any(|token| token.name().as_deref() == Some(self.table)))
        })
    }
}

const SQLX: Ledger = Ledger {
    table: "_sqlx_migrations",
    columns: "version bigint PRIMARY KEY, description text NOT NULL,
        installed_on timestamptz NOT NULL DEFAULT now(), success boolean NOT NULL,
        checksum bytea NOT NULL, execution_time bigint NOT NULL",
    entry: "version::bigint, file, now(), true, '', 0",
};

const GOLANG_MIGRATE: Ledger = Ledger {
    table: "schema_migrations",
    columns: "version bigint PRIMARY KEY, dirty boolean NOT NULL",
    entry: "version::bigint, false",
};

const DIESEL: Ledger = Ledger {
    table: "__diesel_schema_migrations",
    columns: "version varchar(50) PRIMARY KEY, run_on timestamp NOT NULL DEFAULT now()",
    entry: "version",
};

const PRISMA: Ledger = Ledger {
    table: "_prisma_migrations",
    columns: "id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz,
        migration_name varchar(255) NOT NULL, logs text, rolled_back_at timestamptz,
        started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count int NOT NULL DEFAULT 0",
    entry: "number, '', now(), version",
};

const FLYWAY: Ledger = Ledger {
    table: "flyway_schema_history",
    columns: "installed_rank int CONSTRAINT flyway_schema_history_pk PRIMARY KEY, version varchar(50),
        description varchar(200) NOT NULL, type varchar(20) NOT NULL, script varchar(1000) NOT NULL,
        checksum int, installed_by varchar(100) NOT NULL, installed_on timestamp NOT NULL DEFAULT now(),
        execution_time int NOT NULL, success boolean NOT NULL",
    entry: "number, nullif(replace(version, '_', '.'), ''), file, 'SQL', file, 0, user, now(), 0, true",
};

const REFINERY: Ledger = Ledger {
    table: "refinery_schema_history",
    columns: "version int PRIMARY KEY, name varchar(255), applied_on varchar(255), checksum varchar(255)",
    entry: "version::int, file",
};

const DBMATE: Ledger =
    Ledger { table: "schema_migrations", columns: "version varchar PRIMARY KEY", entry: "version" };

const GOOSE: Ledger = Ledger {
    table: "goose_db_version",
    columns: "id serial PRIMARY KEY, version_id bigint NOT NULL, is_applied boolean NOT NULL,
        tstamp timestamp NOT NULL DEFAULT now()",
    entry: "nextval('public.goose_db_version_id_seq'), version::bigint, true",
};

const SQL_MIGRATE: Ledger = Ledger {
    table: "gorp_migrations",
    columns: "id text PRIMARY KEY, applied_at timestamptz",
    entry: "file, now()",
};
