//! A figure, and its text, JSON and CSV. Each end of an object is written as the position of an o-point is.

use super::listing::{Csv, json_point, json_scene};
use super::placed::{self, Placed};
use crate::text::decimal::parse_decimal;
use opra_calculi::{Kind, Object, Vector};
use opra_geom::{Cyclotomic, ExactPoint};
use serde_json::{Map, Value};

/// Coordinates of up to this many bits are shown whole, and longer ones as decimals.
const WHOLE_BITS: u64 = 10;
/// The decimal digits in 100,000 bits.
const DIGITS_IN_100_000_BITS: u64 = 30_103;
/// Text for people has six decimal places.
const ROUNDING: f64 = 1e6;

/// Named objects of one kind.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Figure {
    /// The title.
    pub name: String,
    /// What the objects are.
    pub kind: Kind,
    /// Their names, all different.
    pub ids: Vec<String>,
    /// The objects, in the order of `ids`. Their scale means nothing.
    pub objects: Vec<Object>,
}

/// An object at a handy scale.
pub(crate) struct Shown<'a> {
    pub(crate) id: &'a str,
    /// Its position, and for a dipole also its end. An o-point with a zero heading has none.
    ends: Vec<Placed>,
}

impl Shown<'_> {
    pub(crate) fn positions(&self) -> Vec<[f64; 2]> {
        self.ends.iter().map(|end| end.float.position.into()).collect()
    }

    /// The exact x and y of each end.
    fn formulas(&self) -> Vec<String> {
        self.ends.iter().filter_map(Placed::formulas).flat_map(|[x, y, _]| [x, y]).collect()
    }
}

impl Figure {
    /// A figure of these objects.
    pub fn new(name: &str, kind: Kind, ids: Vec<String>, objects: Vec<Object>) -> Self {
        Self { name: name.to_owned(), kind, ids, objects }
    }

    /// Each object in a line, rounded for people.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for object in self.shown() {
            if let (Kind::Oriented, [point]) = (self.kind, &object.ends[..]) {
                lines.push(point.to_string());
            } else {
                let ends: Vec<String> = object.positions().into_iter().map(rounded).collect();
                lines.push(format!("{} = {}", object.id, ends.join(" to ")));
            }
        }
        lines
    }

    /// Each object in floats: x and y; a dipole's x1, y1, x2 and y2; or x, y and the heading in radians.
    pub fn coordinates(&self) -> Vec<Vec<f64>> {
        let of_object = |object: &Shown<'_>| match (self.kind, &object.ends[..]) {
            (Kind::Oriented, [point]) => point.coordinates().to_vec(),
            _ => object.positions().concat(),
        };
        self.shown().iter().map(of_object).collect()
    }

    /// The JSON field `points`: floats, with the `exact` values beside them.
    pub fn to_json(&self) -> Map<String, Value> {
        if self.kind == Kind::Oriented {
            return placed::points_to_json(&self.o_points());
        }
        let mut points = Vec::new();
        for object in self.shown() {
            let floats: Vec<_> = self.columns().iter().copied().zip(object.positions().concat()).collect();
            let exact = self.columns().iter().copied().zip(object.formulas()).collect();
            points.push(json_point(object.id, &floats, Some(exact)));
        }
        json_scene(None, points)
    }

    /// The figure as CSV, exactly, or `None` if a number is irrational or too long to read back.
    pub fn to_csv(&self) -> Option<Vec<u8>> {
        if self.kind == Kind::Oriented {
            return placed::to_csv(&self.o_points());
        }
        let mut csv = Csv::new(self.columns());
        for object in self.shown() {
            let numbers = object.formulas();
            if numbers.iter().any(|number| parse_decimal(number).is_err()) {
                return None;
            }
            csv.push(object.id, &numbers);
        }
        Some(csv.finish())
    }

    /// The names of a point's or a dipole's coordinates.
    fn columns(&self) -> &'static [&'static str] {
        if self.kind == Kind::Dipole { &["x1", "y1", "x2", "y2"] } else { &["x", "y"] }
    }

    /// The objects of a figure of o-points.
    pub(crate) fn o_points(&self) -> Vec<Placed> {
        self.shown().into_iter().flat_map(|object| object.ends).collect()
    }

    pub(crate) fn shown(&self) -> Vec<Shown<'_>> {
        let decimals = self.decimals();
        let mut shown = Vec::new();
        for (id, object) in self.ids.iter().zip(&self.objects) {
            // Only an o-point's heading is ever shown, so any will do for the others.
            let heading = if self.kind == Kind::Oriented { object.heading.exact() } else { Cyclotomic::integer(1) };
            let mut positions: Vec<Vector> = vec![object.position.clone()];
            if self.kind == Kind::Dipole {
                positions.push(object.end());
            }
            let mut ends = Vec::new();
            for position in positions {
                if let Ok(point) = ExactPoint::along(position.exact(), heading.clone()) {
                    ends.push(Placed::exact(id, &point, decimals));
                }
            }
            shown.push(Shown { id, ends });
        }
        shown
    }

    /// The power of ten to divide by, so that long coordinates come out near 1.
    fn decimals(&self) -> u32 {
        let bits = self.objects.iter().map(|object| object.position.exact().bits()).max().unwrap_or(0);
        if bits <= WHOLE_BITS { 0 } else { (bits * DIGITS_IN_100_000_BITS / 100_000) as u32 }
    }
}

fn rounded(position: [f64; 2]) -> String {
    // Adding zero turns −0 into 0.
    let [x, y] = position.map(|value| (value * ROUNDING).round() / ROUNDING + 0.0);
    format!("({x}, {y})")
}
