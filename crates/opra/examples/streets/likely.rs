//! Moves a drawing of the observations towards the most likely one, and keeps it within them.
//!
//! Many drawings fit, and `realize` gives any. The walker believes that streets are of like length, and that
//! a turn is more often near the middle of its sector than near a border. The cost of a drawing is minus the
//! logarithm of its likelihood. It is infinite at the borders, so Newton's method never crosses one.

use crate::banded::Banded;
use crate::junctions::direction;
use crate::navigate::{Place, wrapped};
use opra::{Network, Parts};
use std::f64::consts::TAU;

/// The standard deviation of the logarithm of a street's length.
const SPREAD_OF_LENGTHS: f64 = 0.8;
/// A turn on a ray is held by a spring, which gets stiffer in stages. A stiff one would allow only short steps.
const STIFFNESSES: [f64; 4] = [1e3, 1e5, 1e7, 1e9];
/// In radians, how far such a turn may be from its ray in the end.
const OFF_A_RAY: f64 = 1e-6;
const MOST_STEPS: usize = 100;
const MOST_HALVINGS: usize = 30;
/// A stage ends when a step gains less than this for each street.
const SMALL_GAIN: f64 = 1e-5;
/// Keeps the drawing from turning as a whole, which would cost nothing.
const DAMPING: f64 = 1e-3;

/// What is observed between two exits of a junction.
struct Turn {
    exits: [usize; 2],
    /// In radians, the middle of its sector.
    middle: f64,
    is_on_a_ray: bool,
}

/// A cost, with its first and second derivative.
struct Term {
    cost: f64,
    slope: f64,
    curvature: f64,
}

impl Term {
    fn spring(stiffness: f64, stretch: f64) -> Self {
        Self { cost: stiffness * stretch * stretch / 2.0, slope: stiffness * stretch, curvature: stiffness }
    }
}

/// How an angle or the logarithm of a length changes with some coordinates, by their unknowns.
type Rates = Vec<(usize, f64)>;

pub struct Beliefs<'a> {
    /// For each exit, the junction that it is at and the one that it leads to.
    ends: &'a [[usize; 2]],
    turns: Vec<Turn>,
    /// For each junction, the unknown of its x. That of its y is the next.
    unknowns: Vec<usize>,
    /// In radians, from the middle of a sector to its borders.
    half_width: f64,
}

impl<'a> Beliefs<'a> {
    pub fn new(observations: &Network, ends: &'a [[usize; 2]], junctions: usize) -> Self {
        let half_width = TAU / f64::from(observations.m().sectors());
        let mut turns = Vec::new();
        for constraint in observations.constraints() {
            if let Some(Parts::Same(sector)) = constraint.relations.iter().next().map(|relation| relation.parts()) {
                let exits = [constraint.from, constraint.to];
                let middle = f64::from(sector.get()) * half_width;
                turns.push(Turn { exits, middle, is_on_a_ray: sector.get() % 2 == 0 });
            }
        }
        Self { ends, turns, unknowns: unknowns(ends, junctions), half_width }
    }

    /// A more likely drawing that satisfies the observations too, if one is reached, and its cost.
    pub fn improve(&self, places: &[Place]) -> Option<(Vec<Place>, f64)> {
        let log_sum: f64 = self.streets().map(|exit| self.length(places, exit).ln()).sum();
        let usual_length = (log_sum / self.streets().len() as f64).exp();
        let mut places: Vec<Place> = places.iter().map(|place| place.map(|along| along / usual_length)).collect();
        for stiffness in STIFFNESSES {
            for _ in 0..MOST_STEPS {
                let Some((better, gain)) = self.step(&places, stiffness) else { break };
                places = better;
                if gain < SMALL_GAIN * self.streets().len() as f64 {
                    break;
                }
            }
            if self.are_met(&places) {
                let cost = self.cost(&places, stiffness);
                return Some((places, cost));
            }
        }
        None
    }

    /// Whether every turn is in its sector, or on its ray to within [`OFF_A_RAY`].
    pub fn are_met(&self, places: &[Place]) -> bool {
        let leeway = |turn: &Turn| if turn.is_on_a_ray { OFF_A_RAY } else { self.half_width };
        self.turns.iter().all(|turn| self.off_middle(places, turn).abs() < leeway(turn))
    }

    /// A drawing that costs less, and by how much.
    fn step(&self, places: &[Place], stiffness: f64) -> Option<(Vec<Place>, f64)> {
        let uphill = self.uphill(places, stiffness)?;
        let before = self.cost(places, stiffness);
        let mut share = 1.0;
        for _ in 0..MOST_HALVINGS {
            let mut moved = places.to_vec();
            for (place, &x) in moved.iter_mut().zip(&self.unknowns) {
                *place = [place[0] - share * uphill[x], place[1] - share * uphill[x + 1]];
            }
            // Outside a sector the cost is not a number, and so it is not less.
            let after = self.cost(&moved, stiffness);
            if after < before {
                return Some((moved, before - after));
            }
            share /= 2.0;
        }
        None
    }

