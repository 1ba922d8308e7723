//! Text, whatever it holds: decoding a file, and its numbers, delimited rows, JSON and Lisp.

pub(crate) mod atomic;
pub(crate) mod decimal;
pub(crate) mod format;
pub(crate) mod input;
pub(crate) mod json;
pub(crate) mod lisp;
pub(crate) mod resemblance;
pub(crate) mod sheet;
