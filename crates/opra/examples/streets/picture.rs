//! One map for each granularity, with the same trip walked on each, and the drawing that one walker steers by.

use crate::drawing::Reader;
use crate::map::{Map, street_of};
use crate::navigate::{Bearings, Place};
use crate::survey::Survey;
use crate::trips::{Goal, Score, Trip};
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

/// What one panel shows.
struct View<'a> {
    captions: [String; 2],
    bearings: &'a Bearings,
    /// Where the junctions are, and the points that each street passes.
    places: Vec<Place>,
    courses: Vec<Vec<Place>>,
}

pub fn draw(map: &Map, goals: &[Goal], surveys: &[&Survey], reader: Option<&Reader>, trip: Trip) -> String {
    let goal = &goals[trip.goal];
    let views = views(map, goal, surveys, reader, trip);
    let columns = views.len().min(2);
    let rows = views.len().div_ceil(columns);
    let map_size = map_size(map, columns);
    let panel_width = map_size[0] + 2.0 * SIDE;
    let panel_height = map_size[1] + ABOVE + BELOW;
    let width = panel_width * columns as f64;
    let mut canvas = Canvas::new(width, HEADING_HEIGHT + panel_height * rows as f64);
    draw_heading(&mut canvas, width / 2.0);

    for (place, view) in views.iter().enumerate() {
        let left = panel_width * (place % columns) as f64;
        let top = HEADING_HEIGHT + panel_height * (place / columns) as f64;
        canvas.label([left + panel_width / 2.0, top + 14.0], &view.captions[0], 15.0, INK);
        canvas.label([left + panel_width / 2.0, top + 34.0], &view.captions[1], 12.0, INK);

        let frame = Frame::fit(view.courses.iter().flatten().copied(), [left + SIDE, top + ABOVE], map_size);
        let mut panel = Panel { canvas: &mut canvas, frame, view };
        panel.draw_streets((0..map.graph.exit_count()).collect(), STREET);
        panel.draw_streets(goal.shortest(map, trip.start), SHORTEST);
        panel.draw_streets(view.bearings.walk(map, trip.start, goal.junction), WALKED);
        panel.mark(trip.start, "start");
        panel.mark(goal.junction, "goal");
    }
    canvas.finish()
}

fn views<'a>(map: &Map, goal: &Goal, surveys: &[&'a Survey], reader: Option<&'a Reader>, trip: Trip) -> Vec<View<'a>> {
    let on_the_map = |title: String, bearings: &'a Bearings, score: Score| {
        let detour = goal.detour(map, bearings, trip.start);
        let lengths = format!("this trip {detour:.2} times the shortest; mean of all trips {:.2}", score.mean);
        View {
            captions: [title, lengths],
            bearings,
            places: map.graph.crossings().to_vec(),
            courses: map.courses.clone(),
        }
    };
    let mut views = Vec::new();
    for survey in surveys {
        let ruled_out = 100.0 * survey.ruled_out;
        let title = format!("m = {}, {}: {ruled_out:.0}% of relations ruled out", survey.m, survey.method);
        views.push(on_the_map(title, &survey.bearings[trip.goal], survey.score));
    }
    if let Some(Reader { m, places, bearings, score }) = reader {
        let bearings = &bearings[trip.goal];
        views.push(on_the_map(format!("m = {m}, steered by one drawing"), bearings, *score));

        let places = turned_like(places, map.graph.crossings());
        let courses = map.all_ends().iter().step_by(2).map(|&[from, to]| vec![places[from], places[to]]).collect();
        let pointing = format!("it points at a goal with a median error of {:.0}°", score.pointing);
        views.push(View {
            captions: ["That drawing, made from the turns alone".into(), pointing],
            bearings,
            places,
            courses,
        });
    }
    views
}

/// A drawing knows no north. For the page only, this turns it to lie as nearly as it can like the map.
fn turned_like(places: &[Place], truths: &[Place]) -> Vec<Place> {
    let centre = [0, 1].map(|axis| places.iter().map(|place| place[axis]).sum::<f64>() / places.len() as f64);
    let (mut along, mut across) = (0.0, 0.0);
    for (place, [true_x, true_y]) in places.iter().zip(truths) {
        let [x, y] = [place[0] - centre[0], place[1] - centre[1]];
        along += x * true_x + y * true_y;
        across += x * true_y - y * true_x;
    }
    let (sin, cos) = f64::atan2(across, along).sin_cos();
    places.iter().map(|[x, y]| [x * cos - y * sin, x * sin + y * cos]).collect()
}

/// One view on the page.
struct Panel<'a> {
    canvas: &'a mut Canvas,
    frame: Frame,
    view: &'a View<'a>,
}

impl Panel<'_> {
    /// Draws the streets that these exits lead into, each once.
    fn draw_streets(&mut self, exits: Vec<usize>, pen: Pen) {
        let streets: BTreeSet<usize> = exits.into_iter().map(street_of).collect();
        for street in streets {
            let pixels: Vec<Pixel> = self.view.courses[street].iter().map(|&point| self.frame.pixel(point)).collect();
            self.canvas.line(&pixels, pen.colour, pen.width);
        }
    }

    fn mark(&mut self, junction: usize, name: &str) {
        let [x, y] = self.frame.pixel(self.view.places[junction]);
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
    canvas.label([middle, 22.0], "One trip, steered by what follows from the turns at each junction", 17.0, INK);
    draw_key(canvas, middle - 170.0, SHORTEST, "shortest route");
    draw_key(canvas, middle + 30.0, WALKED, "route walked");
}

fn draw_key(canvas: &mut Canvas, x: f64, pen: Pen, text: &str) {
    canvas.line(&[[x, 52.0], [x + 30.0, 52.0]], pen.colour, pen.width);
    canvas.text([x + 40.0, 52.0], text, 13.0);
}
