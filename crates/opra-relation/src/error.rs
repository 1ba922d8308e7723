//! What can be wrong with a name or a value.

use crate::{Granularity, RelationSet};

/// Why a value could not be made or read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text or number is not a granularity.
    #[error("m must be a whole number from 1 to {max}, not `{0}`", max = Granularity::MAX)]
    BadGranularity(String),
    /// Values of two granularities met in one operation.
    #[error("cannot mix granularities m = {0} and m = {1}")]
    MixedGranularity(Granularity, Granularity),
    /// A sector number is 4m or more.
    #[error("sector {sector} is too large for m = {m}, whose sectors are 0 to {}", m.sectors() - 1)]
    SectorOutOfRange {
        /// The number as written.
        sector: String,
        /// The granularity it was read at.
        m: Granularity,
    },
    /// The text is not the name of a relation.
    #[error("unknown relation `{0}`: write i_j or s_i, such as 1_3 or s_0")]
    UnknownRelation(String),
    /// One of the paper's words was used at a granularity that lacks it.
    #[error("`{word}` names no sector at m = {m}: write its number")]
    WordUnavailable {
        /// The word as written.
        word: String,
        /// The granularity it was read at.
        m: Granularity,
    },
    /// A set's parentheses do not pair up.
    #[error("unbalanced parentheses in `{0}`: write a set as (1_1 1_2)")]
    UnbalancedSet(String),
    /// A set of this granularity would be too large to store.
    #[error("sets of relations work up to m = {max}, not m = {0}", max = RelationSet::MAX_M)]
    SetTooLarge(Granularity),
    /// A constraint names a node that the network lacks.
    #[error("there is no node number {0}")]
    UnknownNode(usize),
}

/// The start of `text`, short and printable enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut shown = String::new();
    for (count, character) in text.chars().enumerate() {
        if count == LONGEST {
            shown.push('…');
            break;
        } else if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}
