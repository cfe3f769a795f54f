//! Boolean formulas as reduced binary decision diagrams, so that equal formulas have equal handles.

use std::collections::HashMap;

/// The work budget for building one automaton.
const MAX_STEPS: usize = 300_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Formula(usize);

impl Formula {
    pub(super) const FALSE: Self = Self(0);
    pub(super) const TRUE: Self = Self(1);

    pub(super) fn constant(value: bool) -> Self {
        Self(value.into())
    }
}

/// A node of a diagram: it tests one variable. Its descendants test only lower-numbered variables.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Decision {
    pub(super) variable: usize,
    pub(super) then: Formula,
    pub(super) otherwise: Formula,
}

/// The store of all formulas. Operations return `None` once the work budget is spent.
#[derive(Default)]
pub(super) struct Formulas {
    decisions: Vec<Decision>,
    handles: HashMap<Decision, Formula>,
    selections: HashMap<[Formula; 3], Formula>,
    steps: usize,
}

impl Formulas {
    pub(super) fn variable(&mut self, variable: usize) -> Formula {
        self.intern(Decision { variable, then: Formula::TRUE, otherwise: Formula::FALSE })
    }

    pub(super) fn or(&mut self, left: Formula, right: Formula) -> Option<Formula> {
        self.select(left, Formula::TRUE, right)
    }

    /// The formula `if condition { then } else { otherwise }`.
    pub(super) fn select(
        &mut self,
        condition: Formula,
        then: Formula,
        otherwise: Formula,
    ) -> Option<Formula> {
        let Some(top) = self.decision(condition) else {
            return Some(if condition == Formula::TRUE { then } else { otherwise });
        };
        if then == otherwise {
            return Some(then);
        } else if (then, otherwise) == (Formula::TRUE, Formula::FALSE) {
            return Some(condition);
        }
        let operands = [condition, then, otherwise];
        if let Some(&known) = self.selections.get(&operands) {
            return Some(known);
        }
        self.spend()?;
        let tested = operands.iter().filter_map(|&operand| self.decision(operand));
        let variable =
            tested.fold(top.variable, |largest, decision| largest.max(decision.variable));
        let [condition, then, otherwise] = operands.map(|operand| match self.decision(operand) {
            Some(decision) if decision.variable == variable => (decision.then, decision.otherwise),
            _ => (operand, operand),
        });
        let decision = Decision {
            variable,
            then: self.select(condition.0, then.0, otherwise.0)?,
            otherwise: self.select(condition.1, then.1, otherwise.1)?,
        };
        let result = self.intern(decision);
        self.selections.insert(operands, result);
        Some(result)
    }

    /// The root node of a formula, or `None` if the formula is a constant.
    pub(super) fn decision(&self, formula: Formula) -> Option<Decision> {
        self.decisions.get(formula.0.checked_sub(2)?).copied()
    }

    /// The value of a formula when only `variable` is true.
    pub(super) fn holds_with_only(&self, variable: usize, mut formula: Formula) -> bool {
        while let Some(decision) = self.decision(formula) {
            formula =
                if decision.variable == variable { decision.then } else { decision.otherwise };
        }
        formula == Formula::TRUE
    }

    pub(super) fn spend(&mut self) -> Option<()> {
        self.steps += 1;
        (self.steps <= MAX_STEPS).then_some(())
    }

    fn intern(&mut self, decision: Decision) -> Formula {
        if decision.then == decision.otherwise {
            return decision.then;
        }
        *self.handles.entry(decision).or_insert_with(|| {
            self.decisions.push(decision);
            Formula(self.decisions.len() + 1)
        })
    }
}
