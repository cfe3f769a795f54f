//! The tables in which migration tools record their progress, for migrations that use them.

use checks_script::{Lexer, quote, split};

use super::statement::starts_with;
use crate::{Migration, SourceFile, Tool};

pub(super) struct HistoryTable {
    table: &'static str,
    columns: &'static str,
    /// The select list of one migration's row, in terms of `version`, `number` and `file`.
    select_list: &'static str,
}

/// The tool's history tables that the migrations mention without creating them first.
pub(super) fn expected(tool: Tool, files: &[&SourceFile]) -> Vec<&'static HistoryTable> {
    let history_tables: &[HistoryTable] = match tool {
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
    history_tables.iter().filter(|history| history.is_expected(files)).collect()
}

impl HistoryTable {
    pub(super) fn create(&self) -> String {
        format!("CREATE TABLE IF NOT EXISTS public.{} ({})", self.table, self.columns)
    }

    pub(super) fn record(&self, migration: &Migration) -> String {
        let Self { table, select_list, .. } = self;
        let version = quote::literal(&migration.version.replace('-', ""));
        let file =
            quote::literal(&migration.path.file_name().unwrap_or_default().to_string_lossy());
        format!(
            "INSERT INTO public.{table} SELECT {select_list}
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

const SQLX: HistoryTable = HistoryTable {
    table: "_sqlx_migrations",
    columns: "version bigint PRIMARY KEY, description text NOT NULL,
        installed_on timestamptz NOT NULL DEFAULT now(), success boolean NOT NULL,
        checksum bytea NOT NULL, execution_time bigint NOT NULL",
    select_list: "version::bigint, file, now(), true, '', 0",
};

const GOLANG_MIGRATE: HistoryTable = HistoryTable {
    table: "schema_migrations",
    columns: "version bigint PRIMARY KEY, dirty boolean NOT NULL",
    select_list: "version::bigint, false",
};

const DIESEL: HistoryTable = HistoryTable {
    table: "__diesel_schema_migrations",
    columns: "version varchar(50) PRIMARY KEY, run_on timestamp NOT NULL DEFAULT now()",
    select_list: "version",
};

const PRISMA: HistoryTable = HistoryTable {
    table: "_prisma_migrations",
    columns: "id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz,
        migration_name varchar(255) NOT NULL, logs text, rolled_back_at timestamptz,
        started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count int NOT NULL DEFAULT 0",
    select_list: "number, '', now(), version",
};

const FLYWAY: HistoryTable = HistoryTable {
    table: "flyway_schema_history",
    columns: "installed_rank int CONSTRAINT flyway_schema_history_pk PRIMARY KEY, version varchar(50),
        description varchar(200) NOT NULL, type varchar(20) NOT NULL, script varchar(1000) NOT NULL,
        checksum int, installed_by varchar(100) NOT NULL, installed_on timestamp NOT NULL DEFAULT now(),
        execution_time int NOT NULL, success boolean NOT NULL",
    select_list: "number, nullif(replace(version, '_', '.'), ''), file, 'SQL', file, 0, user, now(), 0, true",
};

const REFINERY: HistoryTable = HistoryTable {
    table: "refinery_schema_history",
    columns: "version int PRIMARY KEY, name varchar(255), applied_on varchar(255), checksum varchar(255)",
    select_list: "version::int, file",
};

const DBMATE: HistoryTable = HistoryTable {
    table: "schema_migrations",
    columns: "version varchar PRIMARY KEY",
    select_list: "version",
};

const GOOSE: HistoryTable = HistoryTable {
    table: "goose_db_version",
    columns: "id serial PRIMARY KEY, version_id bigint NOT NULL, is_applied boolean NOT NULL,
        tstamp timestamp NOT NULL DEFAULT now()",
    select_list: "nextval('public.goose_db_version_id_seq'), version::bigint, true",
};

const SQL_MIGRATE: HistoryTable = HistoryTable {
    table: "gorp_migrations",
    columns: "id text PRIMARY KEY, applied_at timestamptz",
    select_list: "file, now()",
};
