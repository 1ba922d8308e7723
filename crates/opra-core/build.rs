//! Tells the kernels whether they are being optimised, which no built-in `cfg` does.
//!
//! Their speed needs forced inlining. Without optimisation nothing shares a stack slot, so the
//! same inlining would make one frame of several megabytes.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(optimized)");
    // Flags come after the profile on rustc's command line, and the last level wins.
    let flags = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    let flagged = flags.rsplit('\x1f').find_map(|flag| Some(flag.split_once("opt-level=")?.1.to_owned()));
    if flagged.or(env::var("OPT_LEVEL").ok()).is_some_and(|level| level != "0") {
        println!("cargo::rustc-cfg=optimized");
    }
}
