//! Runs the catalog queries, each in the form that the server's version understands.

use std::collections::HashMap;

use serde::de::DeserializeOwned;

use super::rows::{
    CastRow, CheckRow, CollationRow, ColumnRow, ForeignKeyRow, FunctionRow, IndexRow, MemberRow,
    Oid, OperatorClassRow, OperatorRow, RelationRow, RewriteRuleRow, TriggerRow, TypeRow,
};
use crate::database::Session;
use crate::{DatabaseError, Extension};

pub(super) struct Catalog {
    pub encoding: String,
    pub extensions: Vec<Extension>,
    members: Groups<MemberRow>,
    pub collations: HashMap<Oid, CollationRow>,
    /// Every type except array types.
    pub types: HashMap<Oid, TypeRow>,
    /// The operator classes that are not a default.
    pub operator_classes: HashMap<Oid, OperatorClassRow>,
    pub relations: HashMap<Oid, RelationRow>,
    pub columns: Groups<ColumnRow>,
    pub table_checks: Groups<CheckRow>,
    pub domain_checks: Groups<CheckRow>,
    pub foreign_keys: Groups<ForeignKeyRow>,
    pub indexes: Groups<IndexRow>,
    pub triggers: Groups<TriggerRow>,
    pub rewrite_rules: Groups<RewriteRuleRow>,
    pub functions: HashMap<Oid, FunctionRow>,
    pub operators: Vec<OperatorRow>,
    pub casts: Vec<CastRow>,
}

pub(super) fn catalog(session: &mut Session) -> Result<Catalog, DatabaseError> {
    session.query(include_str!("sql/settings.sql"))?;
    let mut fetcher = Fetcher { major: session.major_version()?, session };
    let encoding: Vec<String> = fetcher.json("SELECT to_json(getdatabaseencoding())")?;
    let mut columns: Vec<ColumnRow> = fetcher.rows(include_str!("sql/columns.sql"))?;
    columns.sort_by_key(|row| row.number);
    let checks: Vec<CheckRow> = fetcher.rows(include_str!("sql/checks.sql"))?;
    let (table_checks, domain_checks) = checks.into_iter().partition(|row| row.domain == Oid::NONE);
    Ok(Catalog {
        encoding: encoding.concat(),
        extensions: fetcher.rows(include_str!("sql/extensions.sql"))?,
        members: Groups::new(fetcher.rows(include_str!("sql/members.sql"))?, |row| row.oid),
        collations: by_oid(fetcher.rows(include_str!("sql/collations.sql"))?, |row| row.oid),
        types: by_oid(fetcher.rows(include_str!("sql/types.sql"))?, |row| row.oid),
        operator_classes: by_oid(fetcher.rows(include_str!("sql/operator_classes.sql"))?, |row| {
            row.oid
        }),
        relations: by_oid(fetcher.rows(include_str!("sql/relations.sql"))?, |row| row.oid),
        columns: Groups::new(columns, |row| row.relation),
        table_checks: Groups::new(table_checks, |row| row.relation),
        domain_checks: Groups::new(domain_checks, |row| row.domain),
        foreign_keys: Groups::new(fetcher.rows(include_str!("sql/foreign_keys.sql"))?, |row| {
            row.relation
        }),
        indexes: Groups::new(fetcher.rows(include_str!("sql/indexes.sql"))?, |row| row.relation),
        triggers: Groups::new(fetcher.rows(include_str!("sql/triggers.sql"))?, |row| row.relation),
        rewrite_rules: Groups::new(fetcher.rows(include_str!("sql/rewrite_rules.sql"))?, |row| {
            row.relation
        }),
        functions: by_oid(fetcher.rows(include_str!("sql/functions.sql"))?, |row| row.oid),
        operators: fetcher.rows(include_str!("sql/operators.sql"))?,
        casts: fetcher.rows(include_str!("sql/casts.sql"))?,
    })
}

