//! The words in which answers are given.

use std::fmt;

/// What is known about a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// No triangle narrows any label further. The network may still be impossible to draw.
    Closed,
    /// The same for the triangles among some pairs only. Full closure may narrow or refute more.
    ClosedLocally,
    /// It is closed, with one base relation for every pair. It may still be impossible to draw.
    ClosedScenario,
    /// Exact coordinates satisfy it.
    Realizable,
    /// It rests on rounded numbers, and proves nothing.
    Approximate,
    /// No coordinates satisfy it.
    Inconsistent,
    /// The time or the methods ran out.
    Unknown,
    /// Every relation that is left occurs in some scene, or every constraint that is left is needed.
    Minimal,
    /// A statement is true in every scene.
    Holds,
    /// Exact coordinates satisfy the network, and not the statement.
    DoesNotHold,
}

/// Yes, no or neither. The outcome of many answers is the largest of theirs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    /// What was asked for was found.
    Yes,
    /// It was neither found nor ruled out.
    Undecided,
    /// It does not exist.
    No,
}

impl Verdict {
    /// The command's word for it, such as `closed-scenario`.
    pub fn word(self) -> &'static str {
        match self {
            Self::Closed => "closed",
            Self::ClosedLocally => "closed-locally",
            Self::ClosedScenario => "closed-scenario",
            Self::Realizable => "realizable",
            Self::Approximate => "approximate",
            Self::Inconsistent => "inconsistent",
            Self::Unknown => "unknown",
            Self::Minimal => "minimal",
            Self::Holds => "holds",
            Self::DoesNotHold => "does-not-hold",
        }
    }

    /// What it answers.
    pub fn outcome(self) -> Outcome {
        match self {
            Self::Closed | Self::ClosedLocally | Self::ClosedScenario | Self::Realizable => Outcome::Yes,
            Self::Minimal | Self::Holds => Outcome::Yes,
            Self::Approximate | Self::Unknown => Outcome::Undecided,
            Self::Inconsistent | Self::DoesNotHold => Outcome::No,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.word())
    }
}
