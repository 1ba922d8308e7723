//! The incremental reasoner.

use crate::call::{fail, stoppable};
use crate::sets::{checked, from_bits, to_bits};
use opra::reason::closure_bytes;
use opra::{Checkpoint, Limits};
use pyo3::prelude::*;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

struct State {
    reasoner: opra::Reasoner,
    checkpoints: Vec<Checkpoint>,
}

#[pyclass(frozen, module = "opra._opra")]
pub(crate) struct Reasoner(Arc<Mutex<State>>);

/// Whoever holds the lock never waits for the GIL, so taking it with the GIL cannot deadlock.
fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

#[pymethods]
impl Reasoner {
    #[new]
    fn new(m: u32) -> PyResult<Self> {
        let reasoner = opra::Reasoner::new(checked(m)?).map_err(fail)?;
        Ok(Self(Arc::new(Mutex::new(State { reasoner, checkpoints: Vec::new() }))))
    }

    fn add_node(&self) -> PyResult<usize> {
        let reasoner = &mut lock(&self.0).reasoner;
        let nodes = reasoner.nodes() + 1;
        let available = Limits::default().memory;
        let needed = closure_bytes(reasoner.m(), nodes).map_err(fail)?;
        if needed > u128::from(available) {
            return Err(fail(opra::reason::Error::TooLarge { nodes, needed, available }));
        }
        Ok(reasoner.add_node())
    }

    fn constrain(&self, x: usize, bits: &[u8], y: usize) -> PyResult<()> {
        let reasoner = &mut lock(&self.0).reasoner;
        reasoner.constrain(x, y, &from_bits(reasoner.m(), bits)?).map_err(fail)
    }

    fn label(&self, x: usize, y: usize) -> PyResult<Vec<u8>> {
        let reasoner = &lock(&self.0).reasoner;
        if x.max(y) >= reasoner.nodes() {
            return Err(fail(format!("there is no node number {}", x.max(y))));
        }
        Ok(to_bits(&reasoner.label(x, y)))
    }

    /// The conflict, if there is one, in words that use the nodes' `names`.
    fn propagate(&self, py: Python<'_>, names: Vec<String>) -> PyResult<Option<String>> {
        let state = self.0.clone();
        let limits = Limits::default();
        stoppable(py, &limits.stop.clone(), move || {
            let closed = lock(&state).reasoner.propagate_within(&limits);
            Ok(closed.and_then(Result::err).map(|conflict| conflict.describe(&names)))
        })
    }

    fn push(&self) {
        let state = &mut *lock(&self.0);
        state.checkpoints.push(state.reasoner.checkpoint());
    }

    /// Gives up the last checkpoint, and returns the number of nodes that are left.
    fn pop(&self, keep: bool) -> PyResult<usize> {
        let state = &mut *lock(&self.0);
        let checkpoint = state.checkpoints.pop().ok_or_else(|| fail("there is no checkpoint"))?;
        if !keep {
            state.reasoner.roll_back(checkpoint).map_err(fail)?;
        }
        state.reasoner.release(checkpoint).map_err(fail)?;
        Ok(state.reasoner.nodes())
    }
}
