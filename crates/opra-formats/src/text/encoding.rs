//! From the bytes that editors and spreadsheets save to UTF-8 with `\n` line ends and no byte-order mark.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use opra_relation::excerpt;
use std::io::{self, Cursor, Read};

/// How many bytes tell the encoding. They hold XML's declaration.
pub(super) const START_BYTES: u64 = 256;
/// DOS ends a file with it.
const END_OF_FILE: u8 = 0x1A;

/// The text of a stream whose first bytes, `start`, have been taken from it.
pub(super) fn decoded(start: Vec<u8>, rest: Box<dyn Read>) -> Result<impl Read, String> {
    // UTF-16 without a mark shows by the zero half of its first character, if that is ASCII.
    let unmarked = match start[..] {
        [0xFF, 0xFE, 0, 0] | [0, 0, 0xFE, 0xFF] => return Err("the file is UTF-32: save it as UTF-8".into()),
        [1..0x80, 0, ..] => Some(UTF_16LE),
        [0, 1..0x80, ..] => Some(UTF_16BE),
        _ => declared(&start)?,
    };
    let decoder = DecodeReaderBytesBuilder::new()
        .encoding(unmarked)
        .utf8_passthru(true)
        .strip_bom(true)
        .build(Cursor::new(start).chain(rest));
    Ok(UnixLines { source: decoder, after_return: false })
}

/// The encoding that an XML declaration states, unless the bytes can stay as they are.
fn declared(start: &[u8]) -> Result<Option<&'static Encoding>, String> {
    let start = String::from_utf8_lossy(start);
    let Some(rest) = start.trim_start().strip_prefix("<?xml") else { return Ok(None) };
    let declaration = rest.split("?>").next().unwrap_or(rest);
    let Some((_, value)) = declaration.split_once("encoding") else { return Ok(None) };
    let Some(label) = value.split(['"', '\'']).nth(1) else { return Ok(None) };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
        Some(encoding) => Ok((encoding.output_encoding() != UTF_8).then_some(encoding)),
        None => Err(format!("the declared encoding `{}` is not known: save the file as UTF-8", excerpt(label))),
    }
}

/// Turns `\r\n` and `\r` into `\n`, and DOS's end-of-file mark into a space.
struct UnixLines<R> {
    source: R,
    /// The last byte was `\r`, so a `\n` that follows is dropped.
    after_return: bool,
}

impl<R> UnixLines<R> {
    /// Converts the bytes in place, and says how many are left.
    fn convert(&mut self, bytes: &mut [u8]) -> usize {
        let is_clean = !self.after_return && !bytes.contains(&b'\r') && bytes.last() != Some(&END_OF_FILE);
        if is_clean {
            return bytes.len();
        }
        let mut kept = 0;
        for place in 0..bytes.len() {
            let byte = bytes[place];
            let completes_line_end = self.after_return && byte == b'\n';
            self.after_return = byte == b'\r';
            if completes_line_end {
                continue;
            }
            bytes[kept] = match byte {
                b'\r' => b'\n',
                END_OF_FILE => b' ',
                other => other,
            };
            kept += 1;
        }
        kept
    }
}

impl<R: Read> Read for UnixLines<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // To return nothing would mean the end, so a lone `\n` that is dropped takes another round.
        loop {
            let count = self.source.read(buffer)?;
            let kept = self.convert(&mut buffer[..count]);
            if kept > 0 || count == 0 {
                return Ok(kept);
            }
        }
    }
}
