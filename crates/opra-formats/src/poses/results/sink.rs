//! What the reader asks of a result. Entries are handed over one by one, so that none need be kept.

use crate::Error;
use crate::poses::file::table::Table;
use crate::poses::meaning::entry::Entry;
use crate::poses::meaning::layout::{Layout, Wanted};
use crate::poses::remarks::Lack;

/// Makes a result of the entries of one or more tables. Where an error is only a cause, the reader adds the line.
pub(crate) trait Sink {
    fn wanted(&self) -> Wanted;

    /// Starts a table.
    fn begin(&mut self, table: &Table, layout: &Layout) -> Result<(), String>;

    fn add(&mut self, entry: &Entry<'_>) -> Result<(), String>;

    /// Counts a row that has no entry.
    fn leave_out(&mut self, lack: Lack, line: u64) -> Result<(), String>;

    /// Ends a table. `file` is for errors.
    fn end(&mut self, _file: &str, _layout: &Layout) -> Result<(), Error> {
        Ok(())
    }
}
