//! SQL scripts as psql reads them: their encoding, their tokens and their statements.

mod command;
mod decode;
mod lexer;
mod split;

pub(crate) use command::Command;
pub use decode::{DecodeError, decode, unify_line_ends};
pub use lexer::{Lexer, Token, TokenKind};
pub use split::{Item, ItemKind, Split, split};
