//! Scenes: named o-points with coordinates, as CSV, JSON and SparQ's lists.

mod csv;
mod json;
mod sparq;
mod write;

use crate::decimal::Decimal;
use crate::{Error, Format, Input};
use opra_geom::{Heading, RationalPoint};
use opra_relation::excerpt;
use std::collections::HashSet;
pub use write::{Placed, points_to_json, to_csv};

const LARGEST_MIB: u64 = 64;
/// The most o-points in a scene: its network has 50 million pairs.
const MOST_POINTS: usize = 10_000;
/// A heading in radians is taken to be rounded at its last digit, but by no more than `3.14` is.
const COARSEST_ROUNDING: f64 = 0.005;

/// What the number in a `heading` column means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// Degrees, counter-clockwise from the x axis.
    Degrees,
    /// Radians, counter-clockwise from the x axis.
    Radians,
    /// A compass bearing: degrees clockwise from the y axis.
    Compass,
}

/// Named o-points.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scene {
    /// The title.
    pub name: String,
    /// The o-points' names, all different.
    pub ids: Vec<String>,
    /// The o-points, in the order of `ids`.
    pub points: Vec<RationalPoint>,
}

/// Reads every scene of an input. Headings are in `unit`, or else in the unit that the file
/// states, or else in degrees.
pub fn read(input: Input, unit: Option<Unit>) -> Result<Vec<Scene>, Error> {
    let mut input = input.limited(LARGEST_MIB)?;
    let name = input.name().to_owned();
    let scenes = match (csv::header(&input), Format::bracketed(&input)) {
        (Some(header), _) => vec![csv::read(&mut input, &header, unit)?],
        (None, Some(Format::Sparq)) => sparq::read(input)?,
        (None, Some(_)) => json::read(input, unit)?,
        (None, None) => {
            return Err(Error::at(
                &name,
                1,
                "no scene found: expected CSV with the header id,x,y,heading or id,x,y,dx,dy, JSON, or a SparQ scene",
            ));
        }
    };
    if scenes.is_empty() || scenes.iter().any(|scene| scene.ids.is_empty()) {
        Err(Error::of(&name, "a scene has no o-points"))
    } else {
        Ok(scenes)
    }
}

/// The unit to use, given the one asked for and the one that the file states.
fn agreed_unit(asked: Option<Unit>, stated: Option<Unit>) -> Result<Unit, String> {
    match (asked, stated) {
        (Some(asked), Some(stated)) if asked != stated => {
            Err(format!("the file's headings are {stated:?}, but {asked:?} was asked for").to_lowercase())
        }
        _ => Ok(asked.or(stated).unwrap_or(Unit::Degrees)),
    }
}

fn check_count(points: usize) -> Result<(), String> {
    if points > MOST_POINTS { Err(format!("the scene is past the limit of {MOST_POINTS} o-points")) } else { Ok(()) }
}

/// A heading as it is written.
enum Written<'a> {
    Angle(&'a str, Unit),
    Vector(&'a str, &'a str),
}

/// A scene being read. It makes the checks that all formats share.
struct Draft {
    scene: Scene,
    seen: HashSet<String>,
}

impl Draft {
    fn new(name: String) -> Self {
        Self { scene: Scene { name, ids: Vec::new(), points: Vec::new() }, seen: HashSet::new() }
    }

    fn add(&mut self, id: &str, [x, y]: [&str; 2], heading: Written<'_>) -> Result<(), String> {
        if id.is_empty() {
            return Err("an o-point has no id".into());
        } else if !self.seen.insert(id.to_owned()) {
            return Err(format!("the id `{}` is repeated", excerpt(id)));
        }
        check_count(self.seen.len())?;
        let point = point([x, y], heading).map_err(|cause| format!("o-point `{}`: {cause}", excerpt(id)))?;
        self.scene.ids.push(id.to_owned());
        self.scene.points.push(point);
        Ok(())
    }
}

fn point([x, y]: [&str; 2], heading: Written<'_>) -> Result<RationalPoint, String> {
    let number = |field: &str, text: &str| match text.trim() {
        "" => Err(format!("{field} is missing")),
        text => Decimal::parse(text).map_err(|cause| format!("{field}: {cause}")),
    };
    let (x, y) = (number("x", x)?.value, number("y", y)?.value);
    let heading = match heading {
        Written::Vector(dx, dy) => Heading::Vector(number("dx", dx)?.value, number("dy", dy)?.value),
        Written::Angle(text, Unit::Radians) => {
            let Decimal { value, last_digit } = number("heading", text)?;
            Heading::Radians { value, rounding: (last_digit / 2.0).min(COARSEST_ROUNDING) }
        }
        Written::Angle(text, Unit::Degrees) => Heading::Degrees(number("heading", text.trim_end_matches('°'))?.value),
        Written::Angle(text, Unit::Compass) => Heading::Compass(number("heading", text.trim_end_matches('°'))?.value),
    };
    RationalPoint::new(&x, &y, heading).map_err(|error| error.to_string())
}
