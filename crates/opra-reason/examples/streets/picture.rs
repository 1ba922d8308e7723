//! One map for each granularity, with the same trip walked on each.

use crate::Survey;
use crate::navigate::{Routes, walk};
use opra_formats::svg::{COLOURS, Canvas, FAINT, Frame, INK, Pixel};
use opra_reason::RouteGraph;

const PANEL: [f64; 2] = [400.0, 440.0];
const TOP: f64 = 76.0;

pub fn draw(graph: &RouteGraph, routes: &Routes, surveys: &[Survey], trip: [usize; 2]) -> String {
    let mut canvas = Canvas::new(2.0 * PANEL[0], TOP + PANEL[1] * surveys.len().div_ceil(2) as f64);
    canvas.label(
        [PANEL[0], 22.0],
        "One trip, steered by what closure infers from the turns at each crossing",
        17.0,
        INK,
    );
    for (x, colour, width, text) in
        [(230.0, COLOURS[5], 7.0, "shortest route"), (430.0, COLOURS[1], 2.5, "route walked")]
    {
        canvas.line(&[[x, 52.0], [x + 30.0, 52.0]], colour, width);
        canvas.text([x + 40.0, 52.0], text, 13.0);
    }
    for (place, survey) in surveys.iter().enumerate() {
        let corner = [PANEL[0] * (place % 2) as f64, TOP + PANEL[1] * (place / 2) as f64];
        let frame = Frame::fit(graph.crossings().iter().copied(), [corner[0] + 35.0, corner[1] + 72.0], [330.0, 330.0]);
        let pixels = |crossings: &[usize]| -> Vec<Pixel> {
            crossings.iter().map(|&crossing| frame.pixel(graph.crossings()[crossing])).collect()
        };
        let middle = corner[0] + PANEL[0] / 2.0;
        canvas.label(
            [middle, corner[1] + 14.0],
            &format!("m = {}: {:.0}% of relations ruled out", survey.m, 100.0 * survey.ruled_out),
            15.0,
            INK,
        );
        let lengths = format!(
            "this trip {:.2} times the shortest; all trips {:.2}",
            routes.detour(graph, &survey.bearings, trip),
            survey.detour
        );
        canvas.label([middle, corner[1] + 34.0], &lengths, 12.0, INK);

        (0..graph.exit_count()).step_by(2).for_each(|exit| canvas.line(&pixels(&graph.ends(exit)), FAINT, 1.2));
        canvas.line(&pixels(&routes.shortest(graph, trip)), COLOURS[5], 7.0);
        canvas.line(&pixels(&walk(graph, &survey.bearings, trip)), COLOURS[1], 2.5);
        for ([x, y], name) in pixels(&trip).into_iter().zip(["start", "goal"]) {
            canvas.dot([x, y], 6.0, INK);
            canvas.label([x, y - 15.0], name, 13.0, INK);
        }
    }
    canvas.finish()
}
