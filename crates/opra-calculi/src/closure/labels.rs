//! A label for each ordered tuple of objects: the relations that it can still have.
//!
//! Each order of the same objects has a label of its own. In the single cross, for one, the relation
//! of (A, B, C) does not determine that of (B, A, C), so one label could not stand for both.

use crate::calculus::Calculus;
use crate::known::{bits_of, members, words_for};
use crate::network::Tuple;

/// A label has a word for each 64 relations. Propagation and search add about as much as three more.
const OTHER_BYTES_A_LABEL: u128 = 24;

/// The labels of a network.
#[derive(Clone, Debug)]
pub struct Labels {
    pub(super) calculus: Calculus,
    pub(super) objects: usize,
    /// Whether tuples such as (A, A, B) take part. They do if the network constrains one.
    pub(super) has_repeats: bool,
    words_a_label: usize,
    words: Vec<u64>,
}

/// About how many bytes closure takes for so many objects.
pub fn closure_bytes(calculus: &Calculus, objects: usize) -> u128 {
    let labels = (objects as u128).saturating_pow(calculus.arity() as u32);
    labels.saturating_mul(16 * words_for(calculus.relations().len()) as u128 + OTHER_BYTES_A_LABEL)
}

/// How many different objects a tuple has.
pub(super) fn different_objects(tuple: Tuple) -> usize {
    let is_new_via = tuple.via.is_some_and(|via| via != tuple.from && via != tuple.to);
    1 + usize::from(tuple.to != tuple.from) + usize::from(is_new_via)
}

impl Labels {
    /// Every label is universal.
    pub(super) fn new(calculus: &Calculus, objects: usize, has_repeats: bool) -> Self {
        let relations = calculus.relations().len();
        let universal = bits_of(0..relations, relations);
        let words = universal.repeat(objects.pow(calculus.arity() as u32));
        Self { calculus: calculus.clone(), objects, has_repeats, words_a_label: universal.len(), words }
    }

    /// The calculus.
    pub fn calculus(&self) -> &Calculus {
        &self.calculus
    }

    /// The relations that the objects can have, in rising order.
    pub fn label(&self, tuple: Tuple) -> Vec<usize> {
        members(self.bits(self.place(tuple))).collect()
    }

    /// The number of labels. Each has a *place* below it.
    pub(super) fn len(&self) -> usize {
        self.words.len() / self.words_a_label
    }

    pub(super) fn place(&self, tuple: Tuple) -> usize {
        let leading = tuple.via.map_or(tuple.from, |via| tuple.from * self.objects + via);
        leading * self.objects + tuple.to
    }

    pub(super) fn tuple(&self, place: usize) -> Tuple {
        let leading = place / self.objects;
        let to = place % self.objects;
        if self.calculus.arity() == 2 {
            Tuple::pair(leading, to)
        } else {
            Tuple { from: leading / self.objects, via: Some(leading % self.objects), to }
        }
    }

    /// Whether closure and search work on this tuple.
    pub(super) fn takes_part(&self, tuple: Tuple) -> bool {
        self.has_repeats || different_objects(tuple) == 2 + usize::from(tuple.via.is_some())
    }

    pub(super) fn bits(&self, place: usize) -> &[u64] {
        &self.words[place * self.words_a_label..][..self.words_a_label]
    }

    pub(super) fn bits_mut(&mut self, place: usize) -> &mut [u64] {
        &mut self.words[place * self.words_a_label..][..self.words_a_label]
    }

    /// The number of relations in a label.
    pub(super) fn size(&self, place: usize) -> u32 {
        self.bits(place).iter().map(|word| word.count_ones()).sum()
    }
}
