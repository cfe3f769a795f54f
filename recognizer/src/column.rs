//! Recognizes a column, including what it holds when an insert omits it.

use checks_catalog::{self as catalog, Generated, Identity};
use checks_model::{Column, WhenOmitted};
use sqlparser::ast::{
    self, BinaryOperator, DataType, FunctionArg, FunctionArgExpr, FunctionArguments,
};

use crate::resolve::{self, Namespace, resolve_text, unparenthesized};
use crate::schema::Schema;
use crate::table::Hierarchy;
use crate::types::Ty;
use crate::{syntax, tree};

/// Built-in functions that never return NULL unless an argument is NULL.
const NEVER_NULL: [&str; 26] = [
    "nextval",
    "now",
    "transaction_timestamp",
    "statement_timestamp",
    "clock_timestamp",
    "current_timestamp",
    "current_date",
    "current_time",
    "localtimestamp",
    "localtime",
    "current_user",
    "session_user",
    "current_database",
    "txid_current",
    "pg_current_xact_id",
    "gen_random_uuid",
    "uuidv4",
    "uuidv7",
    "random",
    "md5",
    "encode",
    "timezone",
    "date_trunc",
    "floor",
    "round",
    "replace",
];

/// Like [`NEVER_NULL`], for functions of extensions.
const NEVER_NULL_IN_EXTENSIONS: [&str; 5] = [
    "uuid_generate_v1",
    "uuid_generate_v1mc",
    "uuid_generate_v4",
    "gen_random_uuid",
    "gen_random_bytes",
];

pub(crate) fn recognize(
    schema: &Schema<'_>,
    hierarchy: &Hierarchy<'_>,
    source: &catalog::Column,
) -> Column {
    let ty = schema.types.get(&source.ty);
    let not_null = source.not_null && !hierarchy.is_unenforced();
    Column {
        not_null,
        nullable_in_child: not_null
            && hierarchy.any_child_lacks(|child| {
                matching_column(child, source).is_some_and(|column| column.not_null)
            }),
        when_omitted: when_omitted(schema, hierarchy, source, &ty),
        is_virtual: matches!(source.generated, Some(Generated::Virtual(_))),
        ..Column::new(&source.name, ty.to_model())
    }
}

fn when_omitted(
    schema: &Schema<'_>,
    hierarchy: &Hierarchy<'_>,
    source: &catalog::Column,
    ty: &Ty,
) -> WhenOmitted {
    // The target is the plain type: the runtime applies the modifier, and a domain's constraints
    // are separate checks.
    let target = || ty.item().map_or_else(|| ty.plain(), |item| item.plain().array());
    if let Some(identity) = source.identity {
        return WhenOmitted::Identity { always: identity == Identity::Always };
    }
    if let Some(Generated::Stored(generation) | Generated::Virtual(generation)) = &source.generated
    {
        let is_shared = hierarchy.descendants.iter().all(|table| {
            matching_column(table, source)
                .is_some_and(|column| column.generated == source.generated)
        });
        let resolved = resolve_text(schema, &hierarchy.table.columns, generation, Some(&target()));
        return WhenOmitted::Generated(
            resolved.filter(|_| is_shared).map(|generation| generation.expr),
        );
    }
    let of_domain =
        if let Ty::Domain(domain) = ty { domain.source.default.as_deref() } else { None };
    let Some(default) = source.default.as_deref().or(of_domain) else {
        return WhenOmitted::Null;
    };
    let Some(tokens) = syntax::tokenize(default) else {
        return WhenOmitted::Unknown;
    };
    match resolve::resolve(schema, Namespace::Columns(&[]), &tokens, Some(&target())) {
        Ok(value) if tree::is_null(&value.expr) => WhenOmitted::Null,
        Ok(value) if tree::measure(&value.expr).is_constant => WhenOmitted::Default(value.expr),
        // A composite that is not NULL itself may still have only NULL fields.
        Ok(_) | Err(_) if ty.is_record() => WhenOmitted::Unknown,
        Ok(_) | Err(_) if syntax::parse(&tokens).is_ok_and(|ast| is_never_null(schema, &ast)) => {
            WhenOmitted::Present
        }
        Ok(_) | Err(_) => WhenOmitted::Unknown,
    }
}

fn matching_column<'t>(
    table: &'t catalog::Table,
    column: &catalog::Column,
) -> Option<&'t catalog::Column> {
    table.columns.iter().find(|other| other.name == column.name)
}

fn is_never_null(schema: &Schema<'_>, ast: &ast::Expr) -> bool {
    let never_null = |operand: &ast::Expr| is_never_null(schema, operand);
    match unparenthesized(ast) {
        ast::Expr::Value(value) => value.value != ast::Value::Null,
        ast::Expr::Identifier(word) => {
            word.quote_style.is_none() && NEVER_NULL.contains(&word.value.as_str())
        }
        ast::Expr::Array(_) => true,
        ast::Expr::Cast { expr, data_type, .. } => match unparenthesized(expr) {
            ast::Expr::Value(_) => never_null(expr),
            // A user-defined cast may return NULL, and so may a cast from a JSON null.
            ast::Expr::Cast { .. } => false,
            _ => {
                never_null(expr)
                    && (schema.casts.is_empty()
                        || matches!(data_type, DataType::Custom(name, _) if name.to_string().starts_with("pg_catalog.")))
            }
        },
        ast::Expr::AtTimeZone { timestamp, time_zone } => {
            never_null(timestamp) && never_null(time_zone)
        }
        ast::Expr::BinaryOp { left, op: BinaryOperator::Custom(operator), right } => {
            matches!(operator.as_str(), "+" | "-" | "*" | "/" | "||")
                && never_null(left)
                && never_null(right)
        }
        ast::Expr::Function(function) => {
            let FunctionArguments::List(list) = &function.args else {
                return false;
            };
            let names: Vec<_> = function
                .name
                .0
                .iter()
                .filter_map(|part| Some(part.as_ident()?.value.as_str()))
                .collect();
            let is_listed = match names.as_slice() {
                [name] => NEVER_NULL.contains(name),
                [schema_name, name] => {
                    NEVER_NULL_IN_EXTENSIONS.contains(name)
                        && schema.routines(name).iter().all(|routine| {
                            routine.source.name.schema != *schema_name
                                || routine.source.extension.is_some()
                        })
                }
                _ => false,
            };
            is_listed && list.args.iter().all(|argument| matches!(argument, FunctionArg::Unnamed(FunctionArgExpr::Expr(operand)) if never_null(operand)))
        }
        _ => false,
    }
}