    fn cost(&self, places: &[Place], stiffness: f64) -> f64 {
        let of_turns: f64 = self.turns.iter().map(|turn| self.turn_term(places, turn, stiffness).cost).sum();
        of_turns + self.streets().map(|exit| self.length_term(places, exit).cost).sum::<f64>()
    }

    /// The gradient of the cost divided by its curvature, as Gauss and Newton estimate that.
    fn uphill(&self, places: &[Place], stiffness: f64) -> Option<Vec<f64>> {
        let mut gradient = vec![0.0; 2 * places.len()];
        let mut curvature = Banded::zero(gradient.len());
        let mut add = |term: Term, rates: Rates| {
            curvature.add_square(term.curvature, &rates);
            for (unknown, rate) in rates {
                gradient[unknown] += term.slope * rate;
            }
        };
        for turn in &self.turns {
            let [[_, from], [_, mut rates]] = turn.exits.map(|exit| self.rates(places, exit));
            rates.extend(from.into_iter().map(|(unknown, rate)| (unknown, -rate)));
            add(self.turn_term(places, turn, stiffness), rates);
        }
        for exit in self.streets() {
            let [of_length, of_angle] = self.rates(places, exit);
            add(self.length_term(places, exit), of_length);
            add(Term::spring(DAMPING, 0.0), of_angle);
        }
        // One junction stays where it is.
        for unknown in [0, 1] {
            add(Term::spring(1.0, 0.0), vec![(unknown, 1.0)]);
        }
        curvature.solve(gradient)
    }

    fn turn_term(&self, places: &[Place], turn: &Turn, stiffness: f64) -> Term {
        let off = self.off_middle(places, turn);
        if turn.is_on_a_ray {
            return Term::spring(stiffness, off);
        }
        // The likelihood is the product of the angles to the two borders.
        let (to_right, to_left) = (self.half_width + off, self.half_width - off);
        Term {
            cost: -(to_right * to_left).ln(),
            slope: to_left.recip() - to_right.recip(),
            curvature: to_left.powi(-2) + to_right.powi(-2),
        }
    }

    fn length_term(&self, places: &[Place], exit: usize) -> Term {
        Term::spring(SPREAD_OF_LENGTHS.powi(-2), self.length(places, exit).ln())
    }

    fn off_middle(&self, places: &[Place], turn: &Turn) -> f64 {
        let [from, to] = turn.exits.map(|exit| direction([0.0; 2], self.vector(places, exit)));
        wrapped(to - from - turn.middle)
    }

    /// One exit of each street.
    fn streets(&self) -> impl ExactSizeIterator<Item = usize> {
        (0..self.ends.len()).step_by(2)
    }

    fn vector(&self, places: &[Place], exit: usize) -> Place {
        let [from, to] = self.ends[exit].map(|junction| places[junction]);
        [to[0] - from[0], to[1] - from[1]]
    }

    fn length(&self, places: &[Place], exit: usize) -> f64 {
        let [x, y] = self.vector(places, exit);
        x.hypot(y)
    }

    /// Those of the logarithm of a street's length, and of its angle.
    fn rates(&self, places: &[Place], exit: usize) -> [Rates; 2] {
        let [x, y] = self.vector(places, exit).map(|along| along / self.length(places, exit).powi(2));
        let [from, to] = self.ends[exit].map(|junction| self.unknowns[junction]);
        [[x, y], [-y, x]].map(|[by_x, by_y]| vec![(to, by_x), (to + 1, by_y), (from, -by_x), (from + 1, -by_y)])
    }
}

/// Numbers the coordinates breadth first, backwards, which keeps those of neighbours close together.
fn unknowns(ends: &[[usize; 2]], junctions: usize) -> Vec<usize> {
    let mut neighbours = vec![Vec::new(); junctions];
    for &[from, to] in ends {
        neighbours[from].push(to);
    }
    let mut unknowns = vec![None; junctions];
    let mut waiting = std::collections::VecDeque::from([0]);
    let mut left = junctions;
    while let Some(junction) = waiting.pop_front() {
        if unknowns[junction].is_none() {
            left -= 1;
            unknowns[junction] = Some(2 * left);
            waiting.extend(&neighbours[junction]);
        }
    }
    unknowns.into_iter().map(|unknown| unknown.expect("a map is connected")).collect()
}
