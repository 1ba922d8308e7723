//! Which relations do the scenes of a network give to each pair?

use super::start::{Start, in_words, listed, stated};
use crate::answer::{Answer, Example, Verdict};
use crate::engine::{Inquired, Request, engine};
use crate::error::Error;
use crate::options::Options;
use opra_calculi::{AnyNetwork, AnySet, Tuple};
use opra_check::{Conclusion, Label};
use opra_reason::infer::Findings;
use std::ops::ControlFlow::{Break, Continue};

/// About what an inquiry takes for each relation that is asked about.
const BYTES_A_RELATION: u128 = 64;

/// Gives each pair its *minimal label*: the relations that some real scene of the whole network has.
/// In a ternary calculus it gives one to every three nodes, in each of their orders.
///
/// A relation is in because a drawing shows it, or out because a refutation excludes it. One with neither
/// stays in, and is [undecided](Answer::undecided). The verdict is `minimal`, `inconsistent` or `unknown`.
/// [`Options::pairs`] asks for some labels only, and keeps a [drawing](Answer::example) for each of their relations.
pub fn infer(network: &AnyNetwork, options: &Options) -> Result<Answer, Error> {
    let asked = asked(network, options)?;
    let start = match Start::new(network, options)? {
        Continue(start) => start,
        Break(inconsistent) => return Ok(inconsistent),
    };
    let is_for_pictures = !options.pairs.is_empty();
    let inquired = match start.inquire(&Request { is_for_pictures, ..start.request(&asked) })? {
        Continue(inquired) => inquired,
        Break(inconsistent) => return Ok(inconsistent),
    };

    let mut answer = answer(&start, &inquired)?;
    if is_for_pictures {
        answer.keep_to_its_constraints();
        add_examples(&mut answer, network, &inquired);
    }
    if options.certify {
        let labels = inquired.findings.iter().map(|findings| label(network, findings)).collect::<Result<_, _>>()?;
        start.certify(&mut answer, Conclusion::Labels(labels), inquired.steps, &inquired.scenes);
    }
    Ok(answer)
}

/// The tuples of nodes that get a label. It fails if their relations are too many for the memory.
pub(in crate::questions) fn asked(network: &AnyNetwork, options: &Options) -> Result<Vec<Vec<usize>>, Error> {
    engine(network).check_inquiry(&options.limits)?;
    let mut asked: Vec<Vec<usize>> = Vec::new();
    for names in &options.pairs {
        let nodes = network.tuple(&Vec::from_iter(names.iter().map(String::as_str)))?.objects().collect();
        if !asked.contains(&nodes) {
            asked.push(nodes);
        }
    }
    if !asked.is_empty() {
        return Ok(asked);
    }

    let calculus = network.calculus();
    let nodes = network.nodes().len();
    let tuples = if calculus.arity() == 2 { (nodes as u128).pow(2) / 2 } else { (nodes as u128).saturating_pow(3) };
    let needed = tuples.saturating_mul(BYTES_A_RELATION * u128::from(calculus.relation_count()));
    if needed > u128::from(options.limits.memory) {
        let error = opra_reason::Error::TooLarge { nodes, needed, available: options.limits.memory };
        return Err(Error::Request(format!("{error}: ask for some pairs only")));
    }
    for from in 0..nodes {
        if calculus.arity() == 2 {
            asked.extend((from + 1..nodes).map(|to| vec![from, to]));
            continue;
        }
        for via in (0..nodes).filter(|&via| via != from) {
            asked.extend((0..nodes).filter(|&to| to != from && to != via).map(|to| vec![from, via, to]));
        }
    }
    Ok(asked)
}

fn answer(start: &Start<'_>, inquired: &Inquired) -> Result<Answer, Error> {
    let calculus = start.network.calculus();
    let mut labels = start.network.with_only(&[]);
    let mut undecided = labels.clone();
    let mut unconstrained = Vec::new();
    for Findings { nodes, shown, open } in &inquired.findings {
        let tuple = Tuple::of(nodes);
        let label = AnySet::of_numbers(&calculus, shown.keys().chain(open).copied())?;
        if !label.is_universal() {
            labels.constrain(tuple, label)?;
        } else if !start.options.pairs.is_empty() {
            unconstrained.push(format!("no relation is ruled out: {}", in_words(start.network, tuple, "?")));
        }
        if !open.is_empty() {
            undecided.constrain(tuple, AnySet::of_numbers(&calculus, open.iter().copied())?)?;
        }
    }

    let open: usize = inquired.findings.iter().map(|findings| findings.open.len()).sum();
    let mut answer = if open == 0 && start.scene.is_some() {
        Answer::new(Verdict::Minimal, labels)
    } else {
        let reason = format!("undecided relations: {open}, because {}", start.what_ran_out(inquired.is_out_of_memory));
        Answer::because(Verdict::Unknown, labels, reason)
    };
    let Inquired { left_by_closure, ruled_out, .. } = *inquired;
    answer.notes.push(format!("relations that closure leaves: {left_by_closure}; impossible among them: {ruled_out}"));
    answer.notes.extend(unconstrained);
    answer.notes.extend(listed("undecided", &undecided));
    answer.details.left_by_closure = Some(left_by_closure as u64);
    answer.details.impossible = Some(ruled_out as u64);
    answer.undecided = Some(undecided);
    Ok(answer)
}

fn add_examples(answer: &mut Answer, network: &AnyNetwork, inquired: &Inquired) {
    for Findings { nodes, shown, .. } in &inquired.findings {
        let tuple = Tuple::of(nodes);
        for (&relation, &scene) in shown {
            let name = network.calculus().relation_name(relation as u64);
            let caption = in_words(network, tuple, &name);
            let drawing = inquired.scenes[scene].to_drawing(network);
            answer.examples.push(Example { tuple, relation: relation as u64, caption, drawing });
        }
    }
}

/// As a certificate has it.
fn label(network: &AnyNetwork, Findings { nodes, shown, open }: &Findings) -> Result<Label, Error> {
    let calculus = network.calculus();
    let undecided = stated(Tuple::of(nodes), &AnySet::of_numbers(&calculus, open.iter().copied())?);
    let shown = shown.iter().map(|(&relation, &scene)| (calculus.relation_name(relation as u64), scene)).collect();
    Ok(Label { nodes: undecided.nodes, shown, undecided: undecided.relations })
}
