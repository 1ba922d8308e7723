//! The second step: what each column means.
//!
//! For a table, `names` takes each column's name apart, with its `units`, and `roles` settles which
//! column has which role. `place`, `heading` and `timing` then each choose where one part of a pose comes
//! from, and by what `convention`. `layout` holds the outcome, and `describe` puts it into words.
//! Before all that, `likeness` helps to find the header, and `groups` makes a wide table long.
//!
//! For a row, `row` follows the layout and gives an `entry`. Its time stays text until a result needs
//! it, and then `clock` reads it. `calendar` turns a date into a `moment`, and `days` dates a time of day.

#[cfg(feature = "tracks")]
mod calendar;
pub(super) mod clock;
pub(super) mod convention;
pub(super) mod days;
pub(super) mod describe;
pub(super) mod entry;
pub(super) mod groups;
pub(super) mod heading;
pub(super) mod layout;
pub(super) mod likeness;
pub(super) mod moment;
pub(super) mod names;
mod place;
mod roles;
pub(super) mod row;
mod timing;
pub(super) mod units;
