//! One timeout for many calls to the reasoner.

use crate::error::Error;
pub(crate) use opra_reason::Budget;
use opra_reason::Limits;

/// Fails with [`Error::Stopped`] if the work was stopped, or its time is up.
pub(crate) fn check_budget(budget: &Budget) -> Result<(), Error> {
    if budget.is_spent() { Err(Error::Stopped) } else { Ok(()) }
}

/// The bytes that this process could still take when it first asked.
pub fn available_memory() -> u64 {
    Limits::default().memory
}
