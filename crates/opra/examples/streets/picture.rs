//! One map for each granularity, with the same trip walked on each.

use crate::map::{Map, street_of};
use crate::survey::Survey;
use crate::trips::{Goal, Trip};
use opra::formats::svg::{COLOURS, Canvas, FAINT, Frame, INK, Pixel};
use std::collections::BTreeSet;

const HEADING_HEIGHT: f64 = 76.0;
/// Room in a panel beside the map, above it and below it.
const SIDE: f64 = 35.0;
const ABOVE: f64 = 72.0;
const BELOW: f64 = 38.0;

struct Pen {
    colour: &'static str,
    width: f64,
}

const STREET: Pen = Pen { colour: FAINT, width: 1.2 };
const SHORTEST: Pen = Pen { colour: COLOURS[5], width: 7.0 };
const WALKED: Pen = Pen { colour: COLOURS[1], width: 2.5 };

pub fn draw(map: &Map, goals: &[Goal], surveys: &[&Survey], trip: Trip) -> String {
    let columns = surveys.len().min(2);
    let rows = surveys.len().div_ceil(columns);
    let map_size = map_size(map, columns);
    let panel_width = map_size[0] + 2.0 * SIDE;
    let panel_height = map_size[1] + ABOVE + BELOW;
    let width = panel_width * columns as f64;
    let mut canvas = Canvas::new(width, HEADING_HEIGHT + panel_height * rows as f64);
    draw_heading(&mut canvas, width / 2.0);

    let goal = &goals[trip.goal];
    for (place, survey) in surveys.iter().enumerate() {
        let left = panel_width * (place % columns) as f64;
        let top = HEADING_HEIGHT + panel_height * (place / columns) as f64;
        let bearings = &survey.bearings[trip.goal];
        draw_captions(&mut canvas, [left + panel_width / 2.0, top], survey, goal.detour(map, bearings, trip.start));

        let frame = Frame::fit(map.courses.iter().flatten().copied(), [left + SIDE, top + ABOVE], map_size);
        let mut panel = Panel { canvas: &mut canvas, frame, map };
        panel.draw_streets((0..map.graph.exit_count()).collect(), STREET);
        panel.draw_streets(goal.shortest(map, trip.start), SHORTEST);
        panel.draw_streets(bearings.walk(map, trip.start, goal.junction), WALKED);
        panel.mark(trip.start, "start");
        panel.mark(goal.junction, "goal");
    }
    canvas.finish()
}

/// One copy of the map on the page.
struct Panel<'a> {
    canvas: &'a mut Canvas,
    frame: Frame,
    map: &'a Map,
}

impl Panel<'_> {
    /// Draws the streets that these exits lead into, each once.
    fn draw_streets(&mut self, exits: Vec<usize>, pen: Pen) {
        let streets: BTreeSet<usize> = exits.into_iter().map(street_of).collect();
        for street in streets {
            let pixels: Vec<Pixel> = self.map.courses[street].iter().map(|&point| self.frame.pixel(point)).collect();
            self.canvas.line(&pixels, pen.colour, pen.width);
        }
    }

    fn mark(&mut self, junction: usize, name: &str) {
        let [x, y] = self.frame.pixel(self.map.graph.crossings()[junction]);
        self.canvas.dot([x, y], 6.0, INK);
        self.canvas.label([x, y - 15.0], name, 13.0, INK);
    }
}

/// Wider for more junctions, and no higher than the map needs.
fn map_size(map: &Map, columns: usize) -> [f64; 2] {
    let least = 660.0 / columns as f64;
    let width = (33.0 * (map.junction_count() as f64).sqrt()).clamp(least, 1500.0);
    [width, width * (extent(map, 1) / extent(map, 0)).min(1.0)]
}

fn extent(map: &Map, axis: usize) -> f64 {
    let values = map.courses.iter().flatten().map(|point| point[axis]);
    values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
}

fn draw_heading(canvas: &mut Canvas, middle: f64) {
    canvas.label([middle, 22.0], "One trip, steered by what closure infers from the turns at each junction", 17.0, INK);
    draw_key(canvas, middle - 170.0, SHORTEST, "shortest route");
    draw_key(canvas, middle + 30.0, WALKED, "route walked");
}

fn draw_key(canvas: &mut Canvas, x: f64, pen: Pen, text: &str) {
    canvas.line(&[[x, 52.0], [x + 30.0, 52.0]], pen.colour, pen.width);
    canvas.text([x + 40.0, 52.0], text, 13.0);
}

fn draw_captions(canvas: &mut Canvas, [middle, top]: Pixel, survey: &Survey, detour: f64) {
    let title = format!("m = {}, {}: {:.0}% of relations ruled out", survey.m, survey.method, 100.0 * survey.ruled_out);
    canvas.label([middle, top + 14.0], &title, 15.0, INK);
    let lengths = format!("this trip {detour:.2} times the shortest; mean of all trips {:.2}", survey.detours.mean);
    canvas.label([middle, top + 34.0], &lengths, 12.0, INK);
}
