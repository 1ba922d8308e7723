//! A plain search for the headings of a shape. Where positions are shared, a heading is seen by
//! another o-point too, so the product of [`corners`](super::corners) does not apply.

use super::configuration::Configuration;
use super::grid::{Grid, SECTOR_STEPS};
use super::shape::{Pair, Shape};
use opra_relation::BaseRelation;
use opra_relation::Parts::{Apart, Same};
use std::ops::Range;

/// Visits every choice of headings that gives the shape these relations A–B and B–C.
pub(super) fn for_each_configuration<'a>(
    shape: &'a Shape,
    ab: BaseRelation,
    bc: BaseRelation,
    mut visit: impl FnMut(Configuration<'a>),
) {
    let grid = shape.grid;
    if shape.line(Pair::AB).is_none() != ab.is_same() || shape.line(Pair::BC).is_none() != bc.is_same() {
        return;
    }
    let b_by_ab = second_headings(shape, Pair::AB, ab, None);
    let b_by_bc = first_headings(shape, Pair::BC, bc, None);
    for b in common_headings(grid, b_by_ab, b_by_bc) {
        for c in second_headings(shape, Pair::BC, bc, Some(b)) {
            let c = grid.wrap(c);
            if shape.relation(Pair::BC, b, c) != bc {
                continue;
            }
            for a in first_headings(shape, Pair::AB, ab, Some(b)) {
                let a = grid.wrap(a);
                if shape.relation(Pair::AB, a, b) == ab {
                    visit(Configuration { shape, headings: [a, b, c] });
                }
            }
        }
    }
}

/// The headings worth trying for a pair's first o-point, given the second's if that is known.
fn first_headings(shape: &Shape, pair: Pair, relation: BaseRelation, second: Option<i32>) -> Range<i32> {
    let grid = shape.grid;
    match (relation.parts(), shape.line(pair), second) {
        (Apart(i, _), Some(line), _) => around(grid, line - SECTOR_STEPS * i.get()),
        (Same(i), _, Some(second)) => around(grid, second - SECTOR_STEPS * i.get()),
        _ => 0..grid.full_turn(),
    }
}

/// The headings worth trying for a pair's second o-point, given the first's if that is known.
fn second_headings(shape: &Shape, pair: Pair, relation: BaseRelation, first: Option<i32>) -> Range<i32> {
    let grid = shape.grid;
    match (relation.parts(), shape.line(pair), first) {
        (Apart(_, j), Some(line), _) => around(grid, line + grid.half_turn() - SECTOR_STEPS * j.get()),
        (Same(i), _, Some(first)) => around(grid, first + SECTOR_STEPS * i.get()),
        _ => 0..grid.full_turn(),
    }
}

/// The steps of an open sector with this middle. The range may reach past either end of the turn.
fn around(grid: Grid, middle: i32) -> Range<i32> {
    let middle = grid.wrap(middle);
    middle - (SECTOR_STEPS - 1)..middle + SECTOR_STEPS
}

/// The headings that lie in both arcs, wrapped.
fn common_headings(grid: Grid, first: Range<i32>, second: Range<i32>) -> impl Iterator<Item = i32> {
    let (short, long) = if first.len() < second.len() { (first, second) } else { (second, first) };
    let start = grid.wrap(long.start);
    let is_in_long = move |heading: &i32| (grid.wrap(heading - start) as usize) < long.len();
    short.map(move |heading| grid.wrap(heading)).filter(is_in_long)
}
