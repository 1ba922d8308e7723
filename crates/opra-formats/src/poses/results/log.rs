//! A log as reports in order of time.
//!
//! All files are read and checked before the first report is given, so bad input has no partial answer.

use super::intake::{Contents, Intake};
use crate::Error;
use crate::poses::file::source::Source;
use crate::poses::options::Options;
use crate::poses::remarks::Remarks;
use crate::poses::watch::Watch;
use opra_track::{Report, Summary, Surface};
use std::io;

/// The poses of one or more files, read and checked, and ready to be gone through any number of times.
/// A large log is kept in a temporary file.
pub struct Log(Contents);

impl Log {
    /// Reads the sources, whose rows may be in any order.
    pub fn read(sources: impl IntoIterator<Item = Source>, options: &Options, watch: &Watch) -> Result<Self, Error> {
        let mut intake = Intake::new(watch.into());
        let mut sources = sources.into_iter().peekable();
        while let Some(source) = sources.next() {
            intake.read(source, options, sources.peek().is_some())?;
        }
        intake.finish(options).map(Self)
    }

    /// The objects' names by their numbers, which is the order in which they first appear.
    pub fn names(&self) -> &[String] {
        &self.0.named.names
    }

    /// What the coordinates mean.
    pub fn surface(&self) -> Surface {
        self.0.surface
    }

    /// The number of reports.
    pub fn rows(&self) -> u64 {
        self.0.rows
    }

    /// Whether the unit of time is the second, rather than whatever the file counts.
    pub fn counts_seconds(&self) -> bool {
        self.0.counts_seconds
    }

    /// Whether some object begins before another ends. If none does, the remarks say so.
    #[doc(hidden)]
    pub fn has_contemporaries(&self) -> bool {
        self.0.named.has_contemporaries
    }

    /// What the user should be told about the reading.
    pub fn remarks(&self) -> &Remarks {
        &self.0.remarks
    }

    /// What the user should be told after a run.
    pub fn warnings_of(&self, summary: &Summary) -> Vec<String> {
        if summary.unknown_headings == 0 {
            return Vec::new();
        }
        vec![self.0.unknown_headings.warning(&format!("{} of {}", summary.unknown_headings, summary.reports))]
    }

    /// The reports, in order of time.
    pub fn reports(&self) -> impl Iterator<Item = io::Result<Report>> + '_ {
        self.0.spool.replay(&self.0.named.numbers)
    }
}
