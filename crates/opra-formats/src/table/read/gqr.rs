//! GQR's `.comp` and `.conv` tables, and the `.spec` that names them.

use super::draft::{Draft, LARGEST_MIB};
use crate::{Error, Input};
use opra_calculi::Operation;
use opra_relation::excerpt;
use std::path::{Path, PathBuf};

const SPEC_KEYS: [&str; 4] = ["comp_table_file", "converse_file", "identity", "calculus_size"];

pub(super) fn resembles(input: &Input) -> bool {
    let has_operands = |line: &str| line.split_once(':').is_some_and(|(first, _)| first.contains('_'));
    input.head().contains("::") || is_spec(input) || input.head().lines().any(has_operands) || input.is_all_comment()
}

fn is_spec(input: &Input) -> bool {
    let is_setting = |line: &str| SPEC_KEYS.iter().any(|key| value_of(key, line).is_some());
    input.head().lines().any(is_setting) && !input.head().contains("::")
}

pub(super) fn read(mut input: Input, draft: &mut Draft) -> Result<(), Error> {
    if is_spec(&input) { read_spec(&mut input, draft) } else { read_rows(&mut input, draft) }
}

fn read_rows(input: &mut Input, draft: &mut Draft) -> Result<(), Error> {
    let mut buffer = Vec::new();
    let mut has_begun = false;
    while input.next_line(&mut buffer)? {
        let line = without_comment(&buffer);
        if is_blank(line) || (!has_begun && is_title(line)) {
            continue;
        }
        has_begun = true;
        read_row(line, input.line(), draft).map_err(|cause| input.error(cause))?;
    }
    Ok(())
}

fn without_comment(line: &[u8]) -> &[u8] {
    let end = memchr::memchr(b'#', line).unwrap_or(line.len());
    line[..end].trim_ascii()
}

/// For a line that has no ASCII blanks at its ends.
fn is_blank(line: &[u8]) -> bool {
    line.is_empty() || (!line.is_ascii() && String::from_utf8_lossy(line).trim().is_empty())
}

/// A title, which may come before the first row, has neither `::` nor a relation in it.
fn is_title(line: &[u8]) -> bool {
    !line.windows(2).any(|pair| pair == b"::" || (pair[0] == b'_' && pair[1].is_ascii_digit()))
}

/// A composition is `A : B :: ( C … )`, and a converse is `A :: B`.
fn read_row(line: &[u8], number: u64, draft: &mut Draft) -> Result<(), String> {
    let quoted = || excerpt(&String::from_utf8_lossy(line));
    let Some(split) = line.windows(2).position(|pair| pair == b"::") else {
        return Err(format!("`{}` is cut off or not a row: expected `A : B :: ( C … )` or `A :: B`", quoted()));
    };
    let operands = &line[..split];
    let result = line[split + 2..].trim_ascii();
    let Some(colon) = operands.iter().position(|&byte| byte == b':') else {
        let relation = draft.relation(operands.trim_ascii())?;
        let converse = draft.relation(result)?;
        return draft.add_unary(Operation::Converse, relation, &[converse], number);
    };
    let ab = draft.relation(operands[..colon].trim_ascii())?;
    let bc = draft.relation(operands[colon + 1..].trim_ascii())?;
    let Some(list) = result.strip_prefix(b"(").and_then(|rest| rest.strip_suffix(b")")) else {
        return Err(format!("`{}` is cut off: the result needs `(` and `)`", quoted()));
    };
    draft.add_results(list)?;
    draft.end_composition(ab, bc, number)
}

fn read_spec(input: &mut Input, draft: &mut Draft) -> Result<(), Error> {
    let text = input.text()?;
    let spec = Spec { input, text };

    let (line, size) = spec.setting("calculus_size")?;
    draft.state_size(size).map_err(|cause| spec.error(line, cause))?;

    let (line, name) = spec.setting("identity")?;
    let identity = draft.relation(name.as_bytes()).map_err(|cause| spec.error(line, cause))?;
    draft.declare_identity(identity, line);

    let mut converses = spec.open("converse_file")?;
    draft.enter_file(converses.name());
    draft.expect_unary(Operation::Converse);
    read_rows(&mut converses, draft)?;

    let mut compositions = spec.open("comp_table_file")?;
    draft.enter_file(compositions.name());
    draft.expect_compositions();
    read_rows(&mut compositions, draft)
}

/// The description of a calculus: a key and its value on each line.
struct Spec<'a> {
    input: &'a Input,
    text: String,
}

impl Spec<'_> {
    /// The line and the value of a key, which has to be there exactly once.
    fn setting(&self, key: &str) -> Result<(u64, &str), Error> {
        let mut found = None;
        for (number, line) in (1..).zip(self.text.lines()) {
            let Some(value) = value_of(key, line) else { continue };
            if found.is_some() {
                return Err(self.error(number, format!("`{key}` is given twice")));
            }
            found = Some((number, value));
        }
        found.ok_or_else(|| Error::of(self.input.name(), format!("the calculus description lacks `{key}`")))
    }

    /// Opens the file that a key names.
    fn open(&self, key: &str) -> Result<Input, Error> {
        let (line, named) = self.setting(key)?;
        let Some(path) = locate(self.input.path(), named) else {
            return Err(self.error(line, format!("cannot find `{}`", excerpt(named))));
        };
        Input::open(&path)?.limited(LARGEST_MIB)
    }

    fn error(&self, line: u64, cause: String) -> Error {
        Error::at(self.input.name(), line, cause)
    }
}

/// The value on a line of a `.spec`, if it has this key in any letter case.
fn value_of<'a>(key: &str, line: &'a str) -> Option<&'a str> {
    let line = line.trim();
    let (first_word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    first_word.eq_ignore_ascii_case(key).then(|| rest.trim())
}

/// GQR looks in its data folder, where the `.spec` is. Copied files often lie side by side instead.
fn locate(spec: Option<&Path>, named: &str) -> Option<PathBuf> {
    let folder = spec.and_then(Path::parent).unwrap_or(Path::new(""));
    let named = PathBuf::from(named.replace('\\', "/"));
    [folder.join(&named), folder.join(named.file_name()?)].into_iter().find(|path| path.is_file())
}
