//! A network as conditions on the control points of a scene.

use super::cells::{Cell, Cells};
use super::plane::{FIXED, Test, Xy, dot, first_of, shifted};
use crate::network::{Constraint, Network};
use crate::object::Kind;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

/// A test whose value is nearer to zero may come out either way in exact numbers.
const DOUBT: f64 = 1e-13;

/// The open relations of a constraint.
pub(super) struct Condition {
    pub(super) objects: Vec<usize>,
    pub(super) tests: Vec<Test>,
    /// One of them has to hold. Their bits stand for the condition's own tests.
    pub(super) cells: Vec<Cell>,
}

impl Condition {
    fn new(constraint: &Constraint, known: &mut Cells) -> Option<Self> {
        let objects = constraint.objects.clone();
        let mut cells = Vec::new();
        for &relation in &constraint.relations {
            cells.extend_from_slice(known.of(relation)?);
        }
        let repeats_an_object = (1..objects.len()).any(|place| objects[..place].contains(&objects[place]));
        if cells.is_empty() || repeats_an_object {
            return None;
        }
        let asked = cells.iter().fold(0, |all, cell| all | cell.asked);
        let used: Vec<usize> = (0..known.tests.len()).filter(|test| asked >> test & 1 == 1).collect();
        let own_bits = |bits: u64| used.iter().enumerate().map(|(own, test)| (bits >> test & 1) << own).sum();
        for cell in &mut cells {
            *cell = Cell { asked: own_bits(cell.asked), left: own_bits(cell.left) };
        }
        let tests = used.iter().map(|&test| known.tests[test].of(&objects)).collect();
        Some(Self { objects, tests, cells })
    }

    /// Whether it holds if just these tests come out left.
    pub(super) fn allows(&self, left: u64) -> bool {
        self.cells.iter().any(|cell| left & cell.asked == cell.left)
    }

    pub(super) fn holds(&self, scene: &[Xy]) -> bool {
        let (mut left, mut doubtful) = (0, 0);
        for (place, test) in self.tests.iter().enumerate() {
            let value = test.value(scene);
            left |= u64::from(value > 0.0) << place;
            doubtful |= u64::from(value.abs() <= DOUBT) << place;
        }
        self.cells.iter().any(|cell| left & cell.asked == cell.left && cell.asked & doubtful == 0)
    }

    /// The work of looking at it once.
    pub(super) fn work(&self) -> u64 {
        (1 + self.tests.len() + self.cells.len() / 2) as u64
    }
}

pub(super) struct Problem {
    pub(super) kind: Kind,
    pub(super) conditions: Vec<Condition>,
    /// For each object, the places of its conditions.
    pub(super) by_object: Vec<Vec<usize>>,
    work: u64,
    cells: usize,
}

impl Problem {
    /// `None` if some constraint has no open relation.
    pub(super) fn new(network: &Network) -> Option<Self> {
        let mut known = Cells::new(network.calculus());
        let mut conditions = Vec::new();
        let mut by_object = vec![Vec::new(); network.objects().len()];
        for (place, constraint) in network.constraints().iter().enumerate() {
            conditions.push(Condition::new(constraint, &mut known)?);
            for &object in &constraint.objects {
                by_object[object].push(place);
            }
        }
        let work = conditions.iter().map(Condition::work).sum::<u64>() + by_object.len() as u64;
        let cells = conditions.iter().map(|condition| condition.cells.len()).sum();
        Some(Self { kind: network.calculus().objects(), conditions, by_object, work, cells })
    }

    /// The work of looking at each condition once.
    pub(super) fn work(&self) -> u64 {
        self.work
    }

    pub(super) fn cells_a_condition(&self) -> f64 {
        (self.cells as f64 / self.conditions.len() as f64).max(1.0)
    }

    pub(super) fn holds(&self, scene: &[Xy]) -> bool {
        self.conditions.iter().all(|condition| condition.holds(scene))
    }

    pub(super) fn scattered(&self, random: &mut ChaCha8Rng) -> Vec<Xy> {
        let mut scene = FIXED.to_vec();
        scene.resize_with(first_of(self.by_object.len()), || anywhere(random));
        scene
    }

    /// Centres a scene, with this mean distance from the centre and headings of that length. No test changes.
    pub(super) fn rescale(&self, scene: &mut [Xy], radius: f64) {
        let step = if self.kind == Kind::Dipole { 1 } else { 2 };
        let positions = (FIXED.len()..scene.len()).step_by(step);
        let share = 1.0 / positions.len() as f64;
        let centre = positions.clone().fold([0.0; 2], |sum, place| shifted(sum, share, scene[place]));
        let mut mean = 0.0;
        for place in positions {
            scene[place] = shifted(scene[place], -1.0, centre);
            mean += share * dot(scene[place], scene[place]).sqrt();
        }
        for (place, point) in scene.iter_mut().enumerate().skip(FIXED.len()) {
            let length = if place % step == 0 { mean } else { dot(*point, *point).sqrt() };
            if length > 0.0 {
                *point = point.map(|coordinate| coordinate * radius / length);
            }
        }
    }
}

/// A random point of a square whose points are about 1 from its centre.
pub(super) fn anywhere(random: &mut ChaCha8Rng) -> Xy {
    [random.random_range(-1.3..1.3), random.random_range(-1.3..1.3)]
}
