//! The pairs that the user asks for, and the lists in which they are written.

use crate::Error;
use opra_relation::excerpt;
use rustc_hash::{FxHashMap, FxHashSet};

/// All pairs among more objects than this would be past what a tracker follows.
const LARGEST_GROUP: usize = 3_000;
/// The names that an error lists.
const NAMES_SHOWN: usize = 8;

/// What stands between the commas of a list.
enum Item {
    /// `A`
    Object(u32),
    /// `A:*`
    AllWith(u32),
    /// `A:B`
    Pair(u32, u32),
}

/// A choice of pairs, by the objects' numbers. While it is empty, it stands for all pairs.
#[derive(Clone, Debug, Default)]
pub struct Pairs {
    /// The pairs that were chosen one by one, each from both its objects.
    partners: FxHashMap<u32, FxHashSet<u32>>,
    /// The objects whose every pair is chosen.
    with_all: FxHashSet<u32>,
}

impl Pairs {
    /// Reads lists of the objects with these names: `A:B` is one pair, `A` or `A:*` all with A, and
    /// `A,B,C` all among these.
    pub fn parse(lists: &[String], names: &[String]) -> Result<Self, Error> {
        let mut pairs = Self::default();
        if !lists.is_empty() {
            let objects = Objects::named(names);
            for list in lists {
                pairs.add_list(list, &objects)?;
            }
        }
        Ok(pairs)
    }

    fn add_list(&mut self, list: &str, objects: &Objects<'_>) -> Result<(), Error> {
        let mut group = Vec::new();
        for item in objects.items(list)? {
            match item {
                Item::Object(object) => group.push(object),
                Item::AllWith(object) => self.add_all_with(object),
                Item::Pair(a, b) if a == b => {
                    return Err(Error::BadSetting(format!("`{}` pairs an object with itself", excerpt(list))));
                }
                Item::Pair(a, b) => self.add(a, b),
            }
        }
        if group.len() > 1 && group.iter().all(|&object| object == group[0]) {
            return Err(Error::BadSetting(format!("`{}` pairs an object with itself", excerpt(list))));
        }
        if group.len() > LARGEST_GROUP {
            return Err(Error::BadSetting(format!("a list is past the limit of {LARGEST_GROUP} objects")));
        }
        if let [only] = group[..] {
            self.add_all_with(only);
        }
        for (place, &a) in group.iter().enumerate() {
            for &b in &group[..place] {
                self.add(a, b);
            }
        }
        Ok(())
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

    /// Whether the object is in some chosen pair.
    #[doc(hidden)]
    pub fn involves(&self, object: u32) -> bool {
        self.partners.is_empty() || !self.with_all.is_empty() || self.partners.contains_key(&object)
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

/// Reads the names in a list. A name may have commas and colons of its own, so a text is first tried as a whole.
struct Objects<'a> {
    names: &'a [String],
    numbers: FxHashMap<&'a str, u32>,
}

impl<'a> Objects<'a> {
    fn named(names: &'a [String]) -> Self {
        Self { names, numbers: names.iter().map(String::as_str).zip(0..).collect() }
    }

    fn items(&self, list: &str) -> Result<Vec<Item>, Error> {
        if let Some(whole) = self.item(list) {
            return Ok(vec![whole]);
        }
        list.split(',').map(|text| self.item(text).ok_or_else(|| self.unknown(text))).collect()
    }

    fn item(&self, text: &str) -> Option<Item> {
        if let Some(object) = self.number(text) {
            return Some(Item::Object(object));
        }
        for (colon, _) in text.match_indices(':') {
            let left = &text[..colon];
            let right = &text[colon + 1..];
            match (self.number(left), self.number(right)) {
                (Some(a), Some(b)) => return Some(Item::Pair(a, b)),
                (Some(a), None) if right == "*" => return Some(Item::AllWith(a)),
                (None, Some(b)) if left == "*" => return Some(Item::AllWith(b)),
                _ => {}
            }
        }
        None
    }

    fn number(&self, name: &str) -> Option<u32> {
        self.numbers.get(name).or_else(|| self.numbers.get(name.trim())).copied()
    }

    fn unknown(&self, text: &str) -> Error {
        let shown: Vec<String> =
            self.names.iter().take(NAMES_SHOWN).map(|name| format!("`{}`", excerpt(name))).collect();
        let mut known = shown.join(", ");
        if self.names.len() > NAMES_SHOWN {
            known += &format!(" and {} more", self.names.len() - NAMES_SHOWN);
        }
        Error::BadSetting(format!("`{}` is neither an object nor two as in A:B: there are {known}", excerpt(text)))
    }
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
        assert!(["", "a:z", "a:a", "a,a", "a, a,a", "b:*,a,a", "a,", "*"].iter().all(|list| chosen(list).is_err()));
    }
}
