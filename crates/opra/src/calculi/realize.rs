//! The answers of `realize` and `witness` for another calculus.

use super::answer::Answer;
use crate::{Error, Options, Verdict};
use opra_calculi::{Calculus, Network, Object, Operation, Realization};
use opra_formats::figure::Figure;
use opra_reason::certified::in_words;

/// Looks for points, dipoles or o-points that satisfy the network, or for a reason why there are none.
/// The verdict is `realizable`, `inconsistent` or `unknown`.
pub fn realize(network: &Network, options: &Options) -> Result<Answer, Error> {
    let decision = opra_calculi::realize(network, &options.limits, options.seed)?;
    let mut answer = answer(network, decision.realization)?;
    if let Some(steps) =
        options.explain.then(|| in_words(decision.translation.network(), &decision.certificate)).flatten()
    {
        answer.notes.extend_from_slice(&steps);
        answer.fields.insert("steps".into(), steps.into());
    }
    answer.certificate = Some(decision.certificate);
    Ok(answer)
}

/// Objects that have an entry of composition, given as two operands and a result, or why there are none.
pub fn witness(calculus: &Calculus, names: [&str; 3], options: &Options) -> Result<Answer, Error> {
    let [ab, bc, ac] = names.map(|name| calculus.relation(name.trim().trim_start_matches('(').trim_end_matches(')')));
    let entry = [ab?, bc?, ac?];
    let network = Network::of_entry(calculus, Operation::Composition, &entry)?;
    let mut answer = answer(&network, opra_calculi::witness(calculus, entry, &options.limits)?)?;
    answer.fields.insert("triple".into(), entry.iter().map(|&relation| &calculus.relations()[relation][..]).collect());
    answer.fields.insert("realizable".into(), (answer.verdict == Verdict::Realizable).into());
    Ok(answer)
}

fn answer(network: &Network, realization: Realization) -> Result<Answer, Error> {
    let because = |mut answer: Answer, reason: String| {
        answer.fields.insert("reason".into(), reason.clone().into());
        answer.notes.insert(0, reason);
        answer
    };
    Ok(match realization {
        Realization::Realizable(objects) => realizable(network, objects)?,
        Realization::Inconsistent { argument, constraints } => {
            let mut answer = Answer::new(Verdict::Inconsistent, network.with_only(&constraints));
            answer.fields.insert("argument".into(), argument.name().into());
            answer.notes.push(format!(
                "these {} of its {} constraints are enough",
                constraints.len(),
                network.constraints().len()
            ));
            because(answer, format!("in its translation to OPRA, {argument}"))
        }
        Realization::Unknown(reason) => because(Answer::new(Verdict::Unknown, network.clone()), reason),
        _ => Answer::new(Verdict::Unknown, network.clone()),
    })
}

fn realizable(network: &Network, objects: Vec<Object>) -> Result<Answer, Error> {
    let (calculus, mut chosen) = (network.calculus(), network.with_only(&[]));
    let mut seen = std::collections::HashSet::new();
    for constraint in network.constraints().iter().filter(|constraint| seen.insert(&constraint.objects)) {
        let tuple: Vec<&Object> = constraint.objects.iter().map(|&object| &objects[object]).collect();
        chosen.constrain(&constraint.objects, &[calculus.classify(&tuple)?])?;
    }
    let figure = Figure::new(network.name(), calculus.objects(), network.objects().to_vec(), objects);
    let mut answer = Answer::new(Verdict::Realizable, chosen);
    answer.notes = [vec!["checked exactly. Rounded for reading:".to_owned()], figure.lines()].concat();
    answer.fields.extend(figure.to_json());
    Ok(Answer { figure: Some(figure), ..answer })
}
