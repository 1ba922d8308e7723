//! Verdicts with certificates, which `opra-check` can check without trusting this crate.

#![allow(dead_code, unused_imports)]

mod trim;

pub(crate) use trim::{refutation, refutation_at};
