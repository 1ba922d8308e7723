//! The shapes that three distinct positions A, B and C can have, by the sectors of their corners.
//!
//! The corner at A leads from C to B, that at B from A to C, and that at C from B to A.

use super::sectors::sum;
use opra_relation::Granularity;

/// Sectors that the corners at A and at C can have together with some corner at B.
pub(super) struct OtherCorners {
    pub(super) at_a: i32,
    pub(super) at_c: i32,
}

/// The shapes whose corner at B lies in this sector, which is from 0 to 4m − 1.
pub(super) fn with_corner_at_b(m: Granularity, at_b: i32) -> Vec<OtherCorners> {
    let half = 2 * m.get() as i32;
    // On a line, the middle position has half a turn, and the others have 0.
    if at_b == half {
        return vec![OtherCorners { at_a: 0, at_c: 0 }];
    } else if at_b == 0 {
        return vec![OtherCorners { at_a: half, at_c: 0 }, OtherCorners { at_a: 0, at_c: half }];
    }
    // Otherwise the corners have one sign, and their sizes add up to half a turn.
    let (sign, size_at_b) = if at_b < half { (1, at_b) } else { (-1, 2 * half - at_b) };
    let mut shapes = Vec::new();
    for size_at_a in 1..half {
        for both in sum(size_at_a, size_at_b).filter(|&both| both < half) {
            shapes.push(OtherCorners { at_a: sign * size_at_a, at_c: sign * (half - both) });
        }
    }
    shapes
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn the_shapes_are_those_of_the_oracles_coordinates() {
        for m in [1, 2, 3, 4, 7, 12].map(|m| Granularity::new(m).unwrap()) {
            let mut shapes = BTreeSet::new();
            for at_b in 0..m.sectors() as i32 {
                for OtherCorners { at_a, at_c } in with_corner_at_b(m, at_b) {
                    shapes.insert([at_a, at_b, at_c].map(|corner| m.sector(corner).get()));
                }
            }
            let oracle = opra_geom::Oracle::new(m).unwrap();
            assert_eq!(shapes, oracle.triangles().map(|corners| corners.map(|corner| corner.get())).collect());
        }
    }
}
