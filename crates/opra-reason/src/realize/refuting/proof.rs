//! A refutation while it is being built. It grows from its contradictions towards its first split.

use super::bounds::Facts;
use opra_check::Step;

/// A search gives up at this many steps of proof, which take about 80 bytes each.
pub(super) const MOST_STEPS: usize = 1 << 22;

/// Why one case fails.
#[derive(Default)]
pub(super) struct Proof {
    /// The steps of the certificate, the last one first.
    pub(super) backwards: Vec<Step>,
    /// The facts of the bounds that it rests on. It holds in every case that has them.
    pub(super) needs: Facts,
}

impl Proof {
    /// Puts the proof of another case before this one.
    pub(super) fn prepend(&mut self, earlier: Self) {
        self.backwards.extend(earlier.backwards);
        self.needs.extend(earlier.needs);
    }

    pub(super) fn into_steps(self) -> Vec<Step> {
        let mut steps = self.backwards;
        steps.reverse();
        steps
    }
}
