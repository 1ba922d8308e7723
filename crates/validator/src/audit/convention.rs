//! Other ways to name the same relations, which make a right implementation look all wrong.

use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Granularity};

/// What the names in a table mean, by the numbers of our relations. Each convention is its own
/// inverse: the meaning of a meaning is the name again.
pub(super) struct Convention {
    /// How it differs from ours, in words.
    pub(super) description: String,
    operands: Vec<usize>,
    results: Vec<usize>,
}

impl Convention {
    /// Each of this many relations means itself.
    pub(super) fn ours(relations: usize) -> Self {
        let unchanged = Vec::from_iter(0..relations);
        Self { description: String::new(), operands: unchanged.clone(), results: unchanged }
    }

    /// The other conventions of OPRA, simpler ones first.
    pub(super) fn others_of_opra(m: Granularity) -> Vec<Self> {
        // Each bit of a mask is one difference. Among equally many, the masks of clockwise ones come last.
        let mut conventions = Vec::new();
        for count in 1..=4 {
            for mask in (0..16_u8).filter(|mask| mask.count_ones() == count) {
                conventions.push(Differences::from_mask(mask).convention(m));
            }
        }
        conventions
    }

    /// What an operand means. So does the answer for a scene.
    #[inline]
    pub(super) fn operand(&self, name: usize) -> usize {
        self.operands[name]
    }

    /// What a result of composition means.
    #[inline]
    pub(super) fn result(&self, name: usize) -> usize {
        self.results[name]
    }
}

/// The ways in which someone's names for OPRA's relations differ from ours.
#[derive(Clone, Copy)]
struct Differences {
    swapped: bool,
    same_negated: bool,
    third_reversed: bool,
    /// A mirror image has the same table, so this shows only in qualified scenes.
    clockwise: bool,
}

impl Differences {
    fn from_mask(mask: u8) -> Self {
        let has = |bit: u8| mask & (1 << bit) != 0;
        Self { swapped: has(0), same_negated: has(1), third_reversed: has(2), clockwise: has(3) }
    }

    fn convention(self, m: Granularity) -> Convention {
        let mut of_results = self;
        if self.third_reversed {
            // Reading C–A as A–C swaps i and j, and negates `s_i`.
            of_results.swapped = !self.swapped;
            of_results.same_negated = !self.same_negated;
        }
        Convention { description: self.describe(), operands: self.meanings(m), results: of_results.meanings(m) }
    }

    fn meanings(self, m: Granularity) -> Vec<usize> {
        m.relations().map(|name| self.meaning(name).index() as usize).collect()
    }

    fn meaning(self, name: BaseRelation) -> BaseRelation {
        let m = name.m();
        let sense = if self.clockwise { -1 } else { 1 };
        match name.parts() {
            Apart(i, j) if self.swapped => m.apart(sense * j.get(), sense * i.get()),
            Apart(i, j) => m.apart(sense * i.get(), sense * j.get()),
            Same(i) if self.same_negated => m.same(-sense * i.get()),
            Same(i) => m.same(sense * i.get()),
        }
    }

    fn describe(self) -> String {
        let differences = [
            (self.clockwise, "sectors run clockwise"),
            (self.swapped, "i and j are swapped in i_j"),
            (self.same_negated, "s_i is negated"),
            (self.third_reversed, "the third relation is C-A, not A-C"),
        ];
        let mut parts = Vec::new();
        for (applies, text) in differences {
            if applies {
                parts.push(text);
            }
        }
        parts.join(", and ")
    }
}
