//! A few sites, with their lines, their proper triangles, and bounds that are finer than sectors.

use crate::realize::refuting::bounds::{Bounds, sum};
use crate::realize::refuting::directions::clauses::{Lines, triangles};
use opra_check::{Line, Node};
use opra_relation::Granularity;
use std::f64::consts::PI;

pub(super) const TICKS: i32 = opra_check::TICKS as i32;

/// θ = `to` − `from` − `offset`, which lies strictly between 0 and π. All are in ticks.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Wedge {
    pub(super) to: usize,
    pub(super) from: usize,
    pub(super) offset: i32,
}

/// The law of sines for the height over one side of a triangle.
pub(super) struct Height {
    /// The top comes first.
    pub(super) corners: [Node; 3],
    /// The two other sides, each with its wedge at the base, by their places in the figure.
    pub(super) sides: [(usize, usize); 2],
}

/// A bound that a fact rests on: line `.0` minus line `.1` is at most in the tick `.2`.
pub(super) type Premise = (usize, usize, i32);

pub(super) struct Figure {
    /// Half a turn, in ticks.
    pub(super) half: i32,
    pub(super) lines: Vec<Line>,
    /// In ticks. The first facts are the given bounds, one for each cell.
    pub(super) bounds: Bounds,
    /// For each line, the first one to which the given bounds fix its angle.
    pub(super) classes: Vec<usize>,
    /// The corners of the proper triangles.
    pub(super) wedges: Vec<Wedge>,
    pub(super) heights: Vec<Height>,
}

impl Figure {
    /// `None` if the bounds do not join all lines of the sites, or are too large to count in ticks.
    pub(super) fn new(m: Granularity, sites: &[Node], all: &Lines, given: &Bounds) -> Option<Self> {
        let pairs = sites.iter().flat_map(|&p| sites.iter().map(move |&q| [p, q]));
        let lines: Vec<Line> = pairs.filter(|line| all.contains_key(line)).collect();
        let (numbers, mut bounds) = (Vec::from_iter(lines.iter().map(|line| all[line])), Bounds::new(lines.len()));
        for cell in 0..lines.len().pow(2) {
            let (a, b) = (cell / lines.len(), cell % lines.len());
            let high = Some(given.range(numbers[a], numbers[b])?.1).filter(|high| high.abs() < (1 << 28) / TICKS)?;
            bounds.limit(a, b, high * TICKS + (high & 1) * (TICKS - 1), cell);
        }
        let is_fixed =
            |a: usize, b: usize| bounds.highest(a, b) + bounds.highest(b, a) == 0 && bounds.highest(a, b) & 1 == 0;
        let classes = (0..lines.len()).map(|a| (0..a).find(|&b| is_fixed(a, b)).unwrap_or(a)).collect();
        let places: Lines = lines.iter().copied().zip(0..).collect();
        let mut figure =
            Self { half: 2 * m.get() as i32 * TICKS, lines, bounds, classes, wedges: Vec::new(), heights: Vec::new() };
        for [p, q, r] in triangles(&places) {
            let [pq, qr, pr] = [[p, q], [q, r], [p, r]].map(|line| places[&line]);
            let [Some(at_p), Some(at_q), Some(at_r)] = [(pq, pr), (pq, qr), (pr, qr)].map(|(a, b)| figure.wedge(a, b))
            else {
                continue;
            };
            let first = figure.wedges.len();
            figure.wedges.extend([at_p, at_q, at_r]);
            figure.heights.push(Height { corners: [p, q, r], sides: [(pq, first + 1), (pr, first + 2)] });
            figure.heights.push(Height { corners: [q, p, r], sides: [(pq, first), (qr, first + 2)] });
        }
        Some(figure)
    }

    /// The number of facts that were given.
    pub(super) fn cells(&self) -> usize {
        self.lines.len().pow(2)
    }

    /// The two lines whose difference a given fact bounds.
    pub(super) fn given(&self, cell: usize) -> [Line; 2] {
        [self.lines[cell / self.lines.len()], self.lines[cell % self.lines.len()]]
    }

    /// The angle from one line to another, if they cannot be parallel.
    pub(super) fn wedge(&self, to: usize, from: usize) -> Option<Wedge> {
        let (low, high) = self.bounds.range(to, from)?;
        let offset = low - low.rem_euclid(self.half);
        (offset < low && high < offset + self.half).then_some(Wedge { to, from, offset })
    }

    /// π − θ.
    pub(super) fn supplement(&self, Wedge { to, from, offset }: Wedge) -> Wedge {
        Wedge { to: from, from: to, offset: -offset - self.half }
    }

    /// The ends of the range of θ, which it need not reach.
    pub(super) fn ends(&self, Wedge { to, from, offset }: Wedge) -> [i32; 2] {
        let (low, high) = (-self.bounds.highest(from, to), self.bounds.highest(to, from));
        [low - (low & 1) - offset, high + (high & 1) - offset]
    }

    /// The highest tick of θ₁ − θ₂, and the two bounds that give it.
    pub(super) fn excess(&self, first: Wedge, second: Wedge) -> (i32, [Premise; 2]) {
        let paired = |x: usize, y: usize| {
            let [a, b] = [(first.to, x), (second.from, y)].map(|(a, b)| (a, b, self.bounds.highest(a, b)));
            (sum(a.2, b.2) - first.offset + second.offset, [a, b])
        };
        paired(first.from, second.to).min(paired(second.to, first.from))
    }

    /// The sites, if they are four and have all their lines.
    pub(super) fn four_sites(&self) -> Option<[Node; 4]> {
        let &[[p, q], [_, r], [_, s], ..] = &self.lines[..] else { return None };
        (self.lines == [[p, q], [p, r], [p, s], [q, r], [q, s], [r, s]]).then_some([p, q, r, s])
    }

    /// Two lines whose difference can be on a grid of this many ticks and also off it, and a tick
    /// that tells those apart.
    pub(super) fn across_grid(&self, width: i32) -> Option<([usize; 2], i32)> {
        (0..self.lines.len()).flat_map(|a| (0..a).map(move |b| [a, b])).find_map(|[a, b]| {
            let (low, high) = self.bounds.range(a, b)?;
            let grid = low + (-low).rem_euclid(width);
            (low < high && grid <= high).then_some(([a, b], grid.min(high - 1)))
        })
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

    /// The derivative of `log_sin`.
    pub(super) fn slope(&self, angle: f64) -> f64 {
        self.radians() * ((sectors(self.half) / 2.0 - angle) * self.radians()).tan()
    }
}

impl Wedge {
    /// θ in sectors, for these directions of the lines.
    pub(super) fn at(self, directions: &[f64]) -> f64 {
        directions[self.to] - directions[self.from] - sectors(self.offset)
    }
}

pub(super) fn sectors(ticks: i32) -> f64 {
    f64::from(ticks) / f64::from(TICKS)
}
