//! One record of delimited text, split by RFC 4180.
//!
//! The `csv` crate would not do, as it never fails: it takes the rest of a file as the cell whose quote
//! was left open. A line without quotes, as nearly all of a log's are, is split eight bytes at a time.

use super::write::ESCAPED;
use crate::error::Fault;
use opra_relation::excerpt;
use std::ops::Range;

/// As a separator, it stands for any run of spaces and tabs.
pub(super) const BLANKS: u8 = b' ';
const LONGEST_MIB: usize = 64;
const WORD_BYTES: usize = 8;
/// Fills up a line's last word with bytes that are neither separators nor quotes.
const PADDING: &str = "~~~~~~~";

/// The cells of a record, which may span lines.
#[derive(Default)]
pub(super) struct Record {
    text: String,
    cells: Vec<Cell>,
    open: Option<OpenQuote>,
}

struct Cell {
    /// Where it is in the record's text.
    place: Range<usize>,
    is_quoted: bool,
}

/// A quoted cell whose end has not come yet.
#[derive(Clone, Copy)]
struct OpenQuote {
    /// Where it starts in the record's text.
    start: usize,
    line: u64,
}

/// How far a record is after a line.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Progress {
    Complete,
    InsideQuotes,
}

impl Record {
    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    /// A cell, empty if the record is too short. Only quotes keep the blanks around it.
    #[inline(always)]
    pub(super) fn get(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &self.text[cell.place.clone()])
    }

    #[inline(always)]
    pub(super) fn is_quoted(&self, column: usize) -> bool {
        self.cells.get(column).is_some_and(|cell| cell.is_quoted)
    }

    pub(super) fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// Fails if the input has ended inside a cell.
    pub(super) fn check_closed(&self) -> Result<(), Fault> {
        match self.open {
            Some(quote) => Err(Fault::new(quote.line, "a quote opens a cell here and is never closed")),
            None => Ok(()),
        }
    }

    /// Takes a line without its line break. It starts a new record, unless a quote is open.
    #[inline]
    pub(super) fn add_line(&mut self, line: &str, number: u64, separator: u8) -> Result<Progress, Fault> {
        if !self.is_open() && self.split_plainly(line, separator) {
            Ok(Progress::Complete)
        } else {
            self.add_quoted_line(line, number, separator)
        }
    }

    /// Splits a line at every separator, and says whether that is right, as it has no quotes.
    #[inline]
    pub(super) fn split_plainly(&mut self, line: &str, separator: u8) -> bool {
        // A separator ends the last cell too.
        self.text.clear();
        self.text.push_str(line);
        self.text.push(separator.into());
        self.text.push_str(PADDING);
        self.cells.clear();
        self.open = None;

        let other_separator = if separator == BLANKS { b'\t' } else { separator };
        let (words, _) = self.text.as_bytes().as_chunks::<WORD_BYTES>();
        let mut start = 0;
        let mut quotes = 0;
        for (words_before, word) in words.iter().enumerate() {
            let word = u64::from_le_bytes(*word);
            quotes |= bytes_equal(word, b'"');
            let mut separators = bytes_equal(word, separator) | bytes_equal(word, other_separator);
            while separators != 0 {
                let end = WORD_BYTES * words_before + (separators.trailing_zeros() / u8::BITS) as usize;
                let place = trimmed(line, start..end);
                if separator != BLANKS || !place.is_empty() {
                    self.cells.push(Cell { place, is_quoted: false });
                }
                start = end + 1;
                // Clears the lowest bit that is set.
                separators &= separators - 1;
            }
        }
        quotes == 0
    }

    fn add_quoted_line(&mut self, line: &str, number: u64, separator: u8) -> Result<Progress, Fault> {
        let mut rest = line;
        if self.is_open() {
            self.text.push('\n');
        } else {
            self.text.clear();
            self.cells.clear();
            if separator == BLANKS {
                rest = line.trim_start();
            }
        }
        loop {
            if !self.is_open()
                && let Some(inside) = after_opening_quote(rest, separator)
            {
                self.open = Some(OpenQuote { start: self.text.len(), line: number });
                rest = inside;
            }
            let after_cell = match self.open {
                None => self.take_plain_cell(rest, separator),
                Some(quote) => {
                    let Some(after_quote) = self.take_quoted_text(rest) else {
                        self.check_length(quote)?;
                        return Ok(Progress::InsideQuotes);
                    };
                    self.close_cell(quote);
                    let (stray, after_cell) = split_before_separator(after_quote, separator);
                    if !stray.trim().is_empty() {
                        return Err(stray_text(stray, quote.line, number));
                    }
                    after_cell
                }
            };
            match after_separator(after_cell, separator) {
                Some(next) => rest = next,
                None => return Ok(Progress::Complete),
            }
        }
    }

    /// Keeps the cell that `text` starts with, and returns what follows it.
    fn take_plain_cell<'a>(&mut self, text: &'a str, separator: u8) -> &'a str {
        let (cell, rest) = split_before_separator(text, separator);
        let start = self.text.len();
        self.text.push_str(cell.trim());
        self.cells.push(Cell { place: start..self.text.len(), is_quoted: false });
        rest
    }

    /// Keeps the text up to the closing quote, and returns what follows that, if the line has one.
    fn take_quoted_text<'a>(&mut self, mut rest: &'a str) -> Option<&'a str> {
        while let Some((before, after)) = rest.split_once('"') {
            self.text.push_str(before);
            let Some(after_doubled) = after.strip_prefix('"') else { return Some(after) };
            self.text.push('"');
            rest = after_doubled;
        }
        self.text.push_str(rest);
        None
    }

    /// Ends a quoted cell, and decodes it if it is escaped.
    fn close_cell(&mut self, quote: OpenQuote) {
        if let Some(json) = self.text[quote.start..].strip_prefix(ESCAPED)
            && let Ok(text) = serde_json::from_str::<String>(json)
        {
            self.text.replace_range(quote.start.., &text);
        }
        self.cells.push(Cell { place: quote.start..self.text.len(), is_quoted: true });
        self.open = None;
    }

    fn check_length(&self, quote: OpenQuote) -> Result<(), Fault> {
        if self.text.len() > LONGEST_MIB << 20 {
            let cause = format!("a quote opens a cell here and is not closed within {LONGEST_MIB} MiB");
            return Err(Fault::new(quote.line, cause));
        }
        Ok(())
    }
}

