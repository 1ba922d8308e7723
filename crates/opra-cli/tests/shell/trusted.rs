//! The manual's list of what `validator check` trusts is complete, and its line counts are true.

use crate::run::{files_in, repository};
use std::path::{Path, PathBuf};

/// The sources that a check can reach. Each file in them is on the manual's list, or on the one below.
const REACHED: [&str; 7] = [
    "opra-check/src",
    "opra-relation/src",
    "opra-linear/src",
    "opra-geom/src",
    "opra-calculi/src",
    "opra-formats/src/network",
    "opra-formats/src/text",
];

/// What a check does not run, or runs only to word a message or to refuse.
const NOT_TRUSTED: &str = "
    opra-linear/src/search
    opra-geom/src/{oracle,motion.rs,sample.rs,error.rs,numbers/number.rs}
    opra-geom/src/numbers/cyclotomic/{reduce.rs,text.rs}
    opra-geom/src/classifiers/{direction.rs,filter.rs,float.rs,pose.rs,rational.rs}
    opra-calculi/src/{closure,table,budget.rs,error.rs,faithful.rs,infer.rs,known.rs,operation.rs}
    opra-calculi/src/realize/{cases.rs,direct,exact.rs,turns.rs,words.rs}
    opra-formats/src/network/{write,case.rs}
    opra-formats/src/text/{atomic.rs,commas.rs,binary.rs,decimal.rs,resemblance.rs}";

/// The manual's counts are rounded, and may be off by one part in so many.
const SLACK: usize = 20;

fn sources_in(path: &Path) -> Vec<PathBuf> {
    assert!(path.exists(), "there is no {}", path.display());
    if path.is_dir() { files_in(path).iter().flat_map(|inner| sources_in(inner)).collect() } else { vec![path.into()] }
}

/// The files of a path below `crates/`, whose end may be a choice in braces.
fn sources(pattern: &str) -> Vec<PathBuf> {
    let (start, ends) = pattern.trim_end_matches('}').split_once('{').unwrap_or((pattern, ""));
    ends.split(',').flat_map(|end| sources_in(&repository().join("crates").join(format!("{start}{end}")))).collect()
}

fn lines_above_the_tests(file: &PathBuf) -> usize {
    std::fs::read_to_string(file).unwrap().lines().take_while(|line| *line != "#[cfg(test)]").count()
}

#[test]
fn the_list_of_what_is_trusted_is_whole_and_true() {
    let page = std::fs::read_to_string(repository().join("docs/certificates.md")).unwrap();
    let section = page.split("\n## ").find(|section| section.starts_with("What is trusted")).unwrap();
    let mut listed = Vec::new();
    let mut wrong = Vec::new();
    for row in section.lines().filter(|line| line.starts_with('|')).skip(2) {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        let files: Vec<PathBuf> = cells[2].split('`').skip(1).step_by(2).flat_map(sources).collect();
        // A row without files is the sum of those above it.
        let counted = if files.is_empty() { &listed } else { &files };
        let lines: usize = counted.iter().map(lines_above_the_tests).sum();
        if cells[3].replace(',', "").parse::<usize>().unwrap().abs_diff(lines) > lines / SLACK {
            wrong.push(format!("{} has {lines} lines", cells[1]));
        }
        listed.extend(files);
    }
    listed.extend(NOT_TRUSTED.split_whitespace().flat_map(sources));
    for file in REACHED.into_iter().flat_map(sources) {
        let only_names_modules = file.ends_with("mod.rs") || file.ends_with("lib.rs");
        if !listed.contains(&file) && !only_names_modules {
            wrong.push(format!("{} is on neither list", file.display()));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
