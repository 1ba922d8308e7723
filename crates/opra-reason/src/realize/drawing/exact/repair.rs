//! Turns a numeric fit into exact coordinates, and checks them with the exact classifier.
//!
//! Rays tie headings and lines into bundles that can only turn as one. Once a bundle has a
//! direction, its lines are linear equations in the positions. A bundle takes the direction that
//! earlier equations force on one of its lines, or else the fit's, rounded. A bundle with a single
//! line needs no equation: its headings follow the positions. Where that fails in every order,
//! simple directions are guessed for all bundles.

mod bundles;
mod equations;
mod simple;

use super::residuals;
use crate::limits::Clock;
use crate::realize::drawing::fit::Fit;
use crate::realize::sketch::Sketch;
use crate::realize::verdict::Solution;
use bundles::{Bundle, bundles};
use equations::Equations;
use opra_geom::{Angle, BigInt, Cyclotomic, ExactPoint, classify};
use opra_relation::{Granularity, Network};
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeSet;
use std::f64::consts::PI;

/// Decimal digits to round to, fewest first, for the shortest numbers that work.
const DIGITS: [u32; 5] = [2, 3, 5, 8, 11];
/// Orders of the bundles to try.
const ORDERS: usize = 6;
/// Guesses at simple directions, where no order works.
const GUESSES: usize = 12;
/// Equations are solved only in fields of at most this degree, and with numbers of this many bits.
const HIGHEST_DEGREE: u64 = 24;
const MOST_BITS: u64 = 20_000;
/// The equations are dense, in this many coordinates at most.
const MOST_TIED: usize = 1_000;

pub(crate) fn certify(
    network: &Network,
    sketch: &Sketch,
    fit: &Fit,
    random: &mut ChaCha8Rng,
    clock: &Clock,
) -> Option<Solution> {
    let bundles = bundles(&fit.settled);
    let mut order: Vec<usize> = (0..bundles.len()).filter(|&bundle| bundles[bundle].lines.len() > 1).collect();
    order.sort_by_key(|&bundle| std::cmp::Reverse(bundles[bundle].lines.len()));
    let ends = order.iter().flat_map(|&bundle| &bundles[bundle].lines).flat_map(|&(ends, _)| ends);
    let tied: BTreeSet<usize> = ends.flat_map(|x| [x, x + 1]).collect();
    if tied.len() > MOST_TIED {
        return None;
    }
    let repair = Repair { network, sketch, fit, bundles: &bundles, tied: &Vec::from_iter(tied), pinned: &[], clock };
    for _ in 0..if order.len() > 1 { ORDERS } else { 1 } {
        if let Some(solution) = repair.with_fewest_digits(&order) {
            return Some(solution);
        }
        order.shuffle(random);
    }
    (0..if order.len() > 1 { GUESSES } else { 0 }).find_map(|_| {
        order.shuffle(random);
        let (pinned, fit) = simple::directions(fit, &bundles, &order, random, clock)?;
        Repair { fit: &fit, pinned: &pinned, ..repair }.with_fewest_digits(&order)
    })
}

/// A vector `rays` rays from the x axis. It is rational at multiples of 45°.
fn ray(m: Granularity, rays: i32) -> Cyclotomic {
    let radians = f64::from(rays) * PI / f64::from(m.get());
    if 4 * rays % m.get() as i32 == 0 {
        Cyclotomic::gaussian(radians.cos().round() as i32, radians.sin().round() as i32)
    } else {
        Cyclotomic::unit(Angle::new(rays.into(), m.get()))
    }
}

fn rounded(value: f64, digits: u32) -> BigInt {
    BigInt::from((value * 10.0_f64.powi(digits as i32)).round() as i128)
}

fn shortest(mut vector: Cyclotomic) -> Cyclotomic {
    Cyclotomic::cancel_common_factor(std::slice::from_mut(&mut vector));
    vector
}

fn vector(values: &[Cyclotomic], [from, to]: [usize; 2]) -> Cyclotomic {
    &(&values[to] - &values[from]) + &(&(&values[to + 1] - &values[from + 1]) * &Cyclotomic::gaussian(0, 1))
}

struct Repair<'a> {
    network: &'a Network,
    sketch: &'a Sketch,
    fit: &'a Fit,
    bundles: &'a [Bundle],
    /// The places of the coordinates that equations tie, in rising order. All others are just rounded.
    tied: &'a [usize],
    /// A direction for each bundle in turn, if they have been guessed.
    pinned: &'a [[i64; 2]],
    clock: &'a Clock,
}

