//! Delimited text by RFC 4180, and as spreadsheets save it: any common separator, titles above the
//! header, blank rows.
//!
//! `header` finds the header and visits each `row` below it. For that, `lines` cuts the input into
//! lines, and `record` splits them into cells. `levels` joins a header of several rows.
//! `write` writes cells so that they read back unchanged.

mod header;
mod levels;
mod lines;
mod record;
mod row;
mod write;

pub(crate) use header::Header;
pub(crate) use row::Row;
pub(crate) use write::{guarded, push_cell, write_row};
