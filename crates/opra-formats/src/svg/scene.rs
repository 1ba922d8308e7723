//! A picture of o-points: an overview, and below it, if they are few, a dial for each.

use super::canvas::{Canvas, Frame, Pixel};
use super::colours::{COLOURS, FAINT, INK, LINE_OF_SIGHT, colour_of};
use super::dial::{Dial, Sight};
use super::rose::Rose;
use crate::poses::write::placed::Placed;
use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Granularity, excerpt};
use std::f64::consts::PI;

const WIDTH: f64 = 780.0;
/// Room around the overview for the roses and names of the outermost o-points.
const MARGIN: f64 = 110.0;
/// A scene of up to this many o-points gets a lower overview, with its sectors marked.
const MOST_MARKED: usize = 3;
/// A scene of up to this many o-points gets dials, and a colour for each.
const MOST_DIALS: usize = 9;
const DIALS_A_ROW: usize = 3;
const DIAL_RADIUS: f64 = 74.0;
const DIAL_HEIGHT: f64 = 300.0;
/// How far down its row a dial's centre is. Its caption takes the rest.
const DIAL_CENTRE: f64 = 0.34;
/// O-points within this many pixels are at one position.
const SAME_PIXEL: f64 = 0.01;
/// A rose reaches this share of the way to the nearest other position, so that two do not touch.
const ROSE_REACH: f64 = 0.4;
/// Each further rose at one position is larger by this share, up to the last that grows.
const ROSE_GROWTH: f64 = 0.45;
const LAST_GROWING_ROSE: usize = 3;

/// Draws o-points with their rays, and marks the sectors of the given relations, each between
/// two places in `points`.
pub fn draw_scene(
    m: Granularity,
    title: &str,
    points: &[Placed],
    relations: &[(usize, usize, BaseRelation)],
) -> String {
    let picture = Picture::lay_out(m, points, sights(points, relations));
    let mut canvas = Canvas::new(WIDTH, picture.height());
    canvas.label([WIDTH / 2.0, 22.0], title, 17.0, INK);
    let line_colour = if picture.has_dials() { LINE_OF_SIGHT } else { FAINT };
    for &(from, to, relation) in relations {
        if !relation.is_same() {
            canvas.dashed(&[picture.pixels[from], picture.pixels[to]], line_colour, 1.0);
        }
    }
    for place in 0..points.len() {
        picture.draw_point(&mut canvas, place);
    }
    for &pixel in &picture.pixels {
        canvas.dot(pixel, 3.5, INK);
    }
    if picture.has_dials() {
        for place in 0..points.len() {
            picture.dial(place).draw(&mut canvas);
        }
    }
    canvas.finish()
}

/// Where everything goes on the page.
struct Picture<'a> {
    m: Granularity,
    points: &'a [Placed],
    /// What each o-point sees.
    sights: Vec<Vec<Sight>>,
    /// Where each o-point is in the overview.
    pixels: Vec<Pixel>,
    overview_height: f64,
}

impl<'a> Picture<'a> {
    fn lay_out(m: Granularity, points: &'a [Placed], sights: Vec<Vec<Sight>>) -> Self {
        let positions: Vec<[f64; 2]> = points.iter().map(|point| point.float.position.into()).collect();
        let box_height = if points.len() <= MOST_MARKED { 300.0 } else { 520.0 };
        let box_size = [WIDTH - 2.0 * MARGIN, box_height];
        // A wide scene leaves a strip of its box empty above and below. A trial finds it, and it is cut off.
        let trial = Frame::fit(positions.iter().copied(), [0.0, 0.0], box_size);
        let empty_strip = positions.iter().map(|&position| trial.pixel(position)[1]).fold(box_height / 2.0, f64::min);
        let frame = Frame::fit(positions.iter().copied(), [MARGIN, 30.0 + MARGIN - empty_strip], box_size);
        let pixels = positions.iter().map(|&position| frame.pixel(position)).collect();
        let overview_height = 20.0 + 2.0 * MARGIN + box_height - 2.0 * empty_strip;
        Self { m, points, sights, pixels, overview_height }
    }

