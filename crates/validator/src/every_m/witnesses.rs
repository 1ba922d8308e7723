//! Candidates for what a claim says exists. They are not trusted: poor ones only make a proof fail.

use super::geometry::{Scene, signed};
use super::logic::Term;
use opra_core::generic::Relation::{self, Apart, Same};

/// Three angles of open sectors can share a gap of one sector, a step each.
pub const SHARES: [i64; 3] = [-1, 0, 1];

/// A scene that may have a triple in which positions are shared.
pub fn shared_position(m: Term, triple: [Relation<Term>; 3], share: i64) -> Option<Scene> {
    let (zero, half) = (Term::from(0), m * 6);
    let angle = |sector: Term| sector * 3 + share;
    let (places, headings, bc) = match triple {
        [Same(i), Same(k), Same(_)] => ([0, 0, 0], [zero, angle(i), angle(i) + angle(k)], zero),
        [Same(i), Apart(k, l), Apart(..)] => ([0, 0, 1], [-angle(k) - angle(i), -angle(k), half - l * 3], zero),
        [Apart(i, _), Same(k), Apart(_, t)] => ([0, 1, 1], [-i * 3, half - angle(t) - angle(k), half - angle(t)], zero),
        [Apart(i, j), Apart(..), Same(s)] => ([0, 1, 0], [-angle(i), half - j * 3, -angle(i) - angle(-s)], half),
        _ => return None,
    };
    Some(Scene { places: places.map(Term::from), headings, lines: [zero, bc, zero] })
}

/// Three positions that may have their angles in these sectors. The headings are left at 0.
pub fn triangle(m: Term, [u, v, _]: [Term; 3], share: i64) -> Scene {
    let lines = [0.into(), m * 6 + v * 3 + share, m * 12 - u * 3 - share];
    Scene { places: [0, 1, 2].map(Term::from), headings: [0.into(); 3], lines }
}

/// A heading that may see two lines in two sectors. A ray decides, and open sectors meet halfway.
pub fn heading(m: Term, lines: [Term; 2], sectors: [Term; 2]) -> Term {
    let [first, second] = [0, 1].map(|place| lines[place] - sectors[place] * 3);
    let gap = signed(m, second - first);
    first + sectors[0].is_even().choose(0, sectors[1].is_even().choose(gap, gap.half()))
}
