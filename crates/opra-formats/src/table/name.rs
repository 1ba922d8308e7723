//! A relation in two bytes.

use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Granularity};

/// A relation's two numbers. They mean the same at every m, which may be known only at the end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Name(pub(super) u8, pub(super) u8);

impl Name {
    pub(super) const SAME: u8 = u8::MAX;

    pub(super) fn of(relation: BaseRelation) -> Self {
        match relation.parts() {
            Apart(i, j) => Self(i.get() as u8, j.get() as u8),
            Same(i) => Self(Self::SAME, i.get() as u8),
        }
    }

    /// A relation of another calculus, by its number.
    pub(super) fn numbered(number: usize) -> Self {
        Self((number >> 8) as u8, number as u8)
    }

    pub(super) fn number(self) -> usize {
        usize::from(self.0) << 8 | usize::from(self.1)
    }

    #[inline]
    pub(super) fn largest_sector(self) -> u32 {
        if self.0 == Self::SAME { self.1 } else { self.0.max(self.1) }.into()
    }

    #[inline]
    pub(super) fn at(self, m: Granularity) -> BaseRelation {
        if self.0 == Self::SAME { m.same(self.1.into()) } else { m.apart(self.0.into(), self.1.into()) }
    }

    /// The usual spelling, which a large file has tens of millions of.
    #[inline]
    pub(super) fn plain(text: &[u8]) -> Option<Self> {
        let number = |digits: &[u8]| match *digits {
            [ones @ b'0'..=b'9'] => Some(ones - b'0'),
            [tens @ b'0'..=b'9', ones @ b'0'..=b'9'] => Some((tens - b'0') * 10 + (ones - b'0')),
            _ => None,
        };
        match text {
            [b's' | b'S', b'_', second @ ..] => Some(Self(Self::SAME, number(second)?)),
            [_, b'_', second @ ..] => Some(Self(number(&text[..1])?, number(second)?)),
            [_, _, b'_', second @ ..] => Some(Self(number(&text[..2])?, number(second)?)),
            _ => None,
        }
    }
}
