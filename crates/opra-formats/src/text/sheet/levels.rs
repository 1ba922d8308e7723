//! A header of several rows, as pandas and spreadsheets write them, joined into one name for each column.

/// What a first column is called whose cells in the header only name the levels. It holds the rows' numbers.
const INDEX: &str = "frame";

/// The names of each column from the top down, with a `.` between them.
pub(super) fn joined_names(levels: &[Vec<String>]) -> Vec<String> {
    let width = levels.iter().map(Vec::len).max().unwrap_or(0);
    // pandas gives the name of the first column a row of its own.
    let (index_name, levels) = match levels.split_last() {
        Some((last, above)) if above.len() > 1 && last.iter().skip(1).all(String::is_empty) => (last.first(), above),
        _ => (None, levels),
    };

    let mut parts: Vec<Vec<&str>> = vec![Vec::new(); width];
    for (depth, level) in levels.iter().enumerate() {
        let is_lowest = depth + 1 == levels.len();
        // A level that is the same throughout tells no two columns apart.
        if !is_lowest && level.len() > 2 && level[1..].iter().all(|name| *name == level[1]) {
            continue;
        }
        let mut spanning = "";
        for (column, parts) in parts.iter_mut().enumerate() {
            // A merged cell has its text in its first column.
            let own = level.get(column).map_or("", String::as_str);
            if is_lowest || !own.is_empty() || column == 1 {
                spanning = own;
            }
            if !spanning.is_empty() && parts.last() != Some(&spanning) {
                parts.push(spanning);
            }
        }
    }

    let mut names: Vec<String> = parts.iter().map(|parts| parts.join(".")).collect();
    if let Some(first) = names.first_mut() {
        if let Some(name) = index_name {
            first.clone_from(name);
        } else if names_levels(levels) {
            *first = INDEX.to_owned();
        }
    }
    names
}

/// Whether the first column has another word in each level, and the levels are not a name above its unit.
fn names_levels(levels: &[Vec<String>]) -> bool {
    let firsts: Vec<&str> = levels.iter().map(|level| level.first().map_or("", String::as_str)).collect();
    let are_distinct =
        firsts.iter().enumerate().all(|(depth, name)| !name.is_empty() && !firsts[..depth].contains(name));
    let top_repeats = levels.first().is_some_and(|top| top.len() > 2 && top[1] == top[2]);
    firsts.len() > 1 && are_distinct && top_repeats
}
