//! What the second step gives to the third: an entry for each row, and evidence about the whole table.

use crate::poses::file::table::Marks;
use crate::poses::remarks::Lack;
use crate::text::commas::Commas;
use opra_geom::Pose;
use std::borrow::Cow;

/// What becomes of a row.
pub(crate) enum Outcome<'a> {
    Read(Entry<'a>),
    LeftOut(Lack),
}

/// What a row says.
pub(crate) struct Entry<'a> {
    pub(crate) line: u64,
    pub(crate) id: Option<&'a str>,
    /// The cell of the layout's label, if it has one.
    pub(crate) label: Option<&'a str>,
    /// As it is written, and empty if the row has none.
    pub(crate) time: Cow<'a, str>,
    /// A point faces nowhere, and a dipole its end.
    pub(crate) pose: &'a Pose,
    pub(crate) speed: Option<f64>,
    pub(crate) marks: Marks,
    /// The heading as the file has it, to try other conventions on: an angle, or a quaternion's four numbers.
    pub(crate) written_heading: [f64; 4],
}

/// What only all the rows together show about a table's numbers.
#[derive(Default)]
pub(crate) struct Evidence {
    pub(crate) commas: Commas,
    /// Of the headings that are only assumed to be degrees: one is too large for radians.
    pub(crate) has_large_angle: bool,
    /// Of the same: one is not whole.
    pub(crate) has_fractional_angle: bool,
    /// Of the same: one is what AIS sends for no heading, though they are no compass bearings.
    pub(crate) has_511: bool,
    /// A negative course was mended as the US archive of AIS needs it.
    pub(crate) has_wrapped_course: bool,
}
