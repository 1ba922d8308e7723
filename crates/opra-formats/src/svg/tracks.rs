//! A picture of tracks: a map of all paths, beside a close-up and a timeline for each of a few pairs.

use super::stories::{Overview, Projection, Story, overview, stories};
use super::{COLOURS, Canvas, FAINT, Frame, INK, Pixel};
use crate::log::Log;
use opra_relation::{Granularity, excerpt};
use opra_track::{Error, Label, Pattern, Surface, Tracker};
use std::f64::consts::{FRAC_PI_2, TAU};

const WIDTH: f64 = 1180.0;
const TOP: f64 = 56.0;
const MAP_WIDTH: f64 = 440.0;
const KEY_HEIGHT: f64 = 150.0;
const ROW_HEIGHT: f64 = 100.0;
/// Where a row's close-up and its timeline start, and how wide they are.
const CLOSE_UP: [f64; 2] = [490.0, 130.0];
const TIMELINE: [f64; 2] = [650.0, 510.0];
const BAND_HEIGHT: f64 = 19.0;
/// Ahead, left, behind and right. The sectors between them get blends.
const QUARTERS: [[f64; 3]; 4] =
    [[250.0, 130.0, 90.0], [240.0, 228.0, 90.0], [90.0, 190.0, 235.0], [200.0, 140.0, 225.0]];
const UNSURE: &str = "#e4e4e4";
const SHARED: &str = "#999999";

/// Draws the paths of a log beside a timeline of relations: for the first encounters that fit a
/// pattern, or else for the pairs that go through the most labels.
pub fn draw_tracks(log: &Log, tracker: &Tracker, pattern: Option<&Pattern>) -> Result<String, Error> {
    let ((stories, count), m) = (stories(log, tracker, pattern)?, tracker.observer.m());
    let overview = overview(log, tracker)?;
    let [wide, high] = [0, 1].map(|axis| overview.corners[1][axis] - overview.corners[0][axis]);
    let rows_height = stories.len() as f64 * ROW_HEIGHT;
    let map_height = (MAP_WIDTH * high / wide).min((rows_height - KEY_HEIGHT).max(MAP_WIDTH)).max(120.0);
    let mut canvas = Canvas::new(WIDTH, TOP + rows_height.max(map_height + KEY_HEIGHT) + 10.0);

    let shown = match (pattern, stories.len() == count) {
        (Some(_), true) => format!("encounters: {count}"),
        (Some(_), false) => format!("the first {} of {count} encounters", stories.len()),
        (None, true) => format!("pairs: {count}"),
        (None, false) => format!("the {} of {count} pairs with the most labels", stories.len()),
    };
    canvas.text([20.0, 26.0], &format!("objects: {}; {shown} (m = {m})", log.names().len()), 17.0);
    draw_map(&mut canvas, &overview, &stories, map_height);
    draw_key(&mut canvas, m, [100.0, TOP + map_height + KEY_HEIGHT / 2.0 + 5.0]);
    for (place, story) in stories.iter().enumerate() {
        let top = TOP + place as f64 * ROW_HEIGHT;
        canvas.line(&[[CLOSE_UP[0] - 10.0, top], [WIDTH - 20.0, top]], UNSURE, 1.0);
        draw_close_up(&mut canvas, log.surface(), story, top);
        draw_timeline(&mut canvas, m, story, top);
        draw_title(&mut canvas, log, story, place, top);
    }
    Ok(canvas.finish())
}

