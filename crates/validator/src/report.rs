//! What a validation found. Nothing here depends on the machine or the number of threads.

use opra_relation::Triple;
use serde::{Serialize, Serializer};
use std::fmt;

/// The kinds of check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Check {
    /// A realizable triple was rejected.
    Completeness,
    /// An impossible triple was admitted.
    Soundness,
    /// A realizable triple was admitted, but the witness built for it is wrong.
    Witness,
    /// A way to compose disagrees with the predicate.
    Composition,
    /// Identity, converse or a permutation of a triple breaks its law.
    Law,
    /// One of the paper's Propositions 1 to 3 fails.
    Proposition,
    /// The neighbourhood graph disagrees with motion.
    Neighborhood,
    /// The oracle's enumerator missed a configuration that exists.
    Oracle,
    /// A number in the algorithm may not fit its machine word.
    Overflow,
}

/// One counterexample.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Failure {
    /// Which check failed.
    pub check: Check,
    /// The triple, where the check is about one.
    #[serde(serialize_with = "names")]
    pub triple: Option<Triple>,
    /// What went wrong, in words.
    pub detail: String,
    /// Exact coordinates of A, B and C, where there are any.
    pub points: Vec<String>,
}

/// The whole table that the checked classes stand for.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Represented {
    /// All N³ triples.
    pub triples: u64,
    /// The realizable ones.
    pub realizable: u64,
}

/// The result at one granularity. Counts are of what was really checked.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The granularity.
    pub m: u32,
    /// The number N of base relations.
    pub relations: u64,
    /// Triples that the predicate was asked about.
    pub triples: u64,
    /// Those it admitted.
    pub admitted: u64,
    /// Those that the enumerator found a configuration for.
    pub realizable: u64,
    /// Admitted triples whose witness passed both classifiers.
    pub witnessed: u64,
    /// The hash of the admitted table; `None` with orbits, which do not list it.
    pub table_sha256: Option<String>,
    /// With orbits, the table that the checked classes stand for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub represented: Option<Represented>,
    /// Configurations sampled.
    pub samples: u64,
    /// The distinct triples among them.
    pub sampled_triples: u64,
    /// Edges of the neighbourhood graph that have a witness motion, if there is a graph.
    pub neighbor_edges: Option<u64>,
    /// The number of counterexamples.
    pub failure_count: u64,
    /// The first few of each kind.
    pub failures: Vec<Failure>,
}

impl Report {
    /// Whether every check held.
    pub fn passed(&self) -> bool {
        self.failure_count == 0
    }
}

/// A triple is written as the names of its three relations.
fn names<S: Serializer>(triple: &Option<Triple>, serializer: S) -> Result<S::Ok, S::Error> {
    let names = triple.map(|triple| vec![triple.ab().to_string(), triple.bc().to_string(), triple.ac().to_string()]);
    names.serialize(serializer)
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", format!("{:?}", self.check).to_lowercase())?;
        if let Some(triple) = self.triple {
            write!(f, " fails on {triple}")?;
        }
        write!(f, ": {}", self.detail)?;
        for (name, point) in ["A", "B", "C"].iter().zip(&self.points) {
            write!(f, "\n  {name} = {point}")?;
        }
        Ok(())
    }
}
