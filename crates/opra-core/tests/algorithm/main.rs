//! The crate's tests, in one binary: each further one would compile the generic code again.

mod kernels;
mod neighborhood;
mod predicate;
