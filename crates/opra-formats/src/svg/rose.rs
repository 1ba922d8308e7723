//! The rays and sectors around one o-point, as on a compass rose.

use super::canvas::{Canvas, Pixel};
use opra_relation::{Granularity, Sector};
use std::f64::consts::{FRAC_PI_2, TAU};

/// Above this m, rays would run together.
const MOST_WITH_RAYS: u32 = 32;
const RAY_COLOUR: &str = "#999999";
/// A ray has no area, so it is marked by a band that reaches this far to each side.
const BAND_REACH: f64 = 3.5;

pub(super) struct Rose {
    pub(super) m: Granularity,
    pub(super) centre: Pixel,
    pub(super) heading: f64,
    pub(super) radius: f64,
}

impl Rose {
    /// The direction of a sector's middle.
    pub(super) fn angle(&self, sector: i32) -> f64 {
        self.heading + TAU * f64::from(sector) / f64::from(self.m.sectors())
    }

    fn tip(&self, ray: i32) -> Pixel {
        Canvas::towards(self.centre, self.angle(ray), self.radius)
    }

    pub(super) fn draw_rays(&self, canvas: &mut Canvas) {
        if self.m.get() > MOST_WITH_RAYS {
            return;
        }
        for ray in (0..self.m.sectors() as i32).step_by(2) {
            canvas.line(&[self.centre, self.tip(ray)], RAY_COLOUR, 0.8);
        }
    }

    pub(super) fn draw_heading(&self, canvas: &mut Canvas, colour: &str) {
        canvas.arrow(self.centre, self.heading, self.radius, colour);
    }

    /// Shades a sector.
    pub(super) fn mark(&self, canvas: &mut Canvas, sector: Sector, colour: &str) {
        let number = sector.get();
        if !sector.is_ray() {
            canvas.wedge(self.centre, [self.angle(number - 1), self.angle(number + 1)], self.radius, colour);
            return;
        }
        let across = self.angle(number) + FRAC_PI_2;
        let left = |pixel: Pixel| Canvas::towards(pixel, across, BAND_REACH);
        let right = |pixel: Pixel| Canvas::towards(pixel, across, -BAND_REACH);
        let tip = self.tip(number);
        canvas.polygon(&[left(self.centre), left(tip), right(tip), right(self.centre)], colour, 0.35);
    }
}
