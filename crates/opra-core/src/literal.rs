//! Algorithm 1 as printed, in the paper's letters. `mod` is the Euclidean remainder.

use opra_relation::Parts::{Apart, Same};
use opra_relation::{Granularity, Triple};

/// Whether angles from the sectors i, j and k can add up to a complete turn.
#[inline]
pub fn turn(m: Granularity, i: i32, j: i32, k: i32) -> bool {
    let [m, i, j, k] = [m.get().into(), i64::from(i), j.into(), k.into()];
    ((i + j + k + 2 * m).rem_euclid(4 * m) - 2 * m).abs() <= i.rem_euclid(2) * j.rem_euclid(2)
}

/// 1 for a sector on the left, −1 on the right, and 0 straight ahead or behind.
#[inline]
pub fn sign(m: Granularity, i: i32) -> i32 {
    let (i, m) = (m.sector(i).get(), m.get() as i32);
    if i == 0 || i == 2 * m {
        0
    } else if i < 2 * m {
        1
    } else {
        -1
    }
}

/// Whether a triangle, flat ones included, can have its angles in the sectors i, j and k.
#[inline]
pub fn triangle(m: Granularity, i: i32, j: i32, k: i32) -> bool {
    let [i, j, k] = [i, j, k].map(|sector| m.sector(sector).get());
    let two_m = 2 * m.get() as i32;
    turn(m, i, j, k - two_m)
        && (i, j, k) != (two_m, two_m, two_m)
        && sign(m, i) == sign(m, j)
        && sign(m, j) == sign(m, k)
}

/// Whether the triple is an entry of the composition table, by trying every u, v and w.
/// [`crate::opra`] gives the same answer in constant time.
pub fn opra(triple: Triple) -> bool {
    let m = triple.m();
    match (triple.ab().parts(), triple.bc().parts(), triple.ac().parts()) {
        (Same(i), Same(k), Same(s)) => turn(m, i.get(), k.get(), -s.get()),
        (Same(_), Same(_), Apart(..)) => false,
        (Same(_), Apart(..), Same(_)) => false,
        (Same(i), Apart(k, l), Apart(s, t)) => l == t && turn(m, i.get(), k.get(), -s.get()),
        (Apart(..), Same(_), Same(_)) => false,
        (Apart(i, j), Same(k), Apart(s, t)) => i == s && turn(m, t.get(), k.get(), -j.get()),
        (Apart(i, j), Apart(k, l), Same(s)) => j == k && turn(m, i.get(), -l.get(), -s.get()),
        (Apart(i, j), Apart(k, l), Apart(s, t)) => {
            let [i, j, k, l, s, t] = [i, j, k, l, s, t].map(|sector| sector.get());
            let sectors = || 0..m.sectors() as i32;
            sectors().any(|u| {
                turn(m, u, -i, s)
                    && sectors()
                        .any(|v| turn(m, v, -k, j) && sectors().any(|w| turn(m, w, -t, l) && triangle(m, u, v, w)))
            })
        }
    }
}
