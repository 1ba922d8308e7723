//! Writers. `placed` and `figure` write o-points, points and dipoles in the one shape that `listing`
//! gives them, and `states` writes measured poses in it. `episodes` writes what tracking finds.

#[cfg(feature = "tracks")]
pub(crate) mod episodes;
pub(crate) mod figure;
mod listing;
pub(crate) mod placed;
#[cfg(feature = "tracks")]
pub(crate) mod states;
