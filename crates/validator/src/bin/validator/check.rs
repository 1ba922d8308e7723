//! `validator check`.

use clap::Args;
use opra_calculi::{Calculus, Translation};
use opra_check::{Certificate, Claim, Failure, File};
use opra_formats::Input;
use opra_relation::{Granularity, Network, excerpt};
use rayon::prelude::*;
use serde::Serialize;
use std::error::Error;
use std::path::PathBuf;

#[derive(Args)]
#[command(after_help = "Exit status: 0 every claim is proved, 1 one is not or there is none, 2 bad input or usage.")]
pub struct CheckArguments {
    /// The networks, in any format that `opra` reads; - for standard input
    network: PathBuf,
    /// Their certificates, as `--certificate` wrote them
    file: PathBuf,
    /// The granularity that the certificates have to be for [default: the one that they name]
    #[arg(long, allow_hyphen_values = true)]
    m: Option<Granularity>,
    /// The calculus that the networks have to be in [default: the one that the certificates name]
    #[arg(long, value_name = "NAME")]
    calculus: Option<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Output<'a> {
    schema: u32,
    m: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    calculus: Option<&'a str>,
    passed: bool,
    /// Why the file is not for these networks at all.
    mismatch: Option<String>,
    networks: Vec<Checked<'a>>,
}

#[derive(Serialize)]
struct Checked<'a> {
    name: &'a str,
    claim: &'static str,
    proved: bool,
    /// The first step that fails, from 1.
    step: Option<usize>,
    reason: Option<String>,
}

pub fn run(arguments: &CheckArguments) -> Result<bool, Box<dyn Error>> {
    let input = Input::open(&arguments.file)?;
    let name = input.name().to_owned();
    let file = File::read(&input.into_text(File::LARGEST_MIB)?).map_err(|error| format!("{name}: {error}"))?;
    let calculus = match (&arguments.calculus, &file.calculus) {
        (Some(name), _) => Some(Calculus::named(name, arguments.m)?),
        (None, named) => named.as_deref().map(|name| Calculus::named(name, None)).transpose()?,
    };
    let m = calculus.as_ref().map_or(arguments.m.unwrap_or(file.m), Calculus::translation_m);
    let networks = read(Input::open(&arguments.network)?, m, calculus.as_ref())?;

    let calculus = calculus.as_ref().map(Calculus::name);
    let mismatch = if calculus != file.calculus.as_deref() {
        Some(format!("the certificates are for {}", excerpt(file.calculus.as_deref().unwrap_or("OPRA"))))
    } else if m != file.m {
        Some(format!("the certificates are for m = {}", file.m))
    } else {
        let counts = (networks.len(), file.certificates.len());
        (counts.0 != counts.1).then(|| format!("networks: {}, but certificates: {}", counts.0, counts.1))
    };
    let pairs = networks.par_iter().zip(&file.certificates).filter(|_| mismatch.is_none());
    let networks: Vec<Checked> = pairs.map(|(network, certificate)| checked(network, certificate)).collect();
    let passed = networks.iter().any(|one| one.proved) && networks.iter().all(|one| one.reason.is_none());
    let output = Output { schema: opra_formats::SCHEMA, m: m.get(), calculus, passed, mismatch, networks };
    crate::print(&if arguments.json { serde_json::to_string_pretty(&output)? + "\n" } else { describe(&output) })?;
    Ok(passed)
}

/// The networks, or with another calculus their translations.
fn read(input: Input, m: Granularity, calculus: Option<&Calculus>) -> Result<Vec<Network>, Box<dyn Error>> {
    let Some(calculus) = calculus else { return Ok(opra_formats::network::read_contents(input, m)?.networks) };
    let (_, networks, _) = opra_formats::network::read_in(input, calculus)?;
    networks.iter().map(|network| Ok(Translation::new(network)?.network().clone())).collect()
}

fn checked<'a>(network: &'a Network, certificate: &Certificate) -> Checked<'a> {
    let name = network.name();
    let claim = match certificate.claim {
        Claim::Realizable(_) => "realizable",
        Claim::Inconsistent { .. } => "inconsistent",
        _ => return Checked { name, claim: "nothing", proved: false, step: None, reason: None },
    };
    match opra_check::check(network, certificate) {
        Ok(()) => Checked { name, claim, proved: true, step: None, reason: None },
        Err(Failure { step, reason, .. }) => Checked { name, claim, proved: false, step, reason: Some(reason) },
    }
}

fn describe(output: &Output) -> String {
    if let Some(mismatch) = &output.mismatch {
        return format!("FAILED ({mismatch})\n");
    }
    let mut text = String::new();
    for Checked { name, claim, step, reason, .. } in &output.networks {
        let Some(reason) = reason else { continue };
        let step = step.map_or(String::new(), |step| format!("step {step} fails: "));
        text += &format!("{}: not proved {claim}: {step}{reason}\n", excerpt(name));
    }
    let count = |claim: &str| output.networks.iter().filter(|one| one.claim == claim && one.reason.is_none()).count();
    let [inconsistent, realizable, open] = ["inconsistent", "realizable", "nothing"].map(count);
    text += &format!(
        "{}: {inconsistent} proved inconsistent, {realizable} proved realizable, {open} without a claim.\n",
        output.calculus.map_or(format!("m = {}", output.m), str::to_owned)
    );
    text + &match output.networks.len() - inconsistent - realizable - open {
        _ if output.passed => "PASSED\n".to_owned(),
        0 => "FAILED (nothing is claimed)\n".to_owned(),
        failed => format!("FAILED (not proved: {failed})\n"),
    }
}
