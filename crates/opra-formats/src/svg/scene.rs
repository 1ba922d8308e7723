//! A picture of o-points: an overview, and for a few of them a dial each, with the sectors concerned.

use super::{COLOURS, Canvas, FAINT, Frame, INK, Pixel};
use crate::scene::Placed;
use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Granularity, Sector, excerpt};
use std::f64::consts::{PI, TAU};

const WIDTH: f64 = 780.0;
const MARGIN: f64 = 110.0;
/// Scenes of up to this many o-points get dials, in rows of three.
const MOST_DIALS: usize = 9;
const DIAL_RADIUS: f64 = 74.0;
const DIAL_HEIGHT: f64 = 300.0;
/// Above these m, numbers and then rays would run together.
const MOST_NUMBERED: u32 = 4;
const MOST_WITH_RAYS: u32 = 32;

/// What one o-point sees of another.
struct Sight {
    seen: usize,
    sector: Sector,
    /// Towards the other's position, or along its heading if the position is shared.
    direction: f64,
    shares_position: bool,
}

/// Draws o-points with their rays, and marks the sectors of the given relations, each between
/// two places in `points`.
pub fn draw_scene(
    m: Granularity,
    title: &str,
    points: &[Placed],
    relations: &[(usize, usize, BaseRelation)],
) -> String {
    let positions: Vec<[f64; 2]> = points.iter().map(|point| point.float.position.into()).collect();
    let dials = if points.len() <= MOST_DIALS { points.len() } else { 0 };
    let box_size = [WIDTH - 2.0 * MARGIN, if points.len() <= 3 { 300.0 } else { 520.0 }];
    let trial = Frame::fit(positions.iter().copied(), [0.0; 2], box_size);
    let top = positions.iter().map(|&position| trial.pixel(position)[1]).fold(box_size[1] / 2.0, f64::min);
    let frame = Frame::fit(positions.iter().copied(), [MARGIN, 30.0 + MARGIN - top], box_size);
    let overview_height = 20.0 + 2.0 * MARGIN + box_size[1] - 2.0 * top;
    let pixels: Vec<Pixel> = positions.iter().map(|&position| frame.pixel(position)).collect();

    let mut canvas = Canvas::new(WIDTH, overview_height + DIAL_HEIGHT * dials.div_ceil(3) as f64);
    canvas.label([WIDTH / 2.0, 22.0], title, 17.0, INK);
    let sights = sights(points, relations);
    for &(from, to, _) in relations.iter().filter(|(_, _, relation)| !relation.is_same()) {
        canvas.dashed(&[pixels[from], pixels[to]], if dials > 0 { "#777777" } else { FAINT }, 1.0);
    }
    let colour = |point: usize| if dials > 0 { COLOURS[point % COLOURS.len()] } else { COLOURS[0] };
    for (place, point) in points.iter().enumerate() {
        let distance = |other: &Pixel| (other[0] - pixels[place][0]).hypot(other[1] - pixels[place][1]);
        let nearest = pixels.iter().map(distance).filter(|&distance| distance > 0.01).fold(f64::INFINITY, f64::min);
        // O-points at one position get rings of different size.
        let earlier_here = pixels[..place].iter().filter(|other| distance(other) <= 0.01).count().min(3);
        let radius =
            (0.4 * nearest).clamp(16.0, if dials > 0 { 44.0 } else { 24.0 }) * (1.0 + 0.45 * earlier_here as f64);
        let rose = Rose { m, centre: pixels[place], heading: point.float.heading, radius };
        rose.draw_rays(&mut canvas);
        if points.len() <= 3 {
            sights[place].iter().for_each(|sight| rose.mark(&mut canvas, sight.sector, colour(place)));
        }
        canvas.arrow(rose.centre, rose.heading, radius, colour(place));
        canvas.label(
            Canvas::towards(rose.centre, rose.heading + 11.0 / radius, radius + 8.0),
            &excerpt(&point.id),
            15.0,
            colour(place),
        );
    }
    pixels.iter().for_each(|&pixel| canvas.dot(pixel, 3.5, INK));

    for (place, point) in points.iter().enumerate().take(dials) {
        let in_row = (dials - place / 3 * 3).min(3) as f64;
        let centre = [
            WIDTH / 2.0 + WIDTH / 3.0 * ((place % 3) as f64 - (in_row - 1.0) / 2.0),
            overview_height + DIAL_HEIGHT * ((place / 3) as f64 + 0.34),
        ];
        let rose = Rose { m, centre, heading: point.float.heading, radius: DIAL_RADIUS };
        draw_dial(&mut canvas, &rose, points, place, &sights[place]);
    }
    canvas.finish()
}

