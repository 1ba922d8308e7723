//! Text, whatever it holds. Nothing here knows of the calculus.
//!
//! `input` is the stream that every reader starts from: `binary` unpacks it, and `encoding` makes it clean
//! UTF-8. `format` tells its syntax, and `resemblance` words the error if it has none. `sheet`,
//! `json` and `lisp` each read one syntax, and `decimal` and `commas` its numbers. `atomic` writes files.

pub(crate) mod atomic;
mod binary;
pub(crate) mod commas;
pub(crate) mod decimal;
mod encoding;
pub(crate) mod format;
pub(crate) mod input;
pub(crate) mod json;
pub(crate) mod lisp;
pub(crate) mod resemblance;
pub(crate) mod sheet;
