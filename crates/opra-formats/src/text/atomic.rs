//! Writing a file so that a failure leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// Writes to a temporary file beside `path`, and renames it once it is complete.
/// A device or pipe is written directly. Errors name the path.
pub fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    replace(path, Box::new(write)).map_err(|error| naming(path, &error))
}

/// Boxed, so that the rest is compiled once rather than for each caller.
type Content<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

fn naming(path: &Path, error: &io::Error) -> io::Error {
    // The error of a temporary file would name that file, which the user never asked for.
    let cause = if error.raw_os_error().is_some() { error.to_string() } else { error.kind().to_string() };
    io::Error::new(error.kind(), format!("{}: cannot write: {cause}", path.display()))
}

fn replace(path: &Path, content: Content<'_>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return fill(&File::create(path)?, content);
    }
    // Through a link, the file that it points to is replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let temporary = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    fill(temporary.as_file(), content)?;
    temporary.as_file().sync_all()?;
    temporary.persist(&target)?;
    Ok(())
}

fn fill(file: &File, content: Content<'_>) -> io::Result<()> {
    let mut buffered = BufWriter::new(file);
    content(&mut buffered)?;
    buffered.flush()
}
