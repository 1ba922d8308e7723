//! The letter case of OPRA's same-position relations.

use opra_relation::Granularity;

/// The letter case of same-position relations, which GQR minds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Case {
    /// `s_0`.
    Lower,
    /// `S_0`.
    Upper,
    /// `s_0 S_0`, of which any calculus knows one.
    Both,
}

impl Case {
    /// GQR's own calculus for m = 4 has capitals, and those for other m do not.
    pub(super) fn usual(m: Granularity) -> Self {
        if m.get() == 4 { Self::Both } else { Self::Lower }
    }

    /// The case of a file that had the case `before` up to this set.
    pub(super) fn seen_in(set: &str, before: Option<Self>) -> Option<Self> {
        let lower = set.contains('s') || matches!(before, Some(Self::Lower | Self::Both));
        let upper = set.contains('S') || matches!(before, Some(Self::Upper | Self::Both));
        match (lower, upper) {
            (true, true) => Some(Self::Both),
            (true, false) => Some(Self::Lower),
            (false, true) => Some(Self::Upper),
            (false, false) => None,
        }
    }

    /// `names` are in lower case, and separated by spaces.
    pub(super) fn respell(self, names: String) -> String {
        match self {
            Self::Upper => names.to_ascii_uppercase(),
            Self::Both if names.contains('s') => {
                let same: Vec<&str> = names.split(' ').filter(|name| name.starts_with('s')).collect();
                format!("{names} {}", same.join(" ").to_ascii_uppercase())
            }
            _ => names,
        }
    }
}
