//! What follows from a network: which relations its scenes have, and which they cannot have.
//!
//! `inquiry` decides relations one by one, for any calculus that is a `subject`. `opra` makes OPRA one:
//! its `attempt` draws a supposition from a `scene` nearby, or refutes it among a few nodes. `trim` keeps
//! the steps that a certificate needs.

mod attempt;
mod inquiry;
mod opra;
mod scene;
mod subject;
mod trim;

pub use inquiry::{Aim, Findings, Inquiry};
pub use opra::OpraSubject;
pub use scene::Scene;
pub use subject::{Attempt, Effort, Subject, Supposition};
pub use trim::steps_behind;
