//! GQR's `.csp`: the highest node number and a title, lines of `x y ( relations )`, and a dot.

use super::Collection;
use crate::input::NOT_UTF8;
use crate::{Error, Input};
use opra_relation::{RelationSet, excerpt};
use std::collections::HashMap;

/// A network whose dot is still to come.
struct Open {
    line: u64,
    title: String,
    nodes: usize,
    /// From comments such as `# node 0: A`, which GQR passes over.
    names: HashMap<usize, String>,
    constraints: Vec<(usize, usize, RelationSet)>,
}

pub(super) fn read(mut input: Input, collection: &mut Collection) -> Result<(), Error> {
    let (mut buffer, mut open) = (Vec::new(), None);
    while input.next_line(&mut buffer)? {
        let line = str::from_utf8(&buffer).map_err(|_| input.error(NOT_UTF8))?;
        read_line(line, input.line(), &mut open, collection).map_err(|cause| input.error(cause))?;
    }
    match open {
        Some(open) => Err(input
            .error(format!("the file is cut off: the network from line {} does not end with a line `.`", open.line))),
        None => Ok(()),
    }
}

fn read_line(line: &str, number: u64, open: &mut Option<Open>, collection: &mut Collection) -> Result<(), String> {
    let (data, comment) = line.split_once('#').unwrap_or((line, ""));
    match (data.trim(), open.as_mut()) {
        ("", None) => {}
        ("", Some(network)) => {
            let named = comment.trim().strip_prefix("node ").and_then(|rest| rest.split_once(": "));
            network.names.extend(named.and_then(|(node, name)| Some((node.parse().ok()?, name.to_owned()))));
        }
        (".", Some(_)) => open.take().map_or(Ok(()), |network| close(network, collection))?,
        (data, Some(network)) => network.constraints.push(constraint(data, network.nodes, collection)?),
        // A title above the first network.
        (data, None)
            if collection.networks.is_empty() && data.starts_with(char::is_alphabetic) && !data.contains('(') => {}
        (data, None) if !data.bytes().all(|byte| byte.is_ascii_digit()) => {
            return Err(format!(
                "expected a network's header, the highest node number as in `3 # title`, found `{}`",
                excerpt(data)
            ));
        }
        (data, None) => {
            let nodes = data.parse::<u128>().unwrap_or(u128::MAX).saturating_add(1);
            collection.check_nodes(nodes)?;
            *open = Some(Open {
                line: number,
                title: comment.trim().to_owned(),
                nodes: nodes as usize,
                names: HashMap::new(),
                constraints: Vec::new(),
            });
        }
    }
    Ok(())
}

fn constraint(line: &str, nodes: usize, collection: &mut Collection) -> Result<(usize, usize, RelationSet), String> {
    let (pair, set) = line.split_at(line.find('(').unwrap_or(line.len()));
    let numbers: Option<Vec<u64>> = pair.split_whitespace().map(|number| number.parse().ok()).collect();
    let (Some(&[from, to]), true) = (numbers.as_deref(), set.ends_with(')')) else {
        return Err(format!("`{}` is cut off or not a constraint: expected `x y ( relations )` or `.`", excerpt(line)));
    };
    if from.max(to) >= nodes as u64 {
        return Err(format!("there is no node {}: the header gives {} as the highest", from.max(to), nodes - 1));
    }
    Ok((from as usize, to as usize, collection.parse_set(set)?))
}

fn close(mut open: Open, collection: &mut Collection) -> Result<(), String> {
    let network = collection.start(&open.title)?;
    for node in 0..open.nodes {
        let name = open.names.remove(&node).unwrap_or_else(|| node.to_string());
        if collection.node(network, &name)? != node {
            return Err(format!("two nodes of this network are called `{}`", excerpt(&name)));
        }
    }
    open.constraints.into_iter().try_for_each(|(from, to, set)| collection.constrain(network, from, to, set))
}
