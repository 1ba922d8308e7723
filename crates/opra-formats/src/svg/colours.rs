//! The colours that all pictures share.

/// Colours that stay apart in print and for colour-blind readers (Okabe and Ito).
pub const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
/// For text and what matters most.
pub const INK: &str = "#222222";
/// For what is there only for orientation.
pub const FAINT: &str = "#bbbbbb";
/// For the line along which one o-point sees another.
pub(super) const LINE_OF_SIGHT: &str = "#777777";

/// The colour of the object at this place.
pub(super) fn colour_of(place: usize) -> &'static str {
    COLOURS[place % COLOURS.len()]
}
