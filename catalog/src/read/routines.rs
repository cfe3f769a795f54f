//! Adds to the snapshot the functions, operators and casts that rules may use.

use super::fetch::{Catalog, SystemTable};
use super::rows::{FunctionRow, Oid, OperatorRow};
use super::{Mentions, TypeResolver, missing};
use crate::{
    Argument, ArgumentMode, Body, Cast, CastMethod, DatabaseError, Function, Operator, Setting,
    Signature, Snapshot,
};

/// The functions and operators that have not been added to the snapshot yet.
pub(super) struct PendingRoutines<'a> {
    catalog: &'a Catalog,
    types: &'a TypeResolver<'a>,
    functions: Vec<&'a FunctionRow>,
    operators: Vec<&'a OperatorRow>,
}

impl<'a> PendingRoutines<'a> {
    pub(super) fn new(catalog: &'a Catalog, types: &'a TypeResolver<'a>) -> Self {
        let functions = catalog.functions.values().filter(|row| row.user_defined).collect();
        Self { catalog, types, functions, operators: catalog.operators.iter().collect() }
    }

    /// Adds every user-defined cast, because a cast can apply without being written.
    pub(super) fn add_casts(
        &self,
        mentions: &mut Mentions,
        snapshot: &mut Snapshot,
    ) -> Result<(), DatabaseError> {
        let casts = self.catalog.casts.iter();
        for row in casts.filter(|row| self.catalog.owner(SystemTable::Cast, row.oid).is_none()) {
            let method = match row.function {
                Oid::NONE if row.binary => CastMethod::Binary,
                Oid::NONE => CastMethod::InOut,
                function => {
                    let function = self.signature_of(function)?;
                    mentions.add_function(&function.name.name);
                    CastMethod::Function(function)
                }
            };
            snapshot.casts.push(Cast {
                source: self.types.reference(row.source, -1)?,
                target: self.types.reference(row.target, -1)?,
                context: row.context,
                method,
            });
        }
        Ok(())
    }

    /// Adds the user's own operators, and the functions and extension operators mentioned so far.
    /// Returns whether it added any.
    pub(super) fn add_mentioned(
        &mut self,
        mentions: &mut Mentions,
        snapshot: &mut Snapshot,
    ) -> Result<bool, DatabaseError> {
        let owner = |row: &OperatorRow| self.catalog.owner(SystemTable::Operator, row.oid);
        let operators: Vec<_> = self
            .operators
            .extract_if(.., |row| owner(row).is_none() || mentions.uses_operator(&row.name.name))
            .collect();
        for row in &operators {
            let operator = self.operator(row)?;
            if operator.extension.is_none() {
                mentions.add_function(&operator.function.name.name);
            }
            snapshot.operators.push(operator);
        }

        let functions: Vec<_> =
            self.functions.extract_if(.., |row| mentions.calls(&row.name.name)).collect();
        for row in &functions {
            let function = self.function(row)?;
            let body = function.body.iter().map(|(Body::Source(sql) | Body::Standard(sql))| sql);
            let defaults = function.arguments.iter().flat_map(|argument| &argument.default);
            body.chain(defaults).for_each(|sql| mentions.add_sql(sql));
            snapshot.functions.push(function);
        }
        Ok(!operators.is_empty() || !functions.is_empty())
    }

    fn operator(&self, row: &OperatorRow) -> Result<Operator, DatabaseError> {
        let operand = |oid| (oid != Oid::NONE).then(|| self.types.reference(oid, -1)).transpose();
        Ok(Operator {
            name: row.name.clone(),
            left: operand(row.left)?,
            right: operand(row.right)?,
            returns: self.types.reference(row.returns, -1)?,
            function: self.signature_of(row.function)?,
            extension: self.catalog.owner(SystemTable::Operator, row.oid),
        })
    }

    fn signature_of(&self, function: Oid) -> Result<Signature, DatabaseError> {
        let row = self.catalog.functions.get(&function).ok_or_else(|| missing("function"))?;
        Ok(signature(&self.function(row)?))
    }

    fn function(&self, row: &FunctionRow) -> Result<Function, DatabaseError> {
        let extension = self.catalog.owner(SystemTable::Proc, row.oid);
        let arguments = row.arguments.iter().map(|argument| {
            Ok(Argument {
                name: argument.name.clone(),
                ty: self.types.reference(argument.ty, -1)?,
                mode: argument.mode,
                default: argument.default.clone(),
            })
        });
        let mut settings: Vec<_> =
            (row.settings.iter().filter_map(|setting| setting.split_once('=')))
                .map(|(name, value)| Setting { name: name.to_owned(), value: value.to_owned() })
                .collect();
        settings.sort_by(|a, b| a.name.cmp(&b.name));
        let body = row
            .standard_body
            .clone()
            .map(Body::Standard)
            .or_else(|| row.source.clone().map(Body::Source));
        Ok(Function {
            name: row.name.clone(),
            kind: row.kind,
            arguments: arguments.collect::<Result<_, DatabaseError>>()?,
            returns: self.types.reference(row.returns, -1)?,
            returns_set: row.returns_set,
            strict: row.strict,
            volatility: row.volatility,
            language: row.language.clone(),
            settings,
            overloads_builtin: row.overloads_builtin,
            hidden_by_builtin: row.hidden_by_builtin,
            body: body.filter(|_| extension.is_none()),
            extension,
        })
    }
}

pub(super) fn signature(function: &Function) -> Signature {
    let inputs = function.arguments.iter().filter(|argument| argument.mode != ArgumentMode::Out);
    Signature {
        name: function.name.clone(),
        arguments: inputs.map(|argument| argument.ty.clone()).collect(),
    }
}
