//! Checking a certificate.

use crate::call::stoppable;
use crate::network::Network;
use opra::Certificates;
use opra::checker::{Claim, check_until};
use pyo3::prelude::*;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The verdict that the certificate at this place of a file proves, or else why it proves none.
#[pyfunction]
pub(crate) fn check(
    network: &Bound<'_, Network>,
    text: String,
    place: Option<usize>,
) -> PyResult<(Option<&'static str>, Option<String>)> {
    let (py, (network, _), stop) = (network.py(), Network::share(network), Arc::new(AtomicBool::new(false)));
    stoppable(py, &stop.clone(), move || {
        let file = Certificates::read(&text).map_err(|error| opra::Error::Request(error.to_string()))?;
        network.m().require(file.m)?;
        let count = file.certificates.len();
        let chosen = place.or((count == 1).then_some(0)).and_then(|place| file.certificates.get(place));
        let certificate = chosen
            .ok_or_else(|| opra::Error::Request(format!("there are {count} certificates: give the index of one")))?;
        let is_drawn = matches!(certificate.claim, Claim::Realizable(_));
        let verdict = if is_drawn { opra::Verdict::Realizable } else { opra::Verdict::Inconsistent };
        Ok(match check_until(&network, certificate, &|| stop.load(Ordering::Relaxed)) {
            Ok(()) => (Some(verdict.word()), None),
            Err(failure) => (None, Some(failure.to_string())),
        })
    })
}
