//! A shell that finds this build's `opra` and `validator`.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

static PATH: LazyLock<String> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_BIN_EXE_opra")).parent().unwrap();
    // Testing the whole workspace builds it, and testing this package alone does not.
    if !folder.join("validator").exists() {
        let release = folder.ends_with("release").then_some("--release");
        assert!(
            Command::new(env!("CARGO")).args(["build", "-p", "validator"]).args(release).status().unwrap().success()
        );
    }
    format!("{}:{}", folder.display(), std::env::var("PATH").unwrap())
});

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A folder's entries, in order.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut files: Vec<PathBuf> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

/// The exit status, and both streams as a terminal shows them.
pub fn shell(folder: &Path, command: &str) -> (i32, String) {
    let (mut reader, writer) = std::io::pipe().unwrap();
    let mut child = Command::new("sh")
        .args(["-c", command])
        .current_dir(folder)
        .env("PATH", &*PATH)
        .stdin(Stdio::null())
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    let mut output = String::new();
    reader.read_to_string(&mut output).unwrap();
    (child.wait().unwrap().code().unwrap(), output)
}
