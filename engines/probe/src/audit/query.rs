//! For each kind of rule, the SQL that finds the rows which break it.

use checks_catalog::render::{self, name, names};
use checks_catalog::{
    Check, Domain, ForeignKey, KeyKind, MatchType, Snapshot, Table, TableKind, TypeRef,
};
use checks_values::{Descriptor, TypeClass};

/// The parts of a query for the stored rows that break one rule.
pub struct ViolationQuery<'a> {
    pub(super) table: &'a Table,
    /// The SQL after FROM.
    pub(super) from: String,
    /// An SQL condition that is true for a row that breaks the rule.
    pub(super) broken: String,
    /// The columns that the rule reads.
    pub(super) columns: Vec<String>,
    /// The columns that samples are sorted by.
    pub(super) order: Vec<String>,
}

impl<'a> ViolationQuery<'a> {
    /// Finds the rows for which the CHECK is false.
    pub fn check(table: &'a Table, check: &Check) -> Self {
        let broken = format!("({}) IS FALSE", check.expression);
        Self::new(table, !check.no_inherit, broken, &check.columns)
    }

    /// Finds the rows in which the column is NULL. `with_children` includes child tables.
    pub fn not_null(table: &'a Table, column: &String, with_children: bool) -> Self {
        // IS NULL would also hold for a composite whose fields are all NULL.
        let broken = format!("pg_catalog.num_nulls({}) = 1", name(column));
        Self::new(table, with_children, broken, std::slice::from_ref(column))
    }

    /// Finds every row that has the same non-NULL values in `columns` as another row.
    pub fn unique(table: &'a Table, columns: &[String]) -> Self {
        let (from, list) = (from_item(table, false), names(columns));
        let broken = format!(
            "(tableoid, ctid) IN (SELECT relation, place FROM (
                SELECT tableoid, ctid, pg_catalog.count(*) OVER (PARTITION BY {list})
                FROM {from} WHERE pg_catalog.num_nulls({list}) = 0
            ) AS counted (relation, place, twins) WHERE twins > 1)"
        );
        let mut query = Self::new(table, false, broken, columns);
        query.order.splice(..0, columns.iter().cloned());
        query
    }

    /// Finds the rows that have no matching row in the referenced table.
    pub fn foreign_key(snapshot: &Snapshot, table: &'a Table, key: &ForeignKey) -> Self {
        let target = snapshot.table(&key.target.schema, &key.target.name);
        let from = target.map_or_else(
            || render::qualified(&key.target.schema, &key.target.name),
            |target| from_item(target, false),
        );
        let mut pairs: Vec<_> = key.columns.iter().zip(&key.target_columns).collect();
        let period = pairs.pop_if(|_| key.period);
        let equalities = pairs.iter().map(|(own, other)| {
            let (left, right) = (format!("parent.{}", name(other)), format!("child.{}", name(own)));
            let column =
                target.and_then(|target| target.columns.iter().find(|it| it.name == **other));
            let Some(column) = column else {
                return format!("{left} = {right}");
            };
            // PostgreSQL compares them as the key's index does: in its type and collation.
            let ty = snapshot.base_type(&column.ty);
            let is_plain = ty.name.schema == "pg_catalog" && ty.name.name != "bpchar";
            let cast =
                if is_plain { String::new() } else { format!("::{}", render::type_name(ty)) };
            let own = table.columns.iter().find(|it| it.name == **own);
            let collate = match (&column.collation, own.and_then(|own| own.collation.as_ref())) {
                (Some(it), _) => format!(" COLLATE {}", render::qualified(&it.schema, &it.name)),
                (None, Some(_)) => " COLLATE \"default\"".to_owned(),
                (None, None) => String::new(),
            };
            format!("{left}{cast} {} {right}{cast}{collate}", render::operator(ty, "="))
        });
        let equal = equalities.collect::<Vec<_>>().join(" AND ");
        let covered = period.map_or_else(String::new, |(own, other)| {
            format!(" HAVING child.{} <@ pg_catalog.range_agg(parent.{})", name(own), name(other))
        });
        let applies = match key.match_type {
            MatchType::Simple => format!("pg_catalog.num_nulls({}) = 0", names(&key.columns)),
            MatchType::Full => format!("pg_catalog.num_nonnulls({}) > 0", names(&key.columns)),
        };
        let broken = format!(
            "{applies} AND NOT EXISTS (SELECT FROM {from} AS parent WHERE {equal}{covered})"
        );
        let mut query = Self::new(table, false, broken, &key.columns);
        query.from += " AS child";
        query
    }

    /// `None` if no column of the table holds a value of the domain.
    pub(super) fn domain(
        snapshot: &Snapshot,
        table: &'a Table,
        domain: &Domain,
        check: &Check,
    ) -> Option<Self> {
        let (columns, tests): (Vec<String>, Vec<String>) = table
            .columns
            .iter()
            .filter_map(|column| {
                let value = format!("child.{}", name(&column.name));
                Some((
                    column.name.clone(),
                    domain_violation(snapshot, (domain, check), &value, &column.ty, 0)?,
                ))
            })
            .unzip();
        let mut query = Self::new(table, false, any(&tests)?, &columns);
        query.from += " AS child";
        Some(query)
    }

    fn new(table: &'a Table, with_children: bool, broken: String, columns: &[String]) -> Self {
        Self {
            table,
            from: from_item(table, with_children),
            broken,
            columns: columns.to_vec(),
            order: primary_key(table),
        }
    }
}

