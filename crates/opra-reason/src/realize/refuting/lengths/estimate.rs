//! Looks numerically for directions, strictly inside their bounds, that meet the law of sines.
//!
//! Gauss–Newton lowers the law's squared errors plus a logarithmic barrier, whose weight falls.
//! If there is a solution, the distance to the bounds soon stops falling with it.

use super::figure::{Figure, sectors};
use crate::limits::Clock;
use crate::realize::numeric::dense::Dense;
use crate::realize::numeric::vector::{dot, moved};

const STEPS_A_WEIGHT: usize = 6;
/// Nearer to a bound than this, in sectors, counts as on it.
const LEAST_ROOM: f64 = 1e-6;

/// The unknowns are how far each class of lines has turned from the middle, then the log-lengths.
struct Problem<'a> {
    figure: &'a Figure,
    middle: Vec<f64>,
    /// `(a, b, room)`: class a may turn by less than `room` against class b.
    walls: Vec<(usize, usize, f64)>,
}

/// A direction for each line, in sectors.
pub(super) fn directions(figure: &Figure, clock: &Clock) -> Option<Vec<f64>> {
    let problem = Problem::new(figure);
    let mut values = vec![0.0; 2 * figure.lines.len()];
    let (mut weight, mut room_before) = (1e-3 * figure.radians().powi(2), 0.0);
    while weight > 1e-20 && !clock.is_up() {
        (0..STEPS_A_WEIGHT).any(|_| !problem.improve(&mut values, weight));
        let room = problem.rooms(&values).fold(1.0, f64::min);
        let error = problem.errors(&values).fold(0.0, |largest: f64, error| largest.max(error.abs()));
        if room < LEAST_ROOM {
            return None;
        } else if room > 0.8 * room_before && error < 0.003 * room * figure.radians() {
            return Some(problem.directions(&values));
        }
        (weight, room_before) = (weight / 20.0, room);
    }
    None
}

impl<'a> Problem<'a> {
    fn new(figure: &'a Figure) -> Self {
        let (lines, middle, bounds) = (0..figure.lines.len(), figure.middle(), &figure.bounds);
        let firsts = lines.filter(|&a| figure.classes[a] == a);
        let mut walls = Vec::new();
        for (a, b) in firsts.clone().flat_map(|a| firsts.clone().map(move |b| (a, b))).filter(|(a, b)| a != b) {
            let high = bounds.highest(a, b);
            walls.push((a, b, sectors(high + (high & 1)) - middle[a] + middle[b]));
        }
        Self { figure, middle, walls }
    }

    fn directions(&self, values: &[f64]) -> Vec<f64> {
        self.middle.iter().zip(&self.figure.classes).map(|(middle, &class)| middle + values[class]).collect()
    }

    fn rooms(&self, values: &[f64]) -> impl Iterator<Item = f64> {
        self.walls.iter().map(|&(a, b, room)| room - values[a] + values[b])
    }

    /// For each height, the logarithm of the ratio of its two values.
    fn errors(&self, values: &[f64]) -> impl Iterator<Item = f64> {
        let (figure, directions) = (self.figure, self.directions(values));
        let log_sines: Vec<f64> = figure.wedges.iter().map(|wedge| figure.log_sin(wedge.at(&directions))).collect();
        let log_height = move |(line, wedge): (usize, usize)| values[figure.lines.len() + line] + log_sines[wedge];
        figure.heights.iter().map(move |height| log_height(height.sides[0]) - log_height(height.sides[1]))
    }

    /// Not finite outside the bounds.
    fn cost(&self, values: &[f64], weight: f64) -> f64 {
        self.errors(values).map(|error| error * error / 2.0).sum::<f64>()
            - weight * self.rooms(values).map(f64::ln).sum::<f64>()
    }

    /// Takes one step, and says whether another is worth it.
    fn improve(&self, values: &mut Vec<f64>, weight: f64) -> bool {
        let (figure, directions, size) = (self.figure, self.directions(values), values.len());
        let (mut normal, mut downhill) = (Dense::zeros(size), vec![0.0; size]);
        let mut add = |derivatives: &[(usize, f64)], value: f64, curvature: f64| {
            for &(row, by_row) in derivatives {
                downhill[row] -= value * by_row;
                derivatives
                    .iter()
                    .for_each(|&(column, by_column)| normal[(row, column)] += curvature * by_row * by_column);
            }
        };
        for (height, error) in figure.heights.iter().zip(self.errors(values)) {
            let side = |(line, wedge): (usize, usize), sign: f64| {
                let wedge = figure.wedges[wedge];
                let slope = sign * figure.slope(wedge.at(&directions));
                [
                    (figure.lines.len() + line, sign),
                    (figure.classes[wedge.to], slope),
                    (figure.classes[wedge.from], -slope),
                ]
            };
            add([side(height.sides[0], 1.0), side(height.sides[1], -1.0)].as_flattened(), error, 1.0);
        }
        for (&(a, b, _), room) in self.walls.iter().zip(self.rooms(values)) {
            add(&[(a, 1.0), (b, -1.0)], weight / room, weight / (room * room));
        }
        // Turning or scaling the whole figure changes nothing, so the matrix is singular without this.
        (0..size).for_each(|place| normal[(place, place)] += 1e-13 * normal[(place, place)] + 1e-3 * weight);
        let Some(step) = normal.solve(&downhill) else { return false };

        let (before, gain) = (self.cost(values, weight), dot(&step, &downhill));
        for length in (0..30).map(|halvings| 0.5_f64.powi(halvings)) {
            let trial = moved(values, length, &step);
            if self.cost(&trial, weight) <= before - 0.1 * length * gain {
                *values = trial;
                return gain > 0.1 * weight;
            }
        }
        false
    }
}