fn sights(points: &[Placed], relations: &[(usize, usize, BaseRelation)]) -> Vec<Vec<Sight>> {
    let mut sights: Vec<Vec<Sight>> = points.iter().map(|_| Vec::new()).collect();
    for &(from, to, relation) in relations.iter().filter(|(from, to, _)| from != to) {
        let (a, b) = (points[from].float, points[to].float);
        let line = b.position - a.position;
        let [forth, back] = match relation.parts() {
            Apart(i, j) => [(i, line.y.atan2(line.x)), (j, line.y.atan2(line.x) + PI)],
            Same(i) => [(i, b.heading), (i.m().sector(-i.get()), a.heading)],
        };
        for (viewer, seen, (sector, direction)) in [(from, to, forth), (to, from, back)] {
            if sights[viewer].iter().all(|sight| sight.seen != seen) {
                sights[viewer].push(Sight { seen, sector, direction, shares_position: relation.is_same() });
            }
        }
    }
    sights
}

fn draw_dial(canvas: &mut Canvas, rose: &Rose, points: &[Placed], viewer: usize, sights: &[Sight]) {
    let colour = |point: usize| COLOURS[point % COLOURS.len()];
    for (place, sight) in sights.iter().enumerate() {
        if sights[..place].iter().all(|earlier| earlier.sector != sight.sector) {
            rose.mark(canvas, sight.sector, colour(viewer));
        }
    }
    rose.draw_rays(canvas);
    for sector in
        (0..rose.m.sectors() as i32).map(|sector| rose.m.sector(sector)).filter(|_| rose.m.get() <= MOST_NUMBERED)
    {
        let concerned = sights.iter().any(|sight| sight.sector == sector);
        let at = Canvas::towards(rose.centre, rose.angle(sector.get()), rose.radius + 11.0);
        canvas.label(
            at,
            &sector.to_string(),
            if concerned { 13.0 } else { 10.0 },
            if concerned { INK } else { "#888888" },
        );
    }
    canvas.arrow(rose.centre, rose.heading, rose.radius, colour(viewer));
    for (place, sight) in sights.iter().enumerate() {
        // Each other o-point sits on a ring of its own, so that those in one direction stay apart.
        let reach = rose.radius * (0.82 - 0.6 * place as f64 / sights.len() as f64);
        let at = Canvas::towards(rose.centre, sight.direction, reach);
        if sight.shares_position {
            canvas.arrow(rose.centre, sight.direction, reach, colour(sight.seen));
        } else {
            canvas.dashed(&[rose.centre, at], "#777777", 1.0);
            canvas.dot(at, 3.5, colour(sight.seen));
        }
        canvas.label(
            Canvas::towards(at, sight.direction + PI / 2.0, 11.0),
            &excerpt(&points[sight.seen].id),
            12.0,
            colour(sight.seen),
        );
    }
    canvas.dot(rose.centre, 3.5, INK);

    let (per_line, joint) = if sights.len() <= 4 { (1, " in sector ") } else { (2, ": ") };
    let describe = |sight: &Sight| {
        let heading = if sight.shares_position { "’s heading" } else { "" };
        format!("{}{heading}{joint}{}", excerpt(&points[sight.seen].id), sight.sector)
    };
    let seen: Vec<String> = sights.iter().map(describe).collect();
    let below = |line: usize| [rose.centre[0], rose.centre[1] + rose.radius + 36.0 + 16.0 * line as f64];
    canvas.label(below(0), &format!("Seen from {}", excerpt(&points[viewer].id)), 14.0, colour(viewer));
    seen.chunks(per_line)
        .enumerate()
        .for_each(|(line, part)| canvas.label(below(line + 1), &part.join(", "), 12.0, INK));
}

/// The rays around an o-point on the page.
struct Rose {
    m: Granularity,
    centre: Pixel,
    heading: f64,
    radius: f64,
}

impl Rose {
    /// The direction of a sector's middle.
    fn angle(&self, sector: i32) -> f64 {
        self.heading + TAU * f64::from(sector) / f64::from(self.m.sectors())
    }

    fn ray(&self, sector: i32) -> [Pixel; 2] {
        [self.centre, Canvas::towards(self.centre, self.angle(sector), self.radius)]
    }

    fn draw_rays(&self, canvas: &mut Canvas) {
        if self.m.get() <= MOST_WITH_RAYS {
            (0..self.m.sectors() as i32).step_by(2).for_each(|ray| canvas.line(&self.ray(ray), "#999999", 0.8));
        }
    }

    fn mark(&self, canvas: &mut Canvas, sector: Sector, colour: &str) {
        if sector.is_ray() {
            let [from, to] = self.ray(sector.get());
            let side = |pixel: Pixel, by: f64| Canvas::towards(pixel, self.angle(sector.get()) + PI / 2.0, by);
            canvas.polygon(&[side(from, 3.5), side(to, 3.5), side(to, -3.5), side(from, -3.5)], colour, 0.35);
        } else {
            canvas.wedge(
                self.centre,
                [self.angle(sector.get() - 1), self.angle(sector.get() + 1)],
                self.radius,
                colour,
            );
        }
    }
}
