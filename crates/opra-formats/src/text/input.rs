//! The one place that reads bytes: every reader gets UTF-8 with `\n` line ends and no byte-order mark.

use super::binary;
use super::encoding::{START_BYTES, decoded};
use crate::error::Error;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

/// How much of an input is looked at to tell its format.
const HEAD_BYTES: u64 = 1 << 16;
/// The longest line of a line-based format. The universal set at m = 64 takes 0.5 MB.
pub(super) const LONGEST_LINE_MIB: usize = 64;
const BUFFER_BYTES: usize = 1 << 16;
/// A legacy code page cannot be told from the bytes, and a guess would change users' names.
pub(crate) const NOT_UTF8: &str = "the text is neither UTF-8 nor UTF-16: save the file as UTF-8";

/// A named stream of text.
pub struct Input {
    name: String,
    path: Option<PathBuf>,
    /// The size on disk, where it is known beforehand.
    size: Option<u64>,
    /// The start of the text, to tell the format by. `reader` gives it too.
    head: String,
    reader: BufReader<Box<dyn Read>>,
    line: u64,
}

impl Input {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Error> {
        if path == Path::new("-") {
            return Self::new("<stdin>", Box::new(io::stdin()));
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| Error::of(&name, format!("cannot open: {error}")))?;
        let size = file.metadata().ok().map(|metadata| metadata.len());
        Ok(Self { path: Some(path.to_owned()), size, ..Self::new(&name, Box::new(file))? })
    }

    /// Reads from memory. `name` stands for the file in messages.
    pub fn from_bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Result<Self, Error> {
        Self::new(name, Box::new(Cursor::new(bytes.into())))
    }

    fn new(name: &str, mut source: Box<dyn Read>) -> Result<Self, Error> {
        let mut start = read_up_to(&mut source, START_BYTES).map_err(|error| unreadable(name, &error))?;
        if binary::is_packed(&start) {
            source = binary::unpacked(Cursor::new(start).chain(source));
            start = read_up_to(&mut source, START_BYTES).map_err(|error| unreadable(name, &error))?;
        }
        binary::refuse_known(&start).map_err(|cause| Error::of(name, cause))?;
        let mut text = decoded(start, source).map_err(|cause| Error::of(name, cause))?;
        let bytes = read_up_to(&mut text, HEAD_BYTES).map_err(|error| unreadable(name, &error))?;
        if bytes.contains(&0) {
            return Err(Error::of(name, "this is not a text file: export it as CSV or another text format"));
        }
        let head = String::from_utf8_lossy(&bytes).into_owned();
        if head.trim().is_empty() && (bytes.len() as u64) < HEAD_BYTES {
            return Err(Error::of(name, "the file is empty"));
        }
        let whole: Box<dyn Read> = Box::new(Cursor::new(bytes).chain(text));
        let reader = BufReader::with_capacity(BUFFER_BYTES, whole);
        Ok(Self { name: name.to_owned(), path: None, size: None, head, reader, line: 0 })
    }

