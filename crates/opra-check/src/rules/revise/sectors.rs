//! Sets of sectors, and where sums of their angles can lie.

use ethnum::U256;
use opra_relation::Granularity;
use std::ops::{BitOrAssign, Range};

/// The finest granularity whose 4m sectors fit in a set.
pub(crate) const FINEST_M: u32 = U256::BITS / 4;

/// The odd bits, which stand for the open sectors.
const OPEN: U256 = U256::from_words(OPEN_IN_A_WORD, OPEN_IN_A_WORD);
const OPEN_IN_A_WORD: u128 = 0xaaaa_aaaa_aaaa_aaaa_aaaa_aaaa_aaaa_aaaa;

/// A set of sectors, with a bit for each.
#[derive(Clone, Copy)]
pub(super) struct Sectors(U256);

fn is_open(sector: i32) -> bool {
    sector % 2 != 0
}

/// The place of a sector in a list of all, whatever whole turns have been added to it.
pub(super) fn place(m: Granularity, sector: i32) -> usize {
    m.sector(sector).get() as usize
}

/// The sectors in which the sum of an angle from i and an angle from j can lie.
pub(super) fn sum(i: i32, j: i32) -> Range<i32> {
    // Two open sectors may together stop short of the ray i + j, reach it, or pass it.
    let spread = if is_open(i) && is_open(j) { 1 } else { 0 };
    i + j - spread..i + j + spread + 1
}

impl Sectors {
    pub(super) const NONE: Self = Self(U256::ZERO);

    pub(super) fn is_empty(self) -> bool {
        self.0 == U256::ZERO
    }

    pub(super) fn insert(&mut self, m: Granularity, sector: i32) {
        self.0 |= U256::ONE << place(m, sector);
    }

    pub(super) fn members(self) -> impl Iterator<Item = i32> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            if rest == U256::ZERO {
                return None;
            }
            let lowest = rest.trailing_zeros();
            rest &= rest - 1;
            Some(lowest as i32)
        })
    }

    pub(super) fn negated(self, m: Granularity) -> Self {
        let mut negated = Self::NONE;
        for sector in self.members() {
            negated.insert(m, -sector);
        }
        negated
    }

    /// The union of [`sum`]`(i, j)` over the members i.
    pub(super) fn plus(self, m: Granularity, j: i32) -> Self {
        let mut spread = self;
        if is_open(j) {
            let open = Self(self.0 & OPEN);
            spread |= open.turned(m, 1);
            spread |= open.turned(m, -1);
        }
        spread.turned(m, j)
    }

    /// Each member i as i + `by`.
    fn turned(self, m: Granularity, by: i32) -> Self {
        let by = place(m, by) as u32;
        if by == 0 {
            return self;
        }
        let all = U256::MAX >> (U256::BITS - m.sectors());
        Self((self.0 << by | self.0 >> (m.sectors() - by)) & all)
    }
}

impl BitOrAssign for Sectors {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
