//! The true map with the robot's walk, beside the number of hypotheses at each step.

use opra::formats::svg::{COLOURS, Canvas, FAINT, Frame, INK, Pixel};
use opra::reason::RouteGraph;

pub fn draw(graph: &RouteGraph, walk: &[usize], counts: &[Vec<usize>; 2]) -> String {
    let mut canvas = Canvas::new(920.0, 420.0);
    canvas.label([220.0, 24.0], "The true map, and the robot's steps", 16.0, INK);
    let frame = Frame::fit(graph.crossings().iter().copied(), [45.0, 80.0], [350.0, 280.0]);
    let pixel = |crossing: usize| frame.pixel(graph.crossings()[crossing]);
    (0..graph.exit_count()).for_each(|exit| canvas.line(&graph.ends(exit).map(pixel), "#e4e4e4", 14.0));
    for (step, pair) in walk.windows(2).enumerate() {
        let ([ax, ay], [bx, by]) = (pixel(pair[0]), pixel(pair[1]));
        let (angle, length) = ((ay - by).atan2(bx - ax), (bx - ax).hypot(by - ay));
        let same_way = |earlier: &usize| walk[*earlier..*earlier + 2] == *pair;
        if (0..step).any(|earlier| same_way(&earlier)) {
            continue;
        }
        let steps: Vec<String> = (step..walk.len() - 1).filter(same_way).map(|step| (step + 1).to_string()).collect();
        let right = |pixel: Pixel, by: f64| Canvas::towards(pixel, angle - std::f64::consts::FRAC_PI_2, by);
        canvas.arrow(right(Canvas::towards([ax, ay], angle, 14.0), 4.0), angle, length - 28.0, INK);
        canvas.label(
            right(Canvas::towards([ax, ay], angle, length / 2.0), 26.0 - 8.0 * angle.cos().abs()),
            &steps.join(", "),
            12.0,
            INK,
        );
    }
    canvas.dot(pixel(walk[0]), 6.0, INK);
    canvas.label(Canvas::towards(pixel(walk[0]), -2.0, 22.0), "start", 12.0, INK);
    chart(&mut canvas, counts);
    canvas.finish()
}

fn chart(canvas: &mut Canvas, counts: &[Vec<usize>; 2]) {
    canvas.label([690.0, 24.0], "Maps that explain the walk so far", 16.0, INK);
    let decades = counts[0].iter().max().map_or(1, |most| most.max(&1).ilog10() + 1);
    let last = counts[0].len() - 1;
    let pixel = |step: usize, count: usize| {
        [500.0 + 390.0 * step as f64 / last as f64, 360.0 - 280.0 * (count as f64).log10() / f64::from(decades)]
    };
    for count in (0..=decades).map(|decade| 10_usize.pow(decade)) {
        canvas.line(&[pixel(0, count), pixel(last, count)], FAINT, 0.7);
        canvas.label([475.0, pixel(0, count)[1]], &count.to_string(), 12.0, INK);
    }
    (0..=last).step_by(2).for_each(|step| canvas.label([pixel(step, 1)[0], 376.0], &step.to_string(), 12.0, INK));
    canvas.label([695.0, 398.0], "step", 13.0, INK);
    for (series, colour, x, name) in
        [(&counts[0], COLOURS[1], 510.0, "without reasoning"), (&counts[1], COLOURS[0], 700.0, "with OPRA₂ closure")]
    {
        let pixels: Vec<Pixel> = series.iter().enumerate().map(|(step, &count)| pixel(step, count)).collect();
        canvas.line(&pixels, colour, 2.5);
        pixels.iter().for_each(|&pixel| canvas.dot(pixel, 3.0, colour));
        canvas.label([pixels[last][0], pixels[last][1] - 13.0], &series[last].to_string(), 12.0, colour);
        canvas.line(&[[x, 54.0], [x + 24.0, 54.0]], colour, 2.5);
        canvas.text([x + 32.0, 54.0], name, 13.0);
    }
}
