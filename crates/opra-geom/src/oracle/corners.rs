//! All triples of three distinct positions, without trying three headings at once.
//!
//! Each heading affects only the two sectors seen from its own corner. So the triples of a
//! triangle are the product of three small sets, one a corner. Corners whose sets are equal are
//! of one *kind*, and there are far fewer combinations of kinds than triangles.

use super::grid::Grid;
use super::shape::Shape;
use std::collections::{BTreeSet, HashMap};

/// For each sector in which a corner sees its first line, the sectors in which it can see its second.
type Views = Vec<Vec<u32>>;

/// The number of a kind of corner.
type Kind = usize;

/// The corners of all triangles, flat ones included.
#[derive(Debug)]
pub(super) struct Corners {
    /// 4m.
    sectors: usize,
    /// By kind.
    views: Vec<Views>,
    /// By 4m·j + k: the kinds of corner at which B can see A in j and C in k.
    kinds_at_b: Vec<Vec<Kind>>,
    /// By the kind at B: the kinds at A and C of each triangle that has it.
    kinds_at_a_and_c: Vec<Vec<(Kind, Kind)>>,
}

impl Corners {
    pub(super) fn of(grid: Grid, shapes: &[Shape]) -> Self {
        let mut kinds = Kinds::new(grid);
        let mut triangles = BTreeSet::new();
        for shape in shapes {
            if let [Some(ab), Some(bc), Some(ac)] = shape.lines {
                let at_b = kinds.between(grid.back(ab), bc);
                let at_a = kinds.between(ab, ac);
                let at_c = kinds.between(grid.back(bc), grid.back(ac));
                triangles.insert((at_b, at_a, at_c));
            }
        }
        let views = kinds.views;

        let mut kinds_at_a_and_c = vec![Vec::new(); views.len()];
        for (at_b, at_a, at_c) in triangles {
            kinds_at_a_and_c[at_b].push((at_a, at_c));
        }

        let sectors = grid.m.sectors() as usize;
        let mut kinds_at_b = vec![Vec::new(); sectors * sectors];
        for (kind, views) in views.iter().enumerate() {
            for (j, seen) in views.iter().enumerate() {
                for &k in seen {
                    kinds_at_b[j * sectors + k as usize].push(kind);
                }
            }
        }
        Self { sectors, views, kinds_at_b, kinds_at_a_and_c }
    }

    /// Visits the (s, t) of each `s_t` that some triangle has with `i_j` and `k_l`, perhaps repeatedly.
    pub(super) fn compose(&self, [i, j, k, l]: [usize; 4], mut visit: impl FnMut(usize, usize)) {
        for &at_b in &self.kinds_at_b[j * self.sectors + k] {
            for &(at_a, at_c) in &self.kinds_at_a_and_c[at_b] {
                for &s in &self.views[at_a][i] {
                    for &t in &self.views[at_c][l] {
                        visit(s as usize, t as usize);
                    }
                }
            }
        }
    }
}

/// Numbers the kinds of corner as they turn up.
struct Kinds {
    grid: Grid,
    /// Turning two lines and a heading together changes nothing, so only their angle matters.
    by_angle: Vec<Option<Kind>>,
    by_views: HashMap<Views, Kind>,
    /// By kind.
    views: Vec<Views>,
}

impl Kinds {
    fn new(grid: Grid) -> Self {
        Self { grid, by_angle: vec![None; grid.full_turn() as usize], by_views: HashMap::new(), views: Vec::new() }
    }

    /// The kind of the corner from which these two lines start.
    fn between(&mut self, first: i32, second: i32) -> Kind {
        let angle = self.grid.wrap(second - first);
        if let Some(kind) = self.by_angle[angle as usize] {
            return kind;
        }
        let views = views_at(self.grid, angle);
        let next = self.views.len();
        let kind = *self.by_views.entry(views.clone()).or_insert(next);
        if kind == next {
            self.views.push(views);
        }
        self.by_angle[angle as usize] = Some(kind);
        kind
    }
}

/// Tries every heading at a corner whose second line is `angle` from its first.
fn views_at(grid: Grid, angle: i32) -> Views {
    let mut views = vec![Vec::new(); grid.m.sectors() as usize];
    for heading in 0..grid.full_turn() {
        let seen: &mut Vec<u32> = &mut views[grid.sector(0, heading) as usize];
        let second = grid.sector(angle, heading) as u32;
        if let Err(place) = seen.binary_search(&second) {
            seen.insert(place, second);
        }
    }
    views
}
