//! The shapes that three distinct positions A, B and C can have, by the sectors of their corners.
//! They come from the oracle, which reads them from exact coordinates.

use super::sectors::{FINEST_M, Sectors, place};
use opra_geom::Oracle;
use opra_relation::Granularity;
use std::sync::OnceLock;

/// Sectors that the corners at A and at C can have together with some corner at B.
pub(super) struct OtherCorners {
    pub(super) at_a: i32,
    pub(super) at_c: i32,
}

/// The shapes, by the sector of their corner at B. They are worked out once for each granularity.
pub(super) fn by_corner_at_b(m: Granularity) -> &'static [Vec<OtherCorners>] {
    const GRANULARITIES: usize = FINEST_M as usize;
    static KEPT: [OnceLock<Vec<Vec<OtherCorners>>>; GRANULARITIES] = [const { OnceLock::new() }; GRANULARITIES];
    let kept = &KEPT[m.get() as usize - 1];
    if let Some(shapes) = kept.get() {
        return shapes;
    }
    // Outside the lock: the oracle runs on rayon, whose threads may take up another check meanwhile.
    let shapes = ask_oracle(m);
    kept.get_or_init(|| shapes)
}

fn ask_oracle(m: Granularity) -> Vec<Vec<OtherCorners>> {
    // The oracle gives a shape many times. This has it once: the corners at C, by those at B and at A.
    let sectors = m.sectors() as usize;
    let mut corners_at_c = vec![vec![Sectors::NONE; sectors]; sectors];
    for [at_a, at_b, at_c] in Oracle::new(m).expect("within the oracle's limit").triangles() {
        corners_at_c[place(m, at_b.get())][place(m, at_a.get())].insert(m, at_c.get());
    }
    corners_at_c.iter().map(|by_corner_at_a| listed(by_corner_at_a)).collect()
}

fn listed(corners_at_c: &[Sectors]) -> Vec<OtherCorners> {
    let mut shapes = Vec::new();
    for (at_a, set) in (0..).zip(corners_at_c) {
        for at_c in set.members() {
            shapes.push(OtherCorners { at_a, at_c });
        }
    }
    shapes
}
