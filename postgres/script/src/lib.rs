//! SQL text as PostgreSQL and psql read it: its encoding, its tokens, its statements and its quoting.
//!
//! Nothing here parses a statement or does I/O.

mod command;
#[cfg(feature = "encodings")]
mod decode;
#[cfg(feature = "encodings")]
mod encoding;
mod lexer;
mod passwords;
pub mod quote;
mod split;

pub use command::Command;
#[cfg(feature = "encodings")]
pub use decode::{DecodeError, decode, unify_line_ends};
#[cfg(feature = "encodings")]
pub use encoding::{Encoding, Signature, Transcoder, declared_encoding};
pub use lexer::{Lexer, Token, TokenKind};
pub use passwords::{hide_passwords, mask_passwords};
pub use split::{Item, ItemKind, Split, split};
