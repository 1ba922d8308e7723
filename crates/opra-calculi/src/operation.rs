//! The operations of a calculus. Each asks which relations some objects can have together.

/// An operation: from the relations of some tuples of objects to those of one more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// From (A, B) and (B, C) to (A, C); for three objects, from (A, B, C) and (B, C, D) to (A, B, D).
    Composition,
    /// From (A, B) to (B, A).
    Converse,
    /// From (A, B, C) to (B, A, C).
    Inverse,
    /// From (A, B, C) to (A, C, B).
    Shortcut,
    /// From (A, B, C) to (B, C, A).
    Homing,
}

impl Operation {
    pub(crate) const COUNT: usize = Self::Homing as usize + 1;

    /// The operations with one operand, for relations of so many objects.
    pub fn unary(arity: usize) -> &'static [Self] {
        if arity == 2 { &[Self::Converse] } else { &[Self::Inverse, Self::Shortcut, Self::Homing] }
    }

    /// Its name in SparQ.
    pub fn name(self) -> &'static str {
        match self {
            Self::Composition => "composition",
            Self::Converse => "converse",
            Self::Inverse => "inverse",
            Self::Shortcut => "shortcut",
            Self::Homing => "homing",
        }
    }

    /// The operation with this [`name`](Self::name), if there is one.
    pub fn named(name: &str) -> Option<Self> {
        let all = [Self::Composition, Self::Converse, Self::Inverse, Self::Shortcut, Self::Homing];
        all.into_iter().find(|operation| operation.name().eq_ignore_ascii_case(name))
    }

    /// The objects of each operand, and last those of the result.
    pub fn tuples(self, arity: usize) -> &'static [&'static [usize]] {
        match self {
            Self::Composition if arity == 2 => &[&[0, 1], &[1, 2], &[0, 2]],
            Self::Composition => &[&[0, 1, 2], &[1, 2, 3], &[0, 1, 3]],
            Self::Converse => &[&[0, 1], &[1, 0]],
            Self::Inverse => &[&[0, 1, 2], &[1, 0, 2]],
            Self::Shortcut => &[&[0, 1, 2], &[0, 2, 1]],
            Self::Homing => &[&[0, 1, 2], &[1, 2, 0]],
        }
    }

    /// How many sets of relations it takes.
    pub(crate) fn operands(self) -> usize {
        if self == Self::Composition { 2 } else { 1 }
    }

    /// The names of the objects that it speaks of.
    pub fn objects(self, arity: usize) -> &'static [&'static str] {
        &["A", "B", "C", "D"][..arity + self.operands() - 1]
    }
}
