//! What calculi relate: points, dipoles and o-points, with exact coordinates.

use opra_geom::{BigInt, Cyclotomic, sector_of};
use opra_relation::Granularity;
use std::cmp::Ordering::{Equal, Greater, Less};
use std::ops::{Add, Sub};

/// The objects of a calculus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A position.
    Point,
    /// A segment from a start to another position, its end.
    Dipole,
    /// A position with a heading. Relations may depend only on the sectors between two headings and
    /// the line that joins them. Tables then come from a complete enumeration.
    Oriented,
}

/// An exact vector of the plane.
#[derive(Clone, Debug)]
pub struct Vector(Coordinates);

#[derive(Clone, Debug)]
enum Coordinates {
    /// Deriving a table classifies millions of these.
    Small([i32; 2]),
    Any(Cyclotomic),
}

use Coordinates::{Any, Small};

impl Vector {
    /// The vector of no length.
    pub const ZERO: Self = Self::new(0, 0);

    /// The vector (x, y).
    pub const fn new(x: i32, y: i32) -> Self {
        Self(Small([x, y]))
    }

    /// The vector (x, y), of any size.
    pub fn of_integers(x: BigInt, y: BigInt) -> Self {
        match (i32::try_from(&x), i32::try_from(&y)) {
            (Ok(x), Ok(y)) => Self::new(x, y),
            _ => Cyclotomic::gaussian(x, y).into(),
        }
    }

    /// The vector as a complex number.
    pub fn exact(&self) -> Cyclotomic {
        match &self.0 {
            Small([x, y]) => Cyclotomic::gaussian(*x, *y),
            Any(number) => number.clone(),
        }
    }

    /// Whether it has no length.
    pub fn is_zero(&self) -> bool {
        match &self.0 {
            Small(both) => *both == [0, 0],
            Any(number) => number.is_zero(),
        }
    }

    /// Its OPRA_m sector for one who looks along `heading`, unless either is zero or `m` is no granularity.
    pub fn sector(&self, m: u32, heading: &Self) -> Option<i32> {
        let (Small(vector), Small(heading), 1 | 2) = (&self.0, &heading.0, m) else {
            let relative = &self.exact() * &heading.exact().conjugate();
            return Some(sector_of(Granularity::new(m).ok()?, &relative)?.get());
        };
        let [x, y] = vector.map(i128::from);
        let [heading_x, heading_y] = heading.map(i128::from);
        let ahead = (x * heading_x + y * heading_y).cmp(&0);
        let left = (y * heading_x - x * heading_y).cmp(&0);
        // The sector at m = 1, and at m = 2.
        let [coarse, fine] = match (ahead, left) {
            (Equal, Equal) => return None,
            (Greater, Equal) => [0, 0],
            (Greater, Greater) => [1, 1],
            (Equal, Greater) => [1, 2],
            (Less, Greater) => [1, 3],
            (Less, Equal) => [2, 4],
            (Less, Less) => [3, 5],
            (Equal, Less) => [3, 6],
            (Greater, Less) => [3, 7],
        };
        Some(if m == 1 { coarse } else { fine })
    }

    fn combine(
        &self,
        other: &Self,
        small: fn(i32, i32) -> Option<i32>,
        any: fn(&Cyclotomic, &Cyclotomic) -> Cyclotomic,
    ) -> Self {
        if let (Small(a), Small(b)) = (&self.0, &other.0)
            && let (Some(x), Some(y)) = (small(a[0], b[0]), small(a[1], b[1]))
        {
            return Self::new(x, y);
        }
        any(&self.exact(), &other.exact()).into()
    }
}

impl From<Cyclotomic> for Vector {
    fn from(number: Cyclotomic) -> Self {
        Self(Any(number))
    }
}

impl Add for &Vector {
    type Output = Vector;

    fn add(self, other: Self) -> Vector {
        self.combine(other, i32::checked_add, |a, b| a + b)
    }
}

impl Sub for &Vector {
    type Output = Vector;

    fn sub(self, other: Self) -> Vector {
        self.combine(other, i32::checked_sub, |a, b| a - b)
    }
}

/// An object of any [`Kind`].
#[derive(Clone, Debug)]
pub struct Object {
    /// A point's or o-point's position, or a dipole's start.
    pub position: Vector,
    /// An o-point's heading, or the vector from a dipole's start to its end. Zero for a point.
    pub heading: Vector,
}

impl Object {
    /// A point.
    pub fn point(position: Vector) -> Self {
        Self { position, heading: Vector::ZERO }
    }

    /// A dipole.
    pub fn dipole(start: Vector, end: &Vector) -> Self {
        Self { heading: end - &start, position: start }
    }

    /// A dipole's end.
    pub fn end(&self) -> Vector {
        &self.position + &self.heading
    }

    /// The vector from this one's position to another's.
    pub fn to(&self, other: &Self) -> Vector {
        &other.position - &self.position
    }
}
