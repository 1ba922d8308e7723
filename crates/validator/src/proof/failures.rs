//! Counts every counterexample and keeps the first few. Descriptions are closures, which run only for
//! those that are kept: a wrong predicate has millions.

use crate::report::{Check, Failure};
use opra_geom::ExactPoint;
use opra_relation::Triple;

const EXAMPLES_OF_A_KIND: usize = 3;

#[derive(Default)]
pub(super) struct Failures {
    count: u64,
    /// In the order of their kinds, and within a kind in the order of checking.
    examples: Vec<Failure>,
}

impl Failures {
    /// A counterexample without coordinates.
    #[cold]
    pub(super) fn add(&mut self, check: Check, triple: Option<Triple>, detail: &dyn Fn() -> String) {
        self.count += 1;
        if self.has_room(check) {
            self.keep(Failure { check, triple, detail: detail(), points: Vec::new() });
        }
    }

    /// A counterexample with the coordinates of A, B and C, if `points` finds any.
    #[cold]
    pub(super) fn add_with_points(
        &mut self,
        check: Check,
        triple: Triple,
        detail: &dyn Fn() -> String,
        points: &dyn Fn() -> Option<[ExactPoint; 3]>,
    ) {
        self.count += 1;
        if self.has_room(check) {
            let points = points().iter().flatten().map(ExactPoint::to_string).collect();
            self.keep(Failure { check, triple: Some(triple), detail: detail(), points });
        }
    }

    /// Appends failures that come later in the order of checking.
    pub(super) fn merge(&mut self, later: Self) {
        self.count += later.count;
        for failure in later.examples {
            if self.has_room(failure.check) {
                self.keep(failure);
            }
        }
    }

    pub(super) fn count(&self) -> u64 {
        self.count
    }

    pub(super) fn into_examples(self) -> Vec<Failure> {
        self.examples
    }

    fn has_room(&self, check: Check) -> bool {
        self.examples.iter().filter(|failure| failure.check == check).count() < EXAMPLES_OF_A_KIND
    }

    fn keep(&mut self, failure: Failure) {
        let place = self.examples.partition_point(|kept| kept.check <= failure.check);
        self.examples.insert(place, failure);
    }
}
