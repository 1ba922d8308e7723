//! Measured poses, against slow and plain ways to get the same answers.

mod common;
mod episodes;
mod errors;
mod find;
