//! Size and depth limits. A rule that exceeds any of them is left to the database.

/// How deeply an expression may nest once its functions are inlined. A chain of ANDs or of ORs is
/// one level, however long.
pub const MAX_EXPRESSION_DEPTH: usize = 90;

/// How many nodes one part of a rule may have once its functions are inlined.
pub const MAX_NODES: usize = 100_000;

/// How deeply calls of user functions may nest.
pub const MAX_INLINING_DEPTH: usize = 16;

/// How deeply types may nest in arrays, domains and composites. A deeper type is opaque.
pub const MAX_TYPE_DEPTH: usize = 16;

/// How many fields and enum labels a composite may hold, at any depth. A larger one is opaque.
pub const MAX_TYPE_SIZE: usize = 10_000;

/// How deeply SQL text may nest. The server prints parentheses around every operator, so text nests
/// more deeply than its expression.
pub(crate) const MAX_NESTING: usize = 3 * MAX_EXPRESSION_DEPTH;

/// How many nodes may be visited for one part of a rule, which bounds the time spent on inlining.
pub(crate) const FUEL: usize = 20 * MAX_NODES;

/// The stack size of a worker thread, enough for the deepest expression in an unoptimized build.
pub(crate) const STACK_BYTES: usize = 16 << 20;

// Restating a domain's rule over a column adds levels, so leave room below the model's limit. A
// rule that still exceeds that limit is unrecognized.
const _: () = assert!(MAX_EXPRESSION_DEPTH < checks_model::MAX_DEPTH);