impl Repair<'_> {
    fn with_fewest_digits(&self, order: &[usize]) -> Option<Solution> {
        // An order that fails with many digits fails with few.
        let (&most, fewer) = DIGITS.split_last()?;
        let precise = self.solve(order, most).or_else(|| self.solve(order, DIGITS[2]))?;
        fewer.iter().find_map(|&digits| self.solve(order, digits)).or(Some(precise))
    }

    fn solve(&self, order: &[usize], digits: u32) -> Option<Solution> {
        let m = self.sketch.m;
        let mut equations = Equations::new(self.tied.len());
        let mut waiting: Vec<&Bundle> = order.iter().map(|&bundle| &self.bundles[bundle]).collect();
        while !waiting.is_empty() {
            let (place, direction) = match self.pinned.get(order.len() - waiting.len()) {
                Some(&[x, y]) => (0, Cyclotomic::gaussian(x, y)),
                None => {
                    self.forced(&equations, &waiting).unwrap_or_else(|| (0, self.rounded_direction(waiting[0], digits)))
                }
            };
            for &(ends, rays) in &waiting.remove(place).lines {
                let [from, to] = ends.map(|end| self.unknown(end));
                let along = &direction * &ray(m, rays);
                if along.degree() > HIGHEST_DEGREE || equations.bits() > MOST_BITS || self.clock.is_up() {
                    return None;
                }
                let (x, y) =
                    (&along + &along.conjugate(), &(&along - &along.conjugate()) * &Cyclotomic::gaussian(0, -1));
                equations.add([(to, y.clone()), (from, -&y), (to + 1, -&x), (from + 1, x)]);
            }
        }
        let fitted = |place: usize| rounded(self.fit.values[place], digits);
        let free: Vec<(usize, BigInt)> =
            equations.free().into_iter().map(|unknown| (unknown, fitted(self.tied[unknown]))).collect();
        let denominator = equations.denominator();
        let mut values: Vec<Cyclotomic> =
            (0..2 * self.sketch.sites).map(|place| Cyclotomic::integer(fitted(place) * &denominator)).collect();
        self.tied.iter().zip(equations.solution(&free, &denominator)).for_each(|(&place, value)| values[place] = value);
        Cyclotomic::cancel_common_factor(&mut values);
        self.checked(&values, digits)
    }

    /// The unknown of the equations that stands for a tied coordinate.
    fn unknown(&self, place: usize) -> usize {
        self.tied.partition_point(|&other| other < place)
    }

    /// The fit's direction for a bundle.
    fn rounded_direction(&self, bundle: &Bundle, digits: u32) -> Cyclotomic {
        let radians = bundle.direction(self.sketch, &self.fit.values);
        shortest(Cyclotomic::gaussian(rounded(radians.cos(), digits), rounded(radians.sin(), digits)))
    }

    /// A bundle with a line that has one direction in every solution, and the bundle's direction then.
    fn forced(&self, equations: &Equations, bundles: &[&Bundle]) -> Option<(usize, Cyclotomic)> {
        let denominator = equations.denominator();
        let basis: Vec<Vec<Cyclotomic>> = equations
            .free()
            .into_iter()
            .map(|unknown| equations.solution(&[(unknown, 1.into())], &denominator))
            .collect();
        let mut lines =
            bundles.iter().enumerate().flat_map(|(place, bundle)| bundle.lines.iter().map(move |line| (place, line)));
        lines.find_map(|(place, &(ends, rays))| {
            let ends = ends.map(|end| self.unknown(end));
            let mut vectors = basis.iter().map(|values| vector(values, ends)).filter(|vector| !vector.is_zero());
            let first = vectors.next()?;
            let parallel = vectors.all(|other| (&other * &first.conjugate()).imaginary_sign().is_eq());
            parallel.then(|| (place, shortest((&first * &ray(self.sketch.m, -rays)).reduced())))
        })
    }

    /// Gives the positions their headings, and returns them if they satisfy every constraint exactly
    /// and have kept half of the fit's room.
    fn checked(&self, values: &[Cyclotomic], digits: u32) -> Option<Solution> {
        let (m, sketch) = (self.sketch.m, self.sketch);
        let mut points: Vec<Option<ExactPoint>> = vec![None; sketch.site_of.len()];
        for bundle in self.bundles {
            let direction = bundle
                .lines
                .first()
                .map_or_else(|| self.rounded_direction(bundle, digits), |&(ends, _)| vector(values, ends));
            for &(node, rays) in &bundle.headings {
                let x = sketch.position(node);
                let position = &values[x] + &(&values[x + 1] * &Cyclotomic::gaussian(0, 1));
                points[node] = ExactPoint::along(position, shortest(&direction * &ray(m, rays))).ok();
            }
        }
        let points: Vec<ExactPoint> = points.into_iter().collect::<Option<_>>()?;

        // A power of ten that brings the largest coordinate between 10 and 100.
        let scale = BigInt::from(1) << values.iter().map(Cyclotomic::bits).max().unwrap_or(0);
        let mut floats: Vec<f64> = values.iter().map(|value| value.to_f64_over(&scale).0).collect();
        let largest = floats.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
        let decimals = (largest.log10() + (scale.bits() - 1) as f64 * 2.0_f64.log10() - 1.0).max(0.0) as u32;
        let fitted = self.fit.values[..values.len()].iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
        floats.iter_mut().filter(|_| largest > 0.0).for_each(|value| *value *= fitted / largest);
        floats.extend(points.iter().map(|point| point.heading().direction().unwrap_or(0.0)));

        let quality = residuals::quality(&self.fit.settled, &floats);
        let roomy = quality.margin >= self.fit.quality.margin / 2.0 && quality.gap >= self.fit.quality.gap / 2.0;
        let holds = |constraint: &opra_relation::Constraint| {
            constraint.relations.contains(classify(m, &points[constraint.from], &points[constraint.to]))
        };
        (roomy && self.network.constraints().iter().all(holds)).then_some(Solution {
            points,
            decimals,
            margin: quality.margin,
        })
    }
}
