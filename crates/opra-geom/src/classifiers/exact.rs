//! O-points with exact coordinates, and the classifier that reads their relation.

use super::locate::locate;
use crate::{Angle, Cyclotomic, Error, float};
use opra_relation::{BaseRelation, Granularity, Sector, Triple};
use std::fmt;

/// An o-point: a position, and a vector that gives its heading.
#[derive(Clone, Debug)]
pub struct ExactPoint {
    position: Cyclotomic,
    heading: Cyclotomic,
}

impl ExactPoint {
    /// The o-point at `position` that looks in the direction `heading`.
    pub fn new(position: Cyclotomic, heading: Angle) -> Self {
        Self { position, heading: Cyclotomic::unit(heading) }
    }

    /// The o-point at `position` that looks along the vector `heading`.
    pub fn along(position: Cyclotomic, heading: Cyclotomic) -> Result<Self, Error> {
        if heading.direction().is_none() { Err(Error::ZeroHeading) } else { Ok(Self { position, heading }) }
    }

    /// The position.
    pub fn position(&self) -> &Cyclotomic {
        &self.position
    }

    /// The heading, as a vector other than zero.
    pub fn heading(&self) -> &Cyclotomic {
        &self.heading
    }

    /// The nearest floats, with the heading in `[0, 2π)`.
    pub fn to_float(&self) -> float::Point {
        let (x, y) = self.position.to_f64();
        let heading = match self.heading.exact_direction() {
            Some(angle) => angle.radians(),
            None => self.heading.direction().unwrap_or(0.0).rem_euclid(std::f64::consts::TAU),
        };
        float::Point::new(x, y, heading)
    }

    /// A formula for the heading in radians, such as `pi/6` or `atan2(1, 3)`.
    pub fn heading_formula(&self) -> String {
        if let Some(angle) = self.heading.exact_direction() {
            return angle.to_string();
        }
        let (x, y) = self.heading.formulas();
        format!("atan2({y}, {x})")
    }
}

impl fmt::Display for ExactPoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (x, y) = self.position.formulas();
        write!(f, "({x}, {y}) heading {}", self.heading_formula())
    }
}

/// The sector of a vector's direction, counted from the x axis, or `None` for the zero vector.
pub fn sector_of(m: Granularity, vector: &Cyclotomic) -> Option<Sector> {
    let side_of_ray = |ray: i32| {
        let turned_back = vector * &Cyclotomic::unit(Angle::new((-ray).into(), m.get()));
        turned_back.imaginary_sign()
    };
    Some(locate(m, vector.direction()?, side_of_ray))
}

/// The relation from `a` to `b`, read from coordinates and headings with no epsilon.
pub fn classify(m: Granularity, a: &ExactPoint, b: &ExactPoint) -> BaseRelation {
    // Multiplying by the conjugate of a heading subtracts its direction.
    let seen_by = |viewer: &ExactPoint, vector: &Cyclotomic| sector_of(m, &(vector * &viewer.heading.conjugate()));
    let line = &b.position - &a.position;
    match seen_by(a, &line).zip(seen_by(b, &-&line)) {
        Some((i, j)) => m.apart(i.get(), j.get()),
        None => m.same(seen_by(a, &b.heading).expect("headings are not zero").get()),
    }
}

/// The relations A–B, B–C and A–C.
pub fn classify_triple(m: Granularity, [a, b, c]: &[ExactPoint; 3]) -> Triple {
    Triple::new(classify(m, a, b), classify(m, b, c), classify(m, a, c)).expect("one granularity")
}
