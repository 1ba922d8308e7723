//! Reading relations and sets from their names.

use crate::{BaseRelation, Error, Granularity, RelationSet, Sector, excerpt};
use std::ops::Range;

/// The paper's words for the sectors at m = 2. Every second one names a sector at m = 1.
const WORDS: [&str; 8] = ["front", "lf", "left", "lb", "back", "rb", "right", "rf"];
const ANY: &str = "?";

impl BaseRelation {
    /// Reads `i_j` or `s_i` in any letter case, or the paper's words at m = 1 and 2
    /// (`rf_lf`, `same_front`).
    pub fn parse(m: Granularity, text: &str) -> Result<Self, Error> {
        let name = text.trim();
        let (first, second) = halves(name)?;
        if is_same(first) {
            Ok(m.same(sector(m, second, name)?))
        } else {
            Ok(m.apart(sector(m, first, name)?, sector(m, second, name)?))
        }
    }
}

impl RelationSet {
    /// Reads a set such as `(1_1 1_2)`. The parentheses are optional, and commas or semicolons
    /// may separate. `?` stands for any sector, as in `1_?`, and alone for every relation.
    pub fn parse(m: Granularity, text: &str) -> Result<Self, Error> {
        let text = text.trim();
        let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
        if inner.contains(['(', ')']) {
            return Err(Error::UnbalancedSet(excerpt(text)));
        }
        if text.is_empty() {
            return Err(Error::UnknownRelation(String::new()));
        }
        let mut set = Self::empty(m)?;
        let names = inner.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
        for name in names.filter(|name| !name.is_empty()) {
            set.insert_named(name)?;
        }
        Ok(set)
    }

    /// Adds the relations of one name, which may contain `?`.
    pub fn insert_named(&mut self, name: &str) -> Result<(), Error> {
        let m = self.m();
        let sectors = m.sectors() as usize;
        // The set is a matrix with a row for each i of `i_j`, and a last row for the same position.
        let mut rows = 0..sectors + 1;
        let mut columns = 0..sectors;
        if name != ANY {
            let (first, second) = halves(name)?;
            rows = if is_same(first) { sectors..sectors + 1 } else { sector_range(m, first, name)? };
            columns = sector_range(m, second, name)?;
        }
        self.edit_words(|words| {
            for row in rows {
                set_bits(words, row * sectors + columns.start..row * sectors + columns.end);
            }
        });
        Ok(())
    }
}

/// Sets a range of bits, a word at a time.
fn set_bits(words: &mut [u64], mut bits: Range<usize>) {
    while !bits.is_empty() {
        let count = bits.len().min(64 - bits.start % 64);
        words[bits.start / 64] |= u64::MAX >> (64 - count) << (bits.start % 64);
        bits.start += count;
    }
}

fn halves(name: &str) -> Result<(&str, &str), Error> {
    name.split_once('_').ok_or_else(|| Error::UnknownRelation(excerpt(name)))
}

fn is_same(half: &str) -> bool {
    half.eq_ignore_ascii_case("s") || half.eq_ignore_ascii_case("same")
}

/// The sectors that one half of `name` stands for: one, or with `?` all.
fn sector_range(m: Granularity, half: &str, name: &str) -> Result<Range<usize>, Error> {
    if half == ANY {
        return Ok(0..m.sectors() as usize);
    }
    let sector = sector(m, half, name)? as usize;
    Ok(sector..sector + 1)
}

/// The sector that one half of `name` gives, as a number or a word.
fn sector(m: Granularity, half: &str, name: &str) -> Result<i32, Error> {
    if !half.is_empty() && half.bytes().all(|byte| byte.is_ascii_digit()) {
        let sector = half.parse().ok().and_then(|index| Sector::new(m, index).ok());
        return sector.map(Sector::get).ok_or_else(|| Error::SectorOutOfRange { sector: excerpt(half), m });
    }
    match (WORDS.iter().position(|word| word.eq_ignore_ascii_case(half)), m.get()) {
        (None, _) => Err(Error::UnknownRelation(excerpt(name))),
        (Some(place), 2) => Ok(place as i32),
        (Some(place), 1) if place % 2 == 0 => Ok(place as i32 / 2),
        _ => Err(Error::WordUnavailable { word: half.to_owned(), m }),
    }
}
