//! Why a validation gave no report.

use opra_relation::Watch;

/// Why a validation gave no report. A wrong implementation gets one, with its failures in it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The oracle refused the granularity, or the implementation answered at another one.
    #[error(transparent)]
    Geometry(#[from] opra_geom::Error),
    /// The watch asked for a stop.
    #[error("the work was stopped")]
    Stopped,
}

impl From<opra_relation::Error> for Error {
    fn from(error: opra_relation::Error) -> Self {
        Self::Geometry(error.into())
    }
}

pub(super) fn unless_stopped(watch: &Watch) -> Result<(), Error> {
    if watch.is_stopped() { Err(Error::Stopped) } else { Ok(()) }
}
