//! Delimited text, scenes, figures and logs.

mod common;
mod delimited;
mod figures;
mod scenes;
mod tracks;
