//! A few sites, with their lines, their proper triangles, and bounds that are finer than sectors.
//!
//! The bounds count in *ticks*. As with sectors, an even tick is one angle, and an odd one is the
//! open gap between two. Floats count in sectors.

use crate::realize::refuting::bounds::{Bounds, Range, sum};
use crate::realize::refuting::lines::{Lines, Triangle};
use crate::realize::sketch::{end_of, start_of};
use opra_check::{Line, Node};
use opra_relation::Granularity;
use std::f64::consts::PI;

/// The ticks to a sector.
pub(super) const TICKS: i32 = opra_check::TICKS as i32;
/// A bound of fewer sectors can be counted in ticks, and a few of them added, without overflow.
const MOST_SECTORS: i32 = (1 << 28) / TICKS;

/// θ = `to` − `from` − `offset`, which lies strictly between 0 and π. All are in ticks.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Wedge {
    pub(super) to: usize,
    pub(super) from: usize,
    pub(super) offset: i32,
}

impl Wedge {
    /// θ in sectors, for these directions of the lines.
    pub(super) fn at(self, directions: &[f64]) -> f64 {
        directions[self.to] - directions[self.from] - sectors(self.offset)
    }
}

/// The wedge at a place in the figure, or its supplement, which has the same sine.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Placed {
    pub(super) place: usize,
    pub(super) wedge: Wedge,
}

/// The height over the base of a triangle. Each other side gives it as its length times a sine, and
/// the law of sines says that the two agree.
pub(super) struct Height {
    /// The top comes first.
    pub(super) corners: [Node; 3],
    /// From the top to the second corner, and to the third.
    pub(super) sides: [Side; 2],
}

/// A side and its wedge at the base, by their places in the figure.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) line: usize,
    pub(super) wedge: usize,
}

/// A bound that a fact rests on: line `to` minus line `from` is at most in the tick `highest`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Premise {
    pub(super) to: usize,
    pub(super) from: usize,
    pub(super) highest: i32,
}

/// The highest tick that θ₁ − θ₂ can reach, and the two bounds that give it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Excess {
    pub(super) ticks: i32,
    pub(super) premises: [Premise; 2],
}

/// Two cases: line `to` minus line `from` is at most in this tick, or it is above.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub(super) to: usize,
    pub(super) from: usize,
    pub(super) tick: i32,
}

pub(super) struct Figure {
    /// Half a turn, in ticks.
    pub(super) half: i32,
    pub(super) lines: Vec<Line>,
    /// For each line, its number in the outer bounds, from which the figure was taken.
    pub(super) outer_numbers: Vec<usize>,
    /// In ticks. The first facts are the outer bounds, one for each ordered pair of lines.
    pub(super) bounds: Bounds,
    /// For each line, the first one to which the outer bounds fix its angle.
    pub(super) classes: Vec<usize>,
    /// The corners of the proper triangles.
    pub(super) wedges: Vec<Wedge>,
    pub(super) heights: Vec<Height>,
}

impl Figure {
    /// `None` if the bounds do not join all lines of the sites, or are too large to count in ticks.
    pub(super) fn new(m: Granularity, sites: &[Node], outer_lines: &Lines, outer_bounds: &Bounds) -> Option<Self> {
        let mut lines = Vec::new();
        let mut outer_numbers = Vec::new();
        let mut places = Lines::default();
        for &p in sites {
            for &q in sites {
                if let Some(number) = outer_lines.number([p, q]) {
                    places.insert([p, q], lines.len());
                    lines.push([p, q]);
                    outer_numbers.push(number);
                }
            }
        }
        let bounds = in_ticks(outer_bounds, &outer_numbers)?;
        let classes = (0..lines.len()).map(|line| first_fixed_to(&bounds, line)).collect();
        let half = 2 * m.get() as i32 * TICKS;
        let mut figure = Self { half, lines, outer_numbers, bounds, classes, wedges: Vec::new(), heights: Vec::new() };
        for triangle in places.triangles() {
            figure.add_if_proper(triangle);
        }
        Some(figure)
    }

    /// Two heights are enough, since the law for the third follows from theirs.
    fn add_if_proper(&mut self, Triangle { sites: [p, q, r], pq, qr, pr }: Triangle) {
        let [Some(at_p), Some(at_q), Some(at_r)] = [self.wedge(pq, pr), self.wedge(pq, qr), self.wedge(pr, qr)] else {
            return;
        };
        let at_p = self.add_wedge(at_p);
        let at_q = self.add_wedge(at_q);
        let at_r = self.add_wedge(at_r);
        let from_p = [Side { line: pq, wedge: at_q }, Side { line: pr, wedge: at_r }];
        let from_q = [Side { line: pq, wedge: at_p }, Side { line: qr, wedge: at_r }];
        self.heights.push(Height { corners: [p, q, r], sides: from_p });
        self.heights.push(Height { corners: [q, p, r], sides: from_q });
    }

    fn add_wedge(&mut self, wedge: Wedge) -> usize {
        self.wedges.push(wedge);
        self.wedges.len() - 1
    }

    /// The number of facts that are outer bounds.
    pub(super) fn outer_facts(&self) -> usize {
        self.lines.len().pow(2)
    }

