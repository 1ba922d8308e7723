//! What is known about a pair: a set of relations, kept as a few blocks so that it is small at any m.
//!
//! Think of all relations as a matrix, with `i_j` in row i and column j, and `s_k` in column k of
//! one more row. A label is a union of rectangles in it. Equal sets have equal blocks.

mod text;

use super::sectors::Sectors;
use opra_relation::{BaseRelation, Granularity, Parts, Sector};
use std::ops::Range;

/// The relations that two poses can have. It prints as `1_3`, `15_?` or `(0_8 1_8)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    m: Granularity,
    blocks: Blocks,
}

/// Nearly every label is one block, which is then cheap to make and compare.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Blocks {
    One(Block),
    /// By rows, then by columns. Those with the same rows make a *band*, and bands do not overlap.
    Several(Box<[Block]>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Block {
    rows: Range<u32>,
    columns: Range<u32>,
}

/// The row of the relations `s_k`.
#[inline]
fn same_row(m: Granularity) -> u32 {
    m.sectors()
}

/// Relations that follow each other in one row. They may go round, from its last column to its first.
pub(super) struct Run {
    row: u32,
    columns: Sectors,
}

impl Run {
    pub(super) fn apart(m: Granularity, i: i32, columns: Sectors) -> Self {
        Self { row: m.sector(i).get() as u32, columns }
    }

    pub(super) fn same(m: Granularity, columns: Sectors) -> Self {
        Self { row: same_row(m), columns }
    }
}

impl Label {
    /// `i_j`, where a side that is `None` may be any.
    #[inline]
    pub(crate) fn apart(m: Granularity, i: Option<i32>, j: Option<i32>) -> Self {
        Self { m, blocks: Blocks::One(Block { rows: one_or_all(m, i), columns: one_or_all(m, j) }) }
    }

    /// `s_k`, or `s_?` for `None`.
    pub(super) fn same(m: Granularity, k: Option<i32>) -> Self {
        Self { m, blocks: Blocks::One(Block { rows: same_row(m)..same_row(m) + 1, columns: one_or_all(m, k) }) }
    }

    /// The union of the runs.
    pub(super) fn of_runs(m: Granularity, runs: &[Run]) -> Self {
        let blocks = stack(m, &pieces_of(m, runs));
        match &blocks[..] {
            [only] => Self { m, blocks: Blocks::One(only.clone()) },
            _ => Self { m, blocks: Blocks::Several(blocks.into()) },
        }
    }

    #[inline]
    fn blocks(&self) -> &[Block] {
        match &self.blocks {
            Blocks::One(block) => std::slice::from_ref(block),
            Blocks::Several(blocks) => blocks,
        }
    }

    /// The relation, if there is only one.
    pub fn single(&self) -> Option<BaseRelation> {
        if self.count() == 1 { self.relations().next() } else { None }
    }

    /// The number of relations.
    pub fn count(&self) -> u64 {
        self.blocks().iter().map(|block| block.rows.len() as u64 * block.columns.len() as u64).sum()
    }

    /// The relations, in the order of [`BaseRelation::index`].
    pub fn relations(&self) -> impl Iterator<Item = BaseRelation> + '_ {
        let m = self.m;
        let bands = self.blocks().chunk_by(|a, b| a.rows == b.rows);
        bands.flat_map(move |band| band[0].rows.clone().flat_map(move |row| relations_in_row(m, band, row)))
    }

    /// Whether the pair can have this relation.
    pub fn contains(&self, relation: BaseRelation) -> bool {
        let (row, column) = match relation.parts() {
            Parts::Apart(i, j) => (i.get() as u32, j.get() as u32),
            Parts::Same(k) => (same_row(self.m), k.get() as u32),
        };
        let holds = |block: &Block| block.rows.contains(&row) && block.columns.contains(&column);
        relation.m() == self.m && self.blocks().iter().any(holds)
    }

    /// Whether the pair surely shares its position.
    #[doc(hidden)]
    pub fn is_same(&self) -> bool {
        self.blocks().iter().all(|block| block.rows.start == same_row(self.m))
    }

    /// For each side, its sector if the pair is surely apart and all relations agree on that.
    #[doc(hidden)]
    pub fn sure_sectors(&self) -> [Option<Sector>; 2] {
        let blocks = self.blocks();
        if blocks.iter().any(|block| block.rows.start == same_row(self.m)) {
            return [None, None];
        }
        let sure = |side: fn(&Block) -> &Range<u32>| {
            let first = side(blocks.first()?);
            let is_sure = first.len() == 1 && blocks.iter().all(|block| side(block) == first);
            is_sure.then(|| self.m.sector(first.start as i32))
        };
        [sure(|block| &block.rows), sure(|block| &block.columns)]
    }
}

impl From<BaseRelation> for Label {
    fn from(relation: BaseRelation) -> Self {
        match relation.parts() {
            Parts::Apart(i, j) => Self::apart(relation.m(), Some(i.get()), Some(j.get())),
            Parts::Same(k) => Self::same(relation.m(), Some(k.get())),
        }
    }
}

#[inline]
fn one_or_all(m: Granularity, sector: Option<i32>) -> Range<u32> {
    match sector {
        Some(sector) => {
            let reduced = m.sector(sector).get() as u32;
            reduced..reduced + 1
        }
        None => 0..m.sectors(),
    }
}

#[inline]
fn relations_in_row(m: Granularity, band: &[Block], row: u32) -> impl Iterator<Item = BaseRelation> + '_ {
    let columns = band.iter().flat_map(|block| block.columns.clone());
    columns.map(move |j| if row == same_row(m) { m.same(j as i32) } else { m.apart(row as i32, j as i32) })
}

/// The columns `start..end` of one row.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Piece {
    row: u32,
    start: u32,
    end: u32,
}

/// Cuts the runs where they go round, sorts the pieces, and joins those that touch.
fn pieces_of(m: Granularity, runs: &[Run]) -> Vec<Piece> {
    let row_length = m.sectors();
    let mut pieces = Vec::new();
    for &Run { row, columns } in runs {
        let start = m.sector(columns.first).get() as u32;
        let length = (columns.last - columns.first + 1).clamp(0, row_length as i32) as u32;
        let end = start + length;
        if length > 0 {
            pieces.push(Piece { row, start, end: end.min(row_length) });
        }
        if end > row_length {
            pieces.push(Piece { row, start: 0, end: end - row_length });
        }
    }
    pieces.sort_unstable();
    pieces.dedup_by(|next, kept| {
        let touches = next.row == kept.row && next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    pieces
}

/// Makes one band of neighbouring rows that have the same columns. The row of `s` stays by itself.
fn stack(m: Granularity, pieces: &[Piece]) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    let mut start_of_band = 0;
    for pieces_of_row in pieces.chunk_by(|a, b| a.row == b.row) {
        let row = pieces_of_row[0].row;
        let columns = pieces_of_row.iter().map(|piece| piece.start..piece.end);
        let band = &mut blocks[start_of_band..];
        let has_same_columns = band.iter().map(|block| block.columns.clone()).eq(columns.clone());
        if has_same_columns && band[0].rows.end == row && row != same_row(m) {
            for block in band {
                block.rows.end += 1;
            }
        } else {
            start_of_band = blocks.len();
            blocks.extend(columns.map(|columns| Block { rows: row..row + 1, columns }));
        }
    }
    blocks
}
