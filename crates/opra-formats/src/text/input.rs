//! The one place that reads bytes: every reader gets UTF-8 with `\n` line ends and no byte-order mark.

use crate::Error;
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

/// How much of an input is looked at to tell its format.
const HEAD_BYTES: u64 = 1 << 16;
/// The longest line of a line-based format. The universal set at m = 64 takes 0.5 MB.
const LONGEST_LINE: u64 = 1 << 26;

/// A named stream of text.
pub struct Input {
    name: String,
    path: Option<PathBuf>,
    /// The size on disk, where it is known beforehand.
    size: Option<u64>,
    head: String,
    reader: BufReader<Box<dyn Read>>,
    line: u64,
}

impl Input {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Error> {
        if path == Path::new("-") {
            return Self::new("<stdin>", io::stdin());
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| Error::of(&name, format!("cannot open: {error}")))?;
        let size = file.metadata().ok().map(|metadata| metadata.len());
        Ok(Self { path: Some(path.to_owned()), size, ..Self::new(&name, file)? })
    }

    /// Reads from memory. `name` stands for the file in messages.
    pub fn from_bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Result<Self, Error> {
        Self::new(name, Cursor::new(bytes.into()))
    }

    fn new(name: &str, mut source: impl Read + 'static) -> Result<Self, Error> {
        let peek = |source: &mut dyn Read, count: u64| {
            let mut bytes = Vec::new();
            source.take(count).read_to_end(&mut bytes).map(|_| bytes).map_err(|error| unreadable(name, &error))
        };
        let start = peek(&mut source, 4)?;
        let unmarked = match start[..] {
            [0xFF, 0xFE, 0, 0] | [0, 0, 0xFE, 0xFF] => {
                return Err(Error::of(name, "the file is UTF-32: save it as UTF-8"));
            }
            [1..0x80, 0, ..] => Some(UTF_16LE),
            [0, 1..0x80, ..] => Some(UTF_16BE),
            _ => None,
        };
        let decoder = DecodeReaderBytesBuilder::new()
            .encoding(unmarked)
            .utf8_passthru(true)
            .strip_bom(true)
            .build(Cursor::new(start).chain(source));
        let mut text = UnixLines { source: decoder, after_return: false };
        let bytes = peek(&mut text, HEAD_BYTES)?;
        if bytes.contains(&0) {
            return Err(Error::of(name, "this is not a text file: export it as CSV or another text format"));
        }
        let head = String::from_utf8_lossy(&bytes).into_owned();
        if head.trim().is_empty() && (bytes.len() as u64) < HEAD_BYTES {
            return Err(Error::of(name, "the file is empty"));
        }
        let reader = BufReader::with_capacity(1 << 16, Box::new(Cursor::new(bytes).chain(text)) as Box<dyn Read>);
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
        self.path().and_then(Path::file_stem).map_or("input".into(), |stem| stem.to_string_lossy().into_owned())
    }

    pub(crate) fn head(&self) -> &str {
        &self.head
    }

    pub(crate) fn is_whole_in_head(&self) -> bool {
        (self.head.len() as u64) < HEAD_BYTES
    }

    /// Whether the start of the input has only `#` comments, and so does not show its format.
    pub(crate) fn is_all_comment(&self) -> bool {
        self.head.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with('#'))
    }

    /// Refuses a file of more than `mebibytes` at once, and a stream when it gets that far.
    pub(crate) fn limited(mut self, mebibytes: u64) -> Result<Self, Error> {
        let (bytes, cause) =
            (mebibytes.saturating_mul(1 << 20), format!("it is larger than the limit of {mebibytes} MiB"));
        if self.size.is_some_and(|size| size > bytes) {
            return Err(Error::of(&self.name, cause));
        }
        let rest = Limited { source: self.reader, left: bytes, cause };
        self.reader = BufReader::with_capacity(1 << 16, Box::new(rest));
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
        buffer.clear();
        let count = (&mut self.reader)
            .take(LONGEST_LINE)
            .read_until(b'\n', buffer)
            .map_err(|error| unreadable(&self.name, &error))?;
        self.line += u64::from(count > 0);
        if count as u64 == LONGEST_LINE {
            return Err(self.error(format!("the line is longer than the limit of {} MiB", LONGEST_LINE >> 20)));
        }
        Ok(count > 0)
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

/// A legacy code page cannot be told from the bytes, and a guess would change users' names.
pub(crate) const NOT_UTF8: &str = "the text is neither UTF-8 nor UTF-16: save the file as UTF-8";

/// The name of a file's unnamed scene or network at `place`.
pub(crate) fn numbered(title: &str, place: usize) -> String {
    if place == 0 { title.to_owned() } else { format!("{title}-{}", place + 1) }
}

/// The number of the line on which `text` ends.
pub(crate) fn line_after(text: &[u8]) -> u64 {
    1 + text.iter().filter(|&&byte| byte == b'\n').count() as u64
}

pub(crate) fn unreadable(name: &str, error: &impl std::fmt::Display) -> Error {
    Error::of(name, format!("cannot read: {error}"))
}

/// Turns `\r\n` and `\r` into `\n`, and DOS's end-of-file mark into a space.
struct UnixLines<R> {
    source: R,
    after_return: bool,
}

impl<R: Read> Read for UnixLines<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const END_OF_FILE: u8 = 0x1A;
        loop {
            let count = self.source.read(buffer)?;
            if count == 0
                || !(self.after_return || buffer[..count].contains(&b'\r') || buffer[count - 1] == END_OF_FILE)
            {
                return Ok(count);
            }
            let mut kept = 0;
            for place in 0..count {
                let byte = buffer[place];
                if !(std::mem::replace(&mut self.after_return, byte == b'\r') && byte == b'\n') {
                    buffer[kept] = match byte {
                        b'\r' => b'\n',
                        END_OF_FILE => b' ',
                        other => other,
                    };
                    kept += 1;
                }
            }
            if kept > 0 {
                return Ok(kept);
            }
        }
    }
}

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
