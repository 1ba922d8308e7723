//! Tables as CSV: `ab,bc,ac`, with the set in the last cell.

use super::draft::Draft;
use crate::text::sheet::Header;
use crate::{Error, Input};

const COLUMNS: [&[&str]; 3] = [&["ab"], &["bc"], &["ac"]];
pub(super) const REQUIRED: [&str; 3] = [COLUMNS[0][0], COLUMNS[1][0], COLUMNS[2][0]];

pub(super) fn header(input: &Input) -> Option<Header> {
    Header::find(input, &COLUMNS)
}

pub(super) fn read(input: &mut Input, header: &Header, draft: &mut Draft) -> Result<(), Error> {
    let [ab, bc, ac] = COLUMNS.map(|names| header.column(names).unwrap_or(0));
    draft.expect_compositions();
    header.each_row(input, &COLUMNS, |row| {
        let first = draft.relation(row.cell(ab).as_bytes())?;
        let second = draft.relation(row.cell(bc).as_bytes())?;
        let set = row.cell(ac);
        let list = match set.strip_prefix('(') {
            Some(rest) => rest.strip_suffix(')').ok_or("the row is cut off: its set lacks `)`")?,
            None if set.is_empty() => return Err("the row is cut off: write an empty set as ()".into()),
            None => set,
        };
        draft.add_results(list.as_bytes())?;
        draft.end_composition(first, second, row.line)
    })
}
