//! The tokens of SparQ's Lisp lists, read as a stream, and symbols that are safe to write.

use super::input::{Input, NOT_UTF8, unreadable};
use crate::error::Error;
use opra_relation::excerpt;
use std::collections::HashMap;
use std::io::BufRead;

/// No format nests deeper than 4; the rest is room for parts that are skipped.
const DEEPEST: usize = 64;
const LONGEST_ATOM: usize = 1 << 16;
/// Room for a name twice, with escapes.
const LONGEST_REMARK: usize = 16 * LONGEST_ATOM;
/// How the comments start in which we write what SparQ's lists have no place for.
const REMARK_KEYS: [&str; 5] = ["; name: ", "; verdict: ", "; calculus: ", "; exact: ", "; spare: "];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Open,
    Close,
    /// Its text is [`Lexer::atom`].
    Atom,
    End,
}

/// Gives tokens one by one, and makes sure that the brackets among them match.
pub(crate) struct Lexer {
    input: Input,
    line: u64,
    /// The line of each list that is still open.
    open: Vec<u64>,
    atom: String,
    /// Whether the atom had bars, quotes or a backslash, which keep its letter case.
    verbatim: bool,
    /// The comments outside all lists, since they were last taken.
    remarks: Vec<String>,
}

impl Lexer {
    pub(crate) fn new(input: Input) -> Self {
        Self { input, line: 1, open: Vec::new(), atom: String::new(), verbatim: false, remarks: Vec::new() }
    }

    pub(crate) fn line(&self) -> u64 {
        self.line
    }

    pub(crate) fn atom(&self) -> &str {
        &self.atom
    }

    /// What Lisp would make of the atom: two atoms are one symbol if these are equal.
    pub(crate) fn symbol(&self) -> String {
        if self.verbatim { self.atom.clone() } else { self.atom.to_uppercase() }
    }

    /// Whether the atom keeps its letter case.
    pub(crate) fn is_verbatim(&self) -> bool {
        self.verbatim
    }

    /// The comments above the list just opened that have the form `; key: text`, without their `;`.
    pub(crate) fn take_remarks(&mut self) -> Vec<String> {
        std::mem::take(&mut self.remarks)
    }

    /// The text up to the end of the line.
    pub(crate) fn rest_of_line(&mut self) -> Result<String, Error> {
        let mut text = Vec::new();
        while let Some(byte) = self.peek()?
            && byte != b'\n'
        {
            self.take()?;
            if text.len() < LONGEST_REMARK {
                text.push(byte);
            }
        }
        Ok(String::from_utf8_lossy(&text).into_owned())
    }

    fn is_nil(&self) -> bool {
        self.atom.eq_ignore_ascii_case("nil")
    }

    pub(crate) fn error(&self, cause: impl ToString) -> Error {
        Error::at(self.input.name(), self.line, cause)
    }

    /// An error for `found` standing where `wanted` should.
    pub(crate) fn unexpected(&self, found: Token, wanted: &str) -> Error {
        let found = match found {
            Token::Open => "`(`".to_owned(),
            Token::Close => "`)`".to_owned(),
            Token::Atom => format!("`{}`", excerpt(&self.atom)),
            Token::End => "the end of the file".to_owned(),
        };
        self.error(format!("expected {wanted}, found {found}"))
    }

    pub(crate) fn expect(&mut self, token: Token, wanted: &str) -> Result<(), Error> {
        let found = self.next()?;
        if found == token { Ok(()) } else { Err(self.unexpected(found, wanted)) }
    }

    /// Inside a list of lists: enters the next one, or leaves the outer list and returns `false`.
    pub(crate) fn enter_next(&mut self, wanted: &str) -> Result<bool, Error> {
        match self.next()? {
            Token::Open => Ok(true),
            Token::Close => Ok(false),
            other => Err(self.unexpected(other, wanted)),
        }
    }

    /// Visits the atoms of the next item, which is one atom, `nil` or a list of atoms.
    pub(crate) fn each_atom(
        &mut self,
        wanted: &str,
        visit: impl FnMut(&str) -> Result<(), String>,
    ) -> Result<(), Error> {
        let first = self.next()?;
        self.each_atom_from(first, wanted, visit)
    }

    /// As [`each_atom`](Self::each_atom), for an item whose first token has been read.
    pub(crate) fn each_atom_from(
        &mut self,
        first: Token,
        wanted: &str,
        mut visit: impl FnMut(&str) -> Result<(), String>,
    ) -> Result<(), Error> {
        match first {
            Token::Atom if self.is_nil() => Ok(()),
            Token::Atom => visit(&self.atom).map_err(|cause| self.error(cause)),
            Token::Open => loop {
                match self.next()? {
                    Token::Atom => visit(&self.atom).map_err(|cause| self.error(cause))?,
                    Token::Close => return Ok(()),
                    other => return Err(self.unexpected(other, wanted)),
                }
            },
            other => Err(self.unexpected(other, wanted)),
        }
    }

    /// Passes over the rest of the list that was just opened.
    pub(crate) fn skip_list(&mut self) -> Result<(), Error> {
        let depth = self.open.len();
        while self.open.len() >= depth.max(1) {
            self.next()?;
        }
        Ok(())
    }

