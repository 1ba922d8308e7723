//! Looks numerically for directions, strictly inside their bounds, that meet the law of sines.
//!
//! This is an interior-point method. Gauss–Newton lowers the law's squared errors plus a logarithmic
//! barrier at the bounds, whose weight falls. If there is a solution, the *room* to the nearest
//! bound soon stops falling with it. Otherwise the directions are pressed against a bound.

use super::figure::{Figure, Side, sectors};
use crate::limits::Clock;
use crate::realize::numeric::Derivative;
use crate::realize::numeric::dense::Dense;
use crate::realize::numeric::vector::{dot, largest_size, moved};
use crate::realize::sketch::end_of;

/// The weight of the barrier: the first, for a sector of one radian, how it falls, and where it ends.
const FIRST_WEIGHT: f64 = 1e-3;
const WEIGHT_FALLS_BY: f64 = 20.0;
const LEAST_WEIGHT: f64 = 1e-20;
const STEPS_A_WEIGHT: usize = 6;

/// Nearer to a bound than this, in sectors, counts as on it.
const LEAST_ROOM: f64 = 1e-6;
/// The room has stopped falling if it keeps this share from one weight to the next.
const STEADY_ROOM: f64 = 0.8;
/// Errors below this share of the room, in radians, could be mended without reaching a bound.
const SMALL_ERROR: f64 = 0.003;

/// Turning or scaling the whole figure changes nothing, so the equations of a step are singular.
/// Their diagonal gains these shares of itself and of the weight.
const RIDGE_OF_DIAGONAL: f64 = 1e-13;
const RIDGE_OF_WEIGHT: f64 = 1e-3;
/// Armijo's rule: a step is halved until it gains this share of what its slope promises.
const SUFFICIENT_GAIN: f64 = 0.1;
const MOST_HALVINGS: i32 = 30;
/// A step that promises less than this share of the weight is the last one for that weight.
const WORTHWHILE_GAIN: f64 = 0.1;

/// A direction for each line, in sectors.
pub(super) fn directions(figure: &Figure, clock: &Clock) -> Option<Vec<f64>> {
    let problem = Problem::new(figure);
    let mut values = vec![0.0; 2 * figure.lines.len()];
    let mut weight = FIRST_WEIGHT * figure.radians().powi(2);
    let mut room_before = 0.0;
    while weight > LEAST_WEIGHT && !clock.is_up() {
        problem.minimise(&mut values, weight);
        let room = problem.walls.iter().map(|wall| wall.room(&values)).fold(1.0, f64::min);
        if room < LEAST_ROOM {
            return None;
        }
        let error = largest_size(&problem.errors(&values));
        if room > STEADY_ROOM * room_before && error < SMALL_ERROR * room * figure.radians() {
            return Some(problem.directions(&values));
        }
        weight /= WEIGHT_FALLS_BY;
        room_before = room;
    }
    None
}

/// The unknowns are how far each class of lines has turned from the middle, then the log-lengths.
struct Problem<'a> {
    figure: &'a Figure,
    middle: Vec<f64>,
    walls: Vec<Wall>,
}

/// The class `to` may turn by less than `distance` against the class `from`.
struct Wall {
    to: usize,
    from: usize,
    distance: f64,
}

impl Wall {
    fn room(&self, values: &[f64]) -> f64 {
        self.distance - values[self.to] + values[self.from]
    }
}

impl<'a> Problem<'a> {
    fn new(figure: &'a Figure) -> Self {
        let middle = figure.middle();
        let classes: Vec<usize> = (0..figure.lines.len()).filter(|&line| figure.classes[line] == line).collect();
        let mut walls = Vec::new();
        for &to in &classes {
            for &from in classes.iter().filter(|&&from| from != to) {
                let end = sectors(end_of(figure.bounds.highest(to, from)));
                walls.push(Wall { to, from, distance: end - middle[to] + middle[from] });
            }
        }
        Self { figure, middle, walls }
    }

