//! Scenes as CSV: `id,x,y,heading` or `id,x,y,dx,dy`.

use super::{Draft, Scene, Unit, Written, agreed_unit, check_count};
use crate::sheet::Header;
use crate::{Error, Input};
use opra_relation::excerpt;

const COLUMNS: [&[&str]; 7] = [&["id", "name"], &["x"], &["y"], &["dx"], &["dy"], &["heading"], &["bearing"]];

pub(super) fn header(input: &Input) -> Option<Header> {
    Header::find(input, &COLUMNS[..3])
}

pub(super) fn read(input: &mut Input, header: &Header, unit: Option<Unit>) -> Result<Scene, Error> {
    let [id, x, y, dx, dy, heading, bearing] = COLUMNS.map(|names| header.column(names));
    let (direction, stated) = match (dx.zip(dy), heading, bearing) {
        (Some((dx, dy)), None, None) => (vec![dx, dy], None),
        (None, Some(heading), None) => (vec![heading], None),
        (None, None, Some(bearing)) => (vec![bearing], Some(Unit::Compass)),
        _ => return Err(header.error(input, "the header needs exactly one of `heading`, `bearing`, or `dx` and `dy`")),
    };
    let unit = agreed_unit(unit, stated).map_err(|cause| header.error(input, cause))?;

    let mut rows: Vec<(u64, String, Vec<String>)> = Vec::new();
    let mut named_totals = false;
    header.each_row(input, &COLUMNS, |row| {
        named_totals = row.may_be_totals(id.unwrap_or(0));
        let numbers = x.iter().chain(&y).chain(&direction).map(|&column| row.cell(column).to_owned());
        rows.push((row.line, row.text(id.unwrap_or(0)).to_owned(), numbers.collect()));
        check_count(rows.len())
    })?;
    let numbers = rows.iter().flat_map(|(line, _, numbers)| numbers.iter().map(|number| (*line, &number[..])));
    check_decimal_commas(numbers).map_err(|(line, cause)| Error::at(input.name(), line, cause))?;

    if let Some((line, id, _)) = rows.last().filter(|_| rows.len() > 2 && named_totals) {
        return Err(Error::at(
            input.name(),
            *line,
            format!("`{id}` may be an o-point or a row of totals: put the name in quotes, or remove the row"),
        ));
    }

    let mut draft = Draft::new(input.title());
    for (line, id, numbers) in &rows {
        let numbers: Vec<String> = numbers.iter().map(|number| number.replacen(',', ".", 1)).collect();
        let heading = numbers.get(3).map_or(Written::Angle(&numbers[2], unit), |dy| Written::Vector(&numbers[2], dy));
        draft.add(id, [&numbers[0], &numbers[1]], heading).map_err(|cause| Error::at(input.name(), *line, cause))?;
    }
    Ok(draft.scene)
}

/// A comma in a number is the decimal mark if no number has a point, and at least one comma
/// cannot be grouping thousands.
fn check_decimal_commas<'a>(numbers: impl Iterator<Item = (u64, &'a str)> + Clone) -> Result<(), (u64, String)> {
    let could_group = |number: &str| {
        let groups: Vec<&str> = number.trim_start_matches(['-', '+']).split(',').collect();
        (1..=3).contains(&groups[0].len())
            && !groups[0].starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3)
    };
    let mut with_comma = numbers.clone().filter(|(_, number)| number.contains(','));
    match with_comma.clone().next() {
        Some((line, number))
            if numbers.clone().any(|(_, number)| number.contains('.'))
                || with_comma.all(|(_, number)| could_group(number)) =>
        {
            Err((
                line,
                format!(
                    "the comma in `{}` may mark decimals or thousands: write numbers with a decimal point and no grouping",
                    excerpt(number)
                ),
            ))
        }
        _ => Ok(()),
    }
}
