//! A dial: what one o-point sees of the others. It has directions but no distances, so that the
//! sectors can be read off however the scene is laid out.

use super::canvas::Canvas;
use super::colours::{INK, LINE_OF_SIGHT, colour_of};
use super::rose::Rose;
use crate::poses::write::placed::Placed;
use opra_relation::{Sector, excerpt};
use std::f64::consts::FRAC_PI_2;

/// Above this m, the sectors' numbers would run together.
const MOST_NUMBERED: u32 = 4;
const UNUSED_NUMBER_COLOUR: &str = "#888888";
/// The seen o-points sit on rings from this share of the radius inwards, spread over the second share.
const OUTER_RING: f64 = 0.82;
const RING_SPREAD: f64 = 0.6;
/// A caption of more sights than this puts two on a line.
const MOST_LINES: usize = 4;

/// What one o-point sees of another.
pub(super) struct Sight {
    /// The other's place among the points.
    pub(super) seen: usize,
    pub(super) sector: Sector,
    /// Towards the other's position, or along its heading if the position is shared.
    pub(super) direction: f64,
    pub(super) shares_position: bool,
}

pub(super) struct Dial<'a> {
    pub(super) rose: Rose,
    pub(super) points: &'a [Placed],
    /// The place among the points of the one whose dial it is.
    pub(super) viewer: usize,
    pub(super) sights: &'a [Sight],
}

impl Dial<'_> {
    pub(super) fn draw(&self, canvas: &mut Canvas) {
        self.mark_sectors(canvas);
        self.rose.draw_rays(canvas);
        if self.rose.m.get() <= MOST_NUMBERED {
            self.number_sectors(canvas);
        }
        self.rose.draw_heading(canvas, colour_of(self.viewer));
        self.draw_sights(canvas);
        canvas.dot(self.rose.centre, 3.5, INK);
        self.write_caption(canvas);
    }

    /// Each sector is marked once, as the shading is translucent.
    fn mark_sectors(&self, canvas: &mut Canvas) {
        for (place, sight) in self.sights.iter().enumerate() {
            if self.sights[..place].iter().all(|earlier| earlier.sector != sight.sector) {
                self.rose.mark(canvas, sight.sector, colour_of(self.viewer));
            }
        }
    }

    fn number_sectors(&self, canvas: &mut Canvas) {
        let rose = &self.rose;
        for number in 0..rose.m.sectors() as i32 {
            let sector = rose.m.sector(number);
            let at = Canvas::towards(rose.centre, rose.angle(number), rose.radius + 11.0);
            if self.sights.iter().any(|sight| sight.sector == sector) {
                canvas.label(at, &sector.to_string(), 13.0, INK);
            } else {
                canvas.label(at, &sector.to_string(), 10.0, UNUSED_NUMBER_COLOUR);
            }
        }
    }

    /// Each other o-point sits on a ring of its own, so that those in one direction stay apart.
    fn draw_sights(&self, canvas: &mut Canvas) {
        let centre = self.rose.centre;
        for (ring, sight) in self.sights.iter().enumerate() {
            let reach = self.rose.radius * (OUTER_RING - RING_SPREAD * ring as f64 / self.sights.len() as f64);
            let at = Canvas::towards(centre, sight.direction, reach);
            let colour = colour_of(sight.seen);
            if sight.shares_position {
                canvas.arrow(centre, sight.direction, reach, colour);
            } else {
                canvas.dashed(&[centre, at], LINE_OF_SIGHT, 1.0);
                canvas.dot(at, 3.5, colour);
            }
            let beside = Canvas::towards(at, sight.direction + FRAC_PI_2, 11.0);
            canvas.label(beside, &self.name(sight.seen), 12.0, colour);
        }
    }

    fn write_caption(&self, canvas: &mut Canvas) {
        let is_roomy = self.sights.len() <= MOST_LINES;
        let joint = if is_roomy { " in sector " } else { ": " };
        let mut phrases = Vec::new();
        for sight in self.sights {
            let heading = if sight.shares_position { "’s heading" } else { "" };
            phrases.push(format!("{}{heading}{joint}{}", self.name(sight.seen), sight.sector));
        }

        let [x, y] = self.rose.centre;
        let line_at = |line: usize| [x, y + self.rose.radius + 36.0 + 16.0 * line as f64];
        canvas.label(line_at(0), &format!("Seen from {}", self.name(self.viewer)), 14.0, colour_of(self.viewer));
        let phrases_a_line = if is_roomy { 1 } else { 2 };
        for (line, phrases) in phrases.chunks(phrases_a_line).enumerate() {
            canvas.label(line_at(line + 1), &phrases.join(", "), 12.0, INK);
        }
    }

    fn name(&self, point: usize) -> String {
        excerpt(&self.points[point].id)
    }
}