    fn has_dials(&self) -> bool {
        self.points.len() <= MOST_DIALS
    }

    fn height(&self) -> f64 {
        let rows = if self.has_dials() { self.points.len().div_ceil(DIALS_A_ROW) } else { 0 };
        self.overview_height + DIAL_HEIGHT * rows as f64
    }

    /// Draws an o-point of the overview.
    fn draw_point(&self, canvas: &mut Canvas, place: usize) {
        let point = &self.points[place];
        let colour = if self.has_dials() { colour_of(place) } else { COLOURS[0] };
        let radius = self.rose_radius(place);
        let rose = Rose { m: self.m, centre: self.pixels[place], heading: point.float.heading, radius };
        rose.draw_rays(canvas);
        if self.points.len() <= MOST_MARKED {
            for sight in &self.sights[place] {
                rose.mark(canvas, sight.sector, colour);
            }
        }
        rose.draw_heading(canvas, colour);
        // A little past the arrow's tip, and to its left.
        let at = Canvas::towards(rose.centre, rose.heading + 11.0 / radius, radius + 8.0);
        canvas.label(at, &excerpt(&point.id), 15.0, colour);
    }

    fn rose_radius(&self, place: usize) -> f64 {
        let [x, y] = self.pixels[place];
        let mut nearest = f64::INFINITY;
        let mut earlier_here = 0;
        for (other, [other_x, other_y]) in self.pixels.iter().enumerate() {
            let distance = (other_x - x).hypot(other_y - y);
            if distance > SAME_PIXEL {
                nearest = nearest.min(distance);
            } else if distance <= SAME_PIXEL && other < place {
                earlier_here += 1;
            }
        }
        let largest = if self.has_dials() { 44.0 } else { 24.0 };
        let growth = 1.0 + ROSE_GROWTH * earlier_here.min(LAST_GROWING_ROSE) as f64;
        (ROSE_REACH * nearest).clamp(16.0, largest) * growth
    }

    /// Dials fill rows, and each row is centred.
    fn dial(&self, viewer: usize) -> Dial<'_> {
        let row = viewer / DIALS_A_ROW;
        let column = viewer % DIALS_A_ROW;
        let in_row = (self.points.len() - row * DIALS_A_ROW).min(DIALS_A_ROW);
        let from_middle = column as f64 - (in_row as f64 - 1.0) / 2.0;
        let x = WIDTH / 2.0 + WIDTH / DIALS_A_ROW as f64 * from_middle;
        let y = self.overview_height + DIAL_HEIGHT * (row as f64 + DIAL_CENTRE);
        let rose = Rose { m: self.m, centre: [x, y], heading: self.points[viewer].float.heading, radius: DIAL_RADIUS };
        Dial { rose, points: self.points, viewer, sights: &self.sights[viewer] }
    }
}

/// What each o-point sees. Of several relations between one pair, the first counts.
fn sights(points: &[Placed], relations: &[(usize, usize, BaseRelation)]) -> Vec<Vec<Sight>> {
    let mut sights: Vec<Vec<Sight>> = points.iter().map(|_| Vec::new()).collect();
    for &(from, to, relation) in relations {
        if from == to || sights[from].iter().any(|sight| sight.seen == to) {
            continue;
        }
        match relation.parts() {
            Apart(forth, back) => {
                let line = points[to].float.position - points[from].float.position;
                let direction = line.y.atan2(line.x);
                sights[from].push(Sight { seen: to, sector: forth, direction, shares_position: false });
                sights[to].push(Sight { seen: from, sector: back, direction: direction + PI, shares_position: false });
            }
            Same(forth) => {
                let back = forth.m().sector(-forth.get());
                let heading_of = |seen: usize, sector| Sight {
                    seen,
                    sector,
                    direction: points[seen].float.heading,
                    shares_position: true,
                };
                sights[from].push(heading_of(to, forth));
                sights[to].push(heading_of(from, back));
            }
        }
    }
    sights
}