    pub(crate) fn next(&mut self) -> Result<Token, Error> {
        while let Some(byte) = self.peek()? {
            match byte {
                b'(' => return self.open_list(),
                b')' => return self.close_list(),
                b';' => self.read_comment()?,
                // White space, and the quote that keeps Lisp from evaluating a list.
                ..=b' ' | b'\'' => {
                    self.take()?;
                }
                _ => {
                    if self.read_atom()? {
                        return Ok(Token::Atom);
                    }
                }
            }
        }
        match self.open.last() {
            Some(line) => Err(self.error(format!("the file is cut off: the `(` on line {line} is never closed"))),
            None => Ok(Token::End),
        }
    }

    #[inline]
    fn open_list(&mut self) -> Result<Token, Error> {
        if self.open.len() == DEEPEST {
            return Err(self.error(format!("lists nest deeper than the limit of {DEEPEST}")));
        }
        self.open.push(self.line);
        self.take()?;
        Ok(Token::Open)
    }

    #[inline]
    fn close_list(&mut self) -> Result<Token, Error> {
        if self.open.pop().is_none() {
            return Err(self.error("this `)` closes nothing"));
        }
        self.take()?;
        Ok(Token::Close)
    }

    /// Returns `false` if what looked like an atom was a block comment or Unicode white space.
    fn read_atom(&mut self) -> Result<bool, Error> {
        // The last atom's memory is used again.
        let mut bytes = std::mem::take(&mut self.atom).into_bytes();
        bytes.clear();
        self.verbatim = false;
        // The bar or quotation mark that is open.
        let mut quote = None;
        while let Some(byte) = self.peek()? {
            if quote.is_none() && matches!(byte, b'(' | b')' | b';' | ..=b' ') {
                break;
            }
            self.take()?;
            match byte {
                b'|' if quote.is_none() && bytes == b"#" => {
                    self.skip_block_comment()?;
                    return Ok(false);
                }
                b'\\' => bytes.extend(self.take()?),
                b'|' | b'"' if quote.is_none() => quote = Some(byte),
                _ if quote == Some(byte) => quote = None,
                _ => bytes.push(byte),
            }
            self.verbatim |= matches!(byte, b'\\' | b'|' | b'"');
            if bytes.len() > LONGEST_ATOM {
                return Err(self.error(format!("a name is longer than the limit of {LONGEST_ATOM} bytes")));
            }
        }
        if quote.is_some() {
            return Err(self.error("the file is cut off inside quotes"));
        }
        self.atom = String::from_utf8(bytes).map_err(|_| self.error(NOT_UTF8))?;
        if !self.verbatim && !self.atom.is_ascii() {
            self.atom = self.atom.trim().to_owned();
        }
        Ok(self.verbatim || !self.atom.is_empty())
    }

    fn read_comment(&mut self) -> Result<(), Error> {
        let comment = self.rest_of_line()?;
        if self.open.is_empty() && REMARK_KEYS.iter().any(|key| comment.starts_with(key)) {
            self.remarks.push(comment[1..].trim().to_owned());
        }
        Ok(())
    }

    /// Passes over the rest of a `#| … |#`.
    fn skip_block_comment(&mut self) -> Result<(), Error> {
        let mut after_bar = false;
        while let Some(byte) = self.take()? {
            if after_bar && byte == b'#' {
                return Ok(());
            }
            after_bar = byte == b'|';
        }
        Err(self.error("the file is cut off inside a comment"))
    }

    #[inline]
    fn peek(&mut self) -> Result<Option<u8>, Error> {
        match self.input.reader().fill_buf() {
            Ok(buffer) => Ok(buffer.first().copied()),
            Err(error) => Err(unreadable(self.input.name(), &error)),
        }
    }

    #[inline]
    fn take(&mut self) -> Result<Option<u8>, Error> {
        let byte = self.peek()?;
        self.input.reader().consume(usize::from(byte.is_some()));
        self.line += u64::from(byte == Some(b'\n'));
        Ok(byte)
    }
}

/// Names as Lisp symbols. Bars protect all that Lisp would evaluate, read as another number, or
/// confuse by letter case.
pub(crate) fn symbols(names: &[String]) -> Vec<String> {
    let mut spellings: HashMap<String, u32> = HashMap::new();
    for name in names {
        *spellings.entry(name.to_uppercase()).or_default() += 1;
    }
    let mut symbols = Vec::with_capacity(names.len());
    for name in names {
        if is_plain_symbol(name) && spellings[&name.to_uppercase()] == 1 {
            symbols.push(name.clone());
        } else {
            symbols.push(format!("|{}|", name.replace('\\', "\\\\").replace('|', "\\|")));
        }
    }
    symbols
}

/// Whether Lisp prints the name back as it is, but for letter case.
fn is_plain_symbol(name: &str) -> bool {
    let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
    let is_number = name.parse::<u64>().is_ok_and(|number| number.to_string() == name);
    (is_word || is_number) && !name.eq_ignore_ascii_case("nil")
}
