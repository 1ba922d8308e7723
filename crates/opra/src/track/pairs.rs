//! A choice of pairs, by the objects' names.

use crate::Error;
use opra_relation::excerpt;
use opra_track::Pairs;
use std::collections::HashMap;

/// All pairs among more objects than this would be past what a tracker follows.
const LARGEST_GROUP: usize = 3_000;

enum Item {
    Object(u32),
    AllWith(u32),
    Pair(u32, u32),
}

pub(super) fn choose(lists: &[String], names: &[String]) -> Result<Pairs, Error> {
    let mut pairs = Pairs::default();
    let numbers: HashMap<&str, u32> = names.iter().map(String::as_str).zip(0..).filter(|_| !lists.is_empty()).collect();
    for list in lists {
        // A name may have a comma of its own.
        let items = match item(list, &numbers) {
            Some(whole) => vec![whole],
            None => list
                .split(',')
                .map(|text| item(text, &numbers).ok_or_else(|| unknown(text, names)))
                .collect::<Result<_, _>>()?,
        };
        let mut group = Vec::new();
        for item in items {
            match item {
                Item::Object(object) => group.push(object),
                Item::AllWith(object) => pairs.add_all_with(object),
                Item::Pair(a, b) if a == b => {
                    return Err(Error::Request(format!("`{}` pairs an object with itself", excerpt(list))));
                }
                Item::Pair(a, b) => pairs.add(a, b),
            }
        }
        match group[..] {
            [object] => pairs.add_all_with(object),
            _ if group.len() > LARGEST_GROUP => {
                return Err(Error::Request(format!("a list is past the limit of {LARGEST_GROUP} objects")));
            }
            _ => (0..group.len()).for_each(|a| group[..a].iter().for_each(|&b| pairs.add(group[a], b))),
        }
    }
    Ok(pairs)
}

fn item(text: &str, numbers: &HashMap<&str, u32>) -> Option<Item> {
    let number = |name: &str| numbers.get(name).or_else(|| numbers.get(name.trim())).copied();
    // A name may have a colon of its own.
    let at_colon = |(place, _)| match (&text[..place], &text[place + 1..]) {
        (a, b) if number(a).is_some() && number(b).is_some() => Some(Item::Pair(number(a)?, number(b)?)),
        (name, "*") | ("*", name) => number(name).map(Item::AllWith),
        _ => None,
    };
    number(text).map(Item::Object).or_else(|| text.match_indices(':').find_map(at_colon))
}

fn unknown(text: &str, names: &[String]) -> Error {
    let first: Vec<String> = names.iter().take(8).map(|name| format!("`{}`", excerpt(name))).collect();
    let more =
        if names.len() > first.len() { format!(" and {} more", names.len() - first.len()) } else { String::new() };
    Error::Request(format!(
        "`{}` is neither an object nor two as in A:B: there are {}{more}",
        excerpt(text),
        first.join(", ")
    ))
}
