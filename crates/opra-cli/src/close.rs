//! `opra close`.

use crate::arguments::Close;
use crate::batch::{Batch, Body, Verdict};
use crate::outcome::{Answer, Failure, Outcome};
use opra_reason::{Closure, Conflict, Limits};
use opra_relation::{Network, RelationSet};
use serde_json::json;
use std::io::Write;

pub const TIMED_OUT: &str = "the timeout ran out";

pub fn run(arguments: &Close, out: &mut dyn Write) -> Outcome {
    let batch = Batch::read(&arguments.networks, arguments.timeout, Limits::check)?;
    batch.run(out, |_, network| match opra_reason::close(network, &batch.limits)? {
        Closure::Closed(closed) => Ok(Verdict::new(Answer::Yes, "closed", Body::Labels(closed))),
        Closure::Inconsistent(conflict) => refuted(network, conflict, arguments.explain.then_some(&batch.limits)),
        _ => Ok(Verdict::unknown(TIMED_OUT)),
    })
}

/// The verdict on a network that closure refutes. Whatever is printed reads back as inconsistent:
/// the explanation if one is asked for, and else the empty label.
pub fn refuted(network: &Network, conflict: Conflict, explain_within: Option<&Limits>) -> Result<Verdict, Failure> {
    let name = |node: usize| &network.nodes()[node];
    let mut emptied = network.with_only(&[]);
    emptied.constrain(conflict.from, conflict.to, RelationSet::empty(network.m())?)?;
    let verdict = Verdict::new(Answer::No, "inconsistent", Body::Network(emptied))
        .because(&conflict.describe(network.nodes()))
        .with("conflict", json!({"from": name(conflict.from), "via": conflict.via.map(name), "to": name(conflict.to)}));
    let core = explain_within.map(|limits| opra_reason::explain(network, limits)).transpose()?.flatten();
    Ok(verdict.explained_by(network, core))
}
