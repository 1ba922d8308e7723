//! The tables of `docs/proof.md` that say what is trusted, against the source tree.

use std::path::{Path, PathBuf};

/// The tables have to place every source file of these.
const CRATES: [&str; 5] = ["opra-relation", "opra-linear", "opra-core", "opra-geom", "validator"];

/// A count may be off by this many in a hundred, so that a new comment does not need a new table.
const TOLERANCE_PERCENT: usize = 3;

/// A row `| part | folder | files | lines |`. The row of a total names no files, and the last table has no lines.
struct Row {
    part: String,
    /// Files and folders, under `crates/`.
    paths: Vec<PathBuf>,
    lines: Option<usize>,
}

/// A source file under `crates/`, and its number of lines.
type Source = (PathBuf, usize);

fn crates() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn rows(page: &str) -> Vec<Row> {
    let section = page.split("\n## ").find(|section| section.starts_with("What is still trusted")).unwrap();
    let mut rows = Vec::new();
    for line in section.lines() {
        let cells: Vec<&str> = line.split('|').map(str::trim).collect();
        let ["", part, folder, files, lines, ..] = cells[..] else { continue };
        let lines = lines.replace(',', "").parse().ok();
        let folder = Path::new(folder.trim_matches('`'));
        let paths = files.split('`').skip(1).step_by(2).map(|file| folder.join(file)).collect();
        rows.push(Row { part: part.to_owned(), paths, lines });
    }
    rows
}

/// The Rust files at or under a path, without tests.
fn sources(path: &Path) -> Vec<Source> {
    let whole = crates().join(path);
    if path.file_stem().is_some_and(|name| name == "tests") {
        Vec::new()
    } else if let Ok(entries) = std::fs::read_dir(&whole) {
        entries.flat_map(|entry| sources(&path.join(entry.unwrap().file_name()))).collect()
    } else {
        Vec::from_iter(std::fs::read_to_string(whole).map(|text| (path.to_owned(), text.lines().count())))
    }
}

/// What is wrong with the tables. A file belongs to the row that names it most closely.
fn objections(page: &str) -> Vec<String> {
    let rows = rows(page);
    let mut named = Vec::new();
    for (place, row) in rows.iter().enumerate() {
        named.extend(row.paths.iter().map(|path| (path, place)));
    }
    let mut objections = Vec::new();
    let mut files: Vec<Source> = CRATES.iter().flat_map(|name| sources(&Path::new(name).join("src"))).collect();
    for &(path, _) in &named {
        let found = sources(path);
        if found.is_empty() || named.iter().filter(|(other, _)| *other == path).count() > 1 {
            objections.push(format!("{} is named twice, or does not exist", path.display()));
        }
        files.extend(found);
    }
    files.sort();
    files.dedup();

    let mut counted = vec![0; rows.len()];
    for (file, lines) in files {
        match named.iter().filter(|(path, _)| file.starts_with(path)).max_by_key(|(path, _)| path.iter().count()) {
            Some(&(_, place)) => counted[place] += lines,
            None => objections.push(format!("{} is in no table", file.display())),
        }
    }
    let mut since_last_total = 0;
    for (row, mut lines) in rows.iter().zip(counted) {
        let Some(stated) = row.lines else { continue };
        since_last_total += lines;
        if row.paths.is_empty() {
            lines = std::mem::take(&mut since_last_total);
        }
        if 100 * stated.abs_diff(lines) > TOLERANCE_PERCENT * lines {
            objections.push(format!("\"{}\" has {lines} lines, not {stated}", row.part));
        }
    }
    objections
}

fn page() -> String {
    std::fs::read_to_string(crates().join("../docs/proof.md")).unwrap()
}

#[test]
fn every_source_file_is_in_the_tables_of_what_is_trusted_with_its_lines() {
    let objections = objections(&page());
    assert!(objections.is_empty(), "docs/proof.md is stale:\n{}", objections.join("\n"));
}

#[test]
fn a_file_that_is_left_out_or_gone_is_noticed() {
    let objections = objections(&page().replace("`tracer.rs`", "`gone.rs`")).join("\n");
    for words in ["tracer.rs is in no table", "gone.rs is named twice, or does not exist", " lines, not "] {
        assert!(objections.contains(words), "{objections}");
    }
}
