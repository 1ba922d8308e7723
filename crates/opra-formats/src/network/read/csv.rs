//! Networks as CSV: `from,to,relations`, with `via` for a third node and `network` to hold several.
//! `calculus` and `m` say what the relations mean.

use super::collection::Collection;
use crate::network::statement::Statement;
use crate::text::sheet::Header;
use crate::{Error, Input};
use opra_calculi::Tuple;
use std::collections::HashMap;

const COLUMNS: [&[&str]; 7] =
    [&["from"], &["to"], &["relations", "relation"], &["network"], &["via"], &["calculus"], &["m"]];
pub(super) const REQUIRED: [&str; 3] = [COLUMNS[0][0], COLUMNS[1][0], COLUMNS[2][0]];
/// The place of a column that is absent. Its cells are empty.
const ABSENT: usize = usize::MAX;

pub(super) fn header(input: &Input) -> Option<Header> {
    Header::find(input, &COLUMNS[..REQUIRED.len()])
}

pub(super) fn read(input: &mut Input, header: &Header, collection: &mut Collection) -> Result<(), Error> {
    let [from, to, relations, title, via, calculus, m] = COLUMNS.map(|names| header.column(names).unwrap_or(ABSENT));
    let is_ours = header.column(&["verdict"]).is_some();
    // The cells that stated the calculus in the row before.
    let mut stated: Option<[String; 2]> = None;
    let mut places: HashMap<String, usize> = HashMap::new();
    header.each_row(input, &COLUMNS, |row| {
        let cells = [row.text(calculus), row.cell(m)];
        if stated.as_ref().is_none_or(|stated| *stated != cells) {
            collection.declare(&Statement::in_text(cells[0], is_ours).at(cells[1].parse().ok())?)?;
            stated = Some(cells.map(str::to_owned));
        }
        if collection.is_ternary() && via == ABSENT {
            return Err("relations of three objects need the columns from, via, to and relations".into());
        }
        let title = row.text(title);
        if !places.is_empty() && title.is_empty() != places.contains_key("") {
            return Err("some rows name their network and some do not: fill in the whole column".into());
        }
        let network = match places.get(title) {
            Some(&known) => known,
            None => *places.entry(title.to_owned()).or_insert(collection.start(title)?),
        };
        let [from, via, to] = [from, via, to].map(|column| row.text(column));
        // This is how a network without nodes is written.
        if [from, via, to, row.cell(relations)] == ["", "", "", "?"] && !title.is_empty() {
            return Ok(());
        }
        let from = collection.node(network, from)?;
        let via = collection.via(network, via)?;
        if row.cell(relations).is_empty() {
            return Err("the row is cut off or has no relations: write ? for all, or () for none".into());
        }
        let to = collection.node(network, to)?;
        let set = collection.parse_set(row.cell(relations))?;
        collection.constrain(network, Tuple { from, via, to }, set)
    })
}
