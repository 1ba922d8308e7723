//! The true map with the robot's walk, beside the number of hypotheses at each step.

use opra::formats::svg::{COLOURS, Canvas, FAINT, Frame, INK, Pixel};
use opra::reason::RouteGraph;
use std::f64::consts::FRAC_PI_2;

const FLOOR: &str = "#e4e4e4";
const HALLWAY_WIDTH: f64 = 14.0;

/// The number of hypotheses after each step.
pub struct Counts {
    pub without_reasoning: Vec<usize>,
    pub with_closure: Vec<usize>,
}

pub fn draw(graph: &RouteGraph, walk: &[usize], counts: &Counts) -> String {
    let mut canvas = Canvas::new(920.0, 420.0);
    draw_map(&mut canvas, graph, walk);
    draw_chart(&mut canvas, counts);
    canvas.finish()
}

fn draw_map(canvas: &mut Canvas, graph: &RouteGraph, walk: &[usize]) {
    canvas.label([220.0, 24.0], "The true map, and the robot's steps", 16.0, INK);
    let frame = Frame::fit(graph.crossings().iter().copied(), [45.0, 80.0], [350.0, 280.0]);
    let pixel = |crossing: usize| frame.pixel(graph.crossings()[crossing]);
    for exit in 0..graph.exit_count() {
        canvas.line(&graph.ends(exit).map(pixel), FLOOR, HALLWAY_WIDTH);
    }

    // Steps along the same hallway in the same direction share one arrow.
    let steps: Vec<&[usize]> = walk.windows(2).collect();
    for (place, step) in steps.iter().enumerate() {
        if steps[..place].contains(step) {
            continue;
        }
        let alike = (place..steps.len()).filter(|&later| steps[later] == *step);
        let numbers: Vec<String> = alike.map(|later| (later + 1).to_string()).collect();
        draw_step(canvas, pixel(step[0]), pixel(step[1]), &numbers.join(", "));
    }

    let start = pixel(walk[0]);
    canvas.dot(start, 6.0, INK);
    canvas.label(Canvas::towards(start, -2.0, 22.0), "start", 12.0, INK);
}

/// An arrow that keeps to the right of its hallway, with a text beside it.
fn draw_step(canvas: &mut Canvas, from: Pixel, to: Pixel, text: &str) {
    let angle = (from[1] - to[1]).atan2(to[0] - from[0]);
    let length = (to[0] - from[0]).hypot(to[1] - from[1]);
    let beside =
        |along: f64, right: f64| Canvas::towards(Canvas::towards(from, angle, along), angle - FRAC_PI_2, right);
    canvas.arrow(beside(HALLWAY_WIDTH, 4.0), angle, length - 2.0 * HALLWAY_WIDTH, INK);
    // Text is wider than high, so it needs more room beside an upright arrow.
    canvas.label(beside(length / 2.0, 26.0 - 8.0 * angle.cos().abs()), text, 12.0, INK);
}

/// Steps to the right, and counts upwards on a logarithmic scale.
struct Axes {
    last_step: usize,
    decades: u32,
}

impl Axes {
    fn pixel(&self, step: usize, count: usize) -> Pixel {
        let x = 500.0 + 390.0 * step as f64 / self.last_step as f64;
        let y = 360.0 - 280.0 * (count as f64).log10() / f64::from(self.decades);
        [x, y]
    }

    fn draw(&self, canvas: &mut Canvas) {
        for decade in 0..=self.decades {
            let count = 10_usize.pow(decade);
            let left = self.pixel(0, count);
            canvas.line(&[left, self.pixel(self.last_step, count)], FAINT, 0.7);
            canvas.label([475.0, left[1]], &count.to_string(), 12.0, INK);
        }
        for step in (0..=self.last_step).step_by(2) {
            canvas.label([self.pixel(step, 1)[0], 376.0], &step.to_string(), 12.0, INK);
        }
        canvas.label([695.0, 398.0], "step", 13.0, INK);
    }
}

fn draw_chart(canvas: &mut Canvas, counts: &Counts) {
    canvas.label([690.0, 24.0], "Maps that explain the walk so far", 16.0, INK);
    let most = counts.without_reasoning.iter().copied().fold(1, usize::max);
    let axes = Axes { last_step: counts.without_reasoning.len() - 1, decades: most.ilog10() + 1 };
    axes.draw(canvas);
    draw_series(canvas, &axes, &counts.without_reasoning, COLOURS[1]);
    draw_key(canvas, 510.0, "without reasoning", COLOURS[1]);
    draw_series(canvas, &axes, &counts.with_closure, COLOURS[0]);
    draw_key(canvas, 700.0, "with OPRA₂ closure", COLOURS[0]);
}

fn draw_series(canvas: &mut Canvas, axes: &Axes, counts: &[usize], colour: &str) {
    let pixels: Vec<Pixel> = counts.iter().enumerate().map(|(step, &count)| axes.pixel(step, count)).collect();
    canvas.line(&pixels, colour, 2.5);
    for &pixel in &pixels {
        canvas.dot(pixel, 3.0, colour);
    }
    let [x, y] = pixels[axes.last_step];
    canvas.label([x, y - 13.0], &counts[axes.last_step].to_string(), 12.0, colour);
}

fn draw_key(canvas: &mut Canvas, x: f64, name: &str, colour: &str) {
    canvas.line(&[[x, 54.0], [x + 24.0, 54.0]], colour, 2.5);
    canvas.text([x + 32.0, 54.0], name, 13.0);
}
