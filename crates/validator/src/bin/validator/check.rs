//! `validator check`.

use crate::conclusion::Proved;
use crate::output::{json, print, warn};
use clap::Args;
use opra_calculi::{AnyCalculus, AnyNetwork};
use opra_check::{Budget, Certificate, Claim, Failure, File};
use opra_formats::Input;
use opra_formats::network::{AnyContents, Expected, read_as};
use opra_reason::Limits;
use opra_relation::{Granularity, Watch, excerpt};
use rayon::prelude::*;
use serde::Serialize;
use std::error::Error;
use std::path::PathBuf;

/// The networks may take half of the free memory. The certificates may take one part in so many, and so may their checks.
const SHARE_OF_MEMORY: u64 = 4;
/// Fewer checks run side by side if each would get less memory than this.
const LEAST_MEMORY: u64 = 256 << 20;

#[derive(Args)]
#[command(
    after_help = "Exit status: 0 every claim is proved, 1 one is not or there is none, 2 bad input, usage or a limit."
)]
pub struct CheckArguments {
    /// The networks, in any format that `opra` reads; - for standard input
    network: PathBuf,
    /// Their certificates, as `--certificate` wrote them
    file: PathBuf,
    /// The granularity of the networks [default: the one that they state, or else the certificates' with a warning]
    #[arg(long, allow_hyphen_values = true)]
    m: Option<Granularity>,
    /// The calculus of the networks [default: as for --m]
    #[arg(long, value_name = "NAME")]
    calculus: Option<String>,
    /// Check even past the limit of work
    #[arg(long)]
    force: bool,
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
    warnings: Vec<String>,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    conclusion: Option<Proved<'a>>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
enum Claimed {
    Realizable,
    Inconsistent,
    Inference,
    Nothing,
}

pub fn run(arguments: &CheckArguments) -> Result<bool, Box<dyn Error>> {
    let memory = Limits::default().memory / SHARE_OF_MEMORY;
    let input = Input::open(&arguments.file)?;
    let name = input.name().to_owned();
    let text = input.into_text(File::LARGEST_MIB.min(memory >> 21))?;
    let file = File::read_within(&text, memory).map_err(|error| format!("{name}: {error}"))?;
    drop(text);
    let (contents, warnings) = read_networks(arguments, &file)?;
    warnings.iter().for_each(warn);

    let calculus = &contents.calculus;
    let mismatch = mismatch(calculus, contents.networks.len(), &file);
    let mut networks = Vec::new();
    if mismatch.is_none() {
        let outcomes = check_all(&contents.networks, &file.certificates, memory, arguments.force)?;
        for ((network, certificate), outcome) in contents.networks.iter().zip(&file.certificates).zip(outcomes) {
            if let Err(Failure { is_past_limit: true, reason, .. }) = &outcome {
                let advice = if arguments.force { "" } else { "; --force lifts the limit of work" };
                return Err(format!("{name}: network `{}`: {reason}{advice}", excerpt(network.name())).into());
            }
            networks.push(checked(network.name(), certificate, outcome));
        }
    }
    let output = Output {
        schema: opra_formats::SCHEMA,
        m: calculus.m().get(),
        calculus: calculus.other().map(|other| other.name()),
        passed: networks.iter().any(|one| one.proved) && networks.iter().all(|one| one.reason.is_none()),
        mismatch,
        warnings,
        networks,
    };
    let text = if arguments.json { json(&output)? } else { describe(&output, calculus) };
    print(&text)?;
    Ok(output.passed)
}

/// The networks as the user or their own file means them, and the warnings. Only where both are silent
/// do the certificates decide.
fn read_networks(arguments: &CheckArguments, file: &File) -> Result<(AnyContents, Vec<String>), Box<dyn Error>> {
    let claimed = match &file.calculus {
        Some(name) => AnyCalculus::named(name, None),
        None => Ok(file.m.into()),
    };
    // Of the other calculi only OPRA* has a granularity, so for its certificates `--m` alone is enough.
    let is_star = file.calculus.as_ref().is_some_and(|name| name.starts_with("opra-star"));
    let implied = (arguments.calculus.is_none() && arguments.m.is_some() && is_star).then_some("opra-star");
    let mut expected = Expected::named(arguments.calculus.as_deref().or(implied), arguments.m)?;
    let is_asked = expected.calculus().is_some() && implied.is_none();
    if !is_asked {
        expected = expected.or_else(claimed?);
    }
    let input = Input::open(&arguments.network)?;
    let name = input.name().to_owned();
    let contents = read_as(input, &expected)?;
    let mut warnings: Vec<String> = contents.warnings.iter().map(ToString::to_string).collect();
    if !is_asked && !contents.is_stated {
        let flag = if file.calculus.is_some() { "--calculus" } else { "--m" };
        warnings.push(format!(
            "{name}: only the certificates say that the networks are for {}: give {flag} to be sure",
            contents.calculus
        ));
    }
    Ok((contents, warnings))
}

/// The outcome for each network. The checks share the memory, and one reserve of work.
fn check_all(
    networks: &[AnyNetwork],
    certificates: &[Certificate],
    memory: u64,
    is_forced: bool,
) -> Result<Vec<Result<(), Failure>>, rayon::ThreadPoolBuildError> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = cores.min(networks.len()).min((memory / LEAST_MEMORY) as usize).max(1);
    let memory = memory / threads as u64;
    let budget = if is_forced { Budget::patient(memory) } else { Budget::new(memory) };
    let check = |(network, certificate): (&AnyNetwork, &Certificate)| {
        network.check_within(certificate, &budget.for_another(), &Watch::default())
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    Ok(pool.install(|| networks.par_iter().zip(certificates).map(check).collect()))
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

fn checked<'a>(name: &'a str, certificate: &'a Certificate, outcome: Result<(), Failure>) -> Checked<'a> {
    let claim = match certificate.claim {
        Claim::Realizable(_) | Claim::Objects(_) => Claimed::Realizable,
        Claim::Inconsistent { .. } | Claim::Cases(_) => Claimed::Inconsistent,
        Claim::Inference(_) => Claimed::Inference,
        _ => Claimed::Nothing,
    };
    let unproved = Checked { name, claim, proved: false, step: None, reason: None, conclusion: None };
    match outcome {
        _ if claim == Claimed::Nothing => unproved,
        Ok(()) => Checked { proved: true, conclusion: Proved::of(certificate), ..unproved },
        Err(failure) => Checked { step: failure.step, reason: Some(failure.reason), ..unproved },
    }
}

fn describe(output: &Output, calculus: &AnyCalculus) -> String {
    if let Some(mismatch) = &output.mismatch {
        return format!("FAILED ({mismatch})\n");
    }
    let mut text = String::new();
    let mut failed = 0;
    for Checked { name, claim, step, reason, conclusion, .. } in &output.networks {
        if let Some(conclusion) = conclusion {
            text += &format!("{}: {conclusion}\n", excerpt(name));
        }
        let Some(reason) = reason else { continue };
        let claim = match claim {
            Claimed::Realizable => "realizable",
            Claimed::Inference => "as inferred",
            _ => "inconsistent",
        };
        let step = step.map_or(String::new(), |step| format!("step {step} fails: "));
        text += &format!("{}: not proved {claim}: {step}{reason}\n", excerpt(name));
        failed += 1;
    }
    let count =
        |claim: Claimed| output.networks.iter().filter(|one| one.claim == claim && one.reason.is_none()).count();
    let inferred = match count(Claimed::Inference) {
        0 => String::new(),
        inferences => format!("{inferences} proved as inferred, "),
    };
    text += &format!(
        "{calculus}: {} proved inconsistent, {} proved realizable, {inferred}{} without a claim.\n",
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
