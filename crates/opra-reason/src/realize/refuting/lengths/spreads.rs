//! Pairs of wedges with equal sums. Of two such pairs, the one that is further apart has the lower
//! product of sines. For four lines through a point, this is Ptolemy's inequality.

use super::figure::{Figure, Wedge};
use std::collections::{BTreeMap, BTreeSet};

/// More than this many are not worth their time.
const MOST_SPREADS: usize = 100_000;

/// θ₁ + θ₂ = θ₃ + θ₄. Each is a wedge of the figure or its supplement, and comes with its place.
#[derive(Clone, Copy)]
pub(super) struct Spread(pub(super) [(usize, Wedge); 4]);

/// The two classes whose directions a sum adds, the two that it subtracts, and its offset.
/// Those that cancel are replaced by `usize::MAX`.
type Form = ([usize; 2], [usize; 2], i32);

pub(super) fn of(figure: &Figure) -> Vec<Spread> {
    // Wedges that are equal anyway count once.
    let (mut wedges, mut seen) = (Vec::new(), BTreeSet::new());
    for (place, &wedge) in figure.wedges.iter().enumerate() {
        if seen.insert(in_classes(figure, wedge)) {
            seen.insert(in_classes(figure, figure.supplement(wedge)));
            wedges.extend([(place, wedge), (place, figure.supplement(wedge))]);
        }
    }
    let mut by_sum: BTreeMap<Form, Vec<[(usize, Wedge); 2]>> = BTreeMap::new();
    for (first, &one) in wedges.iter().enumerate() {
        for &other in &wedges[first..] {
            let form = sum(in_classes(figure, one.1), in_classes(figure, other.1));
            // The supplements of a spread say the same again.
            if form.0 <= form.1 {
                by_sum.entry(form).or_default().push([one, other]);
            }
        }
    }
    let mut spreads = Vec::new();
    for pairs in by_sum.values() {
        for (&[a, b], &[c, d]) in pairs.iter().flat_map(|outer| pairs.iter().map(move |inner| (outer, inner))) {
            if [a, b] != [c, d] && spreads.len() < MOST_SPREADS {
                spreads.extend([Spread([a, b, c, d]), Spread([b, a, c, d])]);
            }
        }
    }
    spreads
}

/// `(to, from, offset)` for the same angle, between the first lines of two classes.
fn in_classes(figure: &Figure, Wedge { to, from, offset }: Wedge) -> (usize, usize, i32) {
    let from_first = |line: usize| figure.bounds.highest(line, figure.classes[line]);
    (figure.classes[to], figure.classes[from], offset - from_first(to) + from_first(from))
}

fn sum(one: (usize, usize, i32), other: (usize, usize, i32)) -> Form {
    let (mut added, mut subtracted) = ([one.0, other.0], [one.1, other.1]);
    for (first, second) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        if added[first] == subtracted[second] {
            (added[first], subtracted[second]) = (usize::MAX, usize::MAX);
        }
    }
    added.sort_unstable();
    subtracted.sort_unstable();
    (added, subtracted, one.2 + other.2)
}
