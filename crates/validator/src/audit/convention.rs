//! Other ways to name the same relations, which make a right implementation look all wrong.

use opra_relation::BaseRelation;
use opra_relation::Parts::{Apart, Same};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Convention {
    /// A mirror image has the same table, so this shows only in qualified scenes.
    clockwise: bool,
    swapped: bool,
    same_negated: bool,
    third_reversed: bool,
}

impl Convention {
    /// Every convention, ours first, and simpler ones before others.
    pub(super) fn all() -> Vec<Self> {
        let mut flags: Vec<u8> = (0..16).collect();
        flags.sort_by_key(|flags| (flags.count_ones(), flags & 8));
        let convention = |flags: u8| Self {
            swapped: flags & 1 != 0,
            same_negated: flags & 2 != 0,
            third_reversed: flags & 4 != 0,
            clockwise: flags & 8 != 0,
        };
        flags.into_iter().map(convention).collect()
    }

    /// What a name means in our terms. Applied twice, it gives the name back.
    #[inline]
    pub(super) fn meaning(self, name: BaseRelation) -> BaseRelation {
        let sign = |negated: bool| if negated { -1 } else { 1 };
        match name.parts() {
            Apart(i, j) => {
                let (i, j) = if self.swapped { (j, i) } else { (i, j) };
                name.m().apart(sign(self.clockwise) * i.get(), sign(self.clockwise) * j.get())
            }
            Same(i) => name.m().same(sign(self.clockwise != self.same_negated) * i.get()),
        }
    }

    /// The same for an entry of a composition. Reading C–A as A–C swaps i and j, and negates `s_i`.
    #[inline]
    pub(super) fn meaning_of_entry(self, name: BaseRelation) -> BaseRelation {
        Self {
            swapped: self.swapped != self.third_reversed,
            same_negated: self.same_negated != self.third_reversed,
            ..self
        }
        .meaning(name)
    }

    pub(super) fn describe(self) -> String {
        let parts = [
            (self.clockwise, "sectors run clockwise"),
            (self.swapped, "i and j are swapped in i_j"),
            (self.same_negated, "s_i is negated"),
            (self.third_reversed, "the third relation is C-A, not A-C"),
        ];
        parts.iter().filter(|(applies, _)| *applies).map(|(_, text)| *text).collect::<Vec<_>>().join(", and ")
    }
}
