//! The rule `ceva`: the six lines through four positions p, q, r and s cannot have these directions.
//!
//! By the law of sines in the three triangles at p, with signs, this is 0:
//! F = sin(pq − qr) sin(pr − rs) sin(ps − qs) − sin(pr − qr) sin(ps − rs) sin(pq − qs).
//! Each product is linear in each line's vector. So on a simplex of directions F is, up to a
//! positive factor, a polynomial in weights that are all positive, and its coefficients may have one sign.

use opra_geom::{Angle, Cyclotomic};
use std::cmp::Ordering::{Equal, Greater, Less};
use std::collections::{BTreeMap, BTreeSet};

/// Whether F has one sign wherever the bounds allow, as shown on a grid of `width` ticks from the
/// direction of pq. `half` is half a turn, and `highest[a][b]` the highest tick of line a minus
/// line b, for the lines pq, pr, ps, qr, qs and rs. The bounds must leave just one simplex of the grid.
pub fn ceva_fails(half: u32, width: u32, highest: [[i64; 6]; 6]) -> bool {
    if width == 0 || width >= half || width % 2 == 1 {
        return false;
    }
    // Each line lies past a grid line by less than the width, and the order of those rests is known.
    let width = i64::from(width);
    let below: [i64; 6] = std::array::from_fn(|line| (-highest[0][line]).div_euclid(width) * width);
    let mut ranks = [0; 6];
    for (a, b) in (0..6).flat_map(|a| (0..6).map(move |b| (a, b))) {
        let [low, high] = [-highest[b][a], highest[a][b]].map(|tick| tick - below[a] + below[b]);
        if low.signum() != high.signum() || high >= width {
            return false;
        }
        ranks[a] += usize::from(low > 0);
    }
    // At the simplex's vertex v, the lines of a rank above v are on their next grid line.
    let vertices = Vec::from_iter(BTreeSet::from(ranks));
    // Each line but pq is a weighted sum of its vectors at the vertices. Multiplied out, a product
    // of weights has as its coefficient a sum of F at corners, which have a bit for each line.
    let mut coefficients: BTreeMap<[usize; 5], BTreeMap<usize, u32>> = BTreeMap::new();
    for choice in 0..vertices.len().pow(5) {
        let mut chosen = [0, 1, 2, 3, 4].map(|digit| vertices[choice / vertices.len().pow(digit) % vertices.len()]);
        let corner = (1..6).map(|line| usize::from(ranks[line] > chosen[line - 1]) << line).sum();
        chosen.sort_unstable();
        *coefficients.entry(chosen).or_default().entry(corner).or_default() += 1;
    }
    let (mut values, mut signs) = (BTreeMap::new(), BTreeSet::from([Equal]));
    for corners in coefficients.into_values() {
        let mut sum = Cyclotomic::integer(0);
        for (corner, count) in corners {
            let directions = || std::array::from_fn(|line| below[line] + width * (corner >> line & 1) as i64);
            let value = values.entry(corner).or_insert_with(|| minus_8i_f(half, directions()));
            sum = &sum + &(&*value * &Cyclotomic::integer(count));
        }
        signs.insert(sum.imaginary_sign());
        if signs.contains(&Less) && signs.contains(&Greater) {
            return false;
        }
    }
    signs.len() == 2
}

fn minus_8i_f(half: u32, [pq, pr, ps, qr, qs, rs]: [i64; 6]) -> Cyclotomic {
    let product = |[a, b, c]: [i64; 3]| &(&two_i_sin(a, half) * &two_i_sin(b, half)) * &two_i_sin(c, half);
    &product([pq - qr, pr - rs, ps - qs]) - &product([pr - qr, ps - rs, pq - qs])
}

fn two_i_sin(ticks: i64, half: u32) -> Cyclotomic {
    &Cyclotomic::unit(Angle::new(ticks, half)) - &Cyclotomic::unit(Angle::new(-ticks, half))
}
