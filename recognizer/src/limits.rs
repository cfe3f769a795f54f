//! Past any of these limits, a rule is left to the database.

/// How deeply an expression may nest once its functions are inlined. A chain of ANDs or of ORs is
/// one level, however long.
pub const MAX_EXPRESSION_DEPTH: usize = 90;

/// How many nodes one part of a rule may have once its functions are inlined.
pub const MAX_NODES: usize = 100_000;

/// How deeply calls of user functions may nest.
pub const MAX_INLINING_DEPTH: usize = 16;

/// How deeply types may nest in arrays, domains and composites. A deeper type is unchecked.
pub const MAX_TYPE_DEPTH: usize = 16;

/// How many fields and labels a composite may hold, at any depth. A larger one is unchecked.
pub const MAX_TYPE_SIZE: usize = 10_000;

/// In SQL text, where the server puts parentheses around every operator.
pub(crate) const MAX_NESTING: usize = 3 * MAX_EXPRESSION_DEPTH;

/// The nodes that may be visited for one part, which bounds the time spent on inlining.
pub(crate) const FUEL: usize = 20 * MAX_NODES;

/// Room for the deepest expression in an unoptimized build.
pub(crate) const STACK_BYTES: usize = 16 << 20;

// Restating a domain's rule over a column adds levels; those past the model's limit are refused.
const _: () = assert!(MAX_EXPRESSION_DEPTH < checks_model::MAX_DEPTH);
