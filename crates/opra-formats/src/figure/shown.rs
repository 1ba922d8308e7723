//! A figure as text, JSON, CSV and a picture.

use crate::scene::{self, Placed, points_to_json};
use crate::svg::{self, COLOURS, Canvas, Frame, INK};
use crate::text::decimal::parse_decimal;
use crate::text::sheet::{guarded, write_row};
use opra_calculi::{Kind, Object, Vector};
use opra_geom::{Cyclotomic, ExactPoint};

use serde_json::{Map, Value, json};
use std::f64::consts::FRAC_PI_2;

/// Coordinates of up to this many bits are shown whole, and longer ones as decimals.
const WHOLE_BITS: u64 = 10;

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

/// The names of a point's or a dipole's coordinates.
pub(super) fn columns(kind: Kind) -> &'static [&'static str] {
    if kind == Kind::Dipole { &["x1", "y1", "x2", "y2"] } else { &["x", "y"] }
}

impl Figure {
    /// A figure of these objects.
    pub fn new(name: &str, kind: Kind, ids: Vec<String>, objects: Vec<Object>) -> Self {
        Self { name: name.to_owned(), kind, ids, objects }
    }

    /// For each object its position, and for a dipole also its end, at a handy scale.
    fn placed(&self) -> Vec<Vec<Placed>> {
        let bits = self.objects.iter().map(|object| object.position.exact().bits()).max().unwrap_or(0);
        let decimals = if bits <= WHOLE_BITS { 0 } else { (bits * 30103 / 100_000) as u32 };
        let place = |id: &str, position: &Vector, heading: Cyclotomic| {
            ExactPoint::along(position.exact(), heading).ok().map(|point| Placed::exact(id, &point, decimals))
        };
        let ends = |(id, object): (&String, &Object)| {
            let heading = if self.kind == Kind::Oriented { object.heading.exact() } else { Cyclotomic::integer(1) };
            let end = (self.kind == Kind::Dipole).then(|| place(id, &object.end(), heading.clone())).flatten();
            place(id, &object.position, heading).into_iter().chain(end).collect()
        };
        self.ids.iter().zip(&self.objects).map(ends).collect()
    }

    /// Each object in a line, rounded for people.
    pub fn lines(&self) -> Vec<String> {
        let position = |end: &Placed| {
            let [x, y] = <[f64; 2]>::from(end.float.position).map(|value| (value * 1e6).round() / 1e6 + 0.0);
            format!("({x}, {y})")
        };
        let line = |(id, ends): (&String, Vec<Placed>)| match (self.kind, &ends[..]) {
            (Kind::Oriented, [point]) => point.to_string(),
            _ => format!("{id} = {}", ends.iter().map(position).collect::<Vec<_>>().join(" to ")),
        };
        self.ids.iter().zip(self.placed()).map(line).collect()
    }

    /// The JSON field `points`: floats, with the `exact` values beside them.
    pub fn to_json(&self) -> Map<String, Value> {
        if self.kind == Kind::Oriented {
            return points_to_json(&self.placed().concat());
        }
        let describe = |(id, ends): (&String, Vec<Placed>)| {
            let (mut fields, keys) = (json!({"id": id}), columns(self.kind).iter().copied());
            let floats = ends.iter().flat_map(|end| <[f64; 2]>::from(end.float.position));
            keys.clone().zip(floats).for_each(|(key, value)| fields[key] = value.into());
            fields["exact"] = keys.zip(formulas(&ends)).collect();
            fields
        };
        Map::from_iter([("points".to_owned(), self.ids.iter().zip(self.placed()).map(describe).collect())])
    }

    /// The figure as CSV, exactly, or `None` if a number is irrational or too long to read back.
    pub fn to_csv(&self) -> Option<Vec<u8>> {
        if self.kind == Kind::Oriented {
            return scene::to_csv(&self.placed().concat());
        }
        let mut text = format!("id,{}\n", columns(self.kind).join(",")).into_bytes();
        for (id, ends) in self.ids.iter().zip(self.placed()) {
            let numbers =
                Some(formulas(&ends)).filter(|numbers| numbers.iter().all(|number| parse_decimal(number).is_ok()))?;
            write_row(&mut text, [guarded(id).into_owned()].into_iter().chain(numbers)).ok()?;
        }
        Some(text)
    }

    /// A picture. O-points show their rays at the granularity `m`.
    pub fn to_svg(&self, m: opra_relation::Granularity, title: &str) -> String {
        let placed = self.placed();
        if self.kind == Kind::Oriented {
            return svg::draw_scene(m, title, &placed.concat(), &[]);
        }
        let position = |end: &Placed| <[f64; 2]>::from(end.float.position);
        let frame = Frame::fit(placed.iter().flatten().map(position), [70.0, 90.0], [500.0, 360.0]);
        let (mut canvas, mut labelled) = (Canvas::new(640.0, 510.0), Vec::<[f64; 2]>::new());
        canvas.label([320.0, 22.0], title, 17.0, INK);
        for ((id, ends), colour) in self.ids.iter().zip(&placed).zip(COLOURS.iter().cycle()) {
            let pixels: Vec<[f64; 2]> = ends.iter().map(|end| frame.pixel(position(end))).collect();
            let (Some(&[x, y]), Some(&[end_x, end_y])) = (pixels.first(), pixels.last()) else { continue };
            canvas.dot([x, y], 4.0, colour);
            let (angle, length) = ((y - end_y).atan2(end_x - x), (end_x - x).hypot(end_y - y));
            if self.kind == Kind::Dipole {
                canvas.arrow([x, y], angle, length, colour);
            }
            // Beside the line, and off its middle, where others often cross.
            let mut at = Canvas::towards(Canvas::towards([x, y], angle, length / 4.0), angle + FRAC_PI_2, 16.0);
            while labelled.iter().any(|other| (other[0] - at[0]).abs() < 20.0 && (other[1] - at[1]).abs() < 15.0) {
                at[1] -= 16.0;
            }
            canvas.label(at, &opra_relation::excerpt(id), 15.0, colour);
            labelled.push(at);
        }
        canvas.finish()
    }
}

fn formulas(ends: &[Placed]) -> Vec<String> {
    ends.iter().filter_map(Placed::formulas).flat_map(|[x, y, _]| [x, y]).collect()
}
