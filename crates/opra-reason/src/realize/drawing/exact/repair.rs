//! Exact o-points for one order of the bundles.
//!
//! A bundle takes the direction that earlier equations force on one of its lines, or else the fit's,
//! rounded. The coordinates that the equations leave free are the fit's too. Points and vectors are
//! complex numbers here, so a product turns one by another.

use super::bundles::{Bundle, Heading};
use super::equations::{Equations, most_bits};
use crate::limits::Clock;
use crate::realize::drawing::angles::Quality;
use crate::realize::drawing::fit::Fit;
use crate::realize::numeric::vector::largest_size;
use crate::realize::verdict::Solution;
use opra_geom::{Angle, BigInt, Cyclotomic, ExactPoint, classify};
use opra_relation::{Granularity, Network};
use std::f64::consts::PI;

/// Decimal digits to round to. The shortest numbers that work are taken.
const MOST_DIGITS: u32 = 11;
const SOME_DIGITS: u32 = 5;
const FEWER_DIGITS: [u32; 4] = [2, 3, SOME_DIGITS, 8];
/// Equations are solved only in fields of at most this degree, and with numbers of this many bits.
const HIGHEST_DEGREE: u64 = 24;
const MOST_BITS: u64 = 20_000;

pub(super) struct Repair<'a> {
    pub(super) network: &'a Network,
    pub(super) fit: &'a Fit,
    pub(super) bundles: &'a [Bundle],
    /// The places of the coordinates that equations tie, in rising order. They are the unknowns.
    /// All others are just rounded.
    pub(super) tied: &'a [usize],
    /// A direction for each bundle of the order, if they have been guessed.
    pub(super) guessed: &'a [[i64; 2]],
    pub(super) clock: &'a Clock,
}

impl Repair<'_> {
    pub(super) fn with_fewest_digits(&self, order: &[&Bundle]) -> Option<Solution> {
        // An order that fails with many digits fails with few, unless its numbers just grew too long.
        let precise = self.solve(order, MOST_DIGITS).or_else(|| self.solve(order, SOME_DIGITS))?;
        let shorter = FEWER_DIGITS.iter().find_map(|&digits| self.solve(order, digits));
        Some(shorter.unwrap_or(precise))
    }

    fn solve(&self, order: &[&Bundle], digits: u32) -> Option<Solution> {
        let equations = self.equations(order, digits)?;
        let coordinates = self.coordinates(&equations, digits);
        let points = self.points(&coordinates, digits)?;
        self.checked(points, &coordinates)
    }

    fn m(&self) -> Granularity {
        self.fit.settled.m
    }

    /// Gives each bundle a direction, and holds its lines to that. A bundle whose direction is forced
    /// jumps the queue. It is `None` if the numbers get too large, or the time runs out.
    fn equations(&self, order: &[&Bundle], digits: u32) -> Option<Equations> {
        let mut equations = Equations::new(self.tied.len());
        let mut waiting = order.to_vec();
        for turn in 0..order.len() {
            let (place, direction) = if let Some(&[x, y]) = self.guessed.get(turn) {
                (0, Cyclotomic::gaussian(x, y))
            } else if let Some(forced) = self.forced(&equations, &waiting) {
                forced
            } else {
                (0, self.rounded_direction(waiting[0], digits))
            };
            for line in &waiting.remove(place).lines {
                let along = &direction * &ray(self.m(), line.rays);
                if along.degree() > HIGHEST_DEGREE || equations.bits() > MOST_BITS || self.clock.is_up() {
                    return None;
                }
                add_parallel(&mut equations, self.unknown(line.from), self.unknown(line.to), &along);
            }
        }
        Some(equations)
    }

    /// The unknown of the equations that stands for a tied coordinate.
    fn unknown(&self, place: usize) -> usize {
        self.tied.partition_point(|&other| other < place)
    }

    /// The place of a bundle with a line that has one direction in every solution, and the bundle's direction then.
    fn forced(&self, equations: &Equations, bundles: &[&Bundle]) -> Option<(usize, Cyclotomic)> {
        let denominator = equations.denominator();
        let mut basis = Vec::new();
        for unknown in equations.free() {
            basis.push(equations.solution(&[(unknown, 1.into())], &denominator));
        }
        for (place, bundle) in bundles.iter().enumerate() {
            for line in &bundle.lines {
                if let Some(along) = common_direction(&basis, self.unknown(line.from), self.unknown(line.to)) {
                    return Some((place, shortest((&along * &ray(self.m(), -line.rays)).reduced())));
                }
            }
        }
        None
    }

    /// The fit's direction for a bundle.
    fn rounded_direction(&self, bundle: &Bundle, digits: u32) -> Cyclotomic {
        let radians = bundle.direction(&self.fit.settled, &self.fit.values);
        shortest(Cyclotomic::gaussian(rounded(radians.cos(), digits), rounded(radians.sin(), digits)))
    }

    /// The x and y of each site, at a scale that makes them cyclotomic integers.
    fn coordinates(&self, equations: &Equations, digits: u32) -> Vec<Cyclotomic> {
        let fitted = |place: usize| rounded(self.fit.values[place], digits);
        let denominator = equations.denominator();
        let mut coordinates = Vec::new();
        for place in 0..self.fit.settled.coordinates() {
            coordinates.push(Cyclotomic::integer(fitted(place) * &denominator));
        }
        let mut free = Vec::new();
        for unknown in equations.free() {
            free.push((unknown, fitted(self.tied[unknown])));
        }
        for (&place, value) in self.tied.iter().zip(equations.solution(&free, &denominator)) {
            coordinates[place] = value;
        }
        Cyclotomic::cancel_common_factor(&mut coordinates);
        coordinates
    }

    /// Gives the positions their headings. It is `None` if a line that one follows has shrunk to a dot.
    fn points(&self, coordinates: &[Cyclotomic], digits: u32) -> Option<Vec<ExactPoint>> {
        let sketch = &self.fit.settled;
        let mut points: Vec<Option<ExactPoint>> = vec![None; sketch.nodes()];
        for bundle in self.bundles {
            let direction = match bundle.lines.first() {
                Some(line) => vector(coordinates, line.from, line.to),
                None => self.rounded_direction(bundle, digits),
            };
            for &Heading { node, rays } in &bundle.headings {
                let x = sketch.position(node);
                let position = complex(&coordinates[x], &coordinates[x + 1]);
                points[node] = ExactPoint::along(position, shortest(&direction * &ray(self.m(), rays))).ok();
            }
        }
        points.into_iter().collect()
    }

    /// The solution, if the o-points have kept half of the fit's room and satisfy every constraint exactly.
    fn checked(&self, points: Vec<ExactPoint>, coordinates: &[Cyclotomic]) -> Option<Solution> {
        // The coordinates themselves may be too large for floats.
        let bits = most_bits(coordinates);
        let scale = BigInt::from(1) << bits;
        let mut values: Vec<f64> = coordinates.iter().map(|value| value.to_f64_over(&scale).0).collect();
        let largest = largest_size(&values);
        // A power of ten that brings the largest coordinate between 10 and 100.
        let decimals = (largest.log10() + bits as f64 * 2.0_f64.log10() - 1.0).max(0.0) as u32;

        // Gaps compare only at the fit's own scale.
        if largest > 0.0 {
            let factor = largest_size(&self.fit.values[..coordinates.len()]) / largest;
            for value in &mut values {
                *value *= factor;
            }
        }
        for point in &points {
            values.push(point.heading().direction().unwrap_or(0.0));
        }
        let Quality { margin, gap, .. } = Quality::of(&self.fit.settled, &values);
        let has_room = margin >= self.fit.quality.margin / 2.0 && gap >= self.fit.quality.gap / 2.0;
        (has_room && satisfies(self.network, &points)).then_some(Solution { points, decimals, margin })
    }
}

