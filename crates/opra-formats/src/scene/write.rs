//! Writes o-points: floats for use, with the exact values beside them.

use crate::text::decimal::{LONGEST, write_decimal};
use crate::text::sheet::{guarded, write_row};
use opra_geom::{BigInt, ExactPoint, float};
use serde_json::{Value, json};

/// A named o-point to write or draw.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Placed {
    /// The name.
    pub id: String,
    /// The position and heading in floats.
    pub float: float::Point,
    /// The exact o-point, and the power of ten that its position is divided by.
    exact: Option<(ExactPoint, u32)>,
}

impl Placed {
    /// An o-point known only in floats.
    pub fn approximate(id: &str, float: float::Point) -> Self {
        Self { id: id.to_owned(), float, exact: None }
    }

    /// An exact o-point, with its position divided by 10^`decimals`.
    pub fn exact(id: &str, point: &ExactPoint, decimals: u32) -> Self {
        let (x, y) = point.position().to_f64_over(&BigInt::from(10).pow(decimals));
        let mut placed = Self::approximate(id, float::Point::new(x, y, point.to_float().heading));
        placed.exact = Some((point.clone(), decimals));
        // The nearest float to a decimal prints as that decimal.
        if let Some([Ok(x), Ok(y)]) = placed.decimal_position().map(|position| position.map(|text| text.parse())) {
            placed.float = float::Point::new(x, y, placed.float.heading);
        }
        placed
    }

    /// Formulas for x, y and the heading in radians, if they are known exactly.
    pub fn formulas(&self) -> Option<[String; 3]> {
        let (point, decimals) = self.exact.as_ref()?;
        let [x, y] = self.decimal_position().unwrap_or_else(|| {
            let (x, y) = point.position().formulas();
            [x, y].map(|formula| if *decimals == 0 { formula } else { format!("({formula})/10^{decimals}") })
        });
        Some([x, y, point.heading_formula()])
    }

    fn decimal_position(&self) -> Option<[String; 2]> {
        let (point, decimals) = self.exact.as_ref()?;
        let (x, y) = point.position().to_integers()?;
        Some([x, y].map(|value| write_decimal(&value, *decimals as usize)))
    }

    /// x, y, dx and dy, if all are rational.
    fn decimals(&self) -> Option<[String; 4]> {
        let [x, y] = self.decimal_position()?;
        let (dx, dy) = self.exact.as_ref()?.0.heading().to_integers()?;
        Some([x, y, dx.to_string(), dy.to_string()])
    }
}

impl std::fmt::Display for Placed {
    /// The floats, rounded for people.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let float::Point { position, heading } = self.float;
        write!(
            f,
            "{} = ({:9.6}, {:9.6}) heading {:8.4}°",
            self.id,
            position.x + 0.0,
            position.y + 0.0,
            heading.to_degrees()
        )
    }
}

/// The JSON fields `heading_unit` and `points`.
pub fn points_to_json(points: &[Placed]) -> serde_json::Map<String, Value> {
    let describe = |point: &Placed| {
        let float::Point { position, heading } = point.float;
        let mut fields = json!({"id": point.id, "x": position.x, "y": position.y, "heading": heading});
        if let Some([x, y, heading]) = point.formulas() {
            fields["exact"] = json!({"x": x, "y": y, "heading": heading});
        }
        if let Some([_, _, dx, dy]) = point.decimals() {
            (fields["exact"]["dx"], fields["exact"]["dy"]) = (dx.into(), dy.into());
        }
        fields
    };
    [("heading_unit".to_owned(), "radians".into()), ("points".to_owned(), points.iter().map(describe).collect())]
        .into_iter()
        .collect()
}

/// The scene as `id,x,y,dx,dy`, exactly, or `None` if a number is irrational or too long to read back.
pub fn to_csv(points: &[Placed]) -> Option<Vec<u8>> {
    let mut text = b"id,x,y,dx,dy\n".to_vec();
    for point in points {
        let numbers = point.decimals().filter(|numbers| numbers.iter().all(|number| number.len() <= LONGEST))?;
        write_row(&mut text, [guarded(&point.id).into_owned()].into_iter().chain(numbers)).ok()?;
    }
    Some(text)
}
