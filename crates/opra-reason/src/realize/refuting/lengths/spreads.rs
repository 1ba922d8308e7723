//! Pairs of wedges with equal sums. Of two such pairs, the one that is further apart has the lower
//! product of sines. For four lines through a point, this is Ptolemy's inequality.
//!
//! Two sums are equal in every solution if they add and subtract the same classes of lines.

use super::figure::{Figure, Placed, Wedge};

/// More than this many are not worth their time.
const MOST_SPREADS: usize = 100_000;
/// Stands in a sum for a class that has cancelled.
const CANCELLED: usize = usize::MAX;

/// θ₁ + θ₂ = θ₃ + θ₄.
#[derive(Clone, Copy)]
pub(super) struct Spread(pub(super) [Placed; 4]);

/// The sum of two wedges, in a form that is the same for sums that are equal.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Sum {
    added: [usize; 2],
    subtracted: [usize; 2],
    offset: i32,
}

/// Two of the distinct wedges, by their places among those.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    sum: Sum,
    first: usize,
    second: usize,
}

impl Pair {
    fn wedges(&self, distinct: &[Placed]) -> [Placed; 2] {
        [distinct[self.first], distinct[self.second]]
    }
}

pub(super) fn of(figure: &Figure) -> Vec<Spread> {
    let wedges = distinct_wedges(figure);
    let mut pairs = Vec::new();
    for first in 0..wedges.len() {
        for second in first..wedges.len() {
            let sum = Sum::of(in_classes(figure, wedges[first].wedge), in_classes(figure, wedges[second].wedge));
            // The supplements of a spread say the same again, with the two sides of the sum exchanged.
            if sum.added <= sum.subtracted {
                pairs.push(Pair { sum, first, second });
            }
        }
    }
    pairs.sort_unstable();

    let mut spreads = Vec::new();
    for equal_pairs in pairs.chunk_by(|one, other| one.sum == other.sum) {
        for outer in equal_pairs {
            for inner in equal_pairs {
                if outer != inner && spreads.len() < MOST_SPREADS {
                    let [a, b] = outer.wedges(&wedges);
                    let [c, d] = inner.wedges(&wedges);
                    // Either wedge of the outer pair may be the least.
                    spreads.push(Spread([a, b, c, d]));
                    spreads.push(Spread([b, a, c, d]));
                }
            }
        }
    }
    spreads
}

/// The wedges and their supplements. Those that are equal anyway count once.
fn distinct_wedges(figure: &Figure) -> Vec<Placed> {
    let mut distinct = Vec::new();
    let mut seen = Vec::new();
    for (place, &wedge) in figure.wedges.iter().enumerate() {
        if seen.contains(&in_classes(figure, wedge)) {
            continue;
        }
        for placed in figure.with_supplement(place) {
            seen.push(in_classes(figure, placed.wedge));
            distinct.push(placed);
        }
    }
    distinct
}

/// The same angle, between the first lines of two classes.
fn in_classes(figure: &Figure, Wedge { to, from, offset }: Wedge) -> Wedge {
    let from_first = |line: usize| figure.bounds.highest(line, figure.classes[line]);
    Wedge { to: figure.classes[to], from: figure.classes[from], offset: offset - from_first(to) + from_first(from) }
}

impl Sum {
    fn of(one: Wedge, other: Wedge) -> Self {
        let mut added = [one.to, other.to];
        let mut subtracted = [one.from, other.from];
        for plus in &mut added {
            for minus in &mut subtracted {
                if plus == minus {
                    *plus = CANCELLED;
                    *minus = CANCELLED;
                }
            }
        }
        let rising = |[a, b]: [usize; 2]| [a.min(b), a.max(b)];
        Self { added: rising(added), subtracted: rising(subtracted), offset: one.offset + other.offset }
    }
}