/// The check on which every `Realizable` rests.
fn satisfies(network: &Network, points: &[ExactPoint]) -> bool {
    network.constraints().iter().all(|constraint| {
        constraint.relations.contains(classify(network.m(), &points[constraint.from], &points[constraint.to]))
    })
}

/// Requires the line between two sites, each given by the unknown for its x, to be parallel to a
/// vector. That is, their cross product is 0.
fn add_parallel(equations: &mut Equations, from: usize, to: usize, along: &Cyclotomic) {
    // Twice the real part, and twice the imaginary one.
    let x = along + &along.conjugate();
    let y = &(along - &along.conjugate()) * &Cyclotomic::gaussian(0, -1);
    equations.add(&[(from, -&y), (to, y), (to + 1, -&x), (from + 1, x)]);
}

/// A vector to which the line between two sites is parallel in every solution of a basis.
fn common_direction(basis: &[Vec<Cyclotomic>], from: usize, to: usize) -> Option<Cyclotomic> {
    let mut vectors = basis.iter().map(|solution| vector(solution, from, to)).filter(|vector| !vector.is_zero());
    let first = vectors.next()?;
    let are_parallel = vectors.all(|other| (&other * &first.conjugate()).imaginary_sign().is_eq());
    are_parallel.then_some(first)
}

/// A vector `rays` rays from the x axis. It is rational at multiples of 45°.
fn ray(m: Granularity, rays: i32) -> Cyclotomic {
    let is_multiple_of_45 = 4 * rays % m.get() as i32 == 0;
    if is_multiple_of_45 {
        let radians = f64::from(rays) * PI / f64::from(m.get());
        Cyclotomic::gaussian(radians.cos().round() as i32, radians.sin().round() as i32)
    } else {
        Cyclotomic::unit(Angle::new(rays.into(), m.get()))
    }
}

/// The value times 10 to the power `digits`, as a whole number.
fn rounded(value: f64, digits: u32) -> BigInt {
    BigInt::from((value * 10.0_f64.powi(digits as i32)).round() as i128)
}

/// The same direction, without a common factor.
fn shortest(mut vector: Cyclotomic) -> Cyclotomic {
    Cyclotomic::cancel_common_factor(std::slice::from_mut(&mut vector));
    vector
}

/// x + iy.
fn complex(x: &Cyclotomic, y: &Cyclotomic) -> Cyclotomic {
    x + &(y * &Cyclotomic::gaussian(0, 1))
}

/// From one site to another, each by the place of its x.
fn vector(coordinates: &[Cyclotomic], from: usize, to: usize) -> Cyclotomic {
    complex(&(&coordinates[to] - &coordinates[from]), &(&coordinates[to + 1] - &coordinates[from + 1]))
}
