//! What `turn` and `triangle` mean: Propositions 2 and 3 of the paper, and the first as it applies
//! at a corner.

use super::code::Definition;
use super::geometry::{in_sector, is_triangle, signed};
use super::given::Given;
use super::logic::{Formula, Implication, Term};
use super::witnesses::{self, SHARES};

fn in_sectors<const N: usize>(m: Term, angles: [Term; N], sectors: [Term; N]) -> Formula {
    Formula::all((0..N).map(|place| in_sector(m, angles[place], sectors[place])))
}

fn complete_a_turn(m: Term, angles: [Term; 3], sectors: [Term; 3]) -> Formula {
    in_sectors(m, angles, sectors) & signed(m, angles[0] + angles[1] + angles[2]).equals(0)
}

/// If angles from three sectors add up to 0, `turn` holds.
pub fn turn_complete(turn: Definition, angles: [Term; 3], sectors: [Term; 3]) -> Implication {
    let mut given = Given::any_granularity();
    given.are_sectors(&sectors);
    given.are_within(1, &angles);
    given.assume(complete_a_turn(given.m, angles, sectors));
    let claim = given.definition(turn, sectors);
    given.claim(claim)
}

/// If `turn` holds, some angles from the sectors add up to 0.
pub fn turn_sound(turn: Definition, sectors: [Term; 3]) -> Implication {
    let mut given = Given::any_granularity();
    let m = given.m;
    given.are_sectors(&sectors);
    given.assume_definition(turn, sectors);
    given.claim(Formula::any(SHARES.map(|share| complete_a_turn(m, sectors.map(|i| i * 3 + share), sectors))))
}

/// If `turn` holds, then for any angle of the sector at `fixed`, the other two can complete the turn.
pub fn turn_from_any_angle(turn: Definition, mut sectors: [Term; 3], fixed: usize, alpha: Term) -> Implication {
    let mut given = Given::any_granularity();
    let m = given.m;
    given.are_sectors(&sectors);
    given.are_within(1, &[alpha]);
    given.assume_definition(turn, sectors);
    sectors.rotate_left(fixed);
    given.assume(in_sector(m, alpha, sectors[0]));
    // The second angle takes none, half or all of what the middles leave over.
    let gap = signed(m, -alpha - (sectors[1] + sectors[2]) * 3);
    let betas = [0.into(), gap.half(), gap].map(|share| sectors[1] * 3 + share);
    given.claim(Formula::any(betas.map(|beta| complete_a_turn(m, [alpha, beta, -alpha - beta], sectors))))
}

/// If a heading sees two lines in i and s, and the angle between them is in u, then `turn(u, −i, s)`.
pub fn corner_complete(turn: Definition, lines: [Term; 2], heading: Term, [i, s]: [Term; 2], u: Term) -> Implication {
    let mut given = Given::any_granularity();
    given.are_sectors(&[i, s, u]);
    given.are_within(2, &lines);
    given.are_within(1, &[heading]);
    let angle = signed(given.m, lines[0] - lines[1]);
    given.assume(in_sectors(given.m, [lines[0] - heading, lines[1] - heading, angle], [i, s, u]));
    let claim = given.definition(turn, [u, -i, s]);
    given.claim(claim)
}

/// If `turn(u, −i, s)`, and the angle between two lines is in u, some heading sees them in i and s.
pub fn corner_sound(turn: Definition, lines: [Term; 2], [i, s]: [Term; 2], u: Term) -> Implication {
    let mut given = Given::any_granularity();
    let m = given.m;
    given.are_sectors(&[i, s, u]);
    given.are_within(2, &lines);
    given.assume(in_sector(m, signed(m, lines[0] - lines[1]), u));
    given.assume_definition(turn, [u, -i, s]);
    let heading = witnesses::heading(m, lines, [i, s]);
    given.claim(in_sectors(m, lines.map(|line| line - heading), [i, s]))
}

/// If a triangle has its angles in three sectors, `triangle` holds.
pub fn triangle_complete(triangle: Definition, angles: [Term; 3], sectors: [Term; 3]) -> Implication {
    let mut given = Given::any_granularity();
    let m = given.m;
    given.are_sectors(&sectors);
    given.are_within(1, &angles.map(|angle| m * 6 - angle));
    given.assume(in_sectors(m, angles, sectors) & is_triangle(m, angles));
    let claim = given.definition(triangle, sectors);
    given.claim(claim)
}

/// If `triangle` holds, some triangle has its angles in the sectors.
pub fn triangle_sound(triangle: Definition, sectors: [Term; 3]) -> Implication {
    let mut given = Given::any_granularity();
    let m = given.m;
    given.are_sectors(&sectors);
    given.assume_definition(triangle, sectors);
    let candidates = SHARES.map(|share| witnesses::triangle(m, sectors, share).angles(m));
    given.claim(Formula::any(candidates.map(|angles| in_sectors(m, angles, sectors) & is_triangle(m, angles))))
}
