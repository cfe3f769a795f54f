//! Looks up columns, parameters, fields, types and collations by name.

use checks_catalog::{self as catalog, QualifiedName};
use checks_model::{Function, Reason};
use sqlparser::ast::{
    self, AccessExpr, ArrayElemTypeDef, DataType, Ident, ObjectName, Spanned, Subscript,
};
use sqlparser::tokenizer::{Span, Token};

use super::{Namespace, Resolved, Resolver, Typed};
use crate::collation::Collation;
use crate::types::{CATALOG, HSTORE, INT4, JSONB, TEXT, Ty};
use crate::{build, syntax};

/// Where an unqualified name is looked up.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum SearchPath {
    /// The text was deparsed by the server, which qualified every name that is not built in.
    Deparsed,
    /// For an operator that the syntax implies. The server omits its schema, but prints casts that
    /// determine the operator.
    Implied,
    /// A function's own `SET search_path`.
    Set(Vec<String>),
    /// The caller's search path, which is unknown. We assume that it includes `public`.
    Callers,
}

impl SearchPath {
    /// The search path that the function sets, if any.
    pub fn of(function: &catalog::Function) -> Option<Self> {
        let setting = function
            .settings
            .iter()
            .find(|setting| setting.name.eq_ignore_ascii_case("search_path"));

        let tokens = syntax::tokenize(&setting?.value).unwrap_or_default();
        let mut schemas: Vec<_> =
            tokens.iter().filter_map(|token| schema_name(&token.token)).collect();
        if !schemas.iter().any(|schema| schema == CATALOG) {
            schemas.insert(0, CATALOG.to_owned());
        }
        Some(Self::Set(schemas))
    }

    /// The position of `schema` on the path, or `None` if it is not visible. A lower rank hides a
    /// higher one. `qualifier` is the schema that the name was written with.
    pub fn rank(&self, qualifier: Option<&str>, schema: &str) -> Option<usize> {
        match (qualifier, self) {
            (Some(qualifier), _) => (qualifier == schema).then_some(0),
            (None, Self::Deparsed) => (schema == CATALOG).then_some(0),
            (None, Self::Set(schemas)) => schemas.iter().position(|listed| listed == schema),
            (None, Self::Implied | Self::Callers) => Some(usize::from(schema != CATALOG)),
        }
    }

    /// Whether the path is the caller's, and may not include this schema.
    pub fn may_exclude(&self, schema: &str) -> bool {
        *self == Self::Callers && schema != CATALOG && schema != "public"
    }
}

