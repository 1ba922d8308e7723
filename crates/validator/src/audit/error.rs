//! Why an audit could not be carried out.

/// Why an audit could not be carried out. A wrong table or program is a [`Finding`](super::Finding) instead.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request is past a limit.
    #[error("{0}")]
    Limit(String),
    /// The shell could not be started.
    #[error("cannot run the command: {0}")]
    Start(#[from] std::io::Error),
    /// The oracle refused the granularity.
    #[error(transparent)]
    Geometry(#[from] opra_geom::Error),
    /// Values of two granularities met.
    #[error(transparent)]
    Relation(#[from] opra_relation::Error),
    /// The file cannot be read.
    #[error(transparent)]
    Input(#[from] opra_formats::Error),
    /// The calculus is unknown, or its table cannot be derived.
    #[error(transparent)]
    Calculus(#[from] opra_calculi::Error),
    /// The watch or the limits asked for a stop.
    #[error("the work was stopped")]
    Stopped,
}
