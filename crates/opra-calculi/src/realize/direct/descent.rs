//! Moves all objects downhill at once, by the quasi-Newton method L-BFGS.
//!
//! Each test should have a value of at least 1 on its proper side, and pays the square of what it lacks.
//! A condition pays for its cheapest cell. The scene is free to grow, so any margin is enough in the end.

use super::cells::MOST_TESTS;
use super::plane::{FIXED, Xy, dot, shifted, turned};
use super::problem::{Condition, Problem};
use std::collections::VecDeque;

/// How many steps the estimate of the curvature remembers.
const MEMORY: usize = 8;
/// Below this loss, every test is well on its side.
const SMALL_LOSS: f64 = 0.5;
/// The descent has stalled if so many steps leave more than this share of the loss.
const WINDOW: u32 = 40;
const STALLED: f64 = 0.97;
const MOST_HALVINGS: u32 = 20;
/// A step has to gain this share of what the slope promises.
const SUFFICIENT: f64 = 1e-4;

/// A step, and how the gradient changed over it.
struct Past {
    step: Vec<Xy>,
    change: Vec<Xy>,
    curvature: f64,
}

pub(super) struct Descent {
    scene: Vec<Xy>,
    loss: f64,
    gradient: Vec<Xy>,
    past: VecDeque<Past>,
    steps: u32,
    loss_before_window: f64,
    has_stalled: bool,
}

impl Descent {
    pub(super) fn new(problem: &Problem, scene: Vec<Xy>) -> Self {
        let (loss, gradient) = loss_and_gradient(problem, &scene);
        Self { scene, loss, gradient, past: VecDeque::new(), steps: 0, loss_before_window: loss, has_stalled: false }
    }

    pub(super) fn has_ended(&self) -> bool {
        self.has_stalled || self.loss < SMALL_LOSS
    }

    pub(super) fn into_scene(self) -> Vec<Xy> {
        self.scene
    }

    /// Takes one step, and returns its work.
    pub(super) fn step(&mut self, problem: &Problem) -> u64 {
        let uphill = self.uphill();
        let slope = inner(&uphill, &self.gradient);
        let mut work = (2 * MEMORY * self.scene.len()) as u64;
        let mut length = 1.0;
        for _ in 0..MOST_HALVINGS {
            let scene = sum(&self.scene, -length, &uphill);
            let (loss, gradient) = loss_and_gradient(problem, &scene);
            work += problem.work();
            if loss < self.loss - SUFFICIENT * length * slope {
                self.accept(scene, loss, gradient);
                return work;
            }
            length /= 2.0;
        }
        self.has_stalled = true;
        work
    }

    fn accept(&mut self, scene: Vec<Xy>, loss: f64, gradient: Vec<Xy>) {
        let step = sum(&scene, -1.0, &self.scene);
        let change = sum(&gradient, -1.0, &self.gradient);
        let curvature = inner(&step, &change);
        if curvature > 0.0 {
            self.past.truncate(MEMORY - 1);
            self.past.push_front(Past { step, change, curvature });
        }
        (self.scene, self.loss, self.gradient) = (scene, loss, gradient);
        self.steps += 1;
        if self.steps.is_multiple_of(WINDOW) {
            self.has_stalled = loss > STALLED * self.loss_before_window;
            self.loss_before_window = loss;
        }
    }

    /// The gradient, divided by the curvature that the last steps have met.
    fn uphill(&self) -> Vec<Xy> {
        let mut uphill = self.gradient.clone();
        let mut shares = Vec::new();
        for past in &self.past {
            let share = inner(&past.step, &uphill) / past.curvature;
            uphill = sum(&uphill, -share, &past.change);
            shares.push(share);
        }
        let scale = match self.past.front() {
            Some(last) => last.curvature / inner(&last.change, &last.change),
            None => 1.0 / inner(&uphill, &uphill).sqrt().max(1.0),
        };
        for coordinate in uphill.as_flattened_mut() {
            *coordinate *= scale;
        }
        for (past, share) in self.past.iter().zip(shares).rev() {
            uphill = sum(&uphill, share - inner(&past.change, &uphill) / past.curvature, &past.step);
        }
        uphill
    }
}

fn inner(a: &[Xy], b: &[Xy]) -> f64 {
    a.iter().zip(b).map(|(&a, &b)| dot(a, b)).sum()
}

/// `a + times * b`.
fn sum(a: &[Xy], times: f64, b: &[Xy]) -> Vec<Xy> {
    a.iter().zip(b).map(|(&a, &b)| shifted(a, times, b)).collect()
}

fn loss_and_gradient(problem: &Problem, scene: &[Xy]) -> (f64, Vec<Xy>) {
    let mut loss = 0.0;
    let mut gradient = vec![[0.0; 2]; scene.len()];
    let mut values = [0.0; MOST_TESTS];
    for condition in &problem.conditions {
        for (value, test) in values.iter_mut().zip(&condition.tests) {
            *value = test.value(scene);
        }
        let (cost, cell) = cheapest_cell(condition, &values);
        if cost == 0.0 {
            continue;
        }
        loss += cost;
        for (place, excess) in excesses(condition, cell, &values) {
            let test = &condition.tests[place];
            let [line, target] = test.vectors(scene);
            let by_heading = turned([target[1], -target[0]], [test.ray[0], -test.ray[1]]);
            for (arrow, slope) in [(test.heading, by_heading), (test.target, [-line[1], line[0]])] {
                let [from, to] = arrow.0;
                gradient[from] = shifted(gradient[from], -2.0 * excess, slope);
                gradient[to] = shifted(gradient[to], 2.0 * excess, slope);
            }
        }
    }
    gradient[..FIXED.len()].fill([0.0; 2]);
    (loss, gradient)
}

/// Its cost, and its place.
fn cheapest_cell(condition: &Condition, values: &[f64]) -> (f64, usize) {
    let mut cheapest = (f64::INFINITY, 0);
    for cell in 0..condition.cells.len() {
        let cost: f64 = excesses(condition, cell, values).map(|(_, excess)| excess * excess).sum();
        if cost < cheapest.0 {
            cheapest = (cost, cell);
        }
    }
    cheapest
}

/// For each test of a cell, by how much its value is too large. That is negative if it is too small.
fn excesses(condition: &Condition, cell: usize, values: &[f64]) -> impl Iterator<Item = (usize, f64)> {
    let cell = condition.cells[cell];
    let mut rest = cell.asked;
    std::iter::from_fn(move || {
        let place = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
        rest &= rest - 1;
        let side = if cell.left >> place & 1 == 1 { 1.0 } else { -1.0 };
        Some((place, side * (side * values[place] - 1.0).min(0.0)))
    })
}
