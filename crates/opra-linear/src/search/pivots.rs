//! Chooses each pivot: which slack leaves the basis, and which column enters.
//!
//! Floats choose among the possible steps, and never decide what is true. Their choices are quick
//! but could go round in circles, so after a while Bland's rule takes over, which is slow but cannot.

use super::line::{Column, Line};
use super::tableau::Tableau;
use super::whole::Whole;

/// Steps that floats may choose: these, and some more for each row.
const GUIDED_STEPS: usize = 100;
const GUIDED_STEPS_A_ROW: usize = 10;
/// Its multiples have fractional parts that all differ, and so give costs without ties.
const GOLDEN_RATIO: f64 = 0.618_034;
/// Costs stay positive, whatever the rounding.
const LEAST_COST: f64 = 1e-9;

/// What to do next. A line is named by its place in the tableau.
pub(super) enum Choice {
    /// No line is violated.
    Solved,
    /// This line is violated, and has no candidate.
    Contradiction {
        line: usize,
    },
    Pivot {
        line: usize,
        entering: Column,
    },
}

/// The choices of one search.
pub(super) struct Pivots {
    /// For each slack. There is nothing to optimise, but made-up costs give the steps a direction.
    costs: Vec<f64>,
    guided_steps_left: usize,
}

impl Pivots {
    pub fn new(rows: usize) -> Self {
        let costs = (0..rows).map(|number| 1.0 + (number as f64 * GOLDEN_RATIO).fract()).collect();
        Self { costs, guided_steps_left: GUIDED_STEPS + GUIDED_STEPS_A_ROW * rows }
    }

    pub fn choose(&mut self, tableau: &Tableau) -> Choice {
        if self.guided_steps_left == 0 {
            return by_blands_rule(tableau);
        }
        self.guided_steps_left -= 1;
        let Some(place) = most_violated(tableau) else { return Choice::Solved };
        let line = &tableau.lines[place];
        let prices = tableau.candidates(line).map(|(column, coefficient)| (*column, self.price(*column, coefficient)));
        // The dual ratio test.
        let Some((entering, price)) = prices.min_by(|(_, a), (_, b)| a.total_cmp(b)) else {
            return Choice::Contradiction { line: place };
        };
        self.update_costs(line, entering, price);
        Choice::Pivot { line: place, entering }
    }

    /// What it costs to move a line's slack by way of this term. An unknown moves for nothing.
    fn price(&self, column: Column, coefficient: &Whole) -> f64 {
        match column {
            Column::Slack(number) => self.costs[number] / coefficient.to_float().abs(),
            _ => 0.0,
        }
    }

    /// Makes the costs what they are after the pivot.
    fn update_costs(&mut self, line: &Line, entering: Column, price: f64) {
        for (column, coefficient) in line.movable() {
            if let Column::Slack(number) = *column {
                let change = price * coefficient.to_float() * line.sign() as f64;
                self.costs[number] = (self.costs[number] + change).max(LEAST_COST);
            }
        }
        if let (Column::Slack(leaving), Column::Slack(_)) = (line.basic, entering) {
            self.costs[leaving] = price * line.scale.to_float();
        }
    }
}

/// The violated line whose candidates have furthest to move. One without any comes first.
fn most_violated(tableau: &Tableau) -> Option<usize> {
    let mut furthest = None;
    let mut largest_distance = 0.0;
    for (place, line) in tableau.lines.iter().enumerate() {
        if !tableau.is_violated(line) {
            continue;
        }
        let squares: f64 = tableau.candidates(line).map(|(_, coefficient)| coefficient.to_float().powi(2)).sum();
        let distance = line.rough_size() / squares.sqrt().max(f64::MIN_POSITIVE);
        if furthest.is_none() || distance.total_cmp(&largest_distance).is_ge() {
            furthest = Some(place);
            largest_distance = distance;
        }
    }
    furthest
}

/// The first violated slack leaves, and the first candidate enters.
fn by_blands_rule(tableau: &Tableau) -> Choice {
    let violated = tableau.lines.iter().enumerate().filter(|(_, line)| tableau.is_violated(line));
    let Some((place, line)) = violated.min_by_key(|(_, line)| line.basic) else { return Choice::Solved };
    match tableau.candidates(line).next() {
        Some(&(entering, _)) => Choice::Pivot { line: place, entering },
        None => Choice::Contradiction { line: place },
    }
}