    /// The two directions whose difference such a fact bounds.
    pub(super) fn outer_numbers_of(&self, fact: usize) -> [usize; 2] {
        [self.outer_numbers[fact / self.lines.len()], self.outer_numbers[fact % self.lines.len()]]
    }

    /// The present bound on one line minus another.
    pub(super) fn premise(&self, to: usize, from: usize) -> Premise {
        Premise { to, from, highest: self.bounds.highest(to, from) }
    }

    /// The angle from one line to another, if they cannot be parallel.
    fn wedge(&self, to: usize, from: usize) -> Option<Wedge> {
        let Range { low, high } = self.bounds.range(to, from)?;
        let offset = low - low.rem_euclid(self.half);
        (offset < low && high < offset + self.half).then_some(Wedge { to, from, offset })
    }

    /// π − θ.
    pub(super) fn supplement(&self, Wedge { to, from, offset }: Wedge) -> Wedge {
        Wedge { to: from, from: to, offset: -offset - self.half }
    }

    /// The wedge at a place, and its supplement.
    pub(super) fn with_supplement(&self, place: usize) -> [Placed; 2] {
        let wedge = self.wedges[place];
        [Placed { place, wedge }, Placed { place, wedge: self.supplement(wedge) }]
    }

    /// The ends of the range of θ, which it need not reach.
    pub(super) fn ends(&self, Wedge { to, from, offset }: Wedge) -> Range {
        let low = start_of(-self.bounds.highest(from, to));
        let high = end_of(self.bounds.highest(to, from));
        Range { low: low - offset, high: high - offset }
    }

    /// θ₁ − θ₂ adds two lines and subtracts two. They pair off in two ways, and the better one counts.
    pub(super) fn excess(&self, first: Wedge, second: Wedge) -> Excess {
        let by = |one: Premise, other: Premise| Excess {
            ticks: sum(one.highest, other.highest) - first.offset + second.offset,
            premises: [one, other],
        };
        let within_wedges = by(self.premise(first.to, first.from), self.premise(second.from, second.to));
        let across_wedges = by(self.premise(first.to, second.to), self.premise(second.from, first.from));
        within_wedges.min(across_wedges)
    }

    /// The sites, if they are four and have all their lines.
    pub(super) fn four_sites(&self) -> Option<[Node; 4]> {
        let &[[p, q], [_, r], [_, s], ..] = &self.lines[..] else { return None };
        (self.lines == [[p, q], [p, r], [p, s], [q, r], [q, s], [r, s]]).then_some([p, q, r, s])
    }

    /// A split of two lines whose difference can be on a grid of this many ticks, and also off it.
    pub(super) fn across_grid(&self, width: i32) -> Option<Split> {
        for to in 0..self.lines.len() {
            for from in 0..to {
                let Some(Range { low, high }) = self.bounds.range(to, from) else { continue };
                let first_on_grid = low + (-low).rem_euclid(width);
                if low < high && first_on_grid <= high {
                    return Some(Split { to, from, tick: first_on_grid.min(high - 1) });
                }
            }
        }
        None
    }

    /// A direction for each line, in sectors, well inside the bounds.
    pub(super) fn middle(&self) -> Vec<f64> {
        (0..self.lines.len()).map(|line| self.bounds.middle(line) / f64::from(TICKS)).collect()
    }

    /// The radians of a sector.
    pub(super) fn radians(&self) -> f64 {
        PI / sectors(self.half)
    }

    /// For θ in sectors.
    pub(super) fn log_sin(&self, angle: f64) -> f64 {
        (angle * self.radians()).sin().ln()
    }

    /// The log-sine of each wedge, for these directions of the lines.
    pub(super) fn log_sines(&self, directions: &[f64]) -> Vec<f64> {
        self.wedges.iter().map(|wedge| self.log_sin(wedge.at(directions))).collect()
    }

    /// The derivative of `log_sin`. The cotangent is taken as a tangent, so that it is exactly 0 at π/2.
    pub(super) fn slope(&self, angle: f64) -> f64 {
        self.radians() * ((sectors(self.half) / 2.0 - angle) * self.radians()).tan()
    }
}

pub(super) fn sectors(ticks: i32) -> f64 {
    f64::from(ticks) / f64::from(TICKS)
}

/// The outer bounds among some of their directions.
fn in_ticks(outer: &Bounds, numbers: &[usize]) -> Option<Bounds> {
    let mut bounds = Bounds::new(numbers.len());
    for a in 0..numbers.len() {
        for b in 0..numbers.len() {
            let sector = outer.range(numbers[a], numbers[b])?.high;
            if sector.abs() >= MOST_SECTORS {
                return None;
            }
            // An odd sector stops one tick short of its end.
            let tick = end_of(sector) * TICKS - (sector & 1);
            bounds.limit(a, b, tick, a * numbers.len() + b);
        }
    }
    Some(bounds)
}

/// The first line whose difference from this one is a single even tick. It may be the line itself.
fn first_fixed_to(bounds: &Bounds, line: usize) -> usize {
    let is_fixed = |other: usize| {
        let highest = bounds.highest(line, other);
        highest == -bounds.highest(other, line) && highest % 2 == 0
    };
    (0..line).find(|&other| is_fixed(other)).unwrap_or(line)
}
