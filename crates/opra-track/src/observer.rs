//! From two poses to their label.

use crate::error::check_range;
use crate::surface::{LEAST_RADIUS, Line, short_turn};
use crate::view::{Span, View, sector_of};
use crate::{Error, Label, State, Surface};
use opra_geom::float::Tolerance;
use opra_relation::{Granularity, Parts, RelationSet};

/// Degrees. What the floats of two headings and a direction can be off by together.
const ANGLE_SLACK: f64 = 1e-9;
/// Metres. The bounds on the Earth take an error's disc to be nearly flat.
const LARGEST_ERROR_ON_EARTH: f64 = 100_000.0;

/// Relates poses at one granularity, on one surface, with given errors of measurement.
#[derive(Clone, Copy, Debug)]
pub struct Observer {
    pub(crate) m: Granularity,
    pub(crate) surface: Surface,
    heading_error: f64,
    position_error: f64,
}

/// A label, and what a user should know about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Qualified {
    /// The label.
    pub label: Label,
    /// The tolerance changed it.
    pub snapped: bool,
    /// A heading in radians misses a ray by less than its own rounding.
    pub near_ray: bool,
}

impl Observer {
    /// An observer that takes poses as they are.
    pub fn new(m: Granularity, surface: Surface) -> Self {
        Self { m, surface, heading_error: 0.0, position_error: 0.0 }
    }

    /// Each true heading is within `degrees` of the one given, and each true position within `distance`.
    pub fn with_errors(self, degrees: f64, distance: f64) -> Result<Self, Error> {
        let farthest = if self.surface == Surface::Earth { LARGEST_ERROR_ON_EARTH } else { f64::MAX };
        check_range("the heading error", degrees, 180.0)?;
        check_range("the position error", distance, farthest)?;
        let observer = Self { heading_error: degrees, position_error: distance, ..self };
        if observer.has_errors() && self.m.get() > RelationSet::MAX_M {
            return Err(opra_relation::Error::SetTooLarge(self.m).into());
        }
        Ok(observer)
    }

    /// The granularity.
    pub fn m(&self) -> Granularity {
        self.m
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.heading_error > 0.0 || self.position_error > 0.0
    }

    /// Every relation that poses within the errors can have. Without errors, on the plane, it is exact.
    pub fn label(&self, a: &State, b: &State) -> Label {
        self.label_of(&self.view(a, b))
    }

    pub(crate) fn label_of(&self, view: &View) -> Label {
        if self.has_errors() { view.wide_label(self.m) } else { view.plain_label(self.m) }
    }

    /// As [`label`](Self::label), but without errors the tolerance moves directions onto rays and
    /// merges positions.
    pub fn qualify(&self, a: &State, b: &State, tolerance: Tolerance) -> Qualified {
        if self.has_errors() {
            return Qualified { label: self.label(a, b), snapped: false, near_ray: false };
        }
        let (view, near_ray) = match self.surface {
            Surface::Plane => self.exact_view(a, b, tolerance),
            Surface::Earth => (self.snapped_view(a, b, tolerance), false),
        };
        let label = view.plain_label(self.m);
        Qualified { snapped: tolerance != Tolerance::NONE && label != self.label(a, b), label, near_ray }
    }

    pub(crate) fn view(&self, a: &State, b: &State) -> View {
        if self.surface == Surface::Earth && !self.has_errors() {
            return self.snapped_view(a, b, Tolerance::NONE);
        }
        let mut view = self.bounded_view(a, b);
        let is_sure = |span: &Option<Span>| span.is_none_or(|span| span.is_one_sector());
        let exact = || self.exact_view(a, b, Tolerance::NONE).0;
        if self.surface == Surface::Earth {
            return view;
        }
        if self.position_error == 0.0 && view.may_share_position {
            let exact = exact();
            if !self.has_errors() {
                return exact;
            }
            view.may_share_position = exact.may_share_position;
            view.sides = view.sides.filter(|_| exact.sides.is_some());
        } else if !self.has_errors() && !view.sides.iter().flatten().all(is_sure) {
            return exact();
        }
        view
    }

    /// Where floats leave the turn between two exact headings in doubt, decides it.
    pub(crate) fn settle_turn(&self, view: &mut View, a: &State, b: &State) {
        let is_exact = self.surface == Surface::Plane && self.heading_error == 0.0;
        if let Some(turn) = view.turn.filter(|turn| is_exact && !turn.is_one_sector()) {
            view.turn = Some(Span::exactly(self.m, turn.centre, a.exact().sector_of_heading(self.m, b.exact()).get()));
        }
    }

    /// Degrees as units of π/2m, within a half turn of zero.
    fn units(&self, degrees: f64) -> f64 {
        short_turn(degrees) * f64::from(self.m.get()) / 90.0
    }

