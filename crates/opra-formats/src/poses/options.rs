//! What a user says about a file of poses.

/// What the number in a `heading` column means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// Degrees, counter-clockwise from the x axis.
    Degrees,
    /// Radians, counter-clockwise from the x axis.
    Radians,
    /// A compass bearing: degrees clockwise from the y axis.
    Compass,
}

/// How to read poses, where the file does not say it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The unit of the heading's column.
    pub unit: Option<Unit>,
    /// A role, such as `id`, and the name of the column that has it. With an empty name, none has.
    pub roles: Vec<(String, String)>,
    /// The names of the columns of a file without a header.
    pub columns: Vec<String>,
    /// y grows downwards, as in an image.
    pub y_down: bool,
}
