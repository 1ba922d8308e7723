//! The files that a user asks for beside an answer, which some answers do not have.

use crate::ending::tell;
use clap::Args;
use opra::Answer;
use opra::formats::write_atomically;
use std::io;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct SolutionFiles {
    /// Draw the solution. With several networks, each gets its number: FILE-1.svg, FILE-2.svg
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Write the solution as CSV that `opra qualify` reads back, if it is rational; numbered as for --svg
    #[arg(long, value_name = "FILE")]
    scene: Option<PathBuf>,
}

impl SolutionFiles {
    /// Saves the solution of the network at `place`, of `count`.
    pub fn save(&self, answer: &Answer, place: usize, count: usize) -> io::Result<()> {
        if let Some(path) = &self.svg {
            save_picture(&numbered(path, place, count), answer.to_svg())?;
        }
        if let Some(path) = &self.scene {
            save(&numbered(path, place, count), answer.to_scene(), "there is no solution in short rational numbers")?;
        }
        Ok(())
    }
}

/// For the third of several networks, `scene.svg` becomes `scene-3.svg`.
pub fn numbered(path: &Path, place: usize, count: usize) -> PathBuf {
    if count == 1 {
        return path.to_owned();
    }
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{}", place + 1));
    if let Some(ending) = path.extension() {
        name.push(".");
        name.push(ending);
    }
    path.with_file_name(name)
}

/// Writes the content, or says why there is none.
fn save(path: &Path, content: Option<Vec<u8>>, why_not: &str) -> io::Result<()> {
    match content {
        Some(content) => write_atomically(path, |file| file.write_all(&content))?,
        None => tell("note", format!("{why_not}, so {} is not written", path.display())),
    }
    Ok(())
}

pub fn save_picture(path: &Path, svg: Option<String>) -> io::Result<()> {
    save(path, svg.map(String::into_bytes), "there is nothing to draw")
}
