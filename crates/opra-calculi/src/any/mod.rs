//! The calculus as a parameter. Readers, writers and answers work on these three types, so that a
//! network of any calculus takes the same way. Only the reasoners look at which calculus it is.

mod calculus;
mod naming;
mod network;
mod set;

pub use calculus::AnyCalculus;
pub use network::AnyNetwork;
pub use set::AnySet;
