use serde::{Deserialize, Serialize};

use crate::Unsupported;

/// The obstacle that keeps an expression from being decided exactly.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum Reason {
    #[error("the operator {0} is not supported")]
    Operator(String),
    #[error("the function {0} is not supported")]
    Function(String),
    #[error("the type {0} is not supported")]
    Type(String),
    #[error("it runs a query")]
    SubSelect,
    #[error("{0}")]
    Pattern(Unsupported),
    #[error("the result of {0} changes from call to call")]
    Volatile(String),
    #[error("it is nested too deeply")]
    TooDeep,
}