fn draw_map(canvas: &mut Canvas, overview: &Overview, stories: &[Story], height: f64) {
    let frame = Frame::fit(overview.corners, [35.0, TOP + 15.0], [MAP_WIDTH - 30.0, height - 30.0]);
    let [left, right, bottom] = [20.0, 20.0 + MAP_WIDTH, TOP + height];
    canvas.line(&[[left, TOP], [right, TOP], [right, bottom], [left, bottom], [left, TOP]], UNSURE, 1.0);
    for path in &overview.paths {
        match path.iter().map(|&point| frame.pixel(point)).collect::<Vec<_>>()[..] {
            [only] => canvas.dot(only, 1.2, FAINT),
            ref pixels => canvas.line(pixels, FAINT, 1.0),
        }
    }
    let pixel = |position: [f64; 2]| frame.pixel(overview.projection.flat(position));
    for (story, side) in stories.iter().flat_map(|story| [(story, 0), (story, 1)]) {
        canvas.line(&story.ways.iter().map(|way| pixel(way[side])).collect::<Vec<_>>(), COLOURS[side], 1.8);
    }
    let mut badges: Vec<Pixel> = Vec::new();
    for (place, story) in stories.iter().enumerate() {
        let Some(spot) = story.closest.map(|(_, [position, _])| pixel(position)) else { continue };
        // The first place along a spiral that no other number covers.
        let mut spiral =
            (0..60).map(|step| Canvas::towards(spot, 0.8 + 2.4 * f64::from(step), 20.0 + 2.0 * f64::from(step)));
        let is_free = |at: &Pixel| badges.iter().all(|&other| Surface::Plane.distance(*at, other) > 21.0);
        let at = spiral.find(is_free).unwrap_or(spot);
        canvas.line(&[spot, at], INK, 0.7);
        badges.push(at);
        draw_badge(canvas, at, place);
    }
}

fn draw_badge(canvas: &mut Canvas, at: Pixel, place: usize) {
    canvas.dot(at, 9.0, INK);
    canvas.label(at, &(place + 1).to_string(), 11.0, "white");
}

fn draw_close_up(canvas: &mut Canvas, surface: Surface, story: &Story, top: f64) {
    let Some((_, closest)) = story.closest else { return };
    let projection = Projection(surface, closest[0]);
    let points = story.ways.iter().flatten().map(|&position| projection.flat(position));
    let frame = Frame::fit(points, [CLOSE_UP[0], top + 12.0], [CLOSE_UP[1], ROW_HEIGHT - 24.0]);
    let pixel = |position: [f64; 2]| frame.pixel(projection.flat(position));
    canvas.line(&closest.map(pixel), INK, 0.8);
    for side in [0, 1] {
        let pixels: Vec<Pixel> = story.ways.iter().map(|way| pixel(way[side])).collect();
        canvas.line(&pixels, COLOURS[side], 1.8);
        canvas.dot(pixel(closest[side]), 2.5, COLOURS[side]);
        let Some(&tip) = pixels.last() else { continue };
        if let Some(from) = pixels.iter().rev().find(|&&pixel| Surface::Plane.distance(pixel, tip) > 3.0) {
            let angle = (from[1] - tip[1]).atan2(tip[0] - from[0]);
            let head =
                [(0.0, 5.0), (2.3, 5.0), (-2.3, 5.0)].map(|(turn, length)| Canvas::towards(tip, angle + turn, length));
            canvas.polygon(&head, COLOURS[side], 1.0);
        }
    }
}

fn draw_title(canvas: &mut Canvas, log: &Log, story: &Story, place: usize, top: f64) {
    let name = |object: u32| {
        let name = excerpt(&log.names()[object as usize]);
        if name.chars().count() > 22 { name.chars().take(21).chain(['…']).collect() } else { name }
    };
    let [from, to] = story.pair.map(name);
    draw_badge(canvas, [TIMELINE[0] + 9.0, top + 18.0], place);
    canvas.text([TIMELINE[0] + 26.0, top + 18.0], &format!("{from} to {to}"), 13.0);
    if let Some((distance, _)) = story.closest.filter(|(distance, _)| *distance < 1e15) {
        let decimals = (2.0 - distance.log10().floor()).clamp(0.0, 4.0) as usize;
        let unit = if log.surface() == Surface::Earth { " m" } else { "" };
        canvas.text_before(
            [TIMELINE[0] + TIMELINE[1], top + 18.0],
            &format!("nearest {distance:.decimals$}{unit}"),
            11.0,
        );
    }
}