    /// The name that messages use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text, for a format of your own. More than `mebibytes` is refused.
    pub fn into_text(self, mebibytes: u64) -> Result<String, Error> {
        self.limited(mebibytes)?.text()
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The file's name without folder or ending, as a title for what it holds.
    pub(crate) fn title(&self) -> String {
        let Some(path) = self.path() else { return "input".into() };
        let is_packed = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz"));
        let unpacked = if is_packed { path.with_extension("") } else { path.to_owned() };
        unpacked.file_stem().map_or("input".into(), |stem| stem.to_string_lossy().into_owned())
    }

    pub(crate) fn head(&self) -> &str {
        &self.head
    }

    pub(crate) fn is_whole_in_head(&self) -> bool {
        (self.head.len() as u64) < HEAD_BYTES
    }

    /// The trimmed lines at the start of the input that are neither blank nor `#` comments. The last may be cut off.
    pub(crate) fn first_lines(&self) -> impl Iterator<Item = &str> {
        self.head.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
    }

    /// Whether the start of the input has only `#` comments, and so does not show its format.
    pub(crate) fn is_all_comment(&self) -> bool {
        self.first_lines().next().is_none()
    }

    /// Refuses a file of more than `mebibytes` at once, and a stream, or what gzip unpacks, when it gets that far.
    pub(crate) fn limited(mut self, mebibytes: u64) -> Result<Self, Error> {
        let bytes = mebibytes.saturating_mul(1 << 20);
        let cause = format!("it is larger than the limit of {mebibytes} MiB");
        if self.size.is_some_and(|size| size > bytes) {
            return Err(Error::of(&self.name, cause));
        }
        let rest = Limited { source: self.reader, left: bytes, cause };
        self.reader = BufReader::with_capacity(BUFFER_BYTES, Box::new(rest));
        Ok(self)
    }

    pub(crate) fn reader(&mut self) -> &mut BufReader<Box<dyn Read>> {
        &mut self.reader
    }

    /// The number of the last line that `next_line` gave.
    pub(crate) fn line(&self) -> u64 {
        self.line
    }

    /// An error at the last line read.
    pub(crate) fn error(&self, cause: impl ToString) -> Error {
        Error::at(&self.name, self.line.max(1), cause)
    }

    /// Reads the next line into `buffer`; `false` at the end.
    pub(crate) fn next_line(&mut self, buffer: &mut Vec<u8>) -> Result<bool, Error> {
        const LONGEST_LINE: usize = LONGEST_LINE_MIB << 20;
        buffer.clear();
        let mut bounded = self.reader.by_ref().take(LONGEST_LINE as u64);
        let count = bounded.read_until(b'\n', buffer).map_err(|error| unreadable(&self.name, &error))?;
        if count == 0 {
            return Ok(false);
        }
        self.line += 1;
        if count == LONGEST_LINE { Err(self.error(line_too_long())) } else { Ok(true) }
    }

    /// The whole text.
    pub(crate) fn text(&mut self) -> Result<String, Error> {
        let mut bytes = Vec::new();
        self.reader.read_to_end(&mut bytes).map_err(|error| unreadable(&self.name, &error))?;
        String::from_utf8(bytes).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            Error::at(&self.name, line_after(valid), NOT_UTF8)
        })
    }
}

fn read_up_to(source: &mut dyn Read, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(count).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The name of a file's unnamed scene or network at `place`.
pub(crate) fn numbered(title: &str, place: usize) -> String {
    if place == 0 { title.to_owned() } else { format!("{title}-{}", place + 1) }
}

/// The number of the line on which `text` ends.
pub(crate) fn line_after(text: &[u8]) -> u64 {
    1 + text.iter().filter(|&&byte| byte == b'\n').count() as u64
}

/// Counts lines from one place of a text to the next, rather than from the start for each.
pub(crate) struct LineCounter<'a> {
    text: &'a str,
    offset: usize,
    line: u64,
}

impl<'a> LineCounter<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1 }
    }

    /// The line at an offset that is no earlier than the last one.
    pub(crate) fn line_at(&mut self, offset: usize) -> u64 {
        let offset = offset.clamp(self.offset, self.text.len());
        self.line += line_after(&self.text.as_bytes()[self.offset..offset]) - 1;
        self.offset = offset;
        self.line
    }
}

pub(super) fn line_too_long() -> String {
    format!("the line is longer than the limit of {LONGEST_LINE_MIB} MiB")
}

pub(crate) fn unreadable(name: &str, error: &impl std::fmt::Display) -> Error {
    Error::of(name, format!("cannot read: {error}"))
}

/// A stream that fails, with `cause`, once it has given more than it may.
struct Limited<R> {
    source: R,
    left: u64,
    cause: String,
}

impl<R: Read> Read for Limited<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.left = self.left.checked_sub(count as u64).ok_or_else(|| io::Error::other(self.cause.clone()))?;
        Ok(count)
    }
}
