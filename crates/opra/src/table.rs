//! Saving a composition table.

use opra_formats::table::Export;
use opra_formats::{Format, write_atomically};
use std::io;
use std::path::Path;

/// Writes a table to a file. For GQR, a folder or a new name without an ending gets all the files
/// of a calculus. `progress` is told the rows written so far.
pub fn save_table(table: &Export, format: Format, path: &Path, progress: &dyn Fn(u64)) -> io::Result<()> {
    if format == Format::Gqr && is_folder(path) {
        table.write_gqr_folder(path, progress)
    } else {
        write_atomically(path, |out| table.write(format, out, progress))
    }
}

fn is_folder(path: &Path) -> bool {
    path.is_dir()
        || (!path.exists() && (path.extension().is_none() || path.to_string_lossy().ends_with(std::path::is_separator)))
}
