//! Networks as CSV: `from,to,relations`, and `network` to hold several.

use super::collection::Collection;
use crate::text::sheet::Header;
use crate::{Error, Input};

const COLUMNS: [&[&str]; 4] = [&["from"], &["to"], &["relations", "relation"], &["network"]];
pub(super) const REQUIRED: [&str; 3] = [COLUMNS[0][0], COLUMNS[1][0], COLUMNS[2][0]];

pub(super) fn header(input: &Input) -> Option<Header> {
    Header::find(input, &COLUMNS[..3])
}

pub(super) fn read(input: &mut Input, header: &Header, collection: &mut Collection) -> Result<(), Error> {
    let [from, to, relations, title] = COLUMNS.map(|names| header.column(names).unwrap_or(usize::MAX));
    let via = header.column(&["via"]).filter(|_| collection.is_ternary());
    if collection.is_ternary() && via.is_none() {
        return Err(header.error(input, "relations of three objects need the columns from, via, to and relations"));
    }
    let mut networks = std::collections::HashMap::<String, usize>::new();
    header.each_row(input, &COLUMNS, |row| {
        let title = row.text(title);
        if title.is_empty() != networks.contains_key("") && !networks.is_empty() {
            return Err("some rows name their network and some do not: fill in the whole column".into());
        }
        let network = match networks.get(title) {
            Some(&known) => known,
            None => *networks.entry(title.to_owned()).or_insert(collection.start(title)?),
        };
        let first = collection.node(network, row.text(from))?;
        via.map_or(Ok(()), |via| collection.via(network, row.text(via)))?;
        if row.cell(relations).is_empty() {
            return Err("the row is cut off or has no relations: write ? for all, or () for none".into());
        }
        let (second, set) = (collection.node(network, row.text(to))?, collection.parse_set(row.cell(relations))?);
        collection.constrain(network, first, second, set)
    })
}