/// A system catalog. An OID is unique only within one catalog.
#[derive(Clone, Copy)]
pub(super) enum SystemTable {
    Cast,
    Class,
    Collation,
    Operator,
    Proc,
    Type,
}

impl Catalog {
    /// The extension that owns an object.
    pub(super) fn owner(&self, table: SystemTable, oid: Oid) -> Option<String> {
        let name = match table {
            SystemTable::Cast => "pg_cast",
            SystemTable::Class => "pg_class",
            SystemTable::Collation => "pg_collation",
            SystemTable::Operator => "pg_operator",
            SystemTable::Proc => "pg_proc",
            SystemTable::Type => "pg_type",
        };
        let member = self.members.of(oid).iter().find(|member| member.catalog == name)?;
        Some(member.extension.clone())
    }
}

/// Rows, by the object that they belong to.
pub(super) struct Groups<T>(HashMap<Oid, Vec<T>>);

impl<T> Groups<T> {
    fn new(rows: Vec<T>, owner: fn(&T) -> Oid) -> Self {
        let mut groups = HashMap::<Oid, Vec<T>>::new();
        for row in rows {
            groups.entry(owner(&row)).or_default().push(row);
        }
        Self(groups)
    }

    pub(super) fn of(&self, owner: Oid) -> &[T] {
        self.0.get(&owner).map_or(&[], Vec::as_slice)
    }
}

fn by_oid<T>(rows: Vec<T>, oid: fn(&T) -> Oid) -> HashMap<Oid, T> {
    rows.into_iter().map(|row| (oid(&row), row)).collect()
}

struct Fetcher<'a> {
    session: &'a mut Session,
    major: u32,
}

impl Fetcher<'_> {
    fn rows<T: DeserializeOwned>(&mut self, template: &str) -> Result<Vec<T>, DatabaseError> {
        let mut sql = format!("SELECT row_to_json(r) FROM ({template}) r");
        for (placeholder, since, text) in FRAGMENTS {
            if self.major >= *since {
                sql = sql.replace(placeholder, text);
            }
        }
        self.json(&sql)
    }

    fn json<T: DeserializeOwned>(&mut self, sql: &str) -> Result<Vec<T>, DatabaseError> {
        let rows = self.session.query(sql)?;
        let values = rows.iter().flatten().flatten().map(|json| serde_json::from_str(json));
        values
            .collect::<Result<_, _>>()
            .map_err(|error| DatabaseError::Catalog { reason: error.to_string() })
    }
}

/// A placeholder in the queries, the first major version that supports a form of it, and that
/// form's SQL. The newest form comes first.
const FRAGMENTS: &[(&str, u32, &str)] = &[
    // Objects that initdb created have lower OIDs. This also distinguishes a user's function in
    // `pg_catalog` from a built-in one.
    ("{first_user_oid}", 0, "16384"),
    (
        "{timing}",
        0,
        "CASE WHEN k.condeferred THEN 'InitiallyDeferred'
              WHEN k.condeferrable THEN 'InitiallyImmediate' ELSE 'NotDeferrable' END",
    ),
    ("{prosqlbody}", 14, "pg_get_function_sqlbody(p.oid)"),
    ("{prosqlbody}", 0, "NULL::text"),
    ("{indnullsnotdistinct}", 15, "i.indnullsnotdistinct"),
    ("{indnullsnotdistinct}", 0, "false"),
    ("{colllocale}", 17, "c.colllocale"),
    ("{colllocale}", 15, "c.colliculocale"),
    ("{colllocale}", 0, "NULL::text"),
    ("{collicurules}", 16, "c.collicurules"),
    ("{collicurules}", 0, "NULL::text"),
    ("{conenforced}", 18, "k.conenforced"),
    ("{conenforced}", 0, "true"),
    ("{conperiod}", 18, "k.conperiod"),
    ("{conperiod}", 0, "false"),
];
