//! Why a geometric value could not be made.

/// Why a geometric value could not be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The zero vector points nowhere.
    #[error("the heading vector is zero, so it gives no direction")]
    ZeroHeading,
    /// A coordinate or heading is NaN or infinite.
    #[error("a coordinate or heading is not a finite number")]
    NotFinite,
    /// A tolerance is negative or not a number.
    #[error("a tolerance must be a finite number, zero or more")]
    BadTolerance,
    /// The oracle would not fit in memory.
    #[error("the geometric oracle works up to m = {max}, not m = {0}", max = crate::oracle::grid::LARGEST_M)]
    TooFine(opra_relation::Granularity),
    /// Values of two granularities met.
    #[error(transparent)]
    Relation(#[from] opra_relation::Error),
}
