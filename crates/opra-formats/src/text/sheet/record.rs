//! One record of delimited text, split by RFC 4180.
//!
//! The `csv` crate never fails: it takes the rest of a file as the cell whose quote was left open.

use opra_relation::excerpt;
use std::ops::Range;

/// As a separator, it stands for any run of spaces and tabs.
pub(crate) const BLANKS: u8 = b' ';
/// Starts a cell that holds its text as a JSON string.
pub(super) const ESCAPED: &str = "'\\";
const LONGEST_MIB: usize = 64;

/// The cells of a record, which may span lines.
#[derive(Default)]
pub(super) struct Record {
    text: String,
    /// Each cell's place in `text`, and whether it was quoted.
    cells: Vec<(Range<usize>, bool)>,
    /// Where in `text` the cell starts whose quote is open, and on which line.
    open: Option<(usize, u64)>,
}

/// A line, and what is wrong there.
pub(super) type Fault = (u64, String);

impl Record {
    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    /// A cell, empty if the record is too short. Only quotes keep the blanks around it.
    #[inline(always)]
    pub(super) fn get(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |(place, _)| &self.text[place.clone()])
    }

    #[inline(always)]
    pub(super) fn is_quoted(&self, column: usize) -> bool {
        self.cells.get(column).is_some_and(|(_, quoted)| *quoted)
    }

    pub(super) fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// Fails if the input has ended inside a cell.
    pub(super) fn check_closed(&self) -> Result<(), Fault> {
        self.open.map_or(Ok(()), |(_, line)| Err((line, "a quote opens a cell here and is never closed".into())))
    }

    /// Takes a line without its line break, and says whether it completes the record.
    #[inline]
    pub(super) fn add_line(&mut self, line: &str, number: u64, separator: u8) -> Result<bool, Fault> {
        if !self.is_open() && self.split_plainly(line, separator) {
            Ok(true)
        } else {
            self.add_quoted_line(line, number, separator)
        }
    }

    fn add_quoted_line(&mut self, line: &str, number: u64, separator: u8) -> Result<bool, Fault> {
        if self.is_open() {
            self.text.push('\n');
        } else {
            self.text.clear();
            self.cells.clear();
        }
        let is_padding = |c: char| c.is_whitespace() && (separator == BLANKS || c != char::from(separator));
        let separates = |c: char| c == char::from(separator) || (separator == BLANKS && c == '\t');
        let mut rest = if separator == BLANKS && !self.is_open() { line.trim_start() } else { line };
        loop {
            if let (None, Some(inside)) = (self.open, rest.trim_start_matches(is_padding).strip_prefix('"')) {
                (self.open, rest) = (Some((self.text.len(), number)), inside);
            }
            if let Some((start, opened)) = self.open {
                let Some(after) = self.take_quoted(rest) else { return self.check_length(opened).map(|()| false) };
                self.unescape(start);
                self.cells.push((start..self.text.len(), true));
                self.open = None;
                let stray;
                (stray, rest) = after.split_at(after.find(separates).unwrap_or(after.len()));
                if !stray.trim().is_empty() {
                    return Err((opened, stray_text(stray, opened, number)));
                }
            } else {
                let (start, cell);
                (start, (cell, rest)) = (self.text.len(), rest.split_at(rest.find(separates).unwrap_or(rest.len())));
                self.text.push_str(cell.trim());
                self.cells.push((start..self.text.len(), false));
            }
            rest = match separator {
                _ if rest.is_empty() => return Ok(true),
                BLANKS if rest.trim().is_empty() => return Ok(true),
                BLANKS => rest.trim_start(),
                _ => &rest[1..],
            };
        }
    }

    /// Splits a line at every separator, and says whether that is right, as it has no quotes.
    #[inline]
    pub(super) fn split_plainly(&mut self, line: &str, separator: u8) -> bool {
        // With a separator at its end and padded, the line is whole words of eight bytes.
        self.text.clear();
        self.text.push_str(line);
        self.text.push(separator.into());
        self.text.push_str("~~~~~~~");
        self.cells.clear();
        self.open = None;
        let (mut start, mut quotes) = (0, 0);
        let other = if separator == BLANKS { b'\t' } else { separator };
        for (place, word) in self.text.as_bytes().as_chunks().0.iter().enumerate() {
            let word = u64::from_le_bytes(*word);
            let mut ends = bytes_equal(word, separator) | bytes_equal(word, other);
            quotes |= bytes_equal(word, b'"');
            while ends != 0 {
                let end = 8 * place + ends.trailing_zeros() as usize / 8;
                let cell = trimmed(line, start..end);
                if separator != BLANKS || !cell.is_empty() {
                    self.cells.push((cell, false));
                }
                (start, ends) = (end + 1, ends & (ends - 1));
            }
        }
        quotes == 0
    }

    /// Keeps the text up to the closing quote, and returns what follows it.
    fn take_quoted<'a>(&mut self, mut rest: &'a str) -> Option<&'a str> {
        while let Some((before, after)) = rest.split_once('"') {
            self.text.push_str(before);
            let Some(after_doubled) = after.strip_prefix('"') else { return Some(after) };
            self.text.push('"');
            rest = after_doubled;
        }
        self.text.push_str(rest);
        None
    }

    /// Decodes the last cell, if it is escaped.
    fn unescape(&mut self, start: usize) {
        if let Some(Ok(text)) = self.text[start..].strip_prefix(ESCAPED).map(serde_json::from_str::<String>) {
            self.text.replace_range(start.., &text);
        }
    }

    fn check_length(&self, opened: u64) -> Result<(), Fault> {
        if self.text.len() > LONGEST_MIB << 20 {
            return Err((opened, format!("a quote opens a cell here and is not closed within {LONGEST_MIB} MiB")));
        }
        Ok(())
    }
}

/// The top bit of each byte of `word` that is `byte`.
#[inline(always)]
fn bytes_equal(word: u64, byte: u8) -> u64 {
    const LOW: u64 = u64::from_le_bytes([0x7F; 8]);
    let differences = word ^ u64::from_le_bytes([byte; 8]);
    !((differences & LOW).wrapping_add(LOW) | differences | LOW)
}

#[inline(always)]
fn trimmed(line: &str, place: Range<usize>) -> Range<usize> {
    let cell = &line.as_bytes()[place.clone()];
    match (cell.first(), cell.last()) {
        (Some(b'!'..=b'~'), Some(b'!'..=b'~')) => place,
        _ => {
            let rest = line[place.clone()].trim_start();
            let start = place.end - rest.len();
            start..start + rest.trim_end().len()
        }
    }
}

fn stray_text(stray: &str, opened: u64, closed: u64) -> String {
    let stray = excerpt(stray);
    if opened == closed {
        format!("`{stray}` follows a cell's closing quote: write a quote inside a cell twice")
    } else {
        format!("a quote opens a cell here and is left open: the next one, on line {closed}, is followed by `{stray}`")
    }
}
