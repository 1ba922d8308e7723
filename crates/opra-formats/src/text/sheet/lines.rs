//! The lines of an input, checked and cut a buffer at a time, which costs a fraction of doing so for each.

use super::record::Fault;
use crate::text::input::{NOT_UTF8, unreadable};
use crate::{Error, Input};
use std::io::BufRead;

const LONGEST_MIB: usize = 64;

/// Visits the lines after line `skipped`, with their numbers and without their line breaks.
#[inline]
pub(super) fn each_line(
    input: &mut Input,
    skipped: u64,
    mut visit: impl FnMut(u64, &str) -> Result<(), Fault>,
) -> Result<(), Error> {
    let (name, mut pending) = (input.name().to_owned(), Vec::new());
    while input.line() < skipped && input.next_line(&mut pending)? {}
    pending.clear();
    let mut number = input.line();
    loop {
        let buffer = input.reader().fill_buf().map_err(|error| unreadable(&name, &error))?;
        let (count, whole) = (buffer.len(), memchr::memrchr(b'\n', buffer).map(|last| pending.len() + last + 1));
        pending.extend_from_slice(if count == 0 { b"\n" } else { buffer });
        input.reader().consume(count);
        let whole = if count == 0 { pending.len() } else { whole.unwrap_or(0) };

        // What comes before a bad byte is visited first, so that errors come in the order of lines.
        let lines = &pending[..whole];
        let text =
            str::from_utf8(lines).unwrap_or_else(|_| lines.utf8_chunks().next().map_or("", |chunk| chunk.valid()));
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', text.as_bytes()) {
            number += 1;
            visit(number, &text[start..end]).map_err(|(line, cause)| Error::at(&name, line, cause))?;
            start = end + 1;
        }
        if text.len() < whole {
            return Err(Error::at(&name, number + 1, NOT_UTF8));
        } else if count == 0 {
            return Ok(());
        }
        pending.drain(..whole);
        if pending.len() > LONGEST_MIB << 20 {
            return Err(Error::at(
                &name,
                number + 1,
                format!("the line is longer than the limit of {LONGEST_MIB} MiB"),
            ));
        }
    }
}
