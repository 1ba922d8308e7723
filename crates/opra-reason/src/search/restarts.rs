//! When to give up the choices made so far, so that an early mistake is not kept for long.

/// The conflicts of the shortest run.
const SHORTEST_RUN: u64 = 50;
/// In a large network, making all choices again costs as much as many conflicts do.
const PAIRS_A_CONFLICT: u64 = 8;

/// Runs whose lengths follow Luby's sequence: 1, 1, 2, 1, 1, 2, 4, …
pub(super) struct Restarts {
    unit: u64,
    /// Knuth's pair for the sequence: the length doubles until it reaches the lowest bit of the count.
    count: u64,
    length: u64,
    due_at: u64,
}

impl Restarts {
    pub(super) fn new(pairs: usize) -> Self {
        let unit = SHORTEST_RUN.max(pairs as u64 / PAIRS_A_CONFLICT);
        Self { unit, count: 1, length: 1, due_at: unit }
    }

    /// Whether a run ends at this many conflicts in all. If so, the next one starts.
    pub(super) fn is_due(&mut self, conflicts: u64) -> bool {
        if conflicts < self.due_at {
            return false;
        }
        let is_longest = self.length == 1 << self.count.trailing_zeros();
        (self.count, self.length) = if is_longest { (self.count + 1, 1) } else { (self.count, 2 * self.length) };
        self.due_at = conflicts + self.unit * self.length;
        true
    }
}

#[test]
fn runs_follow_lubys_sequence() {
    let mut restarts = Restarts::new(0);
    let ends: Vec<u64> = (0..=12 * SHORTEST_RUN).filter(|&conflicts| restarts.is_due(conflicts)).collect();
    assert_eq!(ends, [1, 2, 4, 5, 6, 8, 12].map(|units| units * SHORTEST_RUN));
}
