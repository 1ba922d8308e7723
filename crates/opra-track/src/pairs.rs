//! A choice of pairs.

use crate::Error;
use opra_relation::excerpt;
use rustc_hash::{FxHashMap, FxHashSet};

/// All pairs among more objects than this would be past what a tracker follows.
const LARGEST_GROUP: usize = 3_000;

enum Item {
    Object(u32),
    AllWith(u32),
    Pair(u32, u32),
}

/// A choice of pairs, by the objects' numbers. While it is empty, it stands for all pairs.
#[derive(Clone, Debug, Default)]
pub struct Pairs {
    partners: FxHashMap<u32, FxHashSet<u32>>,
    with_all: FxHashSet<u32>,
}

impl Pairs {
    /// Reads lists of the objects with these names: `A:B` is one pair, `A` or `A:*` all with A, and
    /// `A,B,C` all among these.
    pub fn parse(lists: &[String], names: &[String]) -> Result<Self, Error> {
        let mut pairs = Self::default();
        let numbers: FxHashMap<&str, u32> =
            names.iter().map(String::as_str).zip(0..).filter(|_| !lists.is_empty()).collect();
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
                        return Err(Error::BadSetting(format!("`{}` pairs an object with itself", excerpt(list))));
                    }
                    Item::Pair(a, b) => pairs.add(a, b),
                }
            }
            match group[..] {
                [object] => pairs.add_all_with(object),
                _ if group.len() > LARGEST_GROUP => {
                    return Err(Error::BadSetting(format!("a list is past the limit of {LARGEST_GROUP} objects")));
                }
                _ => (0..group.len()).for_each(|a| group[..a].iter().for_each(|&b| pairs.add(group[a], b))),
            }
        }
        Ok(pairs)
    }

    /// Chooses one pair.
    pub fn add(&mut self, a: u32, b: u32) {
        self.partners.entry(a).or_default().insert(b);
        self.partners.entry(b).or_default().insert(a);
    }

    /// Chooses every pair that has this object.
    pub fn add_all_with(&mut self, object: u32) {
        self.with_all.insert(object);
    }

    pub(crate) fn is_all(&self) -> bool {
        self.partners.is_empty() && self.with_all.is_empty()
    }

    pub(crate) fn takes_all_with(&self, object: u32) -> bool {
        self.is_all() || self.with_all.contains(&object)
    }

    pub(crate) fn contains(&self, a: u32, b: u32) -> bool {
        self.takes_all_with(a) || self.takes_all_with(b) || self.partners.get(&a).is_some_and(|set| set.contains(&b))
    }

    /// The partners of an object that is not taken with all.
    pub(crate) fn partners_of(&self, object: u32) -> impl Iterator<Item = u32> + '_ {
        let listed = self.partners.get(&object).into_iter().flatten();
        listed.filter(|other| !self.with_all.contains(other)).chain(&self.with_all).copied()
    }
}

fn item(text: &str, numbers: &FxHashMap<&str, u32>) -> Option<Item> {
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
    Error::BadSetting(format!(
        "`{}` is neither an object nor two as in A:B: there are {}{more}",
        excerpt(text),
        first.join(", ")
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(list: &str) -> Result<String, Error> {
        let pairs = Pairs::parse(&[list.into()], &["a", "b", "c:1", "d,e"].map(String::from))?;
        let all = (0..4).flat_map(|a| (a + 1..4).map(move |b| (a, b)));
        Ok(all.filter(|&(a, b)| pairs.contains(a, b)).map(|(a, b)| format!("{a}{b} ")).collect())
    }

    #[test]
    fn a_list_names_pairs_groups_or_one_object() {
        let cases = [
            ("b:a", "01 "),
            ("a:b, b:c:1", "01 12 "),
            ("a,b,c:1", "01 02 12 "),
            ("d,e", "03 13 23 "),
            ("b:*", "01 12 13 "),
        ];
        for (list, expected) in cases {
            assert_eq!(chosen(list).unwrap(), expected, "{list}");
        }
    }

    #[test]
    fn an_unknown_name_or_an_object_with_itself_is_refused() {
        assert!(["", "a:z", "a:a", "a,", "*"].iter().all(|list| chosen(list).is_err()));
    }
}
