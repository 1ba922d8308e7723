//! Which constraints say nothing that the others do not?

use super::start::{Start, listed};
use crate::answer::{Answer, Verdict};
use crate::engine::{Request, Scene, engine};
use crate::error::Error;
use crate::options::Options;
use opra_calculi::{AnyNetwork, AnySet, Tuple};
use opra_check::{Conclusion, Deduction};
use opra_reason::infer::Aim;
use std::ops::ControlFlow::{Break, Continue};

/// What the other constraints say of one.
enum Status {
    /// They imply it, by these steps.
    Redundant(Vec<Deduction>),
    /// This scene satisfies them, and breaks it.
    Needed(Scene),
    Undecided,
}

/// Finds constraints that can all be dropped together without changing the scenes of the network.
///
/// The answer's network has those that stay, and [`Details::redundant`](crate::Details::redundant) the
/// places of the others. Later constraints are dropped first. The verdict is `minimal` if each that stays
/// is needed, `unknown` if some are [undecided](Answer::undecided), or `inconsistent`.
pub fn redundant(network: &AnyNetwork, options: &Options) -> Result<Answer, Error> {
    engine(network).check_inquiry(&options.limits)?;
    let start = match Start::new(network, options)? {
        Continue(start) => start,
        Break(inconsistent) => return Ok(inconsistent),
    };
    let constraints: Vec<(Tuple, AnySet)> = network.constraints().collect();
    let mut staying = Vec::from_iter(0..constraints.len());
    let mut dropped = Vec::new();
    let mut undecided = Vec::new();
    let mut needed = Vec::new();
    let mut scenes = Vec::new();
    let mut proofs = Vec::new();
    for (place, (tuple, relations)) in constraints.iter().enumerate().rev() {
        // All constraints before this one are still there, so its place is the same among those that stay.
        staying.remove(place);
        match status(&start, &staying, *tuple, relations)? {
            Status::Redundant(steps) => {
                dropped.insert(0, place);
                proofs.push(steps);
                continue;
            }
            Status::Needed(scene) => {
                needed.push(place);
                scenes.push(scene);
            }
            Status::Undecided => undecided.insert(0, place),
        }
        staying.insert(place, place);
    }

    let kept = network.with_only(&staying);
    let mut answer = if undecided.is_empty() && start.scene.is_some() {
        Answer::new(Verdict::Minimal, kept)
    } else {
        let reason = format!("undecided constraints: {}, because {}", undecided.len(), start.what_ran_out(false));
        Answer::because(Verdict::Unknown, kept, reason)
    };
    answer.notes.push(format!(
        "{} of its {} constraints can be dropped, all at once",
        dropped.len(),
        constraints.len()
    ));
    let [without, open] = [&dropped, &undecided].map(|places| network.with_only(places));
    answer.notes.extend([listed("redundant", &without), listed("undecided", &open)].concat());
    answer.details.redundant = Some(dropped.clone());
    answer.dropped = Some(without);
    answer.undecided = Some(open);
    // A proof may use constraints that were dropped after it, so those have to be proved before it.
    let steps = proofs.into_iter().rev().flatten().collect();
    start.certify(&mut answer, Conclusion::Redundant { dropped, needed }, steps, &scenes);
    Ok(answer)
}

/// `others` has the places of the constraints that are taken as given.
fn status(start: &Start<'_>, others: &[usize], tuple: Tuple, relations: &AnySet) -> Result<Status, Error> {
    if relations.is_universal() {
        return Ok(Status::Redundant(Vec::new()));
    }
    if start.scene.is_none() || start.budget.is_spent() {
        return Ok(Status::Undecided);
    }
    let asked = [tuple.objects().collect()];
    let allowed = relations.numbers();
    let is_asked = &|relation: usize| allowed.binary_search(&(relation as u64)).is_err();
    let request = Request { is_asked, aim: Aim::ShowOne, ..start.request(&asked) };
    let Some(mut inquired) = engine(&start.network.with_only(others)).inquire(&request)? else {
        return Ok(Status::Undecided);
    };
    let findings = &inquired.findings[0];
    Ok(match findings.shown.first_key_value() {
        Some((_, &scene)) => Status::Needed(inquired.scenes.swap_remove(scene)),
        None if findings.open.is_empty() => Status::Redundant(inquired.steps),
        None => Status::Undecided,
    })
}
