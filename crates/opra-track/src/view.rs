//! The angles between two poses, and the label that they give.
//!
//! Angles are in units of π/2m, in which an even sector i is the angle i, and an odd one the open
//! interval (i − 1, i + 1). They are not reduced to one turn.

use crate::Label;
use opra_relation::Granularity;

/// The sectors that an angle can lie in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub(crate) centre: f64,
    /// How far from `centre` the true angle can be.
    pub(crate) reach: f64,
    pub(crate) first: i32,
    pub(crate) last: i32,
}

/// How two poses see each other. A span is `None` if it needs a heading that is unknown.
pub(crate) struct View {
    /// Where each sees the other, unless they surely share their position.
    pub(crate) sides: Option<[Option<Span>; 2]>,
    /// The second heading, seen from the first.
    pub(crate) turn: Option<Span>,
    pub(crate) may_share_position: bool,
    /// The part of the sides' reach that is the line's, and so moves both alike.
    pub(crate) sway: f64,
    /// The part that is each heading's own.
    pub(crate) wobble: [f64; 2],
}

pub(crate) fn sector_of(angle: f64) -> i32 {
    ((angle / 2.0).floor() + (angle / 2.0).ceil()) as i32
}

impl Span {
    pub(crate) fn around(centre: f64, reach: f64) -> Self {
        Self { centre, reach, first: sector_of(centre - reach), last: sector_of(centre + reach) }
    }

    /// The one sector that the angle near `centre` is known to lie in.
    pub(crate) fn exactly(m: Granularity, centre: f64, sector: i32) -> Self {
        let turn = f64::from(m.sectors());
        let sector = sector + (((centre - f64::from(sector)) / turn).round() * turn) as i32;
        Self { centre, reach: 0.0, first: sector, last: sector }
    }

    pub(crate) fn is_one_sector(&self) -> bool {
        self.first == self.last
    }
}

/// Whether two o-points in the relation `i_j` can have headings that differ by a sector of `turns`.
pub(crate) fn allows_turn(m: Granularity, i: i32, j: i32, (first, last): (i32, i32)) -> bool {
    let play = i & j & 1;
    m.sector(i - j + 2 * m.get() as i32 + play - first).get() <= last - first + 2 * play
}

impl View {
    /// The label of poses without error.
    pub(crate) fn plain_label(&self, m: Granularity) -> Label {
        let sector = |span: Option<Span>| span.map(|span| span.first);
        match self.sides {
            Some([from, to]) => Label::apart(m, sector(from), sector(to)),
            None => Label::same(m, sector(self.turn)),
        }
    }

    /// Every relation within the reach of the angles.
    pub(crate) fn wide_label(&self, m: Granularity) -> Label {
        let ends = |span: Option<Span>| span.map_or((0, m.sectors() as i32 - 1), |span| (span.first, span.last));
        let (mut runs, turns) = (Vec::new(), ends(self.turn));
        if self.may_share_position {
            runs.push((m.sectors(), turns.0, turns.1));
        }
        if let Some([from, to]) = self.sides {
            for i in ends(from).0..=ends(from).1 {
                let row = m.sector(i).get() as u32;
                let (first, last) = from.zip(to).map_or(ends(to), |(from, to)| self.seen_back(i, from, to));
                // The bounds are closed and rounded outwards. An exact turn rules out what they only touch.
                if turns.0 == turns.1 {
                    runs.extend((first..=last).filter(|&j| allows_turn(m, i, j, turns)).map(|j| (row, j, j)));
                } else {
                    runs.push((row, first, last));
                }
            }
        }
        Label::of_runs(m, runs.into_iter())
    }

    /// The second side's sectors, given that the first is in sector `i`.
    fn seen_back(&self, i: i32, from: Span, to: Span) -> (i32, i32) {
        let (offset, play) = (f64::from(i) - from.centre, f64::from(i & 1) + self.wobble[0]);
        let [least, most] = [offset - play, offset + play].map(|swing| swing.clamp(-self.sway, self.sway));
        (sector_of(to.centre + least - self.wobble[1]), sector_of(to.centre + most + self.wobble[1]))
    }
}
