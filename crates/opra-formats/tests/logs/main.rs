//! Delimited text, scenes and logs.

mod common;
mod delimited;
mod scenes;
mod tracks;
