//! What the proof trusts is tested here, and so is that it can fail.

mod geometry;
mod tracing;
mod wrong_code;
