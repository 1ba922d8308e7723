//! What the reader asks of a result. Entries are handed over one by one, so that none need be kept.

use crate::Error;
use crate::poses::file::table::Table;
use crate::poses::meaning::entry::Entry;
use crate::poses::meaning::layout::Layout;
use crate::poses::options::Subject;

/// Makes a result of the entries of one or more tables. Where an error is only a cause, the format adds the line.
pub(crate) trait Sink {
    fn subject(&self) -> Subject {
        Subject::Poses
    }

    /// Starts a table.
    fn begin(&mut self, table: &Table, layout: &Layout) -> Result<(), String>;

    fn add(&mut self, entry: Entry<'_>) -> Result<(), String>;

    /// Ends a table. `file` is for errors.
    fn end(&mut self, _file: &str, _layout: &Layout) -> Result<(), Error> {
        Ok(())
    }
}
