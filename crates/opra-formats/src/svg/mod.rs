//! Pictures: a small [`Canvas`], and [`draw_scene`] for o-points with their sectors.

mod canvas;
mod colours;
mod dial;
mod figure;
mod gallery;
mod rose;
mod scene;
#[cfg(feature = "tracks")]
mod tracks;

pub use canvas::{Canvas, Frame, Pixel};
pub use colours::{COLOURS, FAINT, INK};
#[doc(hidden)]
pub use gallery::{Gallery, Tile};
pub use scene::draw_scene;
#[cfg(feature = "tracks")]
pub use tracks::draw_tracks;
