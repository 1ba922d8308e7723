//! An OPRA relation while its m is not yet known.
//!
//! A relation's number depends on m, which a file may show only by its last row. So a relation is
//! first kept as the two sectors in its name, packed into the two bytes that its number will take.

use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Granularity};

/// Stands for the `s` of `s_i`. It is above every sector that a table can have.
const SAME: u8 = u8::MAX;

/// The two halves of `i_j` or `s_i`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Name {
    first: u8,
    second: u8,
}

impl Name {
    pub(super) fn of(relation: BaseRelation) -> Self {
        match relation.parts() {
            Apart(i, j) => Self { first: i.get() as u8, second: j.get() as u8 },
            Same(i) => Self { first: SAME, second: i.get() as u8 },
        }
    }

    /// Reads the usual spelling, which a large file has tens of millions of.
    #[inline]
    pub(super) fn plain(text: &[u8]) -> Option<Self> {
        match text {
            [b's' | b'S', b'_', second @ ..] => Some(Self { first: SAME, second: sector(second)? }),
            [_, b'_', second @ ..] => Some(Self { first: sector(&text[..1])?, second: sector(second)? }),
            [_, _, b'_', second @ ..] => Some(Self { first: sector(&text[..2])?, second: sector(second)? }),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn packed(self) -> u16 {
        u16::from_le_bytes([self.first, self.second])
    }

    #[inline]
    pub(super) fn unpacked(packed: u16) -> Self {
        let [first, second] = packed.to_le_bytes();
        Self { first, second }
    }

    /// The sectors in it. `s_i` has i twice.
    #[inline]
    pub(super) fn sectors(self) -> [u32; 2] {
        let first = if self.first == SAME { self.second } else { self.first };
        [first.into(), self.second.into()]
    }

    #[inline]
    pub(super) fn largest_sector(self) -> u32 {
        let [first, second] = self.sectors();
        first.max(second)
    }

    /// Its [`BaseRelation::index`], at an m that has its sectors. The `s_i` come as a last row after the `i_j`.
    #[inline]
    pub(super) fn number_at(self, m: Granularity) -> u16 {
        let sectors = u16::from(m.sectors() as u8);
        let row = if self.first == SAME { sectors } else { self.first.into() };
        row * sectors + u16::from(self.second)
    }
}

/// A sector of one or two digits.
#[inline]
fn sector(digits: &[u8]) -> Option<u8> {
    match *digits {
        [ones @ b'0'..=b'9'] => Some(ones - b'0'),
        [tens @ b'0'..=b'9', ones @ b'0'..=b'9'] => Some((tens - b'0') * 10 + (ones - b'0')),
        _ => None,
    }
}
