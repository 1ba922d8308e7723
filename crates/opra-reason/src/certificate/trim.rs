//! From all that a reasoner did to the steps that its contradiction rests on.
//!
//! The steps are read backwards, and one is kept if it narrows a label that a kept step reads. A
//! *block*, from an `Assume` to its contradiction, is kept only if a kept step applies its nogood.
//! Steps on angles come in runs that end in a contradiction, and have been trimmed by their search.

use super::steps::{is_on_labels, positions_read_for};
use crate::pairs::{Pair, pair_of};
use opra_check::{Literal, Step};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) fn trim(mut steps: Vec<Step>) -> Vec<Step> {
    let mut is_kept = vec![false; steps.len()];
    for place in Trimming::new(&steps).kept_places() {
        is_kept[place] = true;
    }
    let mut is_kept = is_kept.into_iter();
    steps.retain(|_| is_kept.next() == Some(true));
    steps.shrink_to_fit();
    steps
}

/// A block, by its `Assume`.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    id: u64,
}

/// The state of reading one block, or the whole refutation.
#[derive(Default)]
struct Reading {
    /// The pairs whose labels its later steps need.
    needed: FxHashSet<Pair>,
    /// How many steps had been kept when its reading began.
    kept_before: usize,
}

struct Trimming<'a> {
    steps: &'a [Step],
    /// By the place of a block's last step.
    blocks: FxHashMap<usize, Block>,
    /// The literals of each nogood, by its id.
    nogoods: FxHashMap<u64, &'a [Literal]>,
    /// The ids of the nogoods that a kept step applies.
    applied: FxHashSet<u64>,
    /// That of the innermost block around the present step.
    reading: Reading,
    /// Those of the blocks around that, the outermost first.
    outer: Vec<Reading>,
    /// The places of the kept steps, falling.
    kept: Vec<usize>,
}

impl<'a> Trimming<'a> {
    fn new(steps: &'a [Step]) -> Self {
        let mut blocks = FxHashMap::default();
        let mut nogoods = FxHashMap::default();
        let mut open = Vec::new();
        for (place, step) in steps.iter().enumerate() {
            if let Step::Assume { id, ref literals } = *step {
                nogoods.insert(id, &literals[..]);
                open.push(Block { start: place, id });
            } else if is_contradiction(steps, place)
                && let Some(block) = open.pop()
            {
                blocks.insert(place, block);
            }
        }
        Self {
            steps,
            blocks,
            nogoods,
            applied: FxHashSet::default(),
            reading: Reading::default(),
            outer: Vec::new(),
            kept: Vec::new(),
        }
    }

    fn kept_places(mut self) -> Vec<usize> {
        let mut place = self.steps.len();
        while place > 0 {
            place -= 1;
            if let Some(&block) = self.blocks.get(&place) {
                if !self.applied.contains(&block.id) {
                    place = block.start;
                    continue;
                }
                self.enter_block();
            }
            if self.read(&self.steps[place]) {
                self.kept.push(place);
            }
        }
        self.kept
    }

    /// Returns whether the step is needed. If so, what it reads is needed from then on.
    fn read(&mut self, step: &Step) -> bool {
        let needed = &mut self.reading.needed;
        match *step {
            Step::Revise([a, b, c]) => {
                if !needed.contains(&pair_of(a, c)) {
                    return false;
                }
                needed.extend([pair_of(a, b), pair_of(b, c)]);
            }
            Step::Apply { id, literal } => {
                let literals = self.nogoods[&id];
                if !literals.get(literal as usize).is_some_and(|own| needed.contains(&pair_of_literal(own))) {
                    return false;
                }
                self.applied.insert(id);
                needed.extend(literals.iter().map(pair_of_literal));
            }
            Step::Assume { id, .. } => return self.leave_block(self.nogoods[&id]),
            Step::Empty([a, b]) => {
                needed.insert(pair_of(a, b));
            }
            Step::Cases { angle, .. } => needed.extend(positions_read_for(angle)),
            _ => {}
        }
        true
    }

    fn enter_block(&mut self) {
        let inner = Reading { needed: FxHashSet::default(), kept_before: self.kept.len() };
        self.outer.push(std::mem::replace(&mut self.reading, inner));
    }

    /// At the `Assume` of a block, which has these literals. Returns whether that step is needed.
    fn leave_block(&mut self, literals: &[Literal]) -> bool {
        let outer = self.outer.pop().expect("a block ends after it starts");
        let inner = std::mem::replace(&mut self.reading, outer);
        let uses_supposition = literals.iter().any(|literal| inner.needed.contains(&pair_of_literal(literal)));
        if uses_supposition {
            self.reading.needed.extend(inner.needed);
        } else {
            // The contradiction holds without it, so it ends the outer block too: nothing after it is needed.
            self.kept.drain(self.reading.kept_before..inner.kept_before);
            self.reading.needed = inner.needed;
        }
        uses_supposition
    }
}

fn pair_of_literal(literal: &Literal) -> Pair {
    pair_of(literal.from, literal.to)
}

/// Whether the step at this place finds a label empty, or is the last of a run on angles.
fn is_contradiction(steps: &[Step], place: usize) -> bool {
    let step = &steps[place];
    let ends_a_run = !is_on_labels(step) && steps.get(place + 1).is_none_or(is_on_labels);
    matches!(step, Step::Empty(_)) || ends_a_run
}