    fn directions(&self, values: &[f64]) -> Vec<f64> {
        self.middle.iter().zip(&self.figure.classes).map(|(middle, &class)| middle + values[class]).collect()
    }

    /// For each height, the logarithm of the ratio of its two values.
    fn errors(&self, values: &[f64]) -> Vec<f64> {
        let figure = self.figure;
        let log_sines = figure.log_sines(&self.directions(values));
        let log_height = |side: Side| values[figure.length(side.line)] + log_sines[side.wedge];
        figure.heights.iter().map(|height| log_height(height.sides[0]) - log_height(height.sides[1])).collect()
    }

    /// Not finite outside the bounds.
    fn cost(&self, values: &[f64], weight: f64) -> f64 {
        let squares: f64 = self.errors(values).iter().map(|error| error * error / 2.0).sum();
        let barrier: f64 = self.walls.iter().map(|wall| wall.room(values).ln()).sum();
        squares - weight * barrier
    }

    /// Takes a few steps, while they are worth it.
    fn minimise(&self, values: &mut Vec<f64>, weight: f64) {
        for _ in 0..STEPS_A_WEIGHT {
            let Newton { matrix, downhill } = self.newton(values, weight);
            let Some(step) = matrix.solve(&downhill) else { return };
            let gain = dot(&step, &downhill);
            let Some(better) = self.line_search(values, &step, gain, weight) else { return };
            *values = better;
            if gain <= WORTHWHILE_GAIN * weight {
                return;
            }
        }
    }

    fn newton(&self, values: &[f64], weight: f64) -> Newton {
        let directions = self.directions(values);
        let mut newton = Newton { matrix: Dense::zeros(values.len()), downhill: vec![0.0; values.len()] };
        for (height, error) in self.figure.heights.iter().zip(self.errors(values)) {
            let first = self.derivatives(height.sides[0], 1.0, &directions);
            let second = self.derivatives(height.sides[1], -1.0, &directions);
            newton.add([first, second].as_flattened(), error, 1.0);
        }
        for wall in &self.walls {
            let room = wall.room(values);
            newton.add(&[(wall.to, 1.0), (wall.from, -1.0)], weight / room, weight / (room * room));
        }
        for place in 0..values.len() {
            let diagonal = &mut newton.matrix[(place, place)];
            *diagonal += RIDGE_OF_DIAGONAL * *diagonal + RIDGE_OF_WEIGHT * weight;
        }
        newton
    }

    /// Of `sign` times the log-height that a side gives.
    fn derivatives(&self, side: Side, sign: f64, directions: &[f64]) -> [Derivative; 3] {
        let figure = self.figure;
        let wedge = figure.wedges[side.wedge];
        let slope = sign * figure.slope(wedge.at(directions));
        [(figure.length(side.line), sign), (figure.classes[wedge.to], slope), (figure.classes[wedge.from], -slope)]
    }

    /// The values after as much of the step as gains enough. The slope promises `gain` for the whole step.
    fn line_search(&self, values: &[f64], step: &[f64], gain: f64, weight: f64) -> Option<Vec<f64>> {
        let before = self.cost(values, weight);
        for halvings in 0..MOST_HALVINGS {
            let share = 0.5_f64.powi(halvings);
            let trial = moved(values, share, step);
            if self.cost(&trial, weight) <= before - SUFFICIENT_GAIN * share * gain {
                return Some(trial);
            }
        }
        None
    }
}

/// The equations of one step: `matrix` · step = `downhill`.
struct Newton {
    matrix: Dense,
    downhill: Vec<f64>,
}

impl Newton {
    /// Adds a term f(u) of the cost. `derivatives` are those of u, `slope` is f′ and `curvature` is f″.
    fn add(&mut self, derivatives: &[Derivative], slope: f64, curvature: f64) {
        for &(row, by_row) in derivatives {
            self.downhill[row] -= slope * by_row;
            for &(column, by_column) in derivatives {
                self.matrix[(row, column)] += curvature * by_row * by_column;
            }
        }
    }
}
