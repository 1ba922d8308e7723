//! Networks as JSON: one object each, alone, in a list or one a line.

use super::collection::Collection;
use crate::text::json::{self, Object};
use crate::{Error, Input};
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
    let m = collection.m();
    let asked = collection.calculus.as_ref().map(|calculus| calculus.name());
    if let Some(stated) =
        object.text("calculus")?.filter(|stated| !stated.eq_ignore_ascii_case(asked.unwrap_or("opra")))
    {
        return Err(object
            .value
            .error(format!("the network is for the calculus `{}`: give that as --calculus", excerpt(&stated))));
    }
    if let Some(stated) = object.get("m")?.filter(|_| asked.is_none())
        && stated.text()?.parse() != Ok(f64::from(m.get()))
    {
        return Err(
            stated.error(format!("the network is for m = {}, but m = {m} was asked for", excerpt(&stated.text()?)))
        );
    }
    let network =
        collection.start(&object.text("name")?.unwrap_or_default()).map_err(|cause| object.value.error(cause))?;
    let node = |value: json::Value<'_>, collection: &mut Collection| {
        collection.node(network, &value.text()?).map_err(|cause| value.error(cause))
    };
    for listed in object.get("nodes")?.map_or(Ok(Vec::new()), |nodes| nodes.array())? {
        node(listed, collection)?;
    }
    for value in object.require("constraints")?.array()? {
        let constraint = value.object()?;
        let from = node(constraint.require("from")?, collection)?;
        if collection.is_ternary() {
            collection.via(network, &constraint.require("via")?.text()?).map_err(|cause| value.error(cause))?;
        }
        let to = node(constraint.require("to")?, collection)?;
        let relations = constraint.require("relations")?;
        let set = if relations.is_array() {
            let mut set = collection.new_set().map_err(|cause| value.error(cause))?;
            relations.array()?.iter().try_for_each(|name| {
                collection.insert(&mut set, name.text()?.trim()).map_err(|error| name.error(error))
            })?;
            set
        } else {
            collection.parse_set(&relations.text()?).map_err(|cause| relations.error(cause))?
        };
        collection.constrain(network, from, to, set).map_err(|cause| value.error(cause))?;
    }
    Ok(())
}
