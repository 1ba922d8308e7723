//! Does one statement follow from a network?

use super::start::{Start, in_words, listed, stated};
use crate::answer::{Answer, Verdict};
use crate::engine::{Request, engine};
use crate::error::Error;
use crate::options::Options;
use opra_calculi::{AnyNetwork, AnySet, Tuple};
use opra_check::Conclusion;
use opra_reason::infer::{Aim, Findings};
use std::ops::ControlFlow::{Break, Continue};

/// Whether these nodes stand in one of these relations in every scene of the network.
///
/// The verdict is `holds`, `does-not-hold` with a drawing, `unknown`, or `inconsistent` if there is no scene.
pub fn holds(network: &AnyNetwork, nodes: &[&str], relations: &str, options: &Options) -> Result<Answer, Error> {
    let (tuple, relations) = statement(network, nodes, relations, options)?;
    let start = match Start::new(network, options)? {
        Continue(start) => start,
        Break(inconsistent) => return Ok(inconsistent),
    };
    let asked = [tuple.objects().collect()];
    let allowed = relations.numbers();
    let is_asked = &|relation: usize| allowed.binary_search(&(relation as u64)).is_err();
    let request = Request { is_asked, aim: Aim::ShowOne, is_for_pictures: true, ..start.request(&asked) };
    let inquired = match start.inquire(&request)? {
        Continue(inquired) => inquired,
        Break(inconsistent) => return Ok(inconsistent),
    };

    let calculus = network.calculus();
    let words = in_words(network, tuple, &relations.to_string());
    let claim = stated(tuple, &relations);
    let Findings { shown, open, .. } = &inquired.findings[0];
    if let Some((&relation, &scene)) = shown.first_key_value() {
        // With its own constraint, the pair gets its line in the text and in the picture.
        let mut showing = network.clone();
        showing.constrain(tuple, AnySet::of_numbers(&calculus, [relation])?)?;
        let mut answer = engine(&showing).answer_of(inquired.scenes[scene].clone())?;
        let instead = in_words(network, tuple, &calculus.relation_name(relation as u64));
        let reason = format!("{words} does not follow: this scene has {instead}");
        answer.verdict = Verdict::DoesNotHold;
        answer.notes.insert(0, reason.clone());
        answer.details.reason = Some(reason);
        start.certify(&mut answer, Conclusion::Fails(claim), Vec::new(), &inquired.scenes[scene..=scene]);
        return Ok(answer);
    }
    if open.is_empty() {
        let mut proved = network.with_only(&[]);
        proved.constrain(tuple, relations)?;
        let mut answer = Answer::new(Verdict::Holds, proved);
        answer.keep_to_its_constraints();
        answer.notes.push(format!("{words} holds in every scene of the network"));
        if start.scene.is_none() {
            answer.add_caveat("no drawing of the network was found, so it may have no scene at all".to_owned());
        }
        start.certify(&mut answer, Conclusion::Holds(claim), inquired.steps, &inquired.scenes);
        return Ok(answer);
    }

    let mut undecided = network.with_only(&[]);
    undecided.constrain(tuple, AnySet::of_numbers(&calculus, open.iter().copied())?)?;
    let reason = format!("{words} is undecided, because {}", start.what_ran_out(inquired.is_out_of_memory));
    let mut answer = Answer::unknown(network, &reason);
    answer.notes.extend(listed("undecided", &undecided));
    answer.undecided = Some(undecided);
    Ok(answer)
}

/// The statement by numbers. It fails if a name is unknown, or the network is past a limit.
pub(in crate::questions) fn statement(
    network: &AnyNetwork,
    nodes: &[&str],
    relations: &str,
    options: &Options,
) -> Result<(Tuple, AnySet), Error> {
    engine(network).check_inquiry(&options.limits)?;
    Ok((network.tuple(nodes)?, AnySet::parse(&network.calculus(), relations)?))
}
