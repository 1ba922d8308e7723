//! Networks as JSON: one object each, alone, in a list or one a line.

use super::collection::Collection;
use crate::text::json::{self, Object, Value};
use crate::{Error, Input};
use opra_calculi::{AnyCalculus, AnySet, Tuple};
use opra_relation::excerpt;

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
    check_calculus(object, &collection.calculus)?;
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

/// Fails if the network says that it is in another calculus than the one asked for.
fn check_calculus(object: &Object<'_>, asked: &AnyCalculus) -> Result<(), Error> {
    if let Some(stated) = object.text("calculus")?
        && !stated.eq_ignore_ascii_case(asked.name())
    {
        let cause = format!("the network is for the calculus `{}`: give that as --calculus", excerpt(&stated));
        return Err(object.value.error(cause));
    }
    if let AnyCalculus::Opra(m) = asked
        && let Some(stated) = object.get("m")?
        && stated.text()?.parse() != Ok(f64::from(m.get()))
    {
        let cause = format!("the network is for m = {}, but m = {m} was asked for", excerpt(&stated.text()?));
        return Err(stated.error(cause));
    }
    Ok(())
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
