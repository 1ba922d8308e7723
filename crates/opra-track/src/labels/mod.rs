//! Two objects: from their poses to their label.
//!
//! The `observer` has `sight` measure the angles between two poses. That gives a `view`, which holds
//! the `sectors` that each angle can lie in, and from which the `label` follows.

mod label;
mod observer;
mod sectors;
mod sight;
mod view;

pub use label::Label;
pub use observer::{Observer, Qualified};
pub(crate) use sectors::{Sectors, Span};
