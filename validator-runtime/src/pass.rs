//! The kinds of validation pass. Each is a type, so that each is compiled to its own machine code.

/// What a pass computes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Only whether there may be a violation. With nothing to report, values can stay in registers.
    /// Almost every row needs only this pass.
    FastCheck,
    /// Every violation.
    FullCheck,
    /// Every violation, and the row's unique keys.
    FullCheckWithKeys,
}

pub trait Pass {
    const MODE: Mode;

    /// The pass over a nested value, whose keys are not its parent's.
    type Nested: Pass;
}

pub enum FastCheck {}
pub enum FullCheck {}
pub enum FullCheckWithKeys {}

impl Pass for FastCheck {
    const MODE: Mode = Mode::FastCheck;
    type Nested = Self;
}

impl Pass for FullCheck {
    const MODE: Mode = Mode::FullCheck;
    type Nested = Self;
}

impl Pass for FullCheckWithKeys {
    const MODE: Mode = Mode::FullCheckWithKeys;
    type Nested = FullCheck;
}
