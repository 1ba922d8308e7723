//! Delimited text, scenes, figures and logs.

mod common;
mod conventions;
mod delimited;
mod doubts;
mod figures;
mod formats;
mod scenes;
mod stated;
mod times;
mod tracks;
