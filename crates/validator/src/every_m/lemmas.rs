//! What `turn` and `triangle` mean: Propositions 2 and 3 of the paper, and the first as it applies
//! at a corner.
//!
//! Each function states one lemma about its arguments, and `list` calls it with unknowns. Where a lemma says
//! that something exists, its claim is that one of a few candidates will do.

use super::code::Definition;
use super::geometry::{HALF_TURN, SECTOR, in_sector, is_number_of, is_triangle, signed};
use super::given::{Argument, Given};
use super::logic::{Formula, Term};
use super::tracer::is_sector;
use super::witnesses::{self, SHARES};

/// A line at a corner may be the reverse of another, half a turn further on. So it stays below two turns.
const LINE_TURNS: i64 = 2;

/// A signed angle lies in the sector that has its number.
pub fn angle_in_sector(angle: Term, floor: Term, sector: Term) -> Argument {
    let mut given = Given::any_granularity();
    let m = given.m;
    given.assume_within_turns(1, &[m * HALF_TURN - angle]);
    given.assume(is_number_of(m, angle, floor, sector));
    given.claim(is_sector(m, sector) & in_sector(m, angle, sector))
}

/// If angles from three sectors add up to 0, `turn` holds.
pub fn turn_complete(turn: Definition, angles: [Term; 3], sectors: [Term; 3]) -> Argument {
    let mut given = Given::any_granularity();
    given.assume_sectors(&sectors);
    given.assume_within_turns(1, &angles);
    given.assume(complete_a_turn(given.m, angles, sectors));

    let claim = given.holds(turn, sectors);
    given.claim(claim)
}

/// If `turn` holds, some angles from the sectors add up to 0.
pub fn turn_sound(turn: Definition, sectors: [Term; 3]) -> Argument {
    let mut given = Given::any_granularity();
    given.assume_sectors(&sectors);
    given.assume_holds(turn, sectors);

    let mut candidate_fits = Vec::new();
    for share in SHARES {
        let angles = sectors.map(|sector| sector * SECTOR + share);
        candidate_fits.push(complete_a_turn(given.m, angles, sectors));
    }
    given.claim(Formula::any(candidate_fits))
}

/// If `turn` holds, then for any angle `alpha` of the sector at `fixed`, the other two can complete the turn.
pub fn turn_from_any_angle(turn: Definition, sectors: [Term; 3], fixed: usize, alpha: Term) -> Argument {
    let [of_alpha, of_beta, of_gamma] = [0, 1, 2].map(|place| sectors[(fixed + place) % 3]);
    let mut given = Given::any_granularity();
    let m = given.m;
    given.assume_sectors(&sectors);
    given.assume_within_turns(1, &[alpha]);
    given.assume_holds(turn, sectors);
    given.assume(in_sector(m, alpha, of_alpha));

    // The second angle takes none, half or all of what the middles leave over, and the third the rest.
    let gap = signed(m, -alpha - (of_beta + of_gamma) * SECTOR);
    let betas = [0.into(), gap.half(), gap].map(|share| of_beta * SECTOR + share);
    let mut candidate_fits = Vec::new();
    for beta in betas {
        let gamma = -alpha - beta;
        candidate_fits.push(complete_a_turn(m, [alpha, beta, gamma], [of_alpha, of_beta, of_gamma]));
    }
    given.claim(Formula::any(candidate_fits))
}

/// `turn` treats its first two arguments apart from the third, but their order does not matter.
pub fn turn_rotates(turn: Definition, [i, j, k]: [Term; 3]) -> Argument {
    let mut given = Given::any_granularity();
    let m = given.m;
    for sector in [i, j, k] {
        given.assume(is_within_a_turn(m, sector));
    }
    let holds = given.holds(turn, [i, j, k]);
    let holds_rotated = given.holds(turn, [j, k, i]);
    given.claim(holds.implies(holds_rotated) & holds_rotated.implies(holds))
}

