//! A label as text. It goes straight into bytes, as `fmt` would take most of the time of a long run.

use super::{Blocks, Label, same_row};
use std::fmt;
use std::ops::Range;

impl Label {
    /// Adds the names to `text`, with `?` for any sector and `separator` between them.
    /// It spares `fmt`, which would take most of the time of a long run.
    pub fn push_names(&self, text: &mut Vec<u8>, separator: &[u8]) {
        if self.is_universal() {
            text.push(b'?');
            return;
        }
        let mut is_first = true;
        for block in self.blocks() {
            for i in self.symbols(&block.rows) {
                for j in self.symbols(&block.columns) {
                    if !is_first {
                        text.extend(separator);
                    }
                    is_first = false;
                    self.push_name(text, i, j);
                }
            }
        }
    }

    /// Adds the label to `text` as it prints.
    #[inline]
    pub fn push_text(&self, text: &mut Vec<u8>) {
        if let Blocks::One(block) = &self.blocks {
            let rows = self.symbols(&block.rows);
            let columns = self.symbols(&block.columns);
            if rows.len() == 1 && columns.len() == 1 {
                self.push_name(text, rows.start, columns.start);
                return;
            }
        } else if self.is_universal() {
            text.push(b'?');
            return;
        }
        text.push(b'(');
        self.push_names(text, b" ");
        text.push(b')');
    }

    /// The universal label has the two blocks `?_?` and `s_?`.
    fn is_universal(&self) -> bool {
        self.blocks().len() == 2 && self.count() == self.m.relation_count()
    }

    /// The *symbols* that name some rows or columns. A sector's symbol is its number, that of `s`
    /// is its row, and the number after that is `?`, for all sectors together.
    #[inline]
    fn symbols(&self, sectors: &Range<u32>) -> Range<u32> {
        let any = same_row(self.m) + 1;
        if *sectors == (0..self.m.sectors()) { any..any + 1 } else { sectors.clone() }
    }

    #[inline]
    fn push_name(&self, text: &mut Vec<u8>, i: u32, j: u32) {
        self.push_symbol(text, i);
        text.push(b'_');
        self.push_symbol(text, j);
    }

    #[inline(always)]
    fn push_symbol(&self, text: &mut Vec<u8>, symbol: u32) {
        let same = same_row(self.m);
        if symbol >= same {
            text.push(if symbol == same { b's' } else { b'?' });
        } else if symbol < 100 {
            push_small_number(text, symbol as u8);
        } else {
            push_number(text, symbol);
        }
    }
}

/// Writes two digits, and takes the second back if one is enough. A branch on that could not be predicted.
#[inline(always)]
fn push_small_number(text: &mut Vec<u8>, number: u8) {
    let has_tens = number >= 10;
    let ones = number % 10;
    let first = if has_tens { number / 10 } else { ones };
    let end = text.len() + 1 + usize::from(has_tens);
    text.extend_from_slice(&[b'0' + first, b'0' + ones]);
    text.truncate(end);
}

#[cold]
fn push_number(text: &mut Vec<u8>, number: u32) {
    text.extend(number.to_string().bytes());
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.push_text(&mut text);
        f.write_str(&String::from_utf8_lossy(&text))
    }
}
