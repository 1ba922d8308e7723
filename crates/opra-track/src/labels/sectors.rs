//! Angles that are known only roughly, and the sectors that they can lie in.
//!
//! Angles are in units of π/2m. An even sector i is then the angle i, and an odd one the open
//! interval (i − 1, i + 1). Neither angles nor sectors are reduced to one turn, so that a run of
//! sectors can pass through the front.

use opra_relation::Granularity;

/// Degrees as units of π/2m.
pub(super) fn units(m: Granularity, degrees: f64) -> f64 {
    degrees * f64::from(m.get()) / 90.0
}

/// The sum of the numbers of the rays on either side, which are one and the same if the angle lies on a ray.
pub(super) fn sector_of(angle: f64) -> i32 {
    ((angle / 2.0).floor() + (angle / 2.0).ceil()) as i32
}

/// The sectors from `first` counter-clockwise to `last`.
#[derive(Clone, Copy)]
pub(crate) struct Sectors {
    pub(crate) first: i32,
    pub(crate) last: i32,
}

impl Sectors {
    pub(crate) fn one(sector: i32) -> Self {
        Self { first: sector, last: sector }
    }

    pub(crate) fn all(m: Granularity) -> Self {
        Self { first: 0, last: m.sectors() as i32 - 1 }
    }

    /// Where B's heading can lie, seen from A's, if the relation of A to B is `i_j`.
    ///
    /// That turn is A's angle less B's, and half a turn more. If both angles lie in open sectors,
    /// their difference can also fall just beside the difference of the sectors.
    pub(crate) fn turns_of(m: Granularity, i: i32, j: i32) -> Self {
        let middle = i - j + 2 * m.get() as i32;
        let are_both_open = i % 2 != 0 && j % 2 != 0;
        let play = i32::from(are_both_open);
        Self { first: middle - play, last: middle + play }
    }

    pub(crate) fn is_one(self) -> bool {
        self.first == self.last
    }

    /// The steps from the first to the last.
    fn width(self) -> i32 {
        self.last - self.first
    }

    /// Whole turns make no difference.
    pub(crate) fn contains(self, m: Granularity, sector: i32) -> bool {
        m.sector(sector - self.first).get() <= self.width()
    }

    /// Two runs overlap if the last sector of one lies in the other, or at most its own width past it.
    pub(crate) fn overlaps(self, m: Granularity, other: Self) -> bool {
        Self { first: other.first, last: other.last + self.width() }.contains(m, self.last)
    }
}

/// An angle, how far it may be off, and the sectors that it can lie in.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) centre: f64,
    /// How far from `centre` the true angle can be.
    pub(crate) reach: f64,
    pub(crate) sectors: Sectors,
}

impl Span {
    pub(super) fn around(centre: f64, reach: f64) -> Self {
        Self { centre, reach, sectors: Sectors { first: sector_of(centre - reach), last: sector_of(centre + reach) } }
    }

    /// An angle near `centre` that is known to lie in this sector, give or take whole turns.
    pub(super) fn exactly(m: Granularity, centre: f64, sector: i32) -> Self {
        let turn = f64::from(m.sectors());
        let whole_turns = ((centre - f64::from(sector)) / turn).round();
        Self { centre, reach: 0.0, sectors: Sectors::one(sector + (whole_turns * turn) as i32) }
    }
}
