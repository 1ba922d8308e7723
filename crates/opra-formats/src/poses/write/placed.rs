//! Writes o-points: floats for use, with the exact values beside them.

use super::listing::{Csv, json_point, json_scene};
use crate::text::decimal::{LONGEST, write_decimal};
use opra_geom::{BigInt, ExactPoint, float};
use serde_json::{Map, Value};
use std::fmt;

/// A named o-point to write or draw.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Placed {
    /// The name.
    pub id: String,
    /// The position and heading in floats.
    pub float: float::Point,
    exact: Option<Scaled>,
}

/// An exact o-point whose position is to be divided by 10^`decimals`.
#[derive(Clone, Debug)]
struct Scaled {
    point: ExactPoint,
    decimals: u32,
}

impl Placed {
    /// An o-point known only in floats.
    pub fn approximate(id: &str, float: float::Point) -> Self {
        Self { id: id.to_owned(), float, exact: None }
    }

    /// An exact o-point, with its position divided by 10^`decimals`.
    pub fn exact(id: &str, point: &ExactPoint, decimals: u32) -> Self {
        let exact = Scaled { point: point.clone(), decimals };
        let (x, y) = exact.float_position();
        Self { id: id.to_owned(), float: float::Point::new(x, y, point.to_float().heading), exact: Some(exact) }
    }

    /// x, y and the heading in radians, as floats.
    pub fn coordinates(&self) -> [f64; 3] {
        [self.float.position.x, self.float.position.y, self.float.heading]
    }

    /// Formulas for x, y and the heading in radians, if they are known exactly.
    pub fn formulas(&self) -> Option<[String; 3]> {
        let exact = self.exact.as_ref()?;
        let [x, y] = exact.position_formulas();
        Some([x, y, exact.point.heading_formula()])
    }

    /// x, y, dx and dy, if all are rational.
    fn rationals(&self) -> Option<[String; 4]> {
        let exact = self.exact.as_ref()?;
        let [x, y] = exact.decimal_position()?;
        let (dx, dy) = exact.point.heading().to_integers()?;
        Some([x, y, dx.to_string(), dy.to_string()])
    }

    fn to_json(&self) -> Value {
        let float::Point { position, heading } = self.float;
        let floats = [("x", position.x), ("y", position.y), ("heading", heading)];
        let Some([x, y, heading]) = self.formulas() else { return json_point(&self.id, &floats, None) };
        let mut exact = vec![("x", x), ("y", y), ("heading", heading)];
        if let Some([_, _, dx, dy]) = self.rationals() {
            exact.extend([("dx", dx), ("dy", dy)]);
        }
        json_point(&self.id, &floats, Some(exact))
    }
}

impl Scaled {
    fn decimal_position(&self) -> Option<[String; 2]> {
        let (x, y) = self.point.position().to_integers()?;
        Some([x, y].map(|value| write_decimal(&value, self.decimals as usize)))
    }

    fn float_position(&self) -> (f64, f64) {
        // The nearest float to a decimal prints as that decimal, which a quotient of floats need not.
        if let Some([x, y]) = self.decimal_position()
            && let (Ok(x), Ok(y)) = (x.parse(), y.parse())
        {
            return (x, y);
        }
        self.point.position().to_f64_over(&BigInt::from(10).pow(self.decimals))
    }

    fn position_formulas(&self) -> [String; 2] {
        if let Some(decimals) = self.decimal_position() {
            return decimals;
        }
        let (x, y) = self.point.position().formulas();
        if self.decimals == 0 { [x, y] } else { [x, y].map(|formula| format!("({formula})/10^{}", self.decimals)) }
    }
}

impl fmt::Display for Placed {
    /// The floats, rounded for people.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns −0 into 0.
        let x = self.float.position.x + 0.0;
        let y = self.float.position.y + 0.0;
        write!(f, "{} = ({x:9.6}, {y:9.6}) heading {:8.4}°", self.id, self.float.heading.to_degrees())
    }
}

/// The JSON fields `heading_unit` and `points`.
pub fn points_to_json(points: &[Placed]) -> Map<String, Value> {
    json_scene(Some("radians"), points.iter().map(Placed::to_json).collect())
}

/// The scene as `id,x,y,dx,dy`, exactly, or `None` if a number is irrational or too long to read back.
pub fn to_csv(points: &[Placed]) -> Option<Vec<u8>> {
    let mut csv = Csv::new(&["x", "y", "dx", "dy"]);
    for point in points {
        let numbers = point.rationals()?;
        if numbers.iter().any(|number| number.len() > LONGEST) {
            return None;
        }
        csv.push(&point.id, &numbers);
    }
    Some(csv.finish())
}
