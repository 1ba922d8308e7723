//! Saving a composition table, as one file or as GQR's folder of them.

use opra_formats::table::Export;
use opra_formats::{Format, write_atomically};
use opra_relation::Watch;
use std::io;
use std::path::Path;

/// Writes a table to a file. For GQR, a folder or a new name without an ending gets all the files
/// of a calculus. The watch's steps are the table's rows. A stop is an error, and replaces no file.
pub fn save_table_watched(table: &Export, format: Format, path: &Path, watch: &Watch) -> io::Result<()> {
    if is_gqr_folder(format, path) {
        table.write_gqr_folder_watched(path, watch)
    } else {
        write_atomically(path, |out| table.write_watched(format, out, watch))
    }
}

/// As [`save_table_watched`]. `progress` is told the rows written so far.
pub fn save_table(table: &Export, format: Format, path: &Path, progress: &dyn Fn(u64)) -> io::Result<()> {
    if is_gqr_folder(format, path) {
        table.write_gqr_folder(path, progress)
    } else {
        write_atomically(path, |out| table.write(format, out, progress))
    }
}

fn is_gqr_folder(format: Format, path: &Path) -> bool {
    if format != Format::Gqr {
        return false;
    }
    if path.exists() {
        return path.is_dir();
    }
    path.extension().is_none() || path.to_string_lossy().ends_with(std::path::is_separator)
}
