//! What a caller says about a file: what is wanted from it, and what the file itself leaves open.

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

/// What the rows are read as. It decides which columns matter, and all others are ignored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Subject {
    /// Positions with headings.
    Poses,
    /// Positions alone.
    Points,
    /// Segments from a start to an end.
    Dipoles,
}

impl Subject {
    /// What messages call one row.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Poses => "o-point",
            Self::Points | Self::Dipoles => "object",
        }
    }

    /// The numbers that give one row exactly, in the order of SparQ's lists.
    pub(crate) fn numbers(self) -> &'static [&'static str] {
        match self {
            Self::Poses => &["x", "y", "dx", "dy"],
            Self::Points => &["x", "y"],
            Self::Dipoles => &["x1", "y1", "x2", "y2"],
        }
    }

    /// The cause of the error for a scene without rows.
    pub(crate) fn empty_scene(self) -> String {
        format!("a scene has no {}s", self.noun())
    }

    /// The cause of the error for a row without a name.
    pub(crate) fn missing_id(self) -> String {
        format!("an {} has no id", self.noun())
    }
}