/// A number stands for a ray exactly if it is even.
pub fn parity_of_sector(number: Term, sector: Term) -> Argument {
    let mut given = Given::any_granularity();
    let m = given.m;
    given.assume(is_within_a_turn(m, number));
    given.assume((number % (m * 4)).equals(sector));
    given.claim(number.is_even().branch(sector.is_even(), !sector.is_even()))
}

/// It is a sector, or a sector less a turn.
fn is_within_a_turn(m: Term, number: Term) -> Formula {
    number.at_least(m * -4) & number.below(m * 4)
}

/// If a heading sees two lines in i and s, and the angle between them is in u, then `turn(u, −i, s)`.
pub fn corner_complete(turn: Definition, lines: [Term; 2], heading: Term, [i, s]: [Term; 2], u: Term) -> Argument {
    let [first_line, second_line] = lines;
    let mut given = Given::any_granularity();
    let m = given.m;
    given.assume_sectors(&[i, s, u]);
    given.assume_within_turns(LINE_TURNS, &lines);
    given.assume_within_turns(1, &[heading]);
    let angle = signed(m, first_line - second_line);
    given.assume(in_sectors(m, &[first_line - heading, second_line - heading, angle], &[i, s, u]));

    let claim = given.holds(turn, [u, -i, s]);
    given.claim(claim)
}

/// If `turn(u, −i, s)`, and the angle between two lines is in u, some heading sees them in i and s.
pub fn corner_sound(turn: Definition, lines: [Term; 2], [i, s]: [Term; 2], u: Term) -> Argument {
    let [first_line, second_line] = lines;
    let mut given = Given::any_granularity();
    let m = given.m;
    given.assume_sectors(&[i, s, u]);
    given.assume_within_turns(LINE_TURNS, &lines);
    given.assume(in_sector(m, signed(m, first_line - second_line), u));
    given.assume_holds(turn, [u, -i, s]);

    let heading = witnesses::heading(m, lines, [i, s]);
    given.claim(in_sectors(m, &[first_line - heading, second_line - heading], &[i, s]))
}

/// If a triangle has its angles in three sectors, `triangle` holds.
pub fn triangle_complete(triangle: Definition, angles: [Term; 3], sectors: [Term; 3]) -> Argument {
    let mut given = Given::any_granularity();
    let m = given.m;
    given.assume_sectors(&sectors);
    // The angles are signed: above −π and at most π.
    given.assume_within_turns(1, &angles.map(|angle| m * HALF_TURN - angle));
    given.assume(form_a_triangle(m, angles, sectors));

    let claim = given.holds(triangle, sectors);
    given.claim(claim)
}

/// If `triangle` holds, some triangle has its angles in the sectors.
pub fn triangle_sound(triangle: Definition, sectors: [Term; 3]) -> Argument {
    let mut given = Given::any_granularity();
    let m = given.m;
    given.assume_sectors(&sectors);
    given.assume_holds(triangle, sectors);

    let candidates = SHARES.map(|share| witnesses::triangle(m, sectors, share).angles(m));
    let mut candidate_fits = Vec::new();
    for angles in candidates {
        candidate_fits.push(form_a_triangle(m, angles, sectors));
    }
    given.claim(Formula::any(candidate_fits))
}

/// Each angle lies in its sector.
fn in_sectors(m: Term, angles: &[Term], sectors: &[Term]) -> Formula {
    Formula::all(angles.iter().zip(sectors).map(|(&angle, &sector)| in_sector(m, angle, sector)))
}

/// The angles lie in their sectors, and add up to whole turns.
fn complete_a_turn(m: Term, angles: [Term; 3], sectors: [Term; 3]) -> Formula {
    let [alpha, beta, gamma] = angles;
    in_sectors(m, &angles, &sectors) & signed(m, alpha + beta + gamma).equals(0)
}

/// The angles lie in their sectors, and are those of a triangle.
fn form_a_triangle(m: Term, angles: [Term; 3], sectors: [Term; 3]) -> Formula {
    in_sectors(m, &angles, &sectors) & is_triangle(m, angles)
}
