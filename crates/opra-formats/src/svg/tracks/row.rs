//! One story's row: a close-up of the two paths, and under a title a bar of sectors for each object.

use super::map::draw_badge;
use super::overview::Projection;
use super::sectors::{PALE, Seen};
use super::stories::Story;
use crate::log::Log;
use crate::svg::{COLOURS, Canvas, Frame, INK, Pixel};
use opra_relation::{Granularity, excerpt};
use opra_track::Surface;

pub(super) const HEIGHT: f64 = 100.0;
const CLOSE_UP_LEFT: f64 = 490.0;
const CLOSE_UP_WIDTH: f64 = 130.0;
const TIMELINE_LEFT: f64 = 650.0;
const TIMELINE_WIDTH: f64 = 510.0;
const TIMELINE_RIGHT: f64 = TIMELINE_LEFT + TIMELINE_WIDTH;
const BAR_HEIGHT: f64 = 19.0;
/// Even an instant shows.
const LEAST_SEGMENT_WIDTH: f64 = 1.5;
const CHARACTER_WIDTH: f64 = 7.0;
/// In characters.
const LONGEST_NAME: usize = 22;
/// A larger distance would not fit beside the names.
const LARGEST_DISTANCE_SHOWN: f64 = 1e15;

pub(super) fn draw(canvas: &mut Canvas, log: &Log, m: Granularity, story: &Story, place: usize, top: f64) {
    canvas.line(&[[CLOSE_UP_LEFT - 10.0, top], [TIMELINE_RIGHT, top]], PALE, 1.0);
    draw_close_up(canvas, log.surface(), story, top);
    for side in [0, 1] {
        draw_bar(canvas, m, story, side, top + 32.0 + side as f64 * (BAR_HEIGHT + 1.0));
    }
    canvas.text([TIMELINE_LEFT, top + 83.0], story.start.text(), 11.0);
    canvas.text_before([TIMELINE_RIGHT, top + 83.0], story.end.text(), 11.0);
    draw_title(canvas, log, story, place, top + 18.0);
}

fn draw_close_up(canvas: &mut Canvas, surface: Surface, story: &Story, top: f64) {
    let Some(closest) = story.closest else { return };
    let projection = Projection { surface, centre: closest.positions[0] };
    let points = story.samples.iter().flatten().flatten().map(|&position| projection.flat(position));
    let frame = Frame::fit(points, [CLOSE_UP_LEFT, top + 12.0], [CLOSE_UP_WIDTH, HEIGHT - 24.0]);
    let pixel = |position: [f64; 2]| frame.pixel(projection.flat(position));
    canvas.line(&closest.positions.map(pixel), INK, 0.8);
    for side in [0, 1] {
        let mut path: Vec<Pixel> = Vec::new();
        for stretch in &story.samples {
            path = stretch.iter().map(|positions| pixel(positions[side])).collect();
            canvas.line(&path, COLOURS[side], 1.8);
        }
        canvas.dot(pixel(closest.positions[side]), 2.5, COLOURS[side]);
        draw_arrowhead(canvas, &path, COLOURS[side]);
    }
}

/// Its direction comes from the last point that is visibly away from the end. Without one there is none.
fn draw_arrowhead(canvas: &mut Canvas, path: &[Pixel], colour: &str) {
    let Some(&end) = path.last() else { return };
    let Some(from) = path.iter().rfind(|&&pixel| Surface::Plane.distance(pixel, end) > 3.0) else { return };
    let angle = (from[1] - end[1]).atan2(end[0] - from[0]);
    let corners = [0.0, 2.3, -2.3].map(|turn| Canvas::towards(end, angle + turn, 5.0));
    canvas.polygon(&corners, colour, 1.0);
}

/// A stretch of a bar, from one part of the story to another.
struct Segment {
    start: f64,
    end: f64,
    seen: Seen,
}

/// Bands that touch make one segment if their labels differ only on the other side.
fn segments(story: &Story, side: usize) -> Vec<Segment> {
    let mut segments: Vec<Segment> = Vec::new();
    for band in &story.bands {
        let seen = Seen::of(&band.label, side);
        match segments.last_mut() {
            Some(last) if last.seen == seen && band.start <= last.end => last.end = band.end,
            _ => segments.push(Segment { start: band.start, end: band.end, seen }),
        }
    }
    segments
}

fn draw_bar(canvas: &mut Canvas, m: Granularity, story: &Story, side: usize, top: f64) {
    let middle = top + BAR_HEIGHT / 2.0;
    let bottom = top + BAR_HEIGHT;
    canvas.dot([TIMELINE_LEFT - 9.0, middle], 4.0, COLOURS[side]);
    for Segment { start, end, seen } in segments(story, side) {
        let left = TIMELINE_LEFT + start * TIMELINE_WIDTH;
        let right = (TIMELINE_LEFT + end * TIMELINE_WIDTH).max(left + LEAST_SEGMENT_WIDTH);
        canvas.polygon(&[[left, top], [right, top], [right, bottom], [left, bottom]], &seen.colour(m), 1.0);
        let name = seen.name();
        if right - left > CHARACTER_WIDTH * name.len() as f64 + 2.0 {
            canvas.label([left.midpoint(right), middle], &name, 11.0, INK);
        }
    }
}

fn draw_title(canvas: &mut Canvas, log: &Log, story: &Story, place: usize, y: f64) {
    let [from, to] = story.pair.map(|object| shortened(&log.names()[object as usize]));
    draw_badge(canvas, [TIMELINE_LEFT + 9.0, y], place);
    canvas.text([TIMELINE_LEFT + 26.0, y], &format!("{from} to {to}"), 13.0);
    if let Some(closest) = story.closest
        && closest.distance < LARGEST_DISTANCE_SHOWN
    {
        let distance = closest.distance;
        // Three digits, but at most four decimals.
        let decimals = (2.0 - distance.log10().floor()).clamp(0.0, 4.0) as usize;
        let unit = if log.surface() == Surface::Earth { " m" } else { "" };
        canvas.text_before([TIMELINE_RIGHT, y], &format!("nearest {distance:.decimals$}{unit}"), 11.0);
    }
}

fn shortened(name: &str) -> String {
    let name = excerpt(name);
    if name.chars().count() > LONGEST_NAME {
        name.chars().take(LONGEST_NAME - 1).chain(['…']).collect()
    } else {
        name
    }
}
