//! `validator check`.

use crate::output::{json, print};
use clap::Args;
use opra_calculi::{AnyCalculus, AnyNetwork};
use opra_check::{Certificate, Claim, File};
use opra_formats::Input;
use opra_relation::{Granularity, Watch, excerpt};
use rayon::prelude::*;
use serde::Serialize;
use std::error::Error;
use std::io::Write;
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
    claim: Claimed,
    proved: bool,
    /// The first step that fails, from 1.
    step: Option<usize>,
    reason: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
enum Claimed {
    Realizable,
    Inconsistent,
    Nothing,
}

pub fn run(arguments: &CheckArguments) -> Result<bool, Box<dyn Error>> {
    let input = Input::open(&arguments.file)?;
    let name = input.name().to_owned();
    let file = File::read(&input.into_text(File::LARGEST_MIB)?).map_err(|error| format!("{name}: {error}"))?;
    let calculus = calculus(arguments, &file)?;
    let contents = opra_formats::network::read_any(Input::open(&arguments.network)?, &calculus)?;
    for warning in &contents.warnings {
        // If standard error is closed, there is nobody to warn.
        let _ = writeln!(std::io::stderr(), "warning: {warning}");
    }

    let mismatch = mismatch(&calculus, contents.networks.len(), &file);
    let mut networks = Vec::new();
    if mismatch.is_none() {
        let pairs = contents.networks.par_iter().zip(&file.certificates);
        pairs.map(|(network, certificate)| checked(network, certificate)).collect_into_vec(&mut networks);
    }
    let output = Output {
        schema: opra_formats::SCHEMA,
        m: calculus.m().get(),
        calculus: calculus.other().map(|other| other.name()),
        passed: networks.iter().any(|one| one.proved) && networks.iter().all(|one| one.reason.is_none()),
        mismatch,
        networks,
    };
    let text = if arguments.json { json(&output)? } else { describe(&output, &calculus) };
    print(&text)?;
    Ok(output.passed)
}

/// What the networks mean: what the user says, and else what the certificates do.
fn calculus(arguments: &CheckArguments, file: &File) -> Result<AnyCalculus, opra_calculi::Error> {
    match (&arguments.calculus, &file.calculus) {
        (Some(name), _) => AnyCalculus::named(name, arguments.m),
        (None, Some(name)) => AnyCalculus::named(name, None),
        (None, None) => Ok(arguments.m.unwrap_or(file.m).into()),
    }
}

/// Why the certificates are not for these networks at all.
fn mismatch(calculus: &AnyCalculus, networks: usize, file: &File) -> Option<String> {
    if calculus.other().map(|other| other.name()) != file.calculus.as_deref() {
        Some(format!("the certificates are for {}", excerpt(file.calculus.as_deref().unwrap_or("OPRA"))))
    } else if calculus.m() != file.m {
        Some(format!("the certificates are for m = {}", file.m))
    } else if networks != file.certificates.len() {
        Some(format!("networks: {networks}, but certificates: {}", file.certificates.len()))
    } else {
        None
    }
}

fn checked<'a>(network: &'a AnyNetwork, certificate: &Certificate) -> Checked<'a> {
    let name = network.name();
    let claim = match certificate.claim {
        Claim::Realizable(_) | Claim::Objects(_) => Claimed::Realizable,
        Claim::Inconsistent { .. } | Claim::Cases(_) => Claimed::Inconsistent,
        _ => return Checked { name, claim: Claimed::Nothing, proved: false, step: None, reason: None },
    };
    match network.check(certificate, &Watch::default()) {
        Ok(()) => Checked { name, claim, proved: true, step: None, reason: None },
        Err(failure) => Checked { name, claim, proved: false, step: failure.step, reason: Some(failure.reason) },
    }
}

fn describe(output: &Output, calculus: &AnyCalculus) -> String {
    if let Some(mismatch) = &output.mismatch {
        return format!("FAILED ({mismatch})\n");
    }
    let mut text = String::new();
    let mut failed = 0;
    for Checked { name, claim, step, reason, .. } in &output.networks {
        let Some(reason) = reason else { continue };
        let claim = if *claim == Claimed::Realizable { "realizable" } else { "inconsistent" };
        let step = step.map_or(String::new(), |step| format!("step {step} fails: "));
        text += &format!("{}: not proved {claim}: {step}{reason}\n", excerpt(name));
        failed += 1;
    }
    let count =
        |claim: Claimed| output.networks.iter().filter(|one| one.claim == claim && one.reason.is_none()).count();
    text += &format!(
        "{calculus}: {} proved inconsistent, {} proved realizable, {} without a claim.\n",
        count(Claimed::Inconsistent),
        count(Claimed::Realizable),
        count(Claimed::Nothing)
    );
    text + &match failed {
        _ if output.passed => "PASSED\n".to_owned(),
        0 => "FAILED (nothing is claimed)\n".to_owned(),
        _ => format!("FAILED (not proved: {failed})\n"),
    }
}
