//! Measures the angles between two poses, and makes a view of them in one of three ways:
//! with bounds on all errors, exactly on the plane, or from the floats as they are on the Earth.

use super::sectors::{Span, sector_of, units};
use super::view::{Positions, View};
use crate::poses::{LEAST_RADIUS, Line, State, Surface, short_turn};
use opra_geom::float::Tolerance;
use opra_relation::{Granularity, Parts};
use std::f64::consts::FRAC_PI_2;

/// Degrees. What the floats of two headings and a direction can be off by together.
const ANGLE_SLACK: f64 = 1e-9;
/// Metres. What rounding can put the two ends of a geodesic off by together.
const GEODESIC_SLACK: f64 = 1e-7;

/// How far each measured pose may be from the true one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Errors {
    /// In degrees.
    pub(super) heading: f64,
    pub(super) position: f64,
}

/// Two poses, and the angles between them in floats. An angle is `None` if it needs an unknown heading.
pub(super) struct Sight<'a> {
    m: Granularity,
    surface: Surface,
    a: &'a State,
    b: &'a State,
    line: Line,
    /// Where A sees B, and where B sees A.
    sides: [Option<f64>; 2],
    /// B's heading, seen from A's.
    turn: Option<f64>,
}

/// A view of the exact numbers.
pub(super) struct ExactView {
    pub(super) view: View,
    /// A heading in radians misses a ray by less than its own rounding.
    pub(super) near_ray: bool,
}

impl<'a> Sight<'a> {
    #[inline]
    pub(super) fn new(m: Granularity, surface: Surface, a: &'a State, b: &'a State) -> Self {
        let line = surface.line(a.position, b.position);
        let [out, back] = line.directions;
        // On the Earth, north itself turns along the line.
        let drift = if surface == Surface::Earth && line.length > 0.0 { back - 180.0 - out } else { 0.0 };
        let angle = |degrees: f64| units(m, short_turn(degrees));
        let sides = [a.heading.map(|heading| angle(out - heading)), b.heading.map(|heading| angle(back - heading))];
        let turn = a.heading.zip(b.heading).map(|(of_a, of_b)| angle(of_b - of_a - drift));
        Self { m, surface, a, b, line, sides, turn }
    }

    /// The view from floats, wide enough for their rounding and for the errors.
    pub(super) fn bounded_view(&self, errors: Errors) -> View {
        let rounding = match self.surface {
            Surface::Plane => self.a.slack + self.b.slack,
            Surface::Earth => GEODESIC_SLACK,
        };
        // How far one end of the line can move against the other.
        let shift = 2.0 * errors.position + rounding;
        let sway = self.sway(shift);
        let wobble = [self.wobble(self.a, errors), self.wobble(self.b, errors)];

        let around = |angle: Option<f64>, reach: f64| angle.map(|angle| Span::around(angle, reach));
        let sides = [around(self.sides[0], sway + wobble[0]), around(self.sides[1], sway + wobble[1])];
        let length = self.line.length;
        // The Earth has no exact view to decide whether two positions are one.
        let positions = if self.surface == Surface::Earth && errors.position == 0.0 && length == 0.0 {
            Positions::Same
        } else if length <= shift || !length.is_finite() {
            Positions::SameOrApart(sides)
        } else {
            Positions::Apart(sides)
        };
        View { positions, turn: around(self.turn, wobble[0] + wobble[1]), sway, wobble }
    }

    /// How far the line can turn if one end moves by `shift`.
    fn sway(&self, shift: f64) -> f64 {
        let lever = self.line.lever;
        let degrees = if shift < lever && lever.is_finite() { (shift / lever).asin().to_degrees() } else { 180.0 };
        units(self.m, degrees)
    }

    /// How far one pose's heading can be off.
    fn wobble(&self, state: &State, errors: Errors) -> f64 {
        let degrees = errors.heading + self.curvature_error(state, errors.position);
        units(self.m, degrees.min(180.0) + ANGLE_SLACK)
    }

    /// Degrees. Moving a pose on the Earth turns its north, and turns the line's two ends unequally.
    fn curvature_error(&self, state: &State, position_error: f64) -> f64 {
        if self.surface == Surface::Plane || position_error == 0.0 {
            return 0.0;
        }
        // Lengths are in radii of the Earth, which makes them angles.
        let moved = position_error / LEAST_RADIUS;
        let to_axis = state.position[1].to_radians().cos();
        let turn_of_north = if moved < to_axis { (moved / to_axis).asin() } else { f64::INFINITY };
        let half_arc = (self.line.length / LEAST_RADIUS / 2.0 + moved).min(FRAC_PI_2);
        (turn_of_north + 2.0 * moved * half_arc.tan()).to_degrees()
    }

    /// For the plane. It takes big numbers, and so far longer than the others.
    pub(super) fn exact_view(&self, tolerance: Tolerance) -> ExactView {
        let m = self.m;
        let exact = opra_geom::qualify(m, self.a.exact(), self.b.exact(), tolerance);
        let exactly = |angle: Option<f64>, sector: i32| angle.map(|angle| Span::exactly(m, angle, sector));
        match exact.relation.parts() {
            Parts::Same(k) => {
                let turn = exactly(self.turn, k.get());
                ExactView { view: View::sharp(Positions::Same, turn), near_ray: exact.near_ray && turn.is_some() }
            }
            Parts::Apart(i, j) => {
                let sides = [exactly(self.sides[0], i.get()), exactly(self.sides[1], j.get())];
                let turn = self.turn.map(|turn| Span::around(turn, units(m, 2.0 * ANGLE_SLACK)));
                ExactView { view: View::sharp(Positions::Apart(sides), turn), near_ray: exact.near_ray }
            }
        }
    }

    /// For the Earth, where no answer is exact. An angle within the tolerance of a ray lies on it.
    pub(super) fn snapped_view(&self, tolerance: Tolerance) -> View {
        let reach = units(self.m, tolerance.radians().to_degrees());
        let snapped = |angle: f64| {
            let nearest_ray = (angle / 2.0).round() * 2.0;
            let taken = if (angle - nearest_ray).abs() <= reach { nearest_ray } else { angle };
            Span::exactly(self.m, angle, sector_of(taken))
        };
        let positions = if self.line.length > tolerance.distance() {
            Positions::Apart([self.sides[0].map(snapped), self.sides[1].map(snapped)])
        } else {
            Positions::Same
        };
        View::sharp(positions, self.turn.map(snapped))
    }
}
