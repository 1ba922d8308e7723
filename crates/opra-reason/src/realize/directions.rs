//! The test on directions alone. It is necessary for a drawing, not sufficient.
//!
//! Each heading and each line between two distinct positions gets an angle. A relation bounds two
//! differences of them. The three corners of a triangle are all positive, all negative, or
//! (0, 0, π) in some order. What remains are difference constraints on a circle, with case splits.

use super::bounds::Bounds;
use super::clauses::{self, Atom, Clause};
use super::pieces::{Arc, Piece};
use super::sketch::Sketch;
use crate::limits::Clock;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

/// Undo records kept before the search gives up: 8 bytes each.
const MOST_TRAIL: usize = 1 << 25;

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Open,
    Chosen(u32),
    Holds(u32),
}

#[derive(Clone, Copy)]
enum Step {
    Choose(usize, u32),
    /// An atom, with its arc unrolled to one particular turn.
    Unroll(Atom),
}

struct Branch {
    marks: (usize, usize),
    untried: Vec<Step>,
}

pub(super) enum Outcome {
    Impossible,
    /// The sketch, narrowed to one solution's pieces and with its headings.
    Possible(Sketch),
    Unfinished,
}

struct Solver<'a> {
    sectors: i32,
    clauses: &'a [Clause],
    status: Vec<Status>,
    trail: Vec<(usize, Status)>,
    bounds: Bounds,
}

/// `is_apart(a, b)` says whether two nodes are known to differ in position; nothing is assumed
/// about other pairs. Work is taken from `steps`. With `random`, cases come in a random order.
pub(super) fn solve(
    sketch: &Sketch,
    is_apart: &dyn Fn(usize, usize) -> bool,
    steps: &mut u64,
    mut random: Option<&mut ChaCha8Rng>,
    clock: &Clock,
) -> Outcome {
    let Some((clauses, angles)) = clauses::of(sketch, is_apart) else { return Outcome::Unfinished };
    let status = vec![Status::Open; clauses.len()];
    let mut solver = Solver {
        sectors: sketch.m.sectors() as i32,
        clauses: &clauses,
        status,
        trail: Vec::new(),
        bounds: Bounds::new(angles),
    };
    solver.bounds.steps = 50 * clauses.len() as u64 + angles.pow(2) as u64;

    let mut branches: Vec<Branch> = Vec::new();
    let outcome = loop {
        match solver.propagate() {
            Some(untried) if untried.is_empty() => break Outcome::Possible(solver.narrowed(sketch)),
            Some(untried) => branches.push(Branch { marks: (solver.trail.len(), solver.bounds.mark()), untried }),
            None => while branches.pop_if(|branch| branch.untried.is_empty()).is_some() {},
        }
        let Some(Branch { marks, untried }) = branches.last_mut() else { break Outcome::Impossible };
        if solver.bounds.steps > *steps || solver.bounds.mark() > MOST_TRAIL || clock.is_up() {
            break Outcome::Unfinished;
        }
        // Mostly the first case, which is the widest.
        let place = random.as_mut().map_or(0, |random| {
            if random.random_ratio(1, 3) { random.random_range(0..untried.len() as u32) } else { 0 }
        });
        solver.take(*marks, untried.remove(place as usize));
    };
    *steps = steps.saturating_sub(solver.bounds.steps);
    outcome
}

