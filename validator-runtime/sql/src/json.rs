//! `json` and `jsonb`.
#![allow(dead_code)]

mod number;
mod syntax;

pub use syntax::{JSON_DEPTH_LIMIT, Json};
#[allow(unused_imports)]
pub(crate) use syntax::{Node, Reading};
