//! `opra._opra`, the native part of the Python package. It passes plain values to the `opra` crate;
//! what feels like Python is written in Python, in `python/opra/`.
#![cfg(feature = "python")]

mod answer;
mod audit;
mod calculus;
mod call;
mod check;
mod coded;
mod network;
mod poses;
mod reasoner;
mod sets;
mod sources;

use pyo3::prelude::*;
use std::ffi::OsString;

/// Runs the `opra` command, and returns its exit status.
#[pyfunction]
fn command(py: Python<'_>, words: Vec<OsString>) -> u8 {
    py.detach(|| opra_cli::main(words))
}

#[pymodule]
mod _opra {
    #[pymodule_export]
    use super::answer::{Answer, Options, Scenarios, ask};
    #[pymodule_export]
    use super::audit::{Audit, Claims, Finding, audit_file};
    #[pymodule_export]
    use super::calculus::{Calculus, Table, table};
    #[pymodule_export]
    use super::call::{Error, save};
    #[pymodule_export]
    use super::check::check;
    #[pymodule_export]
    use super::coded::Coded;
    #[pymodule_export]
    use super::command;
    #[pymodule_export]
    use super::network::{Network, read};
    #[pymodule_export]
    use super::poses::{Snapshots, Tracks, qualify, relate};
    #[pymodule_export]
    use super::reasoner::Reasoner;
    #[pymodule_export]
    use super::sets::{
        Witness, chain, compose, converse, convert, granularity, members, neighbors, number, parse, witness,
    };
    #[pymodule_export]
    use super::sources::{Reading, Source};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