impl Solver<'_> {
    /// The first and last whole turn by which the atom's arc overlaps its range.
    /// Unconnected angles can be turned freely, so one turn is as good as any.
    fn turns(&self, atom: &Atom) -> (i32, i32) {
        let Some((low, high)) = self.bounds.range(atom.to, atom.from) else { return (0, 0) };
        (-(atom.arc.last - low).div_euclid(self.sectors), (high - atom.arc.first).div_euclid(self.sectors))
    }

    fn can_hold(&self, atom: &Atom) -> bool {
        let (first, last) = self.turns(atom);
        first <= last
    }

    fn must_hold(&self, atom: &Atom) -> bool {
        let arc = atom.arc.turned(self.turns(atom).0 * self.sectors);
        self.bounds.range(atom.to, atom.from).is_some_and(|(low, high)| arc.first <= low && high <= arc.last)
    }

    fn set(&mut self, clause: usize, status: Status) {
        self.trail.push((clause, std::mem::replace(&mut self.status[clause], status)));
    }

    fn take(&mut self, (statuses, bounds): (usize, usize), step: Step) {
        self.trail.drain(statuses..).rev().for_each(|(clause, old)| self.status[clause] = old);
        self.bounds.undo_to(bounds);
        match step {
            Step::Choose(clause, option) => self.set(clause, Status::Chosen(option)),
            Step::Unroll(Atom { to, from, arc }) => _ = self.bounds.narrow(to, from, arc.first, arc.last),
        }
    }

    /// Draws every forced conclusion. Returns `None` on a contradiction, and else the cases of
    /// the narrowest open choice: none if everything holds.
    fn propagate(&mut self) -> Option<Vec<Step>> {
        loop {
            let (mut changed, mut narrowest) = (false, Vec::new());
            for clause in 0..self.clauses.len() {
                let cases = self.examine(clause, &mut changed)?;
                if !cases.is_empty() && (narrowest.is_empty() || cases.len() < narrowest.len()) {
                    narrowest = cases;
                }
            }
            if !changed {
                return Some(narrowest);
            }
        }
    }

    /// The cases that a clause leaves, after asserting it if it has only one option left.
    fn examine(&mut self, clause: usize, changed: &mut bool) -> Option<Vec<Step>> {
        let options = &self.clauses[clause];
        self.bounds.steps += 1;
        let option = match self.status[clause] {
            Status::Holds(_) => return Some(Vec::new()),
            Status::Chosen(option) => option,
            Status::Open => {
                self.bounds.steps += 8 * options.len() as u64;
                let live = (0..options.len() as u32)
                    .filter(|&option| options[option as usize].iter().all(|atom| self.can_hold(atom)));
                let live: Vec<u32> = live.collect();
                let certain =
                    live.iter().find(|&&option| options[option as usize].iter().all(|atom| self.must_hold(atom)));
                match (certain, &live[..]) {
                    (Some(&option), _) | (None, &[option]) => option,
                    (None, []) => return None,
                    _ => return Some(live.into_iter().map(|option| Step::Choose(clause, option)).collect()),
                }
            }
        };
        let mut cases = Vec::new();
        for atom in &options[option as usize] {
            let (first, last) = self.turns(atom);
            if first > last {
                return None;
            }
            *changed |= self.bounds.narrow(
                atom.to,
                atom.from,
                atom.arc.first + first * self.sectors,
                atom.arc.last + last * self.sectors,
            );
            if first < last && cases.is_empty() {
                cases.extend(
                    (first..=last)
                        .map(|turn| Step::Unroll(Atom { arc: atom.arc.turned(turn * self.sectors), ..*atom })),
                );
            }
        }
        if cases.is_empty() {
            self.set(clause, Status::Holds(option));
        }
        Some(cases)
    }

    /// Each link keeps the piece that holds, with an arc cut down to a ray where that is forced.
    fn narrowed(&self, sketch: &Sketch) -> Sketch {
        let mut narrowed = sketch.clone();
        for (clause, link) in narrowed.links.iter_mut().enumerate() {
            let Status::Holds(option) = self.status[clause] else { continue };
            let mut atoms = self.clauses[clause][option as usize].iter();
            if atoms.len() == 0 {
                continue;
            }
            let mut cut = |arc: Arc| {
                let atom = if arc.is_full(sketch.m) { None } else { atoms.next() };
                let forced = atom.and_then(|atom| {
                    Some((atom, self.bounds.range(atom.to, atom.from).filter(|(low, high)| low == high)?.0))
                });
                forced.map_or(arc, |(atom, sector)| {
                    let first = arc.first + (sector - atom.arc.first).rem_euclid(self.sectors);
                    Arc { first, last: first }
                })
            };
            link.pieces = vec![match link.pieces[option as usize] {
                Piece::Same(arc) => Piece::Same(cut(arc)),
                Piece::Apart(is, js) => Piece::Apart(cut(is), cut(js)),
            }];
        }
        let radians = |node: usize| self.bounds.middle(node) * std::f64::consts::TAU / f64::from(self.sectors);
        Sketch { headings: Some((0..sketch.site_of.len()).map(radians).collect()), ..narrowed }
    }
}
