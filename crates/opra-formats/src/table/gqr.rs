//! GQR's `.comp` and `.conv` tables, and the `.spec` that names them.

use super::{Draft, LARGEST_MIB};
use crate::{Error, Input};
use opra_relation::{Granularity, excerpt};
use std::path::{Path, PathBuf};

const SPEC_KEYS: [&str; 4] = ["comp_table_file", "converse_file", "identity", "calculus_size"];

pub(super) fn resembles(input: &Input) -> bool {
    let has_operands = |line: &str| line.split_once(':').is_some_and(|(first, _)| first.contains('_'));
    input.head().contains("::") || is_spec(input) || input.head().lines().any(has_operands) || input.is_all_comment()
}

fn is_spec(input: &Input) -> bool {
    input.head().lines().any(|line| SPEC_KEYS.contains(&&setting(line).0[..])) && !input.head().contains("::")
}

pub(super) fn read(mut input: Input, draft: &mut Draft) -> Result<(), Error> {
    if is_spec(&input) { read_spec(&mut input, draft) } else { read_rows(&mut input, draft) }
}

/// Rows are `A : B :: ( C … )` or `A :: B`.
fn read_rows(input: &mut Input, draft: &mut Draft) -> Result<(), Error> {
    let (mut buffer, mut started) = (Vec::new(), false);
    while input.next_line(&mut buffer)? {
        let line = buffer.split(|&byte| byte == b'#').next().unwrap_or(&[]).trim_ascii();
        // A title has no relation in it, and comes before the first row.
        let is_title =
            !started && !line.windows(2).any(|pair| pair == b"::" || (pair[0] == b'_' && pair[1].is_ascii_digit()));
        if !(is_title || line.is_empty() || !line.is_ascii() && String::from_utf8_lossy(line).trim().is_empty()) {
            started = true;
            read_row(line, input.line(), draft).map_err(|cause| input.error(cause))?;
        }
    }
    Ok(())
}

fn read_row(line: &[u8], number: u64, draft: &mut Draft) -> Result<(), String> {
    let quoted = || excerpt(&String::from_utf8_lossy(line));
    let Some(split) = line.windows(2).position(|pair| pair == b"::") else {
        return Err(format!("`{}` is cut off or not a row: expected `A : B :: ( C … )` or `A :: B`", quoted()));
    };
    let (operands, result) = (&line[..split], line[split + 2..].trim_ascii());
    let Some(colon) = operands.iter().position(|&byte| byte == b':') else {
        return draft.converse(draft.name(operands.trim_ascii())?, draft.name(result)?, number);
    };
    let (ab, bc) = (draft.name(operands[..colon].trim_ascii())?, draft.name(operands[colon + 1..].trim_ascii())?);
    let list = result.strip_prefix(b"(").and_then(|rest| rest.strip_suffix(b")"));
    draft.entries(list.ok_or_else(|| format!("`{}` is cut off: the result needs `(` and `)`", quoted()))?)?;
    draft.end_row(ab, bc, number)
}

/// The key, in lower case, and the value of a `.spec` line.
fn setting(line: &str) -> (String, &str) {
    let (key, value) = line.trim().split_once(char::is_whitespace).unwrap_or((line.trim(), ""));
    (key.to_lowercase(), value.trim())
}

fn read_spec(input: &mut Input, draft: &mut Draft) -> Result<(), Error> {
    let text = input.text()?;
    let find = |wanted: &str| {
        let mut matching = (1..).zip(text.lines().map(setting)).filter(|(_, (key, _))| key == wanted);
        match (matching.next(), matching.next()) {
            (Some((line, (_, value))), None) => Ok((line, value)),
            (_, Some((line, _))) => Err(Error::at(input.name(), line, format!("`{wanted}` is given twice"))),
            (None, None) => Err(Error::of(input.name(), format!("the calculus description lacks `{wanted}`"))),
        }
    };
    let (line, size) = find("calculus_size")?;
    state_size(draft, size).map_err(|cause| Error::at(input.name(), line, cause))?;

    let (line, identity) = find("identity")?;
    draft.identity(draft.name(identity.as_bytes()).map_err(|cause| Error::at(input.name(), line, cause))?, line);

    for (key, expect) in
        [("converse_file", Draft::expect_converses as fn(&mut Draft)), ("comp_table_file", Draft::expect_compositions)]
    {
        let (line, named) = find(key)?;
        let path = locate(input.path(), named)
            .ok_or_else(|| Error::at(input.name(), line, format!("cannot find `{}`", excerpt(named))))?;
        let mut part = Input::open(&path)?.limited(LARGEST_MIB)?;
        draft.file = part.name().to_owned();
        expect(draft);
        read_rows(&mut part, draft)?;
    }
    Ok(())
}

fn state_size(draft: &mut Draft, size: &str) -> Result<(), String> {
    if let Some(calculus) = draft.calculus() {
        let count = calculus.relations().len();
        let wrong = || format!("calculus_size is `{}`, but {} has {count} relations", excerpt(size), calculus.name());
        return if size.parse() == Ok(count) { Ok(()) } else { Err(wrong()) };
    }
    let m = (1..=super::Table::MAX_M)
        .filter_map(|m| Granularity::new(m).ok())
        .find(|m| size.parse() == Ok(m.relation_count()));
    let m = m.ok_or_else(|| {
        format!("calculus_size `{}` is not 16m² + 4m for any m up to {}", excerpt(size), super::Table::MAX_M)
    });
    draft.state_m(m?)
}

/// GQR looks in its data folder, where the `.spec` is. Copied files often lie side by side instead.
fn locate(spec: Option<&Path>, named: &str) -> Option<PathBuf> {
    let folder = spec.and_then(Path::parent).unwrap_or(Path::new(""));
    let named = PathBuf::from(named.replace('\\', "/"));
    [folder.join(&named), folder.join(named.file_name()?)].into_iter().find(|path| path.is_file())
}