fn draw_timeline(canvas: &mut Canvas, m: Granularity, story: &Story, top: f64) {
    for side in [0, 1] {
        let y = top + 32.0 + side as f64 * (BAND_HEIGHT + 1.0);
        canvas.dot([TIMELINE[0] - 9.0, y + BAND_HEIGHT / 2.0], 4.0, COLOURS[side]);
        let mut bands: Vec<_> =
            story.bands.iter().map(|(parts, label)| (parts.clone(), side_name(label, side))).collect();
        bands.dedup_by(|next, kept| {
            next.1 == kept.1 && next.0.start <= kept.0.end && {
                kept.0.end = next.0.end;
                true
            }
        });
        for (parts, name) in bands {
            let [left, right] = [parts.start, parts.end].map(|part| TIMELINE[0] + part * TIMELINE[1]);
            let (right, bottom) = (right.max(left + 1.5), y + BAND_HEIGHT);
            let colour =
                name.parse().map_or(if name == "s" { SHARED } else { UNSURE }.to_owned(), |sector| colour(m, sector));
            canvas.polygon(&[[left, y], [right, y], [right, bottom], [left, bottom]], &colour, 1.0);
            if right - left > 7.0 * name.len() as f64 + 2.0 {
                canvas.label([left.midpoint(right), y + BAND_HEIGHT / 2.0], &name, 11.0, INK);
            }
        }
    }
    canvas.text([TIMELINE[0], top + 83.0], story.times[0].text(), 11.0);
    canvas.text_before([TIMELINE[0] + TIMELINE[1], top + 83.0], story.times[1].text(), 11.0);
}

/// One side's sector, `s` for a shared position, or `?` if the label leaves a choice.
fn side_name(label: &Label, side: usize) -> String {
    let text = label.to_string();
    let mut names = text.trim_matches(['(', ')']).split(' ').map(|name| match name.split_once('_') {
        Some(("s", _)) => "s",
        halves => halves.map_or("?", |(i, j)| [i, j][side]),
    });
    let first = names.next().unwrap_or("?");
    if names.all(|name| name == first) { first } else { "?" }.to_owned()
}

fn colour(m: Granularity, sector: u32) -> String {
    let (quarter, part) = ((sector / m.get()) as usize, f64::from(sector % m.get()) / f64::from(m.get()));
    let [before, after] = [quarter, quarter + 1].map(|quarter| QUARTERS[quarter % 4]);
    let [red, green, blue] =
        [0, 1, 2].map(|channel| (before[channel] + part * (after[channel] - before[channel])) as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn draw_key(canvas: &mut Canvas, m: Granularity, centre: Pixel) {
    const RADIUS: f64 = 50.0;
    let slices = (2 * m.get()).min(32);
    for slice in 0..slices {
        let at = |part: f64, radius: f64| {
            Canvas::towards(centre, FRAC_PI_2 + TAU * (f64::from(slice) + part) / f64::from(slices), radius)
        };
        let sector = slice * 2 * m.get() / slices * 2 + 1;
        let outline: Vec<Pixel> = (0..=12).map(|step| at(f64::from(step) / 12.0, RADIUS)).chain([centre]).collect();
        canvas.polygon(&outline, &colour(m, sector), 1.0);
        if slices <= 12 {
            canvas.label(at(0.5, 0.74 * RADIUS), &sector.to_string(), 11.0, INK);
        }
    }
    canvas.arrow(centre, FRAC_PI_2, RADIUS + 12.0, INK);
    let lines = [
        "A bar shows the sector in which an object",
        "sees the other; grey if it is not known.",
        "The upper bar is the blue, first object's.",
        "Dots mark where the two were nearest.",
    ];
    for (place, line) in lines.iter().enumerate() {
        canvas.text([centre[0] + RADIUS + 25.0, centre[1] - 27.0 + 18.0 * place as f64], line, 12.0);
    }
}
