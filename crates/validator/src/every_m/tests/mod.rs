//! What the proof trusts is tested here, and so is that it can fail.

mod faulty;
mod geometry;
mod lemmas;
mod tracing;
mod wrong_code;
mod wrong_composition;
