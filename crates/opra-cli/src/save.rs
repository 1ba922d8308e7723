//! The files that a user asks for beside an answer, which some answers do not have.

use crate::ending::tell;
use opra::formats::write_atomically;
use std::io;
use std::path::Path;

/// Writes the content, or says why there is none.
pub fn save(path: &Path, content: Option<Vec<u8>>, why_not: &str) -> io::Result<()> {
    match content {
        Some(content) => write_atomically(path, |file| file.write_all(&content))?,
        None => tell("note", format!("{why_not}, so {} is not written", path.display())),
    }
    Ok(())
}

pub fn save_picture(path: &Path, svg: Option<String>) -> io::Result<()> {
    save(path, svg.map(String::into_bytes), "there is nothing to draw")
}
