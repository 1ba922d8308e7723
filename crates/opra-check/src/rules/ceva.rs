//! The rule `ceva`: the six lines through four positions p, q, r and s cannot have these directions.
//!
//! By the law of sines in the three triangles at p, with signs, this is 0:
//!
//! F = sin(pq − qr) sin(pr − rs) sin(ps − qs) − sin(pr − qr) sin(ps − rs) sin(pq − qs).
//!
//! The rule shows that it is not 0 anywhere within the bounds:
//!
//! 1. Directions count from that of pq. On a grid of them, the bounds have to leave one open simplex.
//! 2. There, the vectors of the five other lines are sums of their vectors at the simplex's
//!    vertices, all with the same positive weights.
//! 3. F is linear in each line's vector. So up to a positive factor it is a polynomial of degree 5
//!    in the weights, and each coefficient is a sum of values of F at points of the grid.
//! 4. If some coefficients are not 0, and those have one sign, then F has that sign.

use crate::format::Node;
use crate::known::angles::{Angles, Direction};
use crate::known::ticks::{half_turn, is_open};
use opra_geom::{Angle, Cyclotomic};
use opra_relation::Granularity;
use std::cmp::Ordering;
use std::collections::BTreeMap;

/// pq, pr, ps, qr, qs and rs, in this order.
const LINES: usize = 6;
const PQ: usize = 0;

/// A corner of a cell of the grid, as a bit for each line: whether it is on the upper of its two
/// grid directions. That of pq is never set.
type Corner = usize;
const CORNERS: usize = 1 << LINES;

/// A product of five weights: for each vertex, how often its weight is a factor.
type Monomial = [u8; LINES];
/// A sum of values of F: for each corner, how often its value is a term.
type Coefficient = [u32; CORNERS];

pub(crate) fn check(m: Granularity, angles: &Angles, [p, q, r, s]: [Node; 4], width: u32) -> Result<(), String> {
    let lines = [[p, q], [p, r], [p, s], [q, r], [q, s], [r, s]].map(Direction::line);
    let mut highest = [[0; LINES]; LINES];
    for a in 0..LINES {
        for b in 0..LINES {
            highest[a][b] = angles.highest(lines[a], lines[b]).ok_or("no bounds join the six lines")?;
        }
    }
    if !ceva_fails(half_turn(m) as u32, width, highest) {
        return Err("the six lines may meet in four points".into());
    }
    Ok(())
}

/// Whether F has one sign wherever the bounds allow, as shown on a grid of `width` ticks from the
/// direction of pq. `half` is half a turn, and `highest[a][b]` the highest tick of line a minus
/// line b, for the lines pq, pr, ps, qr, qs and rs. The bounds must leave just one simplex of the grid.
pub fn ceva_fails(half: u32, width: u32, highest: [[i64; 6]; 6]) -> bool {
    // The grid's directions have to be exact angles, less than π apart.
    if width == 0 || width >= half || is_open(width.into()) {
        return false;
    }
    let Some(simplex) = Simplex::within(&highest, width.into()) else { return false };

    // Exact values are costly, so each is computed when it is first needed.
    let mut values: [Option<Cyclotomic>; CORNERS] = [const { None }; CORNERS];
    let mut has_positive = false;
    let mut has_negative = false;
    for coefficient in simplex.polynomial().values().rev() {
        let mut sum = Cyclotomic::integer(0);
        for (corner, &count) in coefficient.iter().enumerate() {
            if count > 0 {
                let value = values[corner].get_or_insert_with(|| minus_8i_f(half, simplex.directions_at(corner)));
                sum = &sum + &(&*value * &Cyclotomic::integer(count));
            }
        }
        match sum.imaginary_sign() {
            Ordering::Greater => has_positive = true,
            Ordering::Less => has_negative = true,
            Ordering::Equal => {}
        }
        if has_positive && has_negative {
            return false;
        }
    }
    has_positive || has_negative
}

/// Each line lies past a direction of the grid by a *rest* of less than the width. A simplex is
/// where those directions, and the order of the rests, are fixed.
struct Simplex {
    width: i64,
    /// By line: the direction of the grid at or below it.
    below: [i64; LINES],
    /// By line: how many lines have a smaller rest. That of pq is 0.
    ranks: [usize; LINES],
}

impl Simplex {
    /// The simplex that the bounds leave, if they leave only one.
    fn within(highest: &[[i64; LINES]; LINES], width: i64) -> Option<Self> {
        let below = highest[PQ].map(|pq_minus_line| (-pq_minus_line).div_euclid(width) * width);
        let mut ranks = [0; LINES];
        for a in 0..LINES {
            for b in 0..LINES {
                // The range of a's rest minus b's.
                let low = -highest[b][a] - below[a] + below[b];
                let high = highest[a][b] - below[a] + below[b];
                if low.signum() != high.signum() || high >= width {
                    return None;
                }
                if low > 0 {
                    ranks[a] += 1;
                }
            }
        }
        Some(Self { width, below, ranks })
    }

    /// F multiplied out: there is a term for each way to choose a vertex for each line but pq.
    fn polynomial(&self) -> BTreeMap<Monomial, Coefficient> {
        // Each rank that occurs is a vertex. At it, the lines of a higher rank are on their upper direction.
        let vertices: Vec<usize> = (0..LINES).filter(|rank| self.ranks.contains(rank)).collect();
        let mut polynomial = BTreeMap::new();
        for choice in 0..vertices.len().pow(LINES as u32 - 1) {
            // The digits of `choice` are the places of the chosen vertices.
            let mut digits = choice;
            let mut monomial: Monomial = [0; LINES];
            let mut corner: Corner = 0;
            for line in PQ + 1..LINES {
                let vertex = vertices[digits % vertices.len()];
                digits /= vertices.len();
                monomial[vertex] += 1;
                if self.ranks[line] > vertex {
                    corner |= 1 << line;
                }
            }
            polynomial.entry(monomial).or_insert([0; CORNERS])[corner] += 1;
        }
        polynomial
    }

    fn directions_at(&self, corner: Corner) -> [i64; LINES] {
        std::array::from_fn(|line| {
            let is_upper = corner & (1 << line) != 0;
            if is_upper { self.below[line] + self.width } else { self.below[line] }
        })
    }
}

/// (2i)³ · F, which unlike F itself is a sum of roots of unity.
fn minus_8i_f(half: u32, [pq, pr, ps, qr, qs, rs]: [i64; LINES]) -> Cyclotomic {
    let product = |[a, b, c]: [i64; 3]| &(&two_i_sin(a, half) * &two_i_sin(b, half)) * &two_i_sin(c, half);
    &product([pq - qr, pr - rs, ps - qs]) - &product([pr - qr, ps - rs, pq - qs])
}

fn two_i_sin(ticks: i64, half: u32) -> Cyclotomic {
    &Cyclotomic::unit(Angle::new(ticks, half)) - &Cyclotomic::unit(Angle::new(-ticks, half))
}
