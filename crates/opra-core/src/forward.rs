//! The algorithm run forwards: from A–B and B–C to each A–C, in time proportional to their number.
//!
//! It is generic, loops and all, so that the proof for every m reads the very lines that run.
//! The numbers that it visits stand for sectors modulo 4m.

use super::Counter;
use super::Relation::{self, Apart, Same};
use std::ops::Range;

/// Visits each A–C. For three distinct positions it does so once with each (u, v, w) that admits it,
/// and otherwise once, without corners.
#[inline]
pub fn compose<N: Counter>(m: N, [ab, bc]: [Relation<N>; 2], visit: impl Fn(Relation<N>, Option<[N; 3]>)) {
    match (ab, bc) {
        (Same(i), Same(k)) => N::for_each(sums(i, k), |s| visit(Same(s), None)),
        (Same(i), Apart(k, l)) => N::for_each(sums(i, k), |s| visit(Apart(s, l), None)),
        (Apart(i, j), Same(k)) => N::for_each(sums(j, -k), |t| visit(Apart(i, t), None)),
        (Apart(i, j), Apart(k, l)) => {
            // C may be back at A's position.
            if j == k {
                N::for_each(sums(i, -l), |s| visit(Same(s), None));
            }
            N::for_each(sums(k, -j), |v| {
                triangles_with(m, v, |u, w| {
                    let seen_from_c = sums(l, w);
                    N::for_each(sums(i, -u), |s| {
                        N::for_each(seen_from_c.clone(), |t| visit(Apart(s, t), Some([u, v, w])));
                    });
                });
            });
        }
    }
}

/// The sectors that the sum of angles from sectors `a` and `b` can lie in.
#[inline(always)]
fn sums<N: Counter>(a: N, b: N) -> Range<N> {
    // Two open sectors, which are the odd ones, add up to three.
    let slack = (a % 2) * (b % 2);
    a + b - slack..a + b + slack + 1
}

/// Visits every (u, w) with `triangle(u, v, w)`. The angle v may be up to a turn below its sector.
#[inline]
fn triangles_with<N: Counter>(m: N, v: N, visit: impl Fn(N, N)) {
    let zero = N::from(0);
    let one = N::from(1);
    let half = m * 2;
    let v = v.raised(m * 4);
    // A flat triangle has one half turn and two zero angles.
    if v == 0 {
        visit(zero, half);
        visit(half, zero);
    } else if v == half {
        visit(zero, zero);
    } else {
        let sign = if v < half { 1 } else { -1 };
        // What v leaves of a half turn, for u and w to share.
        let rest = (half - v) * sign;
        N::for_each(one..rest + 1, |u| {
            let left_for_w = sums(rest, -u);
            N::for_each(left_for_w.start.max(one)..left_for_w.end, |w| visit(u * sign, w * sign));
        });
    }
}
