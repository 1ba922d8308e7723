//! One object: the surface that it moves on, and its pose at one instant.

mod state;
mod surface;

pub(crate) use state::Leg;
pub use state::State;
pub use surface::Surface;
pub(crate) use surface::{LEAST_RADIUS, Line, position, short_turn};
