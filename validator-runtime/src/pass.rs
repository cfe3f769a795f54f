//! The ways to go over a value. Each is a type, so that each gets machine code of its own.

/// What a pass is after.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// Only whether there may be a fault. With nothing to report, no value has to leave its
    /// register, and almost every row ends here.
    Doubt,
    Faults,
    /// The faults, and the row's unique keys.
    Keys,
}

pub trait Pass {
    const GOAL: Goal;

    /// The pass over a nested value, whose keys are not its parent's.
    type Nested: Pass;
}

pub enum Doubt {}
pub enum Faults {}
pub enum Keys {}

impl Pass for Doubt {
    const GOAL: Goal = Goal::Doubt;
    type Nested = Self;
}

impl Pass for Faults {
    const GOAL: Goal = Goal::Faults;
    type Nested = Self;
}

impl Pass for Keys {
    const GOAL: Goal = Goal::Keys;
    type Nested = Faults;
}
