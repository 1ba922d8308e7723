//! Algorithm 1 as printed, in the paper's letters. `%` is its `mod`.

use super::Integer;
use super::Relation::{self, Apart, Same};

/// Whether angles from the sectors i, j and k can add up to a complete turn.
#[inline]
pub fn turn<N: Integer>(m: N, i: N, j: N, k: N) -> bool {
    ((i + j + k + m * 2) % (m * 4) - m * 2).abs() <= (i % 2) * (j % 2)
}

/// 1 for a sector on the left, −1 on the right, and 0 straight ahead or behind.
#[inline]
pub fn sign<N: Integer>(m: N, i: N) -> i32 {
    let i = i % (m * 4);
    if i == 0 || i == m * 2 {
        0
    } else if i < m * 2 {
        1
    } else {
        -1
    }
}

/// Whether a triangle, flat ones included, can have its angles in the sectors i, j and k of `0..4m`.
#[inline]
pub fn triangle<N: Integer>(m: N, i: N, j: N, k: N) -> bool {
    turn(m, i, j, k - m * 2)
        && (i, j, k) != (m * 2, m * 2, m * 2)
        && sign(m, i) == sign(m, j)
        && sign(m, j) == sign(m, k)
}

/// Whether the relations A–B, B–C and A–C are an entry of the composition table.
pub fn opra<N: Integer>(m: N, triple: [Relation<N>; 3]) -> bool {
    match triple {
        [Same(i), Same(k), Same(s)] => turn(m, i, k, -s),
        [Same(_), Same(_), Apart(..)] => false,
        [Same(_), Apart(..), Same(_)] => false,
        [Same(i), Apart(k, l), Apart(s, t)] => l == t && turn(m, i, k, -s),
        [Apart(..), Same(_), Same(_)] => false,
        [Apart(i, j), Same(k), Apart(s, t)] => i == s && turn(m, t, k, -j),
        [Apart(i, j), Apart(k, l), Same(s)] => j == k && turn(m, i, -l, -s),
        [Apart(i, j), Apart(k, l), Apart(s, t)] => N::any_sector(m, |u| {
            turn(m, u, -i, s)
                && N::any_sector(m, |v| {
                    turn(m, v, -k, j) && N::any_sector(m, |w| turn(m, w, -t, l) && triangle(m, u, v, w))
                })
        }),
    }
}
