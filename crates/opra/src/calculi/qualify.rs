//! From coordinates to the relations of another calculus.

use super::answer::Answer;
use crate::{Error, Verdict};
use opra_calculi::{Calculus, Kind, Network};
use opra_formats::scene::{self, Unit};
use opra_formats::{Input, figure};
use opra_relation::excerpt;

/// The most constraints in the network of one scene.
const MOST_TUPLES: u64 = 5_000_000;

/// The network of each scene of an input, exactly as its numbers are written: one relation for each
/// two or three objects, in the order of the file. `unit` is that of the headings of o-points.
pub fn qualify(input: Input, calculus: &Calculus, unit: Option<Unit>) -> Result<Vec<Answer>, Error> {
    let file = input.name().to_owned();
    let in_file = |cause: String| Error::Request(format!("{file}: {cause}"));
    if calculus.objects() == Kind::Oriented {
        let answer = |scene: &scene::Scene| {
            let relate = |pair: &[usize]| calculus.qualify(&scene.points[pair[0]], &scene.points[pair[1]]);
            answer(calculus, &scene.name, &scene.ids, &relate).map_err(in_file)
        };
        return scene::read(input, unit)?.iter().map(answer).collect();
    }
    let answer = |figure: figure::Figure| {
        let relate =
            |tuple: &[usize]| calculus.classify(&Vec::from_iter(tuple.iter().map(|&object| &figure.objects[object])));
        let answer = answer(calculus, &figure.name, &figure.ids, &relate).map_err(in_file)?;
        Ok(Answer { figure: Some(figure), ..answer })
    };
    figure::read(input, calculus.objects())?.into_iter().map(answer).collect()
}

type Relate<'a> = &'a dyn Fn(&[usize]) -> Result<usize, opra_calculi::Error>;

fn answer(calculus: &Calculus, name: &str, ids: &[String], relate: Relate<'_>) -> Result<Answer, String> {
    let (count, arity) = (ids.len(), calculus.arity());
    let tuples = (0..arity as u64).fold(1, |tuples, taken| tuples * (count as u64).saturating_sub(taken) / (taken + 1));
    if tuples > MOST_TUPLES {
        return Err(format!("{count} objects have {tuples} relations, past the limit of {MOST_TUPLES}"));
    }
    let mut network = Network::new(calculus, name);
    for id in ids {
        network.object(id);
    }
    let mut add = |tuple: &[usize]| {
        relate(tuple).and_then(|relation| network.constrain(tuple, &[relation])).map_err(|error| {
            format!("{}: {error}", Vec::from_iter(tuple.iter().map(|&object| excerpt(&ids[object]))).join(" and "))
        })
    };
    for (a, b) in (0..count).flat_map(|a| (a + 1..count).map(move |b| (a, b))) {
        if arity == 2 { add(&[a, b]) } else { (b + 1..count).try_for_each(|c| add(&[a, b, c])) }?;
    }
    Ok(Answer::new(Verdict::Realizable, network))
}
