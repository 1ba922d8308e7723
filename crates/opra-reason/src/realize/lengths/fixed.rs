//! The fixed angles at which the ranges of a figure's wedges end, and identities between their
//! sines, such as sin 22.5° · sin 67.5° · sin 90° = sin³ 45°. A figure may meet the law of sines
//! just where its ranges end, and then no rounded bound can refute it.

use super::figure::{Figure, TICKS, Wedge, sectors};
use opra_geom::{Angle, Cyclotomic};
use std::collections::BTreeSet;

/// The triples are the cube of this.
const MOST_ANGLES: usize = 16;

pub(super) fn add_to(figure: &mut Figure) {
    let ends = figure.wedges.iter().flat_map(|&wedge| figure.ends(wedge)).map(|end| end.min(figure.half - end));
    let angles: BTreeSet<i32> =
        ends.chain([figure.half / 4, figure.half / 2]).filter(|&end| end > 0 && end % TICKS == 0).collect();
    if angles.len() > MOST_ANGLES {
        return;
    }
    let first = figure.wedges.len();
    figure.wedges.extend(angles.iter().map(|angle| Wedge { to: 0, from: 0, offset: -angle }));

    let (end, angle) = (figure.wedges.len(), |place: usize| -figure.wedges[place].offset);
    let mut triples: Vec<(f64, [usize; 3])> = Vec::new();
    for (a, b) in (first..end).flat_map(|a| (a..end).map(move |b| (a, b))) {
        let log_product = |triple: [usize; 3]| triple.iter().map(|&place| figure.log_sin(sectors(angle(place)))).sum();
        triples.extend((b..end).map(|c| (log_product([a, b, c]), [a, b, c])));
    }
    triples.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Each factor is 2i · sin.
    let unit = |ticks: i32| Cyclotomic::unit(Angle::new(ticks.into(), figure.half as u32));
    let factor = |place: usize| &unit(angle(place)) - &unit(-angle(place));
    let product = |[a, b, c]: [usize; 3]| &(&factor(a) * &factor(b)) * &factor(c);
    let near = triples.windows(2).filter(|two| two[1].0 - two[0].0 < 1e-9).map(|two| [two[0].1, two[1].1]);
    figure.identities = near.filter(|&[left, right]| product(left) == product(right)).collect();
}
