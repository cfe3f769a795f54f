//! Assigns expressions to columns, following SQL's assignment casts.

use checks_model::{Column, Type};
use checks_values::{self as sql, Coercion, Context, Value};
use validator_runtime::Code;
use validator_runtime::dynamic::Cell;

use super::catalog::Catalog;
use super::expression::{self, ListKind};
use super::literal::{Literal, LiteralParser};
use super::session::Session;
use super::tokens::Tokens;
use super::types;
use crate::batch::InputCell;
use crate::finding::{Fault, FaultKind, Skip};
use crate::position::Span;
use crate::target::Target;

/// PostgreSQL's own limit on a list of columns, which also bounds the work here.
pub(super) const MAX_LIST_LENGTH: usize = 1664;

/// The values of one row.
pub(super) struct Assignments<'a, 's> {
    cx: &'a Context,
    catalog: &'s Catalog<'s>,
    target: &'s Target,
    pub cells: Vec<InputCell<'a>>,
    pub faults: Vec<Fault>,
}

/// The column that an expression is assigned to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Destination {
    Column(usize),
    /// An array element or a field of the column.
    Part(usize),
    /// No column: the name is unknown, or the value is surplus or ignored.
    Nowhere,
}

impl<'a, 's> Assignments<'a, 's> {
    pub fn new(cx: &'a Context, session: &Session<'s>, target: &'s Target) -> Self {
        Self {
            cx,
            catalog: session.catalog,
            target,
            cells: Vec::with_capacity(target.table.columns.len().min(32)),
            faults: Vec::new(),
        }
    }

    /// Reads one expression and assigns it to `destination`.
    pub fn read(
        &mut self,
        tokens: &mut Tokens<'a>,
        destination: Destination,
        list_kind: ListKind,
    ) -> Result<(), Skip> {
        let start = tokens.here().start;
        if tokens.eat("default") {
            return Ok(());
        }
        if let Destination::Column(index) = destination {
            let (column, mut ahead) = (self.target.column(index), tokens.clone());
            if let Some(literal) = (LiteralParser { cx: self.cx, column: &column.ty })
                .read(&mut ahead)
                .filter(|_| list_kind.is_at_end(&ahead))
            {
                *tokens = ahead;
                let span = tokens.since(start);
                let cell = self.assign(literal, column, span);
                self.cells.push(InputCell { index, cell, span });
                return Ok(());
            }
        }
        if list_kind == ListKind::Values && expression::is_lone_name(tokens.clone()) {
            let fault = Fault::malformed("42703", "a value must not be a bare name", tokens.here());
            self.faults.push(fault.because("text takes single quotes"));
        }
        expression::skip(tokens, list_kind)?;
        self.unknown(destination, tokens.since(start));
        Ok(())
    }

    pub fn unknown(&mut self, destination: Destination, span: Span) {
        if let Destination::Column(index) | Destination::Part(index) = destination {
            self.cells.push(InputCell { index, cell: Cell::Unknown, span });
        }
    }

    fn assign(&mut self, literal: Literal<'a>, column: &Column, span: Span) -> Cell<'a> {
        let name = &column.name;
        let (sqlstate, rule) = match literal {
            Literal::Null => return Cell::Null,
            Literal::Untyped(text) => return Cell::Text(text),
            Literal::BadEscape(sqlstate) => {
                (sqlstate, format!("{name} must be written with escapes that spell valid text"))
            }
            Literal::Typed(Value::Error(error), ty) => (
                error.sqlstate(),
                format!(
                    "{name} must be given a literal that its cast accepts: {}",
                    types::cast_failure(&ty, error)
                ),
            ),
            Literal::Typed(value, ty) if is_assignable(&ty, &column.ty) => {
                return Cell::Value(types::unpadded(value, &ty));
            }
            Literal::Typed(..) if is_opaque(&column.ty) || self.catalog.has_assignment_casts() => {
                return Cell::Value(sql::UNKNOWN);
            }
            Literal::Typed(_, ty) => {
                let (wanted, found) = (types::display_name(&column.ty), types::display_name(&ty));
                (
                    "42804",
                    format!(
                        "{name} must be of type {wanted}, to which SQL does not assign {found} without a cast"
                    ),
                )
            }
        };
        self.faults.push(Fault::new(FaultKind::Rule(Code::Type), sqlstate, rule, span).on(name));
        Cell::Unknown
    }
}

impl Destination {
    /// Reads `name`, `name[1]` or `name.field`.
    pub fn read(
        tokens: &mut Tokens<'_>,
        session: &Session<'_>,
        target: &Target,
        faults: &mut Vec<Fault>,
    ) -> Result<Self, Skip> {
        let (name, span) = tokens.name()?;
        let is_part = tokens.at_any(&[".", "["]);
        while tokens.eat(".") || tokens.at("[") {
            tokens.skip_one()?;
        }
        Ok(match session.column(target, &name, span)? {
            Ok(index) if is_part => Self::Part(index),
            Ok(index) => Self::Column(index),
            Err(fault) => {
                faults.push(*fault);
                Self::Nowhere
            }
        })
    }

    /// Reads a list of columns in parentheses.
    pub fn list(
        tokens: &mut Tokens<'_>,
        session: &Session<'_>,
        target: &Target,
        faults: &mut Vec<Fault>,
    ) -> Result<Vec<Self>, Skip> {
        tokens.expect("(")?;
        let mut list = Vec::new();
        while list.is_empty() || (list.len() < MAX_LIST_LENGTH && tokens.eat(",")) {
            let span = tokens.here();
            let destination = Self::read(tokens, session, target, faults)?;
            if let Self::Column(index) = destination
                && list.contains(&destination)
            {
                let name = &target.column(index).name;
                faults.push(
                    Fault::malformed("42701", format!("{name} must be listed only once"), span)
                        .on(name),
                );
            }
            list.push(destination);
        }
        tokens.expect(")")?;
        Ok(list)
    }
}

/// Whether PostgreSQL has an implicit or assignment cast between two of the types that we read.
fn is_assignable(from: &Type, to: &Type) -> bool {
    match (from, to) {
        (_, Type::Scalar(to)) if to.is_text() => true,
        (Type::Scalar(from), Type::Scalar(to)) => {
            sql::coercion(*from, *to).is_some_and(|cast| cast <= Coercion::Assignment)
        }
        (Type::Array(from), Type::Array(to)) => is_assignable(from, to),
        (
            Type::Scalar(_)
            | Type::Enum { .. }
            | Type::Array(_)
            | Type::Range(_)
            | Type::Composite { .. }
            | Type::Opaque(_),
            _,
        ) => from == to,
    }
}

fn is_opaque(ty: &Type) -> bool {
    matches!(types::item(ty), Type::Opaque(_))
}
