//! Why a question about a calculus got no answer.

/// Why a question about a calculus got no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A name, a constraint or a granularity does not fit the calculus.
    #[error("{0}")]
    Request(String),
    /// The classifier and the translation of a [`Definition`](crate::Definition) disagree.
    #[error("the definition of the calculus is wrong: {0}")]
    Definition(String),
    /// The work was stopped, or its time ran out.
    #[error("the work was stopped")]
    Stopped,
    /// A value of the translation is wrong.
    #[error(transparent)]
    Relation(#[from] opra_relation::Error),
    /// An operation on sets was refused.
    #[error(transparent)]
    Core(#[from] opra_core::Error),
    /// The translation is past a limit of reasoning.
    #[error(transparent)]
    Reason(#[from] opra_reason::Error),
}
