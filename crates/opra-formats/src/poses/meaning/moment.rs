//! The kinds of time that a table can have.

/// Times of two kinds cannot be compared.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Number,
    TimeOfDay,
    Local,
    Zoned,
}

impl Kind {
    pub(super) fn words(self) -> &'static str {
        match self {
            Self::Number => "given as a number",
            Self::TimeOfDay => "without a date",
            Self::Local => "dated without a time zone",
            Self::Zoned => "dated with a time zone",
        }
    }
}

pub(super) struct Moment {
    pub(super) kind: Kind,
    /// Since 1970, or for a time of day since midnight.
    pub(super) nanoseconds: i128,
}

/// Whether the text starts as `9:` or `14:` does.
pub(super) fn starts_with_hour(text: &str) -> bool {
    text.find(':').is_some_and(|colon| colon <= 2)
}
