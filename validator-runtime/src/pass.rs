//! The ways to go over a value. Each is a type, so that each gets machine code of its own.

/// What a pass is after.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Only whether there may be a fault. With nothing to report, no value has to leave its
    /// register, and almost every row ends here.
    FastCheck,
    Faults,
    /// The faults, and the row's unique keys.
    Keys,
}

pub trait Pass {
    const MODE: Mode;

    /// The pass over a nested value, whose keys are not its parent's.
    type Nested: Pass;
}

pub enum FastCheck {}
pub enum Faults {}
pub enum Keys {}

impl Pass for FastCheck {
    const MODE: Mode = Mode::FastCheck;
    type Nested = Self;
}

impl Pass for Faults {
    const MODE: Mode = Mode::Faults;
    type Nested = Self;
}

impl Pass for Keys {
    const MODE: Mode = Mode::Keys;
    type Nested = Faults;
}
