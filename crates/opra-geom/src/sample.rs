//! Seeded configurations that owe nothing to the oracle's grid.
//!
//! Positions and headings are arbitrary vectors. Chance never lands on a ray, so a deliberate
//! share is built exactly on rays, a hair off them, collinear or coincident.

use crate::{Angle, Cyclotomic, ExactPoint};
use num_bigint::BigInt;
use opra_relation::Granularity;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The sizes of a hair, as powers of 1/2: one that floats resolve, and two that they do not.
const HAIRS: [u32; 3] = [20, 44, 80];

/// Two factors of almost one length.
struct Hair {
    /// Turns by a hair, to either side.
    bent: Cyclotomic,
    /// Does not turn.
    straight: Cyclotomic,
}

/// A stream of random configurations, the same on every machine.
#[derive(Clone, Debug)]
pub struct Sampler {
    m: Granularity,
    random: ChaCha8Rng,
}

impl Sampler {
    /// Different `stream`s of one `seed` are independent, so threads can share out the work.
    pub fn new(m: Granularity, seed: u64, stream: u32) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(u64::from(m.get()) << 32 | u64::from(stream));
        Self { m, random }
    }

    /// The next three o-points.
    pub fn sample(&mut self) -> [ExactPoint; 3] {
        let positions = self.positions();
        let mut headings = [(); 3].map(|()| self.vector());
        for corner in 0..3 {
            if self.random.random_ratio(1, 2) {
                // Put another o-point on a ray, or its heading if it shares the position.
                let other = (corner + self.random.random_range(1..3_u32) as usize) % 3;
                let line = &positions[other] - &positions[corner];
                let target = if line.direction().is_some() { line } else { headings[other].clone() };
                let on_ray = &target * &self.ray();
                headings[corner] = if self.random.random_ratio(1, 4) { &on_ray * &self.hair().bent } else { on_ray };
            }
        }
        let mut points = [0, 1, 2].map(|corner| {
            ExactPoint::along(positions[corner].clone(), headings[corner].clone())
                .expect("a product of vectors is not zero")
        });
        // `positions` gives each corner a fixed role, so shuffle them.
        points.rotate_left(self.random.random_range(0..3_u32) as usize);
        points.swap(0, self.random.random_range(0..2_u32) as usize);
        points
    }

    fn positions(&mut self) -> [Cyclotomic; 3] {
        let zero = Cyclotomic::integer(0);
        let side = self.vector();
        let near = self.length();
        let far = self.length();
        let mut positions = match self.random.random_range(0..20_u32) {
            // Any triangle.
            0..9 => [zero, side, self.vector()],
            // One angle is a multiple of π/m.
            9..13 => [zero, &side * &near, &(&side * &far) * &self.ray()],
            // All three are, as the corners of a regular m-gon.
            13..15 => [(); 3].map(|()| {
                let ray = self.ray();
                &(&side * &ray) * &ray
            }),
            // On one line.
            15..17 => [zero, &side * &near, &side * &-&far],
            // Two positions are equal, or all three.
            17..19 => [zero.clone(), zero, side],
            _ => [zero.clone(), zero.clone(), zero],
        };
        if self.random.random_ratio(1, 8) {
            let Hair { bent, straight } = self.hair();
            positions = [&positions[0] * &straight, &positions[1] * &straight, &positions[2] * &bent];
        }
        let origin = self.vector();
        positions.map(|position| &position + &origin)
    }

    fn length(&mut self) -> Cyclotomic {
        Cyclotomic::integer(self.random.random_range(1..1000_i32))
    }

    /// A vector other than zero, of any length up to 2²⁰.
    fn vector(&mut self) -> Cyclotomic {
        let reach = 1_i32 << self.random.random_range(12..=20_u32);
        loop {
            let x = self.random.random_range(-reach..=reach);
            let y = self.random.random_range(-reach..=reach);
            if (x, y) != (0, 0) {
                return Cyclotomic::gaussian(x, y);
            }
        }
    }

    /// The unit vector along some ray.
    fn ray(&mut self) -> Cyclotomic {
        Cyclotomic::unit(Angle::new(self.random.random_range(0..2 * self.m.get()).into(), self.m.get()))
    }

    fn hair(&mut self) -> Hair {
        let length = BigInt::from(1) << HAIRS[self.random.random_range(0..HAIRS.len() as u32) as usize];
        let side = if self.random.random_ratio(1, 2) { 1 } else { -1 };
        Hair { bent: Cyclotomic::gaussian(length.clone(), side), straight: Cyclotomic::integer(length) }
    }
}
