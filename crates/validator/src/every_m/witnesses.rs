//! Candidates for what a claim says exists. They are not trusted: poor ones only make a proof fail.

use super::geometry::{FULL_TURN, HALF_TURN, SECTOR, Scene, signed};
use super::logic::{Substitution, Term};
use super::tracer::Loop;
use opra_core::generic::Relation::{self, Apart, Same};

/// The middles of three open sectors can miss their sum by one sector, which is three steps. Each angle
/// then takes one step of that. These are the steps off the middle that are tried.
pub const SHARES: [i64; 3] = [-1, 0, 1];

/// A scene that may have a triple in which positions are shared. A–B and A–C point in direction 0.
pub fn shared_position(m: Term, triple: [Relation<Term>; 3], share: i64) -> Option<Scene> {
    let zero = Term::from(0);
    let half = m * HALF_TURN;
    let angle = |sector: Term| sector * SECTOR + share;
    let scene = |places: [i64; 3], headings, line_bc| {
        Some(Scene { places: places.map(Term::from), headings, lines: [zero, line_bc, zero] })
    };
    match triple {
        [Same(i), Same(k), Same(_)] => scene([0, 0, 0], [zero, angle(i), angle(i) + angle(k)], zero),
        [Same(i), Apart(k, l), Apart(..)] => {
            scene([0, 0, 1], [-angle(k) - angle(i), -angle(k), half - l * SECTOR], zero)
        }
        [Apart(i, _), Same(k), Apart(_, t)] => {
            scene([0, 1, 1], [-i * SECTOR, half - angle(t) - angle(k), half - angle(t)], zero)
        }
        [Apart(i, j), Apart(..), Same(s)] => {
            scene([0, 1, 0], [-angle(i), half - j * SECTOR, -angle(i) - angle(-s)], half)
        }
        _ => None,
    }
}

/// Three positions that may have their angles in these sectors. The headings are left at 0.
pub fn triangle(m: Term, [u, v, _]: [Term; 3], share: i64) -> Scene {
    let line_ab = Term::from(0);
    let line_bc = m * HALF_TURN + v * SECTOR + share;
    let line_ac = m * FULL_TURN - u * SECTOR - share;
    Scene { places: [0, 1, 2].map(Term::from), headings: [0.into(); 3], lines: [line_ab, line_bc, line_ac] }
}

/// A heading that may see two lines in two sectors. A ray decides, and open sectors meet halfway.
pub fn heading(m: Term, lines: [Term; 2], sectors: [Term; 2]) -> Term {
    // The headings that see each line in the middle of its sector.
    let first = lines[0] - sectors[0] * SECTOR;
    let second = lines[1] - sectors[1] * SECTOR;
    let gap = signed(m, second - first);
    let first_is_ray = sectors[0].is_even();
    let second_is_ray = sectors[1].is_even();
    first + first_is_ray.choose(0, second_is_ray.choose(gap, gap.half()))
}

/// For each loop around a visit, the round in which the visit's numbers may stand
/// for the sectors that they are paired with. Each counter is among those numbers, or its negative is.
pub fn rounds(m: Term, loops: &[Loop], pairs: &[(Term, Term)]) -> Vec<Term> {
    let turn = m * 4;
    let mut rounds = Vec::new();
    for Loop { counter, name, range } in loops {
        let mut outer_rounds = Substitution::new(rounds.clone());
        let start = outer_rounds.term(range.start);
        let end = outer_rounds.term(range.end);
        let mut wanted = start;
        for &(number, sector) in pairs {
            if number == *counter {
                wanted = sector;
            } else if number == -*counter {
                wanted = turn - sector;
            }
        }
        let round = wanted.below(start).choose(wanted + turn, wanted.below(end).choose(wanted, wanted - turn));
        rounds.push((name.clone(), round));
    }
    rounds.into_iter().map(|(_, round)| round).collect()
}
