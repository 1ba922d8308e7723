//! The lines of an input, checked and cut a buffer at a time, which costs a fraction of doing so for each.

use crate::error::{Error, Fault};
use crate::text::input::{Input, LONGEST_LINE_MIB, NOT_UTF8, line_too_long, unreadable};
use std::io::{self, BufRead};

/// Visits the lines after line `skipped`, with their numbers and without their line breaks.
#[inline]
pub(super) fn each_line(
    input: &mut Input,
    skipped: u64,
    mut visit: impl FnMut(u64, &str) -> Result<(), Fault>,
) -> Result<(), Error> {
    let file = input.name().to_owned();
    let mut pending = Vec::new();
    while input.line() < skipped && input.next_line(&mut pending)? {}
    pending.clear();
    let mut number = input.line();
    loop {
        let batch = read_batch(input, &mut pending).map_err(|error| unreadable(&file, &error))?;
        // What comes before a bad byte is visited first, so that errors come in the order of lines.
        let text = valid_start(&pending[..batch.whole_lines]);
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', text.as_bytes()) {
            number += 1;
            visit(number, &text[start..end]).map_err(|fault| fault.in_file(&file))?;
            start = end + 1;
        }
        if text.len() < batch.whole_lines {
            return Err(Error::at(&file, number + 1, NOT_UTF8));
        }
        if batch.is_last {
            return Ok(());
        }
        pending.drain(..batch.whole_lines);
        if pending.len() > LONGEST_LINE_MIB << 20 {
            return Err(Error::at(&file, number + 1, line_too_long()));
        }
    }
}

struct Batch {
    /// How many of the pending bytes are whole lines.
    whole_lines: usize,
    is_last: bool,
}

/// Adds a buffer of the input to `pending`, which holds the start of a line. At the end it adds a line break.
fn read_batch(input: &mut Input, pending: &mut Vec<u8>) -> io::Result<Batch> {
    let buffer = input.reader().fill_buf()?;
    if buffer.is_empty() {
        pending.push(b'\n');
        return Ok(Batch { whole_lines: pending.len(), is_last: true });
    }
    let whole_lines = memchr::memrchr(b'\n', buffer).map_or(0, |last_break| pending.len() + last_break + 1);
    pending.extend_from_slice(buffer);
    let count = buffer.len();
    input.reader().consume(count);
    Ok(Batch { whole_lines, is_last: false })
}

/// The bytes up to the first that is not UTF-8.
fn valid_start(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap_or_else(|_| bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()))
}
