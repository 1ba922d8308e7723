//! Networks as JSON: one object each, alone, in a list or one a line.

use super::collection::Collection;
use crate::network::statement::Statement;
use crate::text::json::{self, Object, Value};
use crate::{Error, Input};
use opra_calculi::{AnySet, Tuple};
use opra_relation::{Granularity, excerpt};

pub(super) fn read(mut input: Input, collection: &mut Collection) -> Result<(), Error> {
    let text = input.text()?;
    for value in json::values(input.name(), &text)? {
        for network in if value.is_array() { value.array()? } else { vec![value] } {
            read_network(&network.object()?, collection)?;
        }
    }
    Ok(())
}

fn read_network(object: &Object<'_>, collection: &mut Collection) -> Result<(), Error> {
    object.check_schema()?;
    declare(object, collection)?;
    let name = object.text("name")?.unwrap_or_default();
    let network = collection.start(&name).map_err(|cause| object.value.error(cause))?;
    if let Some(nodes) = object.get("nodes")? {
        for name in nodes.array()? {
            node(name, network, collection)?;
        }
    }
    for value in object.require("constraints")?.array()? {
        let constraint = value.object()?;
        let from = node(constraint.require("from")?, network, collection)?;
        let via =
            if collection.is_ternary() { Some(constraint.require("via")?.text()?) } else { constraint.text("via")? };
        let via = collection.via(network, &via.unwrap_or_default()).map_err(|cause| value.error(cause))?;
        let to = node(constraint.require("to")?, network, collection)?;
        let set = relations(constraint.require("relations")?, collection)?;
        collection.constrain(network, Tuple { from, via, to }, set).map_err(|cause| value.error(cause))?;
    }
    Ok(())
}

/// Hands on what the fields `calculus` and `m` state.
fn declare(object: &Object<'_>, collection: &mut Collection) -> Result<(), Error> {
    let field = object.get("m")?;
    let m = field.as_ref().map(granularity).transpose()?;
    // We write `m` for OPRA alone, but others may mean OPRA* by it.
    let usual = if m.is_some() && object.get("verdict")?.is_some() { "opra" } else { "" };
    let stated = Statement::named(object.text("calculus")?.as_deref().unwrap_or(usual)).at(m);
    let outcome = stated.and_then(|stated| collection.declare(&stated));
    outcome.map_err(|cause| field.as_ref().unwrap_or(&object.value).error(cause))
}

/// A whole number, which some programs write as `2.0`.
fn granularity(value: &Value<'_>) -> Result<Granularity, Error> {
    let text = value.text()?;
    let m = text.parse::<f64>().ok().and_then(|number| number.to_string().parse().ok());
    m.ok_or_else(|| value.error(format!("the network is for m = {}, which is no granularity", excerpt(&text))))
}

fn node(name: Value<'_>, network: usize, collection: &mut Collection) -> Result<usize, Error> {
    collection.node(network, &name.text()?).map_err(|cause| name.error(cause))
}

/// A list of names, or a set as text.
fn relations(value: Value<'_>, collection: &mut Collection) -> Result<AnySet, Error> {
    if !value.is_array() {
        return collection.parse_set(&value.text()?).map_err(|cause| value.error(cause));
    }
    let mut set = collection.empty_set();
    for name in value.array()? {
        set.insert_named(name.text()?.trim()).map_err(|error| name.error(error))?;
    }
    collection.spend_on(&set).map_err(|cause| value.error(cause))?;
    Ok(set)
}
