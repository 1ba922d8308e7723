//! One map for each granularity, with the same trip walked on each.

use crate::map::Map;
use crate::survey::Survey;
use crate::trips::{Goal, Trip};
use opra::formats::svg::{COLOURS, Canvas, FAINT, Frame, INK, Pixel};
use std::collections::BTreeSet;

const TOP: f64 = 76.0;
/// Room in a panel beside the map, above it and below it.
const SIDE: f64 = 35.0;
const ABOVE: f64 = 72.0;
const BELOW: f64 = 38.0;

pub fn draw(map: &Map, goals: &[Goal], surveys: &[&Survey], (start, place_of_goal): Trip) -> String {
    let (goal, columns) = (&goals[place_of_goal], surveys.len().min(2));
    let size = map_size(map, columns);
    let panel = [size[0] + 2.0 * SIDE, size[1] + ABOVE + BELOW];
    let width = panel[0] * columns as f64;
    let mut canvas = Canvas::new(width, TOP + panel[1] * surveys.len().div_ceil(columns) as f64);
    heading(&mut canvas, width / 2.0);
    for (place, survey) in surveys.iter().enumerate() {
        let corner = [panel[0] * (place % columns) as f64, TOP + panel[1] * (place / columns) as f64];
        let (middle, bearings) = (corner[0] + panel[0] / 2.0, &survey.bearings[place_of_goal]);
        let title =
            format!("m = {}, {}: {:.0}% of relations ruled out", survey.m, survey.method, 100.0 * survey.ruled_out);
        canvas.label([middle, corner[1] + 14.0], &title, 15.0, INK);
        let (detour, mean) = (goal.detour(map, bearings, start), survey.detours.mean);
        let lengths = format!("this trip {detour:.2} times the shortest; mean of all trips {mean:.2}");
        canvas.label([middle, corner[1] + 34.0], &lengths, 12.0, INK);

        let frame = Frame::fit(map.courses.iter().flatten().copied(), [corner[0] + SIDE, corner[1] + ABOVE], size);
        let mut draw_streets = |exits: Vec<usize>, colour: &str, width: f64| {
            for street in exits.into_iter().map(|exit| exit / 2).collect::<BTreeSet<usize>>() {
                let pixels: Vec<Pixel> = map.courses[street].iter().map(|&point| frame.pixel(point)).collect();
                canvas.line(&pixels, colour, width);
            }
        };
        draw_streets((0..map.graph.exit_count()).collect(), FAINT, 1.2);
        draw_streets(goal.shortest(map, start), COLOURS[5], 7.0);
        draw_streets(bearings.walk(map, start, goal.junction), COLOURS[1], 2.5);
        for (junction, name) in [(start, "start"), (goal.junction, "goal")] {
            let [x, y] = frame.pixel(map.graph.crossings()[junction]);
            canvas.dot([x, y], 6.0, INK);
            canvas.label([x, y - 15.0], name, 13.0, INK);
        }
    }
    canvas.finish()
}

/// Wider for more junctions, and no higher than the map needs.
fn map_size(map: &Map, columns: usize) -> [f64; 2] {
    let least = 660.0 / columns as f64;
    let width = (33.0 * (map.junction_count() as f64).sqrt()).clamp(least, 1500.0);
    let extent = |axis: usize| {
        let values = map.courses.iter().flatten().map(|point| point[axis]);
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    };
    [width, width * (extent(1) / extent(0)).min(1.0)]
}

fn heading(canvas: &mut Canvas, middle: f64) {
    canvas.label([middle, 22.0], "One trip, steered by what closure infers from the turns at each junction", 17.0, INK);
    for (x, colour, width, text) in
        [(middle - 170.0, COLOURS[5], 7.0, "shortest route"), (middle + 30.0, COLOURS[1], 2.5, "route walked")]
    {
        canvas.line(&[[x, 52.0], [x + 30.0, 52.0]], colour, width);
        canvas.text([x + 40.0, 52.0], text, 13.0);
    }
}
