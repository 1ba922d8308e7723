//! Takes the steps of a refutation one by one, and keeps track of what has been supposed.
//!
//! What it knows is true of any o-points that satisfy the network and the open suppositions.
//! A contradiction ends the innermost of those. With none open, there are no such o-points.

use crate::angles::{Angles, Direction, TICKS};
use crate::cases::Known;
use crate::ceva::ceva_fails;
use crate::compose::{FINEST_M, compose};
use crate::format::{Angle, Literal, Node, Step};
use crate::labels::Labels;
use crate::lengths;
use crate::nogoods::{Nogoods, assume};
use opra_relation::{Granularity, Network, RelationSet};

enum Supposition<'a> {
    Literals(u64, &'a [Literal]),
    /// One range for the difference of two directions. These are still to come, the next one last.
    Range(Direction, Direction, Vec<[i64; 2]>),
}

/// A refutation that is being checked. [`check`](crate::check) runs one from start to end.
pub struct Replay<'a> {
    given: Labels<'a>,
    labels: Labels<'a>,
    nogoods: Nogoods<'a>,
    angles: Angles,
    /// Each with the marks of the labels, the nogoods and the angles from before it.
    open: Vec<(Supposition<'a>, [usize; 3])>,
    is_refuted: bool,
}

impl<'a> Replay<'a> {
    /// Starts from the network's constraints between these nodes, with labels at `closure_m`.
    pub fn new(network: &Network, nodes: &'a [String], closure_m: u32) -> Result<Self, String> {
        let m = Granularity::new(closure_m).ok().filter(|m| m.get() <= FINEST_M);
        let labels = Labels::given(network, nodes, m.ok_or(format!("closure_m has to be from 1 to {FINEST_M}"))?)?;
        let (given, (nogoods, angles, open)) = (Labels::given(network, nodes, network.m())?, Default::default());
        Ok(Self { given, labels, nogoods, angles, open, is_refuted: false })
    }

    /// Takes a step, or says why it does not follow. After an error the state means nothing.
    pub fn take(&mut self, step: &'a Step) -> Result<(), String> {
        if self.is_refuted {
            return Err("the refutation has already ended".into());
        }
        match *step {
            Step::Revise([a, b, c]) => {
                let allowed = compose(&self.labels.get([a, b])?, &self.labels.get([b, c])?);
                self.labels.narrow([a, c], &allowed)
            }
            Step::Assume { id, ref literals } => {
                self.open.push((Supposition::Literals(id, literals), self.marks()));
                assume(&mut self.labels, literals)
            }
            Step::Apply { id, literal } => self.nogoods.apply(&mut self.labels, id, literal as usize),
            Step::Empty(pair) => match self.labels.get(pair)?.iter().next() {
                Some(relation) => Err(format!("the label from {} still has {relation}", self.labels.name(pair))),
                None => self.contradiction(),
            },
            Step::Cases { angle, ref ranges } => {
                let (difference, ranges) = self.known().cases(angle, ranges)?;
                self.branch(difference.to, difference.from, ranges)
            }
            Step::Split(lines, tick) => {
                let [x, y] = lines.map(Direction::line);
                let [low, high] = self.angles.range(x, y).ok_or("no bounds join the two lines")?;
                self.branch(x, y, vec![[low, tick.into()], [i64::from(tick) + 1, high]])
            }
            Step::Sum(ref multiples) => {
                lengths::check(self.given.m(), &self.angles, multiples)?;
                self.contradiction()
            }
            Step::Ceva([p, q, r, s], width) => {
                let lines = [[p, q], [p, r], [p, s], [q, r], [q, s], [r, s]].map(Direction::line);
                let mut highest = [[0; 6]; 6];
                for (a, b) in (0..6).flat_map(|a| (0..6).map(move |b| (a, b))) {
                    highest[a][b] = self.angles.highest(lines[a], lines[b]).ok_or("no bounds join the six lines")?;
                }
                let is_refuted = ceva_fails(2 * self.given.m().get() * TICKS as u32, width, highest);
                if is_refuted { self.contradiction() } else { Err("the six lines may meet in four points".into()) }
            }
        }
    }

    /// Whether every case has ended in a contradiction.
    pub fn is_refuted(&self) -> bool {
        self.is_refuted
    }

    /// The relations that are left from one node to another.
    pub fn label(&self, from: Node, to: Node) -> Result<RelationSet, String> {
        self.labels.get([from, to])
    }

    /// The first and last sector that the bounds leave an angle, on the unrolled circle, if they bound it.
    pub fn range(&self, angle: Angle) -> Result<Option<[i64; 2]>, String> {
        Ok(self.known().range(self.known().difference(angle)?))
    }

    fn known(&self) -> Known<'_> {
        Known { given: &self.given, labels: &self.labels, angles: &self.angles }
    }

    fn marks(&self) -> [usize; 3] {
        [self.labels.mark(), self.nogoods.mark(), self.angles.mark()]
    }

    fn branch(&mut self, x: Direction, y: Direction, mut ranges: Vec<[i64; 2]>) -> Result<(), String> {
        ranges.reverse();
        self.open.push((Supposition::Range(x, y, ranges), self.marks()));
        // This starts the first case as it does each later one, and with no case it is right too.
        self.contradiction()
    }

    /// Ends the innermost supposition, and goes on with its nogood or its next case.
    fn contradiction(&mut self) -> Result<(), String> {
        while let Some((supposition, marks)) = self.open.pop() {
            self.labels.undo_to(marks[0]);
            self.nogoods.undo_to(marks[1]);
            self.angles.undo_to(marks[2]);
            match supposition {
                Supposition::Literals(id, literals) => return self.nogoods.learn(id, literals),
                Supposition::Range(x, y, mut ranges) => {
                    let Some(range) = ranges.pop() else { continue };
                    self.open.push((Supposition::Range(x, y, ranges), marks));
                    return self.angles.suppose(x, y, range);
                }
            }
        }
        self.is_refuted = true;
        Ok(())
    }
}
