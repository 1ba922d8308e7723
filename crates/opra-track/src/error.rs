//! Why poses could not be related or followed.

use opra_relation::Watch;

/// Why poses could not be related or followed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting or a pattern makes no sense.
    #[error("{0}")]
    BadSetting(String),
    /// The input is past a stated limit.
    #[error("{0}")]
    PastLimit(String),
    /// A report is earlier than the one before it.
    #[error("the reports are not in order of time at {0}")]
    OutOfOrder(String),
    /// The caller asked to stop.
    #[error("stopped")]
    Stopped,
    /// The source of the reports, or the receiver of the results, failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// A relation's name is wrong.
    #[error(transparent)]
    Relation(#[from] opra_relation::Error),
}

/// Fails if the work is to end.
#[inline]
pub(crate) fn check_stop(watch: &Watch) -> Result<(), Error> {
    if watch.is_stopped() { Err(Error::Stopped) } else { Ok(()) }
}

/// Fails unless `value` lies between 0 and `most`.
pub(crate) fn check_range(what: &str, value: f64, most: f64) -> Result<(), Error> {
    if (0.0..=most).contains(&value) {
        return Ok(());
    }
    let range = if most < f64::MAX { format!("from 0 to {most}") } else { "of 0 or more".to_owned() };
    Err(Error::BadSetting(format!("{what} must be a number {range}, not {value}")))
}