impl Resolver<'_> {
    pub(super) fn reference(&mut self, names: &[Ident]) -> Resolved {
        if let [only] = names
            && let Some(keyword) = self.keyword_value(only)
        {
            return keyword;
        }
        let is_owner = |name: &Ident| matches!(&self.names, Namespace::Parameters { owner, .. } if *owner == name.value);
        let (found, fields) = match names {
            [owner, name, fields @ ..]
                if is_owner(owner)
                    && let Some(found) = self.look_up(&name.value) =>
            {
                (found, fields)
            }
            [name, fields @ ..] => (
                self.look_up(&name.value).ok_or_else(|| Reason::Reference(name.value.clone()))?,
                fields,
            ),
            [] => return Err(Reason::Syntax.into()),
        };
        let found = self.finish(found.expr, found.ty, found.collation)?;
        fields.iter().try_fold(found, |record, field| self.field(record, &field.value))
    }

    pub(super) fn positional(&mut self, placeholder: &str) -> Resolved {
        let index = placeholder
            .strip_prefix('$')
            .and_then(|number| number.parse::<usize>().ok()?.checked_sub(1));
        let found = match &self.names {
            Namespace::Parameters { values, .. } => index.and_then(|index| values.get(index)),
            Namespace::Columns(_) => None,
        };
        let (_, found) = found.cloned().ok_or_else(|| Reason::Reference(placeholder.to_owned()))?;
        self.finish(found.expr, found.ty, found.collation)
    }

    pub(super) fn access(&mut self, root: &ast::Expr, mut chain: &[AccessExpr]) -> Resolved {
        let mut value = if let ast::Expr::Identifier(first) = root {
            let mut names = vec![first.clone()];
            while let [AccessExpr::Dot(ast::Expr::Identifier(name)), rest @ ..] = chain {
                names.push(name.clone());
                chain = rest;
            }
            self.reference(&names)?
        } else {
            self.expr(root)?
        };
        let is_subscript = |step: &AccessExpr| matches!(step, AccessExpr::Subscript(_));
        for steps in chain.chunk_by(|a, b| is_subscript(a) && is_subscript(b)) {
            value = match steps {
                [AccessExpr::Dot(ast::Expr::Identifier(name))] => self.field(value, &name.value)?,
                subscripts => self.subscript(value, subscripts)?,
            };
        }
        Ok(value)
    }

    pub(super) fn collate(&mut self, operand: &ast::Expr, name: &ObjectName) -> Resolved {
        let operand = self.expr(operand)?;
        let (qualifier, name) = split(name)?;
        let declared = self
            .schema
            .snapshot
            .collations
            .iter()
            .map(|collation| &collation.name)
            .filter(|known| known.name == name);
        let visible = declared
            .filter_map(|known| Some((self.path.rank(qualifier, &known.schema)?, known)))
            .min();
        let name = visible.map_or_else(
            || QualifiedName::new(qualifier.unwrap_or(CATALOG), name),
            |(_, known)| known.clone(),
        );
        Ok(Typed { collation: Collation::Explicit(name), ..operand })
    }

    pub(super) fn type_named(&self, data_type: &DataType) -> Result<Ty, Reason> {
        let (name, modifiers) = match data_type {
            DataType::Custom(name, modifiers) => (name, modifiers),
            DataType::Array(ArrayElemTypeDef::SquareBracket(item, _)) => {
                let item = self.type_named(item)?;
                return if item.item().is_none() {
                    Ok(item.array())
                } else {
                    Err(Reason::Type(item.array().to_string()))
                };
            }
            _ => return Err(Reason::Syntax),
        };
        let (qualifier, name) = split(name)?;
        let Some(ty) = self.find_type(qualifier, name)? else {
            return Ok(Ty::Opaque(QualifiedName::new(qualifier.unwrap_or(CATALOG), name)));
        };
        if modifiers.is_empty() || matches!(ty, Ty::Opaque(_)) {
            return Ok(ty);
        }
        let numbers: Option<Vec<_>> = modifiers.iter().map(syntax::modifier_number).collect();
        let modified = numbers.and_then(|numbers| ty.descriptor()?.with_modifiers(&numbers));
        modified.map(Ty::Scalar).ok_or_else(|| Reason::Type(format!("{ty} with a modifier")))
    }

    pub(super) fn find_type(
        &self,
        qualifier: Option<&str>,
        name: &str,
    ) -> Result<Option<Ty>, Reason> {
        let all = self.schema.types.all_named(name).iter();
        let mut visible: Vec<_> =
            all.filter_map(|(schema, ty)| Some((self.path.rank(qualifier, schema)?, ty))).collect();
        visible.sort_by_key(|(rank, _)| *rank);
        match visible.as_slice() {
            [(first, _), (second, _), ..] if first == second => {
                Err(Reason::Ambiguous(name.to_owned()))
            }
            ranked => Ok(ranked.first().map(|(_, ty)| (*ty).clone())),
        }
    }

    fn look_up(&self, name: &str) -> Option<Typed> {
        match &self.names {
            Namespace::Columns(columns) => columns
                .iter()
                .find(|column| column.name == name)
                .map(|column| Typed::column(self.schema, column)),
            Namespace::Parameters { values, .. } => {
                // If other parameters are named, some servers print an unnamed parameter as `""`.
                let mut found =
                    values.iter().filter(|(known, _)| known.unwrap_or_default() == name);
                found.next().filter(|_| found.next().is_none()).map(|(_, value)| value.clone())
            }
        }
    }

    pub(super) fn field(&mut self, record: Typed, name: &str) -> Resolved {
        let Ty::Composite(composite) = record.ty.base() else {
            return Err(Reason::Type(record.ty.to_string()).into());
        };
        let found = composite.fields.iter().enumerate().find(|(_, field)| field.name == name);
        let (index, field) = found.ok_or_else(|| Reason::Reference(name.to_owned()))?;
        self.finish(
            build::field(record.expr, index, name),
            field.ty.clone(),
            Collation::implicit(field.collation.as_ref()),
        )
    }

    fn subscript(&mut self, container: Typed, steps: &[AccessExpr]) -> Resolved {
        let is_slice =
            |step: &AccessExpr| matches!(step, AccessExpr::Subscript(Subscript::Slice { .. }));
        if container.ty.item().is_some() && steps.iter().any(is_slice) {
            return self.slice(container, steps);
        }
        let index_type = if container.ty.item().is_some() { INT4 } else { TEXT };
        let mut indexes = Vec::new();
        for step in steps {
            let AccessExpr::Subscript(Subscript::Index { index }) = step else {
                return Err(Reason::Operator("[:]".to_owned()).into());
            };
            let index = self.expr(index)?;
            indexes.push(self.coerce(index, &index_type)?.expr);
        }
        let (function, ty) = match container.ty.base() {
            Ty::Array(item) => (Function::Subscript, (**item).clone()),
            ty if *ty == HSTORE && indexes.len() == 1 => (Function::HstoreGet, TEXT),
            ty if *ty == JSONB => {
                indexes = vec![build::call(Function::Array, indexes)];
                (Function::JsonPath, JSONB)
            }
            other => return Err(Reason::Type(other.to_string()).into()),
        };
        indexes.insert(0, container.expr);
        self.finish(build::call(function, indexes), ty, container.collation)
    }

    fn slice(&mut self, array: Typed, steps: &[AccessExpr]) -> Resolved {
        let mut operands = vec![array.expr];
        for step in steps {
            let ends = match step {
                // If any subscript is a slice, `[n]` means `[1:n]`.
                AccessExpr::Subscript(Subscript::Index { index }) => [(None, 1), (Some(index), 0)],
                AccessExpr::Subscript(Subscript::Slice {
                    lower_bound,
                    upper_bound,
                    stride: None,
                }) => [(lower_bound.as_ref(), i32::MIN), (upper_bound.as_ref(), i32::MAX)],
                _ => return Err(Reason::Syntax.into()),
            };
            for (end, otherwise) in ends {
                operands.push(match end {
                    Some(end) => {
                        let end = self.expr(end)?;
                        self.coerce(end, &INT4)?.expr
                    }
                    None => build::int(otherwise),
                });
            }
        }
        let ty = array.ty.base().clone();
        self.finish(build::call(Function::Slice, operands), ty, array.collation)
    }
}

/// Splits a name into its schema, if it has one, and its last part.
pub(super) fn split(name: &ObjectName) -> Result<(Option<&str>, &str), Reason> {
    let parts: Option<Vec<_>> =
        name.0.iter().map(|part| Some(part.as_ident()?.value.as_str())).collect();
    match parts.as_deref() {
        Some([name]) => Ok((None, name)),
        Some([schema, name]) => Ok((Some(schema), name)),
        Some(_) | None => Err(Reason::Syntax),
    }
}

pub(super) fn type_span(data_type: &DataType) -> Span {
    match data_type {
        DataType::Custom(name, _) => name.span(),
        DataType::Array(ArrayElemTypeDef::SquareBracket(item, _)) => type_span(item),
        _ => Span::empty(),
    }
}

fn schema_name(token: &Token) -> Option<String> {
    match token {
        Token::SingleQuotedString(name) => Some(name.clone()),
        other => syntax::name(other).map(str::to_owned),
    }
}
