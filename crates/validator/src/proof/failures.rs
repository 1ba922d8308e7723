//! Counts every counterexample and keeps the first few.

use crate::{Check, Failure};
use opra_geom::ExactPoint;
use opra_relation::Triple;

const EXAMPLES_OF_A_KIND: usize = 3;

#[derive(Debug, Default)]
pub(super) struct Failures {
    pub(super) count: u64,
    pub(super) examples: Vec<Failure>,
}

impl Failures {
    /// A counterexample without coordinates.
    #[cold]
    pub(super) fn add(&mut self, check: Check, triple: Option<Triple>, detail: impl FnOnce() -> String) {
        self.add_with_points(check, triple, || (detail(), Vec::new()));
    }

    /// `describe` runs only for examples that are kept: a wrong predicate has millions.
    #[cold]
    pub(super) fn add_with_points(
        &mut self,
        check: Check,
        triple: Option<Triple>,
        describe: impl FnOnce() -> (String, Vec<ExactPoint>),
    ) {
        self.count += 1;
        if self.has_room(check) {
            let (detail, points) = describe();
            self.examples.push(Failure {
                check,
                triple,
                detail,
                points: points.iter().map(ExactPoint::to_string).collect(),
            });
        }
    }

    /// Appends failures that come later in the order of checking.
    pub(super) fn merge(&mut self, later: Self) {
        self.count += later.count;
        for failure in later.examples {
            if self.has_room(failure.check) {
                self.examples.push(failure);
            }
        }
    }

    fn has_room(&self, check: Check) -> bool {
        self.examples.iter().filter(|failure| failure.check == check).count() < EXAMPLES_OF_A_KIND
    }
}

impl FromIterator<Failures> for Failures {
    fn from_iter<I: IntoIterator<Item = Self>>(parts: I) -> Self {
        let mut all = Self::default();
        parts.into_iter().for_each(|part| all.merge(part));
        all
    }
}
