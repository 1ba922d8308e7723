//! Tells a table's calculus by the names in it.
//!
//! A calculus finds its relations by classifying scenes, which takes longer than a small audit. So
//! the look of the names decides first which calculi are worth building: for a table of OPRA, none.

use crate::Input;
use opra_calculi::Calculus;
use opra_relation::{BaseRelation, Granularity};
use std::collections::HashSet;

/// Beyond this, OPRA*_m has to be named.
const FINEST_STAR: u32 = 4;
const STAR: &str = "opra-star";

/// The calculus other than OPRA whose relations the start of the input has, if there is one.
pub fn recognise(input: &Input) -> Option<Calculus> {
    let head = input.head().to_lowercase();
    let clues = Clues::in_text(&head);
    if clues.words.contains("s_0") {
        return None;
    }
    let mut best: Option<(usize, Calculus)> = None;
    for name in candidates() {
        if Outline::of(&name).is_some_and(|outline| !clues.could_fit(&outline)) {
            continue;
        }
        let calculus = Calculus::named(&name, None).ok()?;
        if let Some(score) = clues.score(&calculus)
            && best.as_ref().is_none_or(|(best_score, _)| score >= *best_score)
        {
            best = Some((score, calculus));
        }
    }
    best.map(|(_, calculus)| calculus)
}

/// The names of the calculi that can be recognised.
fn candidates() -> Vec<String> {
    let mut names: Vec<String> = (1..=FINEST_STAR).map(|m| format!("{STAR}-{m}")).collect();
    names.extend(Calculus::names().into_iter().filter(|name| name != STAR));
    names
}

/// What the start of a file, in lower case, shows of its calculus.
struct Clues<'a> {
    words: HashSet<&'a str>,
    /// A GQR `.spec` has these in place of rows.
    description: Option<Description<'a>>,
}

struct Description<'a> {
    /// The number of base relations, unless what is written is no number.
    size: Option<usize>,
    identity: &'a str,
}

impl<'a> Clues<'a> {
    fn in_text(text: &'a str) -> Self {
        let is_separator = |letter: char| letter.is_whitespace() || "()[]{},;:\"|".contains(letter);
        let words: Vec<&str> = text.split(is_separator).filter(|word| !word.is_empty()).collect();
        let value_of = |key: &str| words.windows(2).find(|pair| pair[0] == key).map(|pair| pair[1]);
        let description = match (value_of("calculus_size"), value_of("identity")) {
            (Some(size), Some(identity)) => Some(Description { size: size.parse().ok(), identity }),
            _ => None,
        };
        Self { words: words.into_iter().collect(), description }
    }

    /// Whether a calculus with this outline could get a [`score`](Self::score).
    fn could_fit(&self, outline: &Outline) -> bool {
        if let Some(description) = &self.description {
            return description.size == Some(outline.relations) && (outline.could_be_name)(description.identity);
        }
        let names: Vec<&str> = self.words.iter().copied().filter(|word| (outline.could_be_name)(word)).collect();
        2 * names.len() > outline.relations && !names.into_iter().all(is_opra_name)
    }

    /// By how many the calculus's relations that are there outnumber those that are not, if they do.
    /// A description either fits or does not.
    fn score(&self, calculus: &Calculus) -> Option<usize> {
        let relations = calculus.relations();
        if let Some(description) = &self.description {
            let identity = calculus.relation(description.identity).ok()?;
            let fits = calculus.identity() == Ok(identity) && description.size == Some(relations.len());
            return fits.then_some(0);
        }
        let is_there = |name: &&String| self.words.contains(name.to_lowercase().as_str());
        let present: Vec<&String> = relations.iter().filter(is_there).collect();
        let absent = relations.len() - present.len();
        // The double cross shares most of its names with OPRA.
        if present.len() <= absent || present.iter().all(|name| is_opra_name(name)) {
            return None;
        }
        Some(present.len() - absent)
    }
}

fn is_opra_name(name: &str) -> bool {
    Granularity::new(Granularity::MAX).is_ok_and(|finest| BaseRelation::parse(finest, name).is_ok())
}

/// What can be said of a calculus without building it. It only saves time, and a test holds it to the calculus.
struct Outline {
    relations: usize,
    /// True of the name of every relation, in lower case, and of few other words.
    could_be_name: fn(&str) -> bool,
}

impl Outline {
    /// A calculus without an outline is always built.
    fn of(calculus: &str) -> Option<Self> {
        let outline = |relations, could_be_name| Some(Self { relations, could_be_name });
        match calculus {
            "opra-star-1" => outline(28, is_turned_pair),
            "opra-star-2" => outline(88, is_turned_pair),
            "opra-star-3" => outline(180, is_turned_pair),
            "opra-star-4" => outline(304, is_turned_pair),
            "lr" => outline(9, |word| is_one_of("lrbsief", word) || is_lineless(word)),
            "single-cross" => outline(11, |word| is_one_of("01234567b", word) || is_lineless(word)),
            "double-cross" => outline(17, |word| is_double_cross(word) || is_lineless(word)),
            "dra-24" => outline(24, |word| word.len() == 4 && is_spelled_with("lrse", word)),
            "dra-72" => outline(72, |word| word.len() == 4 && is_spelled_with("lrbsief", word)),
            "dra-80" => outline(80, |word| matches!(word.len(), 4 | 5) && is_spelled_with("lrbsiefp+a-", word)),
            "cardinal" => outline(9, |word| word.len() <= 2 && is_spelled_with("neswq", word)),
            _ => None,
        }
    }
}

fn is_spelled_with(letters: &str, word: &str) -> bool {
    word.chars().all(|letter| letters.contains(letter))
}

fn is_one_of(letters: &str, word: &str) -> bool {
    word.len() == 1 && letters.contains(word)
}

/// The relations of three points whose first two coincide.
fn is_lineless(word: &str) -> bool {
    word == "dou" || word == "tri"
}

fn is_double_cross(word: &str) -> bool {
    word.split_once('_').is_some_and(|(first, second)| is_one_of("01234567b", first) && is_one_of("01234567a", second))
}

/// A turn and then an OPRA relation, as in `p_1_3`.
fn is_turned_pair(word: &str) -> bool {
    word.split_once('_').is_some_and(|(turn, rest)| is_one_of("p+o-", turn) && rest.contains('_'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_outline_is_true_of_its_calculus() {
        for name in candidates() {
            let Some(outline) = Outline::of(&name) else { continue };
            let calculus = Calculus::named(&name, None).unwrap();
            assert_eq!(outline.relations, calculus.relations().len(), "{name}");
            for relation in calculus.relations() {
                assert!((outline.could_be_name)(&relation.to_lowercase()), "{name}: {relation}");
            }
        }
    }

    #[test]
    fn no_calculus_is_built_for_rows_of_opra() {
        let m = Granularity::new(4).unwrap();
        let apart = m.relations().filter(|relation| !relation.is_same());
        let text: String = apart.map(|relation| format!("0_0 : {relation} :: ( {relation} )\n")).collect();
        let clues = Clues::in_text(&text);
        for name in candidates() {
            assert!(!clues.could_fit(&Outline::of(&name).unwrap()), "{name}");
        }
    }
}
