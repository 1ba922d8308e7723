//! From two poses to their label, by the cheapest view that is sure to be right.

use super::label::Label;
use super::sectors::Span;
use super::sight::{Errors, ExactView, Sight};
use super::view::{Positions, View};
use crate::error::{Error, check_range};
use crate::poses::{State, Surface};
use opra_geom::float::Tolerance;
use opra_relation::{Granularity, RelationSet};

/// Metres. The bounds on the Earth take an error's disc to be nearly flat.
const LARGEST_ERROR_ON_EARTH: f64 = 100_000.0;

/// Relates poses at one granularity, on one surface, with given errors of measurement.
#[derive(Clone, Copy, Debug)]
pub struct Observer {
    pub(crate) m: Granularity,
    pub(crate) surface: Surface,
    errors: Errors,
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
        Self { m, surface, errors: Errors { heading: 0.0, position: 0.0 } }
    }

    /// Each true heading is within `degrees` of the one given, and each true position within `distance`.
    pub fn with_errors(self, degrees: f64, distance: f64) -> Result<Self, Error> {
        let farthest = if self.surface == Surface::Earth { LARGEST_ERROR_ON_EARTH } else { f64::MAX };
        check_range("the heading error", degrees, 180.0)?;
        check_range("the position error", distance, farthest)?;
        let observer = Self { errors: Errors { heading: degrees, position: distance }, ..self };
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
        self.errors.heading > 0.0 || self.errors.position > 0.0
    }

    /// Every relation that poses within the errors can have. Without errors, on the plane, it is exact.
    pub fn label(&self, a: &State, b: &State) -> Label {
        self.label_of(&self.view(a, b))
    }

    pub(crate) fn label_of(&self, view: &View) -> Label {
        if self.has_errors() { view.wide_label(self.m) } else { view.sharp_label(self.m) }
    }

    /// As [`label`](Self::label), but without errors the tolerance moves directions onto rays and
    /// merges positions.
    pub fn qualify(&self, a: &State, b: &State, tolerance: Tolerance) -> Qualified {
        if self.has_errors() {
            return Qualified { label: self.label(a, b), snapped: false, near_ray: false };
        }
        let sight = Sight::new(self.m, self.surface, a, b);
        let ExactView { view, near_ray } = match self.surface {
            Surface::Plane => sight.exact_view(tolerance),
            Surface::Earth => ExactView { view: sight.snapped_view(tolerance), near_ray: false },
        };
        let label = view.sharp_label(self.m);
        let snapped = tolerance != Tolerance::NONE && label != self.label(a, b);
        Qualified { label, snapped, near_ray }
    }

    /// As [`view`](Self::view), for a caller that also needs the turn where the label does not.
    pub(crate) fn view_with_turn(&self, a: &State, b: &State) -> View {
        let mut view = self.view(a, b);
        self.settle_turn(&mut view, a, b);
        view
    }

    fn view(&self, a: &State, b: &State) -> View {
        let sight = Sight::new(self.m, self.surface, a, b);
        match self.surface {
            Surface::Plane if self.has_errors() => {
                let mut view = sight.bounded_view(self.errors);
                self.settle_turn(&mut view, a, b);
                self.settle_positions(&mut view, &sight);
                view
            }
            Surface::Plane => {
                let view = sight.bounded_view(self.errors);
                if view.is_clear() { view } else { sight.exact_view(Tolerance::NONE).view }
            }
            Surface::Earth if self.has_errors() => sight.bounded_view(self.errors),
            Surface::Earth => sight.snapped_view(Tolerance::NONE),
        }
    }

    /// Where floats leave the turn between two exact headings in doubt, decides it.
    fn settle_turn(&self, view: &mut View, a: &State, b: &State) {
        let are_exact = self.surface == Surface::Plane && self.errors.heading == 0.0;
        if are_exact
            && let Some(turn) = view.turn
            && !turn.sectors.is_one()
        {
            let sector = a.exact().sector_of_heading(self.m, b.exact());
            view.turn = Some(Span::exactly(self.m, turn.centre, sector.get()));
        }
    }

    /// Where floats leave in doubt whether two exact positions on the plane are the same, decides it.
    fn settle_positions(&self, view: &mut View, sight: &Sight<'_>) {
        if self.errors.position == 0.0
            && let Positions::SameOrApart(sides) = view.positions
        {
            view.positions = match sight.exact_view(Tolerance::NONE).view.positions {
                Positions::Same => Positions::Same,
                _ => Positions::Apart(sides),
            };
        }
    }
}
