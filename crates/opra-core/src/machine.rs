//! Runs the generic algorithm on machine words. Nothing here decides anything.

use crate::generic::constant::{self, Conditions, Span};
use crate::generic::{Relation, forward, literal};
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
    let [u, v, w] = constant::corners(word(m), relations(triple))?;
    Some([m.sector(u.0), m.sector(v.0), m.sector(w.0)])
}

/// Visits each A–C that A–B and B–C allow, with each (u, v, w) that admits it, modulo 4m.
/// The two have to be of one granularity.
#[doc(hidden)]
#[inline]
pub fn compose_forwards(ab: BaseRelation, bc: BaseRelation, visit: impl Fn(BaseRelation, Option<[i32; 3]>)) {
    let m = ab.m();
    forward::compose(word(m), [relation(ab), relation(bc)], move |ac, corners| {
        let ac = match ac {
            Relation::Apart(s, t) => m.apart(s.0, t.0),
            Relation::Same(s) => m.same(s.0),
        };
        visit(ac, corners.map(|[u, v, w]| [u.0, v.0, w.0]));
    });
}

/// What the predicate asks of a triple in which a position is shared.
pub(crate) fn conditions(triple: Triple) -> Option<Conditions<Word>> {
    constant::shared_position(relations(triple))
}

/// The u, v and w that their turns allow, for a triple of three distinct positions.
pub(crate) fn candidates(triple: Triple) -> Option<[RangeInclusive<i32>; 3]> {
    let [Relation::Apart(i, j), Relation::Apart(k, l), Relation::Apart(s, t)] = relations(triple) else { return None };
    let spans = constant::spans(word(triple.m()), [i, j, k, l, s, t]);
    Some(spans.map(|Span { centre, slack }| centre.0 - slack.0..=centre.0 + slack.0))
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
