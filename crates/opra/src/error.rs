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
    /// An input cannot be read.
    #[error(transparent)]
    Input(#[from] opra_formats::Error),
    /// An output cannot be written.
    #[error(transparent)]
    Output(#[from] std::io::Error),
    /// The request itself makes no sense.
    #[error("{0}")]
    Request(String),
}

impl Error {
    pub(crate) fn no_node(name: &str) -> Self {
        Self::Request(format!("there is no node `{}`", opra_relation::excerpt(name)))
    }
}
