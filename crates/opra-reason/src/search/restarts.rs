//! When to take back the decisions made so far, so that an early mistake is not kept for long.

/// The conflicts of the shortest run.
const SHORTEST_RUN: u64 = 50;
/// In a large network, making all decisions again costs as much as many conflicts do.
const PAIRS_A_CONFLICT: u64 = 8;

/// Runs whose lengths follow Luby's sequence: 1, 1, 2, 1, 1, 2, 4, …
pub(super) struct Restarts {
    /// The conflicts of a run of length 1.
    unit: u64,
    /// The sequence is made of series 1, 2, 4, …, and this is the number of the present one, from 1.
    series: u64,
    /// The length of the present run.
    length: u64,
    /// The number of conflicts at which it ends.
    due_at: u64,
}

impl Restarts {
    pub(super) fn new(pairs: usize) -> Self {
        let unit = SHORTEST_RUN.max(pairs as u64 / PAIRS_A_CONFLICT);
        Self { unit, series: 1, length: 1, due_at: unit }
    }

    /// Whether a run ends at this many conflicts in all. If so, the next one starts.
    pub(super) fn is_due(&mut self, conflicts: u64) -> bool {
        if conflicts < self.due_at {
            return false;
        }
        // As Knuth found, a series ends with the highest power of two that divides its number.
        let longest_of_series = 1 << self.series.trailing_zeros();
        if self.length == longest_of_series {
            self.series += 1;
            self.length = 1;
        } else {
            self.length *= 2;
        }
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
