//! Runs the generic algorithm on machine words. Nothing here decides anything.

use crate::generic::constant::{self, Span};
use crate::generic::{Relation, literal};
use crate::word::Word;
use opra_relation::{BaseRelation, Granularity, Parts, Sector, Triple};
use std::ops::RangeInclusive;

/// Whether angles from the sectors i, j and k can add up to a complete turn.
#[inline]
pub fn turn(m: Granularity, i: i32, j: i32, k: i32) -> bool {
    literal::turn(word(m), sector(m, i), sector(m, j), sector(m, k))
}

/// 1 for a sector on the left, −1 on the right, and 0 straight ahead or behind.
#[inline]
pub fn sign(m: Granularity, i: i32) -> i32 {
    literal::sign(word(m), sector(m, i))
}

/// Whether a triangle, flat ones included, can have its angles in the sectors i, j and k.
#[inline]
pub fn triangle(m: Granularity, i: i32, j: i32, k: i32) -> bool {
    literal::triangle(word(m), sector(m, i), sector(m, j), sector(m, k))
}

/// Whether the triple is an entry of the composition table, by trying every u, v and w.
/// [`crate::opra`] gives the same answer in constant time.
pub fn literal_opra(triple: Triple) -> bool {
    literal::opra(word(triple.m()), relations(triple))
}

/// Whether the triple is an entry of the composition table.
#[inline(always)]
pub fn opra(triple: Triple) -> bool {
    constant::opra(word(triple.m()), relations(triple))
}

/// The sectors (u, v, w) of the triangle's angles at A, B and C, for an admitted triple of three
/// distinct positions.
#[inline(always)]
pub fn corners(triple: Triple) -> Option<[Sector; 3]> {
    let m = triple.m();
    let [u, v, w] = constant::find_triangle(word(m), spans(triple)?)?;
    Some([m.sector(u.0), m.sector(v.0), m.sector(w.0)])
}

/// The u, v and w that their turns allow, for a triple of three distinct positions.
pub(crate) fn candidates(triple: Triple) -> Option<[RangeInclusive<i32>; 3]> {
    Some(spans(triple)?.map(|Span { centre, slack }| centre.0 - slack.0..=centre.0 + slack.0))
}

#[inline(always)]
fn spans(triple: Triple) -> Option<[Span<Word>; 3]> {
    match relations(triple) {
        [Relation::Apart(i, j), Relation::Apart(k, l), Relation::Apart(s, t)] => {
            Some(constant::spans(word(triple.m()), [i, j, k, l, s, t]))
        }
        _ => None,
    }
}

#[inline(always)]
fn word(m: Granularity) -> Word {
    Word(m.get() as i32)
}

#[inline(always)]
fn sector(m: Granularity, index: i32) -> Word {
    Word(m.sector(index).get())
}

#[inline(always)]
fn relations(triple: Triple) -> [Relation<Word>; 3] {
    [relation(triple.ab()), relation(triple.bc()), relation(triple.ac())]
}

#[inline(always)]
fn relation(relation: BaseRelation) -> Relation<Word> {
    match relation.parts() {
        Parts::Apart(i, j) => Relation::Apart(Word(i.get()), Word(j.get())),
        Parts::Same(i) => Relation::Same(Word(i.get())),
    }
}
