//! The map: all paths faintly, those of the stories in colour, and each story's number where its pair was nearest.

use super::overview::Overview;
use super::sectors::PALE;
use super::stories::Story;
use crate::svg::{COLOURS, Canvas, FAINT, Frame, INK, Pixel};
use opra_track::Surface;

pub(super) const WIDTH: f64 = 440.0;
const LEFT: f64 = 20.0;
/// Between the border and the outermost paths.
const PADDING: f64 = 15.0;
const BADGE_RADIUS: f64 = 9.0;
/// The least distance between the centres of two badges.
const BADGE_SPACING: f64 = 21.0;
/// Radians. A spiral that turns by this much at each step fills the plane evenly.
const GOLDEN_ANGLE: f64 = 2.4;
const PLACES_TRIED: u32 = 60;

pub(super) fn draw(canvas: &mut Canvas, overview: &Overview, stories: &[Story], top: f64, height: f64) {
    let right = LEFT + WIDTH;
    let bottom = top + height;
    canvas.line(&[[LEFT, top], [right, top], [right, bottom], [LEFT, bottom], [LEFT, top]], PALE, 1.0);

    let size = [WIDTH - 2.0 * PADDING, height - 2.0 * PADDING];
    let frame = Frame::fit(overview.corners, [LEFT + PADDING, top + PADDING], size);
    for path in &overview.paths {
        let pixels: Vec<Pixel> = path.iter().map(|&point| frame.pixel(point)).collect();
        match pixels[..] {
            [only] => canvas.dot(only, 1.2, FAINT),
            _ => canvas.line(&pixels, FAINT, 1.0),
        }
    }

    let pixel = |position: [f64; 2]| frame.pixel(overview.projection.flat(position));
    for stretch in stories.iter().flat_map(|story| &story.samples) {
        for side in [0, 1] {
            let pixels: Vec<Pixel> = stretch.iter().map(|positions| pixel(positions[side])).collect();
            canvas.line(&pixels, COLOURS[side], 1.8);
        }
    }
    let mut badges = Vec::new();
    for (place, story) in stories.iter().enumerate() {
        let Some(closest) = story.closest else { continue };
        let spot = pixel(closest.positions[0]);
        let badge = free_place_near(spot, &badges);
        canvas.line(&[spot, badge], INK, 0.7);
        draw_badge(canvas, badge, place);
        badges.push(badge);
    }
}

/// The first place along a spiral that no other badge covers.
fn free_place_near(spot: Pixel, badges: &[Pixel]) -> Pixel {
    for step in (0..PLACES_TRIED).map(f64::from) {
        let place = Canvas::towards(spot, 0.8 + GOLDEN_ANGLE * step, 20.0 + 2.0 * step);
        if badges.iter().all(|&badge| Surface::Plane.distance(place, badge) > BADGE_SPACING) {
            return place;
        }
    }
    spot
}

/// The number of the story at `place`, which ties its row to the map.
pub(super) fn draw_badge(canvas: &mut Canvas, at: Pixel, place: usize) {
    canvas.dot(at, BADGE_RADIUS, INK);
    canvas.label(at, &(place + 1).to_string(), 11.0, "white");
}
