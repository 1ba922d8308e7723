//! A picture of points, each a dot, or of dipoles, each an arrow.

use super::canvas::{Canvas, Frame, Pixel};
use super::colours::{INK, colour_of};
use super::scene::draw_scene;
use crate::poses::write::figure::{Figure, Shown};
use opra_calculi::Kind;
use opra_relation::{Granularity, excerpt};
use std::f64::consts::FRAC_PI_2;

const WIDTH: f64 = 640.0;
const HEIGHT: f64 = 510.0;
/// The box that the objects fill. Around it is room for the title and their names.
const BOX_CORNER: Pixel = [70.0, 90.0];
const BOX_SIZE: [f64; 2] = [500.0, 360.0];
/// Names that are nearer than this, across and down, would run into each other.
const NAME_SIZE: [f64; 2] = [20.0, 15.0];
/// How far a name is from its object, and from a name that it makes way for.
const NAME_GAP: f64 = 16.0;

impl Figure {
    /// A picture. O-points show their rays at the granularity `m`.
    pub fn to_svg(&self, m: Granularity, title: &str) -> String {
        if self.kind == Kind::Oriented {
            return draw_scene(m, title, &self.o_points(), &[]);
        }
        let objects = self.shown();
        let frame = Frame::fit(objects.iter().flat_map(Shown::positions), BOX_CORNER, BOX_SIZE);
        let mut canvas = Canvas::new(WIDTH, HEIGHT);
        canvas.label([WIDTH / 2.0, 22.0], title, 17.0, INK);
        let mut named_at = Vec::new();
        for (place, object) in objects.iter().enumerate() {
            let positions = object.positions();
            let (Some(&start), Some(&end)) = (positions.first(), positions.last()) else { continue };
            let start = frame.pixel(start);
            let end = frame.pixel(end);
            let right = end[0] - start[0];
            let up = start[1] - end[1];
            let angle = up.atan2(right);
            let length = right.hypot(up);

            let colour = colour_of(place);
            canvas.dot(start, 4.0, colour);
            if self.kind == Kind::Dipole {
                canvas.arrow(start, angle, length, colour);
            }
            // Beside the line, and off its middle, where others often cross.
            let on_line = Canvas::towards(start, angle, length / 4.0);
            let at = free_place(Canvas::towards(on_line, angle + FRAC_PI_2, NAME_GAP), &named_at);
            canvas.label(at, &excerpt(object.id), 15.0, colour);
            named_at.push(at);
        }
        canvas.finish()
    }
}

/// The first place at or above `wanted` where a name is clear of those that are there already.
fn free_place(wanted: Pixel, taken: &[Pixel]) -> Pixel {
    let [x, mut y] = wanted;
    while taken.iter().any(|other| (other[0] - x).abs() < NAME_SIZE[0] && (other[1] - y).abs() < NAME_SIZE[1]) {
        y -= NAME_GAP;
    }
    [x, y]
}