pub(super) fn primary_key(table: &Table) -> Vec<String> {
    let keys = table.keys.iter().filter(|key| key.kind == KeyKind::Primary);
    keys.flat_map(checks_catalog::Key::plain_columns).collect()
}

/// The table as a FROM item. A partitioned table never gets ONLY, since its rows are in its
/// partitions.
fn from_item(table: &Table, with_children: bool) -> String {
    let only = if with_children || table.kind == TableKind::Partitioned { "" } else { "ONLY " };
    format!("{only}{}", render::qualified(&table.name.schema, &table.name.name))
}

/// An SQL condition that `value`, or an array element or field inside it, breaks the domain's
/// CHECK. `None` if `ty` does not contain the domain.
fn domain_violation(
    snapshot: &Snapshot,
    rule: (&Domain, &Check),
    value: &str,
    ty: &TypeRef,
    depth: usize,
) -> Option<String> {
    if ty.array {
        let item = TypeRef { array: false, ..ty.clone() };
        let test =
            domain_violation(snapshot, rule, &format!("items{depth}.item"), &item, depth + 1)?;
        return Some(format!(
            "EXISTS (SELECT FROM (SELECT pg_catalog.unnest({value}) AS item) AS items{depth} WHERE {test})"
        ));
    }
    let (domain, check) = rule;
    if ty.name == domain.name {
        // The subquery makes the expression's VALUE an ordinary column, with the base type's
        // collation.
        let base = snapshot.base_type(&domain.base);
        let is_text =
            Descriptor::named(&base.name.name).is_some_and(|it| it.class == TypeClass::Text);
        let collation = snapshot
            .domains
            .iter()
            .find(|it| it.name == domain.base.name)
            .and_then(|it| it.collation.as_ref());
        let collate = match collation {
            Some(it) => format!(" COLLATE {}", render::qualified(&it.schema, &it.name)),
            None if is_text => " COLLATE \"default\"".to_owned(),
            None => String::new(),
        };
        let (expression, base) = (&check.expression, render::type_name(base));
        return Some(format!(
            "(SELECT ({expression}) IS FALSE FROM (SELECT ({value})::{base}{collate} AS value) AS judged)"
        ));
    }
    if let Some(outer) = snapshot.domains.iter().find(|outer| outer.name == ty.name) {
        return domain_violation(snapshot, rule, value, &outer.base, depth);
    }
    let composite = snapshot.composites.iter().find(|it| it.name == ty.name)?;
    let tests = composite.attributes.iter().filter_map(|field| {
        domain_violation(
            snapshot,
            rule,
            &format!("({value}).{}", name(&field.name)),
            &field.ty,
            depth,
        )
    });
    let fields = any(&tests.collect::<Vec<_>>())?;
    Some(format!("(pg_catalog.num_nulls({value}) = 0 AND {fields})"))
}

fn any(tests: &[String]) -> Option<String> {
    (!tests.is_empty()).then(|| format!("({})", tests.join(" OR ")))
}
