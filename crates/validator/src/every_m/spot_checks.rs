//! Runs what `opra compose` runs, against the predicate, at a spread of m up to the largest.
//!
//! The proof reads the generic code. Around that are lines which it cannot read: the bare loop, the
//! conversions to and from machine words, names, bit sets and the sorted list. They are checked here.

use super::code::Code;
use super::counterexample::{Counterexample, wrong_composition};
use super::listing::{mismatch_of_pair, mismatch_of_sets};
use opra_relation::{BaseRelation, Granularity, RelationSet};
use serde::Serialize;
use std::sync::atomic::{AtomicBool, Ordering};

/// Two operands, A–B and B–C.
type Pair = [BaseRelation; 2];

/// The most that the angle at B leaves of a half turn, in a pair with a short composition.
const SHORT: i32 = 4;

/// A long composition takes time in proportion to m. Past the sets' limit, it is run only at these m.
const LONG_AT: [u32; 4] = [1025, 10_001, 100_001, Granularity::MAX];

/// Up to this m, long compositions of open sectors are run too. They take thirty times as many visits.
const LONG_AND_OPEN_TO: u32 = 10_001;

/// The result of running composition at one granularity. Nothing here depends on the machine.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SpotCheck {
    /// The granularity.
    pub m: u32,
    /// Whether every composition was compared, and was what the predicate admits.
    pub passed: bool,
    /// How many pairs of base relations were composed.
    pub pairs: usize,
    /// Where the code is wrong.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Counterexample>,
}

/// The powers of 2 and of 10 with their neighbours, where types and thresholds end, and the largest m.
pub fn granularities() -> Vec<Granularity> {
    let mut numbers = Vec::new();
    for base in [2_u32, 10] {
        for exponent in 1..=Granularity::MAX.ilog(base) {
            let power = base.pow(exponent);
            numbers.extend([power - 1, power, power + 1]);
        }
    }
    numbers.push(Granularity::MAX);
    numbers.sort_unstable();
    numbers.dedup();
    numbers.into_iter().flat_map(Granularity::new).collect()
}

/// Stops at the first composition that is wrong.
pub fn run(code: Code, m: Granularity, stop: &AtomicBool) -> SpotCheck {
    let mut pairs = 0;
    let mut mismatch = None;
    for pair in [short_pairs(m), long_pairs(m)].concat() {
        if mismatch.is_none() && !stop.load(Ordering::Relaxed) {
            mismatch = mismatch_of_pair(code, pair);
            pairs += 1;
        }
    }
    for [abs, bcs] in operand_sets(m) {
        if mismatch.is_none() && !stop.load(Ordering::Relaxed) {
            mismatch = mismatch_of_sets(code, &abs, &bcs);
        }
    }
    let passed = mismatch.is_none() && !stop.load(Ordering::Relaxed);
    let counterexample = mismatch.map(|found| Counterexample { m: m.get(), failure: wrong_composition(code, found) });
    SpotCheck { m: m.get(), passed, pairs, counterexample }
}

/// Pairs of every case, with rays and open sectors in every place, and sums that wrap round.
fn short_pairs(m: Granularity) -> Vec<Pair> {
    let quarter = m.get() as i32;
    let half = 2 * quarter;
    let mut pairs = Vec::new();
    for (i, j, l) in
        [(0, 0, 0), (1, 3, 7), (-1, -1, -1), (-2, half + 1, 1), (half + 1, half, -2), (3 * quarter, 1, half)]
    {
        for k in [j, l] {
            pairs.push([m.same(i), m.same(k)]);
            pairs.push([m.same(i), m.apart(k, l)]);
            pairs.push([m.apart(i, j), m.same(k)]);
        }
        // A composition is as long as what the angle at B, about k − j, leaves of a half turn.
        for rest in -SHORT..=SHORT {
            pairs.push([m.apart(i, j), m.apart(j + half - rest, l)]);
        }
        // With a ray for j and k, C lies on the line through A and B, or is back at A.
        pairs.push([m.apart(i, 2 * j), m.apart(2 * j, l)]);
    }
    pairs
}

/// Pairs whose composition counts through a half turn, or nearly.
fn long_pairs(m: Granularity) -> Vec<Pair> {
    let mut pairs = Vec::new();
    if m.get() <= RelationSet::MAX_M || LONG_AT.contains(&m.get()) {
        pairs.push([m.apart(2, 4), m.apart(2, -2)]);
        if m.get() <= LONG_AND_OPEN_TO {
            pairs.push([m.apart(1, 3), m.apart(3, 7)]);
            pairs.push([m.apart(-1, 2), m.apart(3, 0)]);
        }
    }
    pairs
}

/// Sets of one relation, and sets with both kinds of relation and the last that there is.
fn operand_sets(m: Granularity) -> [[Vec<BaseRelation>; 2]; 4] {
    let half = 2 * m.get() as i32;
    [
        [vec![m.apart(1, 3)], vec![m.apart(3, 7)]],
        [vec![m.apart(-1, 0)], vec![m.apart(0, half)]],
        [vec![m.same(1), m.same(half)], vec![m.same(-1), m.apart(-1, -1)]],
        [vec![m.apart(1, 3), m.apart(half, -2), m.same(-1)], vec![m.apart(5, 7), m.apart(half + 1, 0), m.same(-1)]],
    ]
}
