//! Checking a certificate.

use crate::call::stoppable;
use crate::network::Network;
use opra::relation::Watch;
use opra::{Certificates, Error, Limits};
use pyo3::prelude::*;

/// The verdict that the certificate at this place of a file proves, or else why it proves none.
#[pyfunction]
pub(crate) fn check(
    network: &Bound<'_, Network>,
    text: String,
    place: Option<usize>,
) -> PyResult<(Option<&'static str>, Option<String>)> {
    let py = network.py();
    let network = Network::share(network).network;
    let watch = Watch::default();
    stoppable(py, &watch.stop.clone(), move || {
        let file = Certificates::read_within(&text, Limits::default().memory / 2)
            .map_err(|error| Error::Request(error.to_string()))?;
        let calculus = network.calculus();
        // A network of OPRA may be the translation of one in the calculus that the file names.
        if calculus.other().is_some() && file.calculus.as_deref() != Some(calculus.name()) {
            return Err(Error::Request(format!("the certificates are not for {calculus}")));
        }
        calculus.m().require(file.m)?;
        let count = file.certificates.len();
        let chosen = place.or((count == 1).then_some(0)).and_then(|place| file.certificates.get(place));
        let certificate =
            chosen.ok_or_else(|| Error::Request(format!("there are {count} certificates: give the index of one")))?;
        Ok(match network.check(certificate, &watch) {
            Ok(()) => (certificate.claim.verdict(network.constraints().len()), None),
            Err(failure) if failure.is_past_limit => return Err(Error::Request(failure.reason)),
            Err(failure) => (None, Some(failure.to_string())),
        })
    })
}
