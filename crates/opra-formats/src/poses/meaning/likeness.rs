//! How much a line of names is like the header that is looked for, and what it lacks to be one.

use super::groups::Wide;
use super::layout::{Layout, Wanted};
use super::names::{EARTH, Role};
use super::place::{Place, plane_coordinates};
use super::roles::{LABELS, Roles};
use crate::poses::file::table::Table;
use crate::poses::options::{Options, Purpose, Subject};

/// The greatest wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Likeness {
    /// Its names have this many roles, but give no position.
    Partial { roles: usize },
    /// Its names have this many roles, and give a position.
    Positioned { roles: usize },
    /// It has all that points or dipoles need, under their own names. No wordy title can outdo it.
    Plain,
}

impl Likeness {
    pub(crate) fn of(columns: &[String], subject: Subject, options: &Options) -> Self {
        if !options.wide {
            return Self::of_long(columns, subject, options);
        }
        match Wide::new(columns, "", options) {
            Ok(wide) => match Self::of_long(&wide.columns, subject, options) {
                Self::Positioned { roles } if wide.has_bare_pairs => Self::Positioned { roles: roles - 1 },
                likeness => likeness,
            },
            Err(_) => Self::Partial { roles: Roles::of(columns, subject, options).count() },
        }
    }

    fn of_long(columns: &[String], subject: Subject, options: &Options) -> Self {
        let mut roles = Roles::of(columns, subject, options);
        for (role, column) in &options.roles {
            if columns.iter().any(|name| name.eq_ignore_ascii_case(column)) {
                // A role that cannot be given is reported for the line that is chosen.
                let _ = roles.give(role, column);
            }
        }
        let has_plain_id = ["id"].iter().chain(&LABELS).any(|name| roles.claimant(Role::Id, name).is_some());
        let has_coordinates = roles.rank(&plane_coordinates(subject)).is_some() || roles.rank(&EARTH).is_some();
        let has_other_place = options.box_corner || options.front.is_some() || options.back.is_some();
        if has_plain_id && roles.is_plain_figure() {
            Self::Plain
        } else if has_coordinates || (has_other_place && Place::new(&roles, subject, options).is_ok()) {
            Self::Positioned { roles: roles.count() }
        } else {
            Self::Partial { roles: roles.count() }
        }
    }
}

/// Why a line that is most like a header is none.
pub(crate) fn shortcoming(columns: &[String], subject: Subject, options: &Options) -> String {
    let long = match options.wide.then(|| Wide::new(columns, "", options)) {
        None => columns.to_vec(),
        Some(Ok(wide)) => wide.columns,
        Some(Err(cause)) => return cause,
    };
    let table = Table { columns: long, ..Table::default() };
    match Layout::new(&table, &[], &Wanted::new(subject, Purpose::Scenes), options) {
        Ok(_) => "the header is not followed by rows".to_owned(),
        Err(cause) => cause,
    }
}
