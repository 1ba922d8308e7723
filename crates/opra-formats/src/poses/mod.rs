//! Poses, points and dipoles: the one reader of scenes and logs, and their writers.
//!
//! Reading has three steps, with plain data between them.
//!
//! | step | part | gives |
//! | --- | --- | --- |
//! | What does the file hold? | `file` | a `Table` of named columns, and the `Cells` of each row |
//! | What does each column mean? | `meaning` | a `Layout` for the table, and an `Entry` for each row |
//! | Does the data bear that out? | `doubts`, `results` | `Remarks`, and scenes, figures or a log |
//!
//! `reader` takes each row through the steps as it comes, so that a log need not fit in memory.
//! Start there. The writers are in `write`.

mod doubts;
pub(crate) mod file;
mod meaning;
pub(crate) mod options;
mod reader;
pub(crate) mod remarks;
pub(crate) mod results;
pub(crate) mod watch;
pub(crate) mod write;
