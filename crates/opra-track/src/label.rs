//! What is known about a pair: a set of relations, kept as a few blocks so that it is small at any m.

use opra_relation::{BaseRelation, Granularity, Parts};

use std::fmt;
use std::ops::{Deref, Range};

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
    Several(Box<[Block]>),
}

impl Deref for Blocks {
    type Target = [Block];

    #[inline]
    fn deref(&self) -> &[Block] {
        match self {
            Self::One(block) => std::slice::from_ref(block),
            Self::Several(blocks) => blocks,
        }
    }
}

/// Every `i_j` with i among the rows and j among the columns. Row 4m stands for `s`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Block {
    rows: Range<u32>,
    columns: Range<u32>,
}

impl Label {
    /// `i_j`, where a side that is `None` may be any.
    #[inline]
    pub(crate) fn apart(m: Granularity, i: Option<i32>, j: Option<i32>) -> Self {
        Self { m, blocks: Blocks::One(Block { rows: side(m, i), columns: side(m, j) }) }
    }

    /// `s_k`, or `s_?` for `None`.
    pub(crate) fn same(m: Granularity, k: Option<i32>) -> Self {
        Self { m, blocks: Blocks::One(Block { rows: m.sectors()..m.sectors() + 1, columns: side(m, k) }) }
    }

    /// The union of runs `(row, first, last)` of sectors, which may go round. A set has only one form.
    pub(crate) fn of_runs(m: Granularity, runs: impl Iterator<Item = (u32, i32, i32)>) -> Self {
        let sectors = m.sectors();
        let mut pieces = Vec::new();
        for (row, first, last) in runs {
            let start = m.sector(first).get() as u32;
            let end = start + (last - first + 1).clamp(0, sectors as i32) as u32;
            pieces.extend([(row, start, end.min(sectors)), (row, 0, end.saturating_sub(sectors))]);
        }
        pieces.retain(|(_, start, end)| start < end);
        pieces.sort_unstable();
        pieces.dedup_by(|next, kept| {
            let touches = next.0 == kept.0 && next.1 <= kept.2;
            kept.2 = if touches { kept.2.max(next.2) } else { kept.2 };
            touches
        });

        let (mut blocks, mut above) = (Vec::<Block>::new(), 0);
        for row in pieces.chunk_by(|a, b| a.0 == b.0) {
            let (number, columns) = (row[0].0, row.iter().map(|&(_, start, end)| start..end));
            let alike = blocks[above..].iter().map(|block| block.columns.clone()).eq(columns.clone());
            if alike && number < sectors && blocks[above].rows.end == number {
                blocks[above..].iter_mut().for_each(|block| block.rows.end += 1);
            } else {
                above = blocks.len();
                blocks.extend(columns.map(|columns| Block { rows: number..number + 1, columns }));
            }
        }
        Self {
            m,
            blocks: if let [only] = &blocks[..] { Blocks::One(only.clone()) } else { Blocks::Several(blocks.into()) },
        }
    }

    /// The relation, if there is only one.
    pub fn single(&self) -> Option<BaseRelation> {
        self.relations().next().filter(|_| self.count() == 1)
    }

    /// The number of relations.
    pub fn count(&self) -> u64 {
        self.blocks.iter().map(|block| block.rows.len() as u64 * block.columns.len() as u64).sum()
    }

    /// The relations, in the order of [`BaseRelation::index`].
    pub fn relations(&self) -> impl Iterator<Item = BaseRelation> + '_ {
        let m = self.m;
        let relation =
            move |i: u32, j: u32| if i == m.sectors() { m.same(j as i32) } else { m.apart(i as i32, j as i32) };
        self.blocks.chunk_by(|a, b| a.rows == b.rows).flat_map(move |band| {
            let row = move |i| band.iter().flat_map(|block| block.columns.clone()).map(move |j| relation(i, j));
            band[0].rows.clone().flat_map(row)
        })
    }

    /// Whether the pair can have this relation.
    pub fn contains(&self, relation: BaseRelation) -> bool {
        let (row, column) = match relation.parts() {
            Parts::Apart(i, j) => (i.get() as u32, j.get() as u32),
            Parts::Same(k) => (self.m.sectors(), k.get() as u32),
        };
        let holds = |block: &Block| block.rows.contains(&row) && block.columns.contains(&column);
        relation.m() == self.m && self.blocks.iter().any(holds)
    }

    /// Adds the names to `text`, with `?` for any sector and `separator` between them.
    /// It spares `fmt`, which would take most of the time of a long run.
    pub fn push_names(&self, text: &mut Vec<u8>, separator: &[u8]) {
        if self.is_universal() {
            return text.push(b'?');
        }
        let mut before: &[u8] = b"";
        for block in self.blocks.iter() {
            for i in self.named(&block.rows) {
                for j in self.named(&block.columns) {
                    text.extend(std::mem::replace(&mut before, separator));
                    self.push_name(text, i, j);
                }
            }
        }
    }

    /// Adds the label to `text` as it prints.
    #[inline]
    pub fn push_text(&self, text: &mut Vec<u8>) {
        if let Blocks::One(block) = &self.blocks {
            let (rows, columns) = (self.named(&block.rows), self.named(&block.columns));
            if rows.len() == 1 && columns.len() == 1 {
                return self.push_name(text, rows.start, columns.start);
            }
        } else if self.is_universal() {
            return text.push(b'?');
        }
        text.push(b'(');
        self.push_names(text, b" ");
        text.push(b')');
    }

    fn is_universal(&self) -> bool {
        self.blocks.len() == 2 && self.count() == self.m.relation_count()
    }

    /// The sectors to name: all of them together are the one number after `s`.
    #[inline]
    fn named(&self, sectors: &Range<u32>) -> Range<u32> {
        let all = self.m.sectors();
        if *sectors == (0..all) { all + 1..all + 2 } else { sectors.clone() }
    }

    #[inline]
    fn push_name(&self, text: &mut Vec<u8>, i: u32, j: u32) {
        self.push_sector(text, i);
        text.push(b'_');
        self.push_sector(text, j);
    }

    #[inline(always)]
    fn push_sector(&self, text: &mut Vec<u8>, sector: u32) {
        match sector.checked_sub(self.m.sectors()) {
            Some(0) => text.push(b's'),
            Some(_) => text.push(b'?'),
            None if sector >= 100 => push_number(text, sector),
            None => {
                // One digit or two, without a branch that could not be predicted.
                let (tens, ones, end) =
                    ((sector / 10) as u8, (sector % 10) as u8, text.len() + 1 + usize::from(sector > 9));
                text.extend_from_slice(&[b'0' + if sector > 9 { tens } else { ones }, b'0' + ones]);
                text.truncate(end);
            }
        }
    }
}

#[cold]
fn push_number(text: &mut Vec<u8>, number: u32) {
    text.extend(number.to_string().bytes());
}

#[inline]
fn side(m: Granularity, sector: Option<i32>) -> Range<u32> {
    sector.map(|sector| m.sector(sector).get() as u32).map_or(0..m.sectors(), |sector| sector..sector + 1)
}

impl From<BaseRelation> for Label {
    fn from(relation: BaseRelation) -> Self {
        match relation.parts() {
            Parts::Apart(i, j) => Self::apart(relation.m(), Some(i.get()), Some(j.get())),
            Parts::Same(k) => Self::same(relation.m(), Some(k.get())),
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.push_text(&mut text);
        f.write_str(&String::from_utf8_lossy(&text))
    }
}
