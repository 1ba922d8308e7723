//! A label as a few products of arcs, which is how both searches need it.

use opra_relation::{Granularity, RelationSet};

/// Neighbouring sectors `first..=last`. `last` may be 4m or more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Arc {
    pub(crate) first: i32,
    pub(crate) last: i32,
}

impl Arc {
    pub(crate) fn is_ray(self) -> bool {
        self.first == self.last && self.first % 2 == 0
    }

    pub(crate) fn is_full(self, m: Granularity) -> bool {
        self.last - self.first + 1 == m.sectors() as i32
    }

    pub(crate) fn turned(self, sectors: i32) -> Self {
        Self { first: self.first + sectors, last: self.last + sectors }
    }

    /// The middle and half the width, in radians.
    pub(crate) fn radians(self, m: Granularity) -> (f64, f64) {
        let (low, high) = (self.first - (self.first & 1), self.last + (self.last & 1));
        let unit = std::f64::consts::TAU / f64::from(m.sectors());
        (f64::from(low + high) / 2.0 * unit, f64::from(high - low) / 2.0 * unit)
    }
}

/// Relations `i_j` with i and j each in an arc, or `s_i` with i in an arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    Apart(Arc, Arc),
    Same(Arc),
}

impl Piece {
    /// How many of its arcs are a single ray.
    pub(crate) fn rays(self) -> u32 {
        match self {
            Self::Apart(is, js) => u32::from(is.is_ray()) + u32::from(js.is_ray()),
            Self::Same(arc) => arc.is_ray().into(),
        }
    }
}

/// Disjoint pieces that make up exactly the label's same-position relations, or its others.
pub(crate) fn pieces(label: &RelationSet, same: bool) -> Vec<Piece> {
    let m = label.m();
    if same {
        return arcs(m, |i| label.contains(m.same(i))).into_iter().map(Piece::Same).collect();
    }
    let mut rows: Vec<Vec<Arc>> = vec![Vec::new(); m.sectors() as usize];
    let mut filled: Vec<usize> = label.indices().map(|index| index / rows.len()).filter(|&i| i < rows.len()).collect();
    filled.dedup();
    filled.into_iter().for_each(|i| rows[i] = arcs(m, |j| label.contains(m.apart(i as i32, j))));

    let mut columns: Vec<Arc> = rows.iter().flatten().copied().collect();
    columns.sort_unstable_by_key(|arc| (arc.first, arc.last));
    columns.dedup();
    let with_columns =
        |js: Arc| arcs(m, |i| rows[i as usize].contains(&js)).into_iter().map(move |is| Piece::Apart(is, js));
    columns.into_iter().flat_map(with_columns).collect()
}

/// The longest arcs of sectors that pass `contains`.
fn arcs(m: Granularity, contains: impl Fn(i32) -> bool) -> Vec<Arc> {
    let sectors = m.sectors() as i32;
    let Some(gap) = (0..sectors).find(|&sector| !contains(sector)) else {
        return vec![Arc { first: 0, last: sectors - 1 }];
    };
    let mut arcs: Vec<Arc> = Vec::new();
    for sector in (gap + 1..gap + sectors).filter(|sector| contains(sector % sectors)) {
        match arcs.last_mut() {
            Some(arc) if arc.last + 1 == sector => arc.last = sector,
            _ => arcs.push(Arc { first: sector, last: sector }),
        }
    }
    arcs.into_iter().map(|arc| if arc.first >= sectors { arc.turned(-sectors) } else { arc }).collect()
}