    /// The angles of the two sides, and of the turn.
    fn angles(&self, a: &State, b: &State, line: &Line) -> [Option<f64>; 3] {
        let [out, back] = line.directions;
        // On the Earth, north itself turns along the line.
        let drift = if self.surface == Surface::Earth && line.length > 0.0 { back - 180.0 - out } else { 0.0 };
        let turn = a.heading.zip(b.heading).map(|(first, second)| second - first - drift);
        let angles = [a.heading.map(|heading| out - heading), b.heading.map(|heading| back - heading), turn];
        angles.map(|angle| angle.map(|degrees| self.units(degrees)))
    }

    /// The view from floats, wide enough for their rounding and for the errors.
    fn bounded_view(&self, a: &State, b: &State) -> View {
        let line = self.surface.line(a.position, b.position);
        let rounding = match self.surface {
            Surface::Plane => a.slack + b.slack,
            Surface::Earth => 1e-7,
        };
        let shift = 2.0 * self.position_error + rounding;
        let is_clear = shift < line.lever && line.lever.is_finite();
        let sway = if is_clear { (shift / line.lever).asin().to_degrees() } else { 180.0 };
        let wobble =
            [a, b].map(|state| (self.heading_error + self.curvature_error(state, &line)).min(180.0) + ANGLE_SLACK);
        let [sway, first, second] =
            [sway, wobble[0], wobble[1]].map(|degrees| degrees * f64::from(self.m.get()) / 90.0);

        let [from, to, turn] = self.angles(a, b, &line);
        let around = |angle: Option<f64>, reach: f64| angle.map(|angle| Span::around(angle, reach));
        let coincide = self.surface == Surface::Earth && self.position_error == 0.0 && line.length == 0.0;
        let mut view = View {
            sides: (!coincide).then(|| [around(from, sway + first), around(to, sway + second)]),
            turn: around(turn, first + second),
            may_share_position: line.length <= shift || !line.length.is_finite(),
            sway,
            wobble: [first, second],
        };
        if self.has_errors() {
            self.settle_turn(&mut view, a, b);
        }
        view
    }

    /// Degrees. Moving a pose on the Earth turns its north, and turns the line's two ends unequally.
    fn curvature_error(&self, state: &State, line: &Line) -> f64 {
        if self.surface == Surface::Plane || self.position_error == 0.0 {
            return 0.0;
        }
        let radians = self.position_error / LEAST_RADIUS;
        let to_axis = state.position[1].to_radians().cos();
        let north = if radians < to_axis { (radians / to_axis).asin() } else { f64::INFINITY };
        let half_arc = (line.length / LEAST_RADIUS / 2.0 + radians).min(std::f64::consts::FRAC_PI_2);
        (north + 2.0 * radians * half_arc.tan()).to_degrees()
    }

    fn exact_view(&self, a: &State, b: &State, tolerance: Tolerance) -> (View, bool) {
        let exact = opra_geom::qualify(self.m, a.exact(), b.exact(), tolerance);
        let [from, to, turn] = self.angles(a, b, &self.surface.line(a.position, b.position));
        let span = |angle: Option<f64>, sector: i32| angle.map(|angle| Span::exactly(self.m, angle, sector));
        let view = match exact.relation.parts() {
            Parts::Same(k) => plain_view(None, span(turn, k.get())),
            Parts::Apart(i, j) => {
                let turn = turn.map(|turn| Span::around(turn, self.units(2.0 * ANGLE_SLACK)));
                plain_view(Some([span(from, i.get()), span(to, j.get())]), turn)
            }
        };
        let near_ray = exact.near_ray && (view.sides.is_some() || view.turn.is_some());
        (view, near_ray)
    }

    /// The view on the Earth, where no answer is exact.
    fn snapped_view(&self, a: &State, b: &State, tolerance: Tolerance) -> View {
        let line = self.surface.line(a.position, b.position);
        let reach = tolerance.radians().to_degrees() * f64::from(self.m.get()) / 90.0;
        let span = |angle: f64| {
            let ray = (angle / 2.0).round() * 2.0;
            Span::exactly(self.m, angle, sector_of(if (angle - ray).abs() <= reach { ray } else { angle }))
        };
        let [from, to, turn] = self.angles(a, b, &line).map(|angle| angle.map(span));
        plain_view((line.length > tolerance.distance()).then_some([from, to]), turn)
    }
}

fn plain_view(sides: Option<[Option<Span>; 2]>, turn: Option<Span>) -> View {
    View { sides, turn, may_share_position: sides.is_none(), sway: 0.0, wobble: [0.0; 2] }
}
