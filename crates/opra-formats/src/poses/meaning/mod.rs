//! The second step: what each column means.
//!
//! For a table, `names` takes each column's name apart, `roles` settles which column has which role,
//! `heading` chooses where headings come from and in what unit, and `layout` holds the outcome.
//! `describe` puts it into words for the user.
//!
//! For a row, `row` follows the layout and gives an `entry`. Its time stays text until a result needs
//! it, and then `clock` reads it. `calendar` turns a date into a `moment`.

#[cfg(feature = "tracks")]
mod calendar;
pub(super) mod clock;
pub(super) mod describe;
pub(super) mod entry;
mod heading;
pub(super) mod layout;
mod moment;
pub(super) mod names;
mod roles;
pub(super) mod row;
