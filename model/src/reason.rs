//! The reasons why a part of a CHECK is unrecognized.

use serde::{Deserialize, Serialize};

use crate::Unsupported;

/// Why an expression cannot be decided exactly.
///
/// The names in the variants come from the schema and are for display only.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum Reason {
    #[error("the operator {0} is not supported")]
    Operator(String),
    #[error("the function {0} is not supported")]
    Function(String),
    #[error("the type {0} is not supported")]
    Type(String),
    #[error("the cast from {from} to {to} is not supported")]
    Cast { from: String, to: String },
    #[error("it runs a query")]
    SubSelect,
    #[error("{0}")]
    Pattern(Unsupported),
    #[error("its pattern is not a constant")]
    VariablePattern,
    #[error("the result of {0} changes from call to call")]
    Volatile(String),
    #[error("{0} depends on the connection or on stored data")]
    Session(String),
    #[error("it reads {0}, which is not a column's value")]
    Reference(String),
    #[error("only the database can tell the value of one of its {0} constants")]
    Constant(String),
    #[error("a constant part of it raises an error: {0}")]
    Raises(String),
    #[error("it searches or compares text under a collation that only the database knows")]
    Collation,
    #[error("it depends on the database's encoding, {0}")]
    Encoding(String),
    #[error("what {0} names depends on the caller's search_path")]
    Ambiguous(String),
    #[error("the function {function} is written in {language}")]
    Language { function: String, language: String },
    #[error("the function {0} does more than return an expression")]
    Procedural(String),
    #[error("the function {0} calls itself")]
    Recursive(String),
    /// The obstacle is in the body of a function that the expression calls.
    #[error("in the function {function}, {reason}")]
    Within { function: String, reason: Box<Reason> },
    #[error("it uses syntax that is not supported")]
    Syntax,
    #[error("it is nested too deeply")]
    TooDeep,
    #[error("it is too large")]
    TooLarge,
}
