//! A label as a few products of arcs.
//!
//! A label is a set of base relations, but angles move continuously. Both drawing and refuting
//! therefore need it as alternatives of the form "this angle lies here, and that one there".

use opra_relation::{Granularity, RelationSet};
use std::f64::consts::TAU;

/// Where a sector starts. An even sector is a ray, and an odd one lies between two rays.
pub(crate) fn start_of(sector: i32) -> i32 {
    sector - (sector & 1)
}

/// Where a sector ends.
pub(crate) fn end_of(sector: i32) -> i32 {
    sector + (sector & 1)
}

/// Neighbouring sectors `first..=last`. `last` may be 4m or more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Arc {
    pub(crate) first: i32,
    pub(crate) last: i32,
}

/// An arc in radians.
pub(crate) struct Radians {
    pub(crate) middle: f64,
    pub(crate) half_width: f64,
}

impl Arc {
    pub(crate) fn single(sector: i32) -> Self {
        Self { first: sector, last: sector }
    }

    pub(crate) fn is_ray(self) -> bool {
        self.first == self.last && self.first % 2 == 0
    }

    pub(crate) fn is_full(self, m: Granularity) -> bool {
        self.last - self.first + 1 == m.sectors() as i32
    }

    /// Whether it has a sector, give or take whole turns.
    pub(crate) fn contains(self, sector: i32, m: Granularity) -> bool {
        m.sector(sector - self.first).get() <= self.last - self.first
    }

    pub(crate) fn turned(self, sectors: i32) -> Self {
        Self { first: self.first + sectors, last: self.last + sectors }
    }

    /// The arc without a ray at either end, unless it is one ray or the whole circle.
    pub(crate) fn interior(self, m: Granularity) -> Self {
        if self.is_ray() || self.is_full(m) { self } else { Self { first: self.first | 1, last: (self.last - 1) | 1 } }
    }

    pub(crate) fn radians(self, m: Granularity) -> Radians {
        let start = start_of(self.first);
        let end = end_of(self.last);
        let sector = TAU / f64::from(m.sectors());
        Radians { middle: f64::from(start + end) / 2.0 * sector, half_width: f64::from(end - start) / 2.0 * sector }
    }
}

/// The two kinds of relations: those of o-points at different positions, and those at the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Apart,
    Same,
}

impl Kind {
    pub(crate) fn other(self) -> Self {
        match self {
            Self::Apart => Self::Same,
            Self::Same => Self::Apart,
        }
    }
}

/// Relations `i_j` with i and j each in an arc, or `s_i` with i in an arc.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Piece {
    Apart(Arc, Arc),
    Same(Arc),
}

impl Piece {
    pub(crate) fn kind(self) -> Kind {
        match self {
            Self::Apart(..) => Kind::Apart,
            Self::Same(_) => Kind::Same,
        }
    }

    /// The same relations, from the second node to the first.
    pub(crate) fn converse(self, m: Granularity) -> Self {
        match self {
            Self::Apart(is, js) => Self::Apart(js, is),
            Self::Same(Arc { first, last }) => {
                let mirrored = m.sector(-last).get();
                Self::Same(Arc { first: mirrored, last: mirrored + last - first })
            }
        }
    }

    /// The piece with the [interior](Arc::interior) of each arc.
    pub(crate) fn interior(self, m: Granularity) -> Self {
        match self {
            Self::Apart(is, js) => Self::Apart(is.interior(m), js.interior(m)),
            Self::Same(arc) => Self::Same(arc.interior(m)),
        }
    }

    /// How many of its arcs are a single ray.
    pub(crate) fn rays(self) -> u32 {
        match self {
            Self::Apart(is, js) => u32::from(is.is_ray()) + u32::from(js.is_ray()),
            Self::Same(arc) => arc.is_ray().into(),
        }
    }
}

/// Disjoint pieces that make up exactly the label's relations of one kind.
pub(crate) fn pieces(label: &RelationSet, kind: Kind) -> Vec<Piece> {
    let m = label.m();
    match kind {
        Kind::Apart => pieces_apart(label),
        Kind::Same => arcs(m, |i| label.contains(m.same(i))).into_iter().map(Piece::Same).collect(),
    }
}

/// Cuts each row i of the label into arcs of j, and joins neighbouring rows that have the same arc.
fn pieces_apart(label: &RelationSet) -> Vec<Piece> {
    let m = label.m();
    let mut rows: Vec<Vec<Arc>> = vec![Vec::new(); m.sectors() as usize];
    // Most rows are empty at a large m, so only those with a relation are scanned.
    for index in label.indices() {
        let i = index / rows.len();
        if i < rows.len() && rows[i].is_empty() {
            rows[i] = arcs(m, |j| label.contains(m.apart(i as i32, j)));
        }
    }

    let mut distinct: Vec<Arc> = Vec::new();
    for &js in rows.iter().flatten() {
        if let Err(place) = distinct.binary_search(&js) {
            distinct.insert(place, js);
        }
    }

    let mut pieces = Vec::new();
    for js in distinct {
        for is in arcs(m, |i| rows[i as usize].contains(&js)) {
            pieces.push(Piece::Apart(is, js));
        }
    }
    pieces
}

/// The longest arcs of sectors that pass `contains`.
fn arcs(m: Granularity, contains: impl Fn(i32) -> bool) -> Vec<Arc> {
    let sectors = m.sectors() as i32;
    // Starting from a gap keeps an arc through sector 0 in one part.
    let Some(gap) = (0..sectors).find(|&sector| !contains(sector)) else {
        return vec![Arc { first: 0, last: sectors - 1 }];
    };
    let mut arcs: Vec<Arc> = Vec::new();
    for sector in gap + 1..gap + sectors {
        if !contains(sector % sectors) {
            continue;
        }
        match arcs.last_mut() {
            Some(arc) if arc.last + 1 == sector => arc.last = sector,
            _ => arcs.push(Arc::single(sector)),
        }
    }
    for arc in &mut arcs {
        if arc.first >= sectors {
            *arc = arc.turned(-sectors);
        }
    }
    arcs
}
