//! Pictures: a small [`Canvas`], and [`draw_scene`] for o-points with their sectors.

mod canvas;
mod scene;
#[cfg(feature = "tracks")]
mod tracks;

pub use canvas::{Canvas, Frame, Pixel};
pub use scene::draw_scene;
#[cfg(feature = "tracks")]
pub use tracks::draw_tracks;

/// Colours that stay apart in print and for colour-blind readers (Okabe and Ito).
pub const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
/// For text and what matters most.
pub const INK: &str = "#222222";
/// For what is there only for orientation.
pub const FAINT: &str = "#bbbbbb";