/// What follows the quote, if the cell that `text` starts with is quoted. White space may come before it.
fn after_opening_quote(text: &str, separator: u8) -> Option<&str> {
    let is_padding = |c: char| c.is_whitespace() && (separator == BLANKS || c != char::from(separator));
    text.trim_start_matches(is_padding).strip_prefix('"')
}

fn split_before_separator(text: &str, separator: u8) -> (&str, &str) {
    let separates = |c: char| c == char::from(separator) || (separator == BLANKS && c == '\t');
    text.split_at(text.find(separates).unwrap_or(text.len()))
}

/// The rest of a line from its next cell on, if it has one. `text` is empty or starts with a separator.
fn after_separator(text: &str, separator: u8) -> Option<&str> {
    if separator == BLANKS { Some(text.trim_start()).filter(|rest| !rest.is_empty()) } else { text.get(1..) }
}

/// The top bit of each byte of `word` that is `byte`.
#[inline(always)]
fn bytes_equal(word: u64, byte: u8) -> u64 {
    const LOW_BITS: u64 = u64::from_le_bytes([0x7F; WORD_BYTES]);
    let differences = word ^ u64::from_le_bytes([byte; WORD_BYTES]);
    // The sum carries into a byte's top bit if any of its low bits is set, and never into the next byte.
    let nonzero = (differences & LOW_BITS).wrapping_add(LOW_BITS) | differences;
    !(nonzero | LOW_BITS)
}

/// The place of a cell without the white space around it.
#[inline(always)]
fn trimmed(line: &str, place: Range<usize>) -> Range<usize> {
    let cell = &line.as_bytes()[place.clone()];
    if let (Some(b'!'..=b'~'), Some(b'!'..=b'~')) = (cell.first(), cell.last()) {
        return place;
    }
    let rest = line[place.clone()].trim_start();
    let start = place.end - rest.len();
    start..start + rest.trim_end().len()
}

/// The error for text after a closing quote. `opened` and `closed` are the lines of the two quotes.
fn stray_text(stray: &str, opened: u64, closed: u64) -> Fault {
    let stray = excerpt(stray);
    let cause = if opened == closed {
        format!("`{stray}` follows a cell's closing quote: write a quote inside a cell twice")
    } else {
        format!("a quote opens a cell here and is left open: the next one, on line {closed}, is followed by `{stray}`")
    };
    Fault::new(opened, cause)
}
