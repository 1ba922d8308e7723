//! Makes each page of the manual the documentation of a module, so that its Rust examples run as tests.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let mut pages = vec![root.join("README.md")];
    for entry in root.join("docs").read_dir()? {
        pages.extend(Some(entry?.path()).filter(|page| page.extension().is_some_and(|ending| ending == "md")));
    }
    let module = |page: &Path| {
        let name = page.file_stem().unwrap_or_default().to_string_lossy().to_lowercase().replace('-', "_");
        format!("#[doc = include_str!({page:?})]\npub mod {name} {{}}\n")
    };
    println!("cargo::rerun-if-changed={}", root.join("docs").display());
    let out = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    fs::write(Path::new(&out).join("pages.rs"), pages.iter().map(|page| module(page)).collect::<String>())
}
