//! Why a question got no answer. An inconsistent network is an answer, not an error.

/// Bad input, or a request past a limit. It prints as the command's message.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A name or a granularity is wrong.
    #[error(transparent)]
    Relation(#[from] opra_relation::Error),
    /// An operation on sets was refused.
    #[error(transparent)]
    Algorithm(#[from] opra_core::Error),
    /// A coordinate, heading or tolerance is wrong.
    #[error(transparent)]
    Geometry(#[from] opra_geom::Error),
    /// The network is past a limit of reasoning.
    #[error(transparent)]
    Reason(#[from] opra_reason::Error),
    /// A name or a constraint does not fit another calculus.
    #[error(transparent)]
    Calculus(#[from] opra_calculi::Error),
    /// An input cannot be read.
    #[error(transparent)]
    Input(#[from] opra_formats::Error),
    /// An output cannot be written.
    #[error(transparent)]
    Output(#[from] std::io::Error),
    /// A setting for measured poses is wrong, or the poses are past a limit.
    #[error(transparent)]
    Track(opra_track::Error),
    /// Another thread stopped the work.
    #[error("stopped")]
    Stopped,
    /// The request itself makes no sense.
    #[error("{0}")]
    Request(String),
}

impl From<opra_track::Error> for Error {
    fn from(error: opra_track::Error) -> Self {
        match error {
            opra_track::Error::Io(error) => Self::Output(error),
            opra_track::Error::Relation(error) => Self::Relation(error),
            opra_track::Error::Stopped => Self::Stopped,
            other => Self::Track(other),
        }
    }
}

impl Error {
    /// The error of a reading that `watch` may have stopped.
    pub(crate) fn of_reading(error: opra_formats::Error, watch: &opra_formats::log::Watch) -> Self {
        if watch.is_stopped() { Self::Stopped } else { Self::Input(error) }
    }

    pub(crate) fn no_node(name: &str) -> Self {
        Self::Request(format!("there is no node `{}`", opra_relation::excerpt(name)))
    }
}
