//! SQL scripts as psql reads them: their encoding, their tokens and their statements.

mod lexer;
mod split;

pub use lexer::{Lexer, Token, TokenKind};
pub use split::{Item, ItemKind, Split, split};
