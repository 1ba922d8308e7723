//! The manual's Rust examples.

include!(concat!(env!("OUT_DIR"), "/pages.rs"));
