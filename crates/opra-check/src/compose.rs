//! The rule `revise`: what the relations A–B and B–C leave for A–C.
//!
//! The shapes of triangles come from the oracle, which reads them from exact coordinates. The rest
//! is adding angles: a heading is free, and sees two lines as far apart as their corner is wide.

use ethnum::U256;
use opra_geom::Oracle;
use opra_relation::Parts::{Apart, Same};
use opra_relation::{Granularity, RelationSet};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, PoisonError};

/// A set of sectors is one number, with a bit for each.
type Sectors = U256;
pub(crate) const FINEST_M: u32 = Sectors::BITS / 4;

/// By the sector of a triangle's corner at B: the sectors that the corners at A and C can have with it.
type Triangles = BTreeMap<i32, BTreeSet<(i32, i32)>>;

fn triangles(m: Granularity) -> Arc<Triangles> {
    static KEPT: Mutex<BTreeMap<Granularity, Arc<Triangles>>> = Mutex::new(BTreeMap::new());
    let kept = || KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(triangles) = kept().get(&m) {
        return triangles.clone();
    }
    let mut triangles = Triangles::new();
    for [at_a, at_b, at_c] in Oracle::new(m).expect("within the oracle's limit").triangles() {
        triangles.entry(at_b.get()).or_default().insert((at_a.get(), at_c.get()));
    }
    kept().entry(m).or_insert(Arc::new(triangles)).clone()
}

/// Where the sum of angles from two sectors can lie. Two open ones may stop short of a ray, or pass it.
fn sum(i: i32, j: i32) -> RangeInclusive<i32> {
    i + j - (i & j & 1)..=i + j + (i & j & 1)
}

/// The same for each member of a set.
fn sums(m: Granularity, set: Sectors, j: i32) -> Sectors {
    let all = Sectors::MAX >> (Sectors::BITS - m.sectors());
    let turned = |set: Sectors, by: i32| match m.sector(by).get() as u32 {
        0 => set,
        by => (set << by | set >> (m.sectors() - by)) & all,
    };
    let open = set & Sectors::from_words(u128::MAX / 3 * 2, u128::MAX / 3 * 2);
    turned(if j & 1 == 0 { set } else { set | turned(open, 1) | turned(open, -1) }, j)
}

/// Every relation from A to C of three o-points whose other relations are in these sets.
pub(crate) fn compose(ab: &RelationSet, bc: &RelationSet) -> RelationSet {
    let (m, none) = (ab.m(), Sectors::ZERO);
    let place = |sector: i32| m.sector(sector).get() as usize;
    let members = |set: Sectors| (0..m.sectors() as i32).filter(move |&sector| set >> sector & 1 == 1);
    // `k_l` as row k with bit l, and `s_k` as bit k; then the same for the result.
    let (mut bc_apart, mut bc_same) = (vec![none; m.sectors() as usize], none);
    let (mut apart, mut same) = (bc_apart.clone(), none);
    for relation in bc.iter() {
        match relation.parts() {
            Apart(k, l) => bc_apart[place(k.get())] |= Sectors::ONE << l.get(),
            Same(k) => bc_same |= Sectors::ONE << k.get(),
        }
    }
    let negated = |set: Sectors| members(set).fold(none, |all, sector| all | Sectors::ONE << place(-sector));
    let (bc_same_negated, mut ab_apart) = (negated(bc_same), Vec::new());
    for relation in ab.iter() {
        match relation.parts() {
            // A stands at B, and sees everything i further to the left.
            Same(i) => {
                same |= sums(m, bc_same, i.get());
                for (k, &ls) in (0..).zip(&bc_apart) {
                    sum(i.get(), k).for_each(|s| apart[place(s)] |= ls);
                }
            }
            // C stands at B. The other cases follow below.
            Apart(i, j) => {
                apart[place(i.get())] |= sums(m, bc_same_negated, j.get());
                ab_apart.push((place(i.get()), j.get()));
            }
        }
    }
    // For each sector i in which A sees B: the sectors l in which C can see B, given the corner at B.
    let through = |at_b: i32| {
        let mut rows = vec![none; m.sectors() as usize];
        for &(i, j) in &ab_apart {
            sum(j, at_b).for_each(|k| rows[i] |= bc_apart[place(k)]);
        }
        (0..).zip(rows).filter(|&(_, ls)| ls != none).collect::<Vec<(i32, Sectors)>>()
    };
    // C stands at A, so B sees both on one line, and their headings differ by i − l.
    through(0).into_iter().for_each(|(i, ls)| same |= sums(m, negated(ls), i));
    // Three distinct positions.
    for (&at_b, others) in triangles(m).iter() {
        for (i, ls) in through(at_b) {
            for &(at_a, at_c) in others {
                let ts = sums(m, ls, at_c);
                sum(i, -at_a).for_each(|s| apart[place(s)] |= ts);
            }
        }
    }
    let apart = (0..).zip(apart).flat_map(|(s, ts)| members(ts).map(move |t| m.apart(s, t)));
    RelationSet::of(m, apart.chain(members(same).map(|s| m.same(s)))).expect("the granularity of a set")
}
