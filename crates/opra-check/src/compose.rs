//! The rule `revise`: what the relations A–B and B–C leave for A–C.
//!
//! The shapes of triangles come from the oracle, which reads them from exact coordinates. The rest
//! is adding angles: a heading is free, and sees two lines as far apart as their corner is wide.

use ethnum::U256;
use opra_geom::Oracle;
use opra_relation::Parts::{Apart, Same};
use opra_relation::{Granularity, RelationSet};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, PoisonError};

/// A set of sectors is one number, with a bit for each.
type Sectors = U256;
pub(crate) const FINEST_M: u32 = Sectors::BITS / 4;

/// By the sector of a triangle's corner at B: the sectors that the corners at A and C can have with it.
type Triangles = BTreeMap<i32, Vec<(i32, i32)>>;

fn triangles(m: Granularity) -> Arc<Triangles> {
    static KEPT: Mutex<BTreeMap<Granularity, Arc<Triangles>>> = Mutex::new(BTreeMap::new());
    let kept = || KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(triangles) = kept().get(&m) {
        return triangles.clone();
    }
    let mut triangles = Triangles::new();
    for [at_a, at_b, at_c] in BTreeSet::from_iter(Oracle::new(m).expect("within the oracle's limit").triangles()) {
        triangles.entry(at_b.get()).or_default().push((at_a.get(), at_c.get()));
    }
    kept().entry(m).or_insert(Arc::new(triangles)).clone()
}

/// Where the sum of angles from two sectors can lie. Two open ones may stop short of a ray, or pass it.
fn sum(i: i32, j: i32) -> [i32; 3] {
    [i + j - (i & j & 1), i + j, i + j + (i & j & 1)]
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

fn members(mut set: Sectors) -> impl Iterator<Item = i32> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros())?;
        set &= set - 1;
        Some(lowest as i32)
    })
}

/// Every relation from A to C of three o-points whose other relations are in these sets.
pub(crate) fn compose(ab: &RelationSet, bc: &RelationSet) -> RelationSet {
    let (m, sectors, none) = (ab.m(), ab.m().sectors() as usize, Sectors::ZERO);
    let place = |sector: i32| m.sector(sector).get() as usize;
    // `k_l` as row k with bit l, and `s_k` as bit k; then the same for the result.
    let (mut bc_apart, mut bc_same) = (vec![none; sectors], none);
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
                    sum(i.get(), k).into_iter().for_each(|s| apart[place(s)] |= ls);
                }
            }
            // C stands at B. The other cases follow below.
            Apart(i, j) => {
                apart[place(i.get())] |= sums(m, bc_same_negated, j.get());
                ab_apart.push((place(i.get()), place(j.get())));
            }
        }
    }
    // For each sector i in which A sees B: the sectors l in which C can see B, given the corner at B.
    let through = |at_b: i32| {
        let after = |j: i32| sum(j, at_b).into_iter().fold(none, |ls, k| ls | bc_apart[place(k)]);
        let (by_j, mut rows) = (Vec::from_iter((0..sectors as i32).map(after)), vec![none; sectors]);
        ab_apart.iter().for_each(|&(i, j)| rows[i] |= by_j[j]);
        (0..).zip(rows).filter(|&(_, ls)| ls != none)
    };
    // C stands at A, so B sees both on one line, and their headings differ by i − l.
    through(0).for_each(|(i, ls)| same |= sums(m, negated(ls), i));
    // Three distinct positions: A sees C at i minus the corner at A, and C sees A at l plus the corner at C.
    let mut by_corner_at_c = vec![none; sectors * sectors];
    for (&at_b, others) in triangles(m).iter() {
        for (i, ls) in through(at_b) {
            for &(at_a, at_c) in others {
                sum(i, -at_a).into_iter().for_each(|s| by_corner_at_c[at_c as usize * sectors + place(s)] |= ls);
            }
        }
    }
    for (at_c, rows) in (0..).zip(by_corner_at_c.chunks(sectors)) {
        apart.iter_mut().zip(rows).filter(|(_, ls)| **ls != none).for_each(|(ts, &ls)| *ts |= sums(m, ls, at_c));
    }
    let apart = (0..).zip(apart).flat_map(|(s, ts)| members(ts).map(move |t| m.apart(s, t)));
    RelationSet::of(m, apart.chain(members(same).map(|s| m.same(s)))).expect("the granularity of a set")
}
