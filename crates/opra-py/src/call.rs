//! How calls fail, and how long ones stay interruptible.

use crate::coded::{is_out_of_memory, memory_error};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::fmt::Display;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, OnceLock};
use std::time::Duration;

const POLL: Duration = Duration::from_millis(50);

pyo3::create_exception!(opra, Error, PyValueError, "Bad input, with the message that the `opra` command gives.");

pub(crate) fn fail(error: impl Display) -> PyErr {
    Error::new_err(error.to_string())
}

/// Does `work` on a thread of its own, without the GIL. On Ctrl-C, `stop` is set and the call
/// returns at once; the thread ends when it notices. A panic becomes an error.
pub(crate) fn stoppable<T: Send + 'static>(
    py: Python<'_>,
    stop: &AtomicBool,
    work: impl FnOnce() -> Result<T, opra::Error> + Send + 'static,
) -> PyResult<T> {
    let (sender, receiver) = channel();
    std::thread::Builder::new().spawn(move || sender.send(in_a_live_pool(work)).is_ok()).map_err(fail)?;
    let receiver = Mutex::new(receiver);
    loop {
        match py.detach(|| receiver.lock().map_or(Err(RecvTimeoutError::Disconnected), |end| end.recv_timeout(POLL))) {
            Ok(Err(error)) if is_out_of_memory(&error) => return Err(memory_error()),
            Ok(result) => return result.map_err(fail),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| stop.store(true, Ordering::Relaxed))?
            }
            Err(RecvTimeoutError::Disconnected) => return Err(fail("an internal error: please report this")),
        }
    }
}

/// As [`stoppable`], for work that ends by itself and changes nothing, so that it can be left running.
pub(crate) fn long<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, opra::Error> + Send + 'static,
) -> PyResult<T> {
    stoppable(py, &AtomicBool::new(false), work)
}

/// A forked process, as `multiprocessing` makes, inherits the global thread pool without its threads.
fn in_a_live_pool<T: Send>(work: impl FnOnce() -> Result<T, opra::Error> + Send) -> Result<T, opra::Error> {
    static OWNER: OnceLock<u32> = OnceLock::new();
    if *OWNER.get_or_init(std::process::id) == std::process::id() {
        return work();
    }
    rayon::ThreadPoolBuilder::new().build().map_err(std::io::Error::other)?.install(work)
}

/// Writes a file so that a failure leaves the old one whole.
#[pyfunction]
pub(crate) fn save(py: Python<'_>, path: PathBuf, text: String) -> PyResult<()> {
    py.detach(|| opra::formats::write_atomically(&path, |out| out.write_all(text.as_bytes()))).map_err(fail)
}
