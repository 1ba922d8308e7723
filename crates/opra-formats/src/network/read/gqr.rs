//! GQR's `.csp`: the highest node number and a title, lines of `x y ( relations )`, and a dot.
//! Its answers are the same, between lines of verdicts and statistics.

use super::collection::Collection;
use crate::network::aliases::Aliases;
use crate::network::case::Case;
use crate::network::statement::{self, Statement};
use crate::text::input::NOT_UTF8;
use crate::{Error, Input};
use opra_calculi::{AnySet, Tuple};
use opra_relation::excerpt;
use std::collections::HashMap;

const NO_SOLUTION: &str = "GQR says yes here but does not print the network, so it is left out: run GQR with -S";

/// A network whose dot is still to come.
struct Open {
    line: u64,
    title: String,
    nodes: usize,
    /// From comments such as `# node 0: A`, which GQR passes over.
    names: HashMap<usize, String>,
    aliases: Aliases,
    /// Whether it has our comment on the verdict.
    is_ours: bool,
    /// Whether the collection has been told what it states about its calculus.
    is_declared: bool,
    constraints: Vec<(Tuple, AnySet)>,
}

impl Open {
    /// Before its parts are read, a network without a statement is declared to have none.
    fn declare(&mut self, collection: &mut Collection) -> Result<(), String> {
        if !std::mem::replace(&mut self.is_declared, true) {
            collection.declare(&Statement::default())?;
        }
        Ok(())
    }

    fn note_calculus(&mut self, comment: &str, collection: &mut Collection) -> Result<(), String> {
        self.is_ours |= comment.starts_with("verdict: ");
        let Some(name) = comment.strip_prefix(statement::KEY) else { return Ok(()) };
        self.is_declared = true;
        collection.declare(&Statement::in_text(name, self.is_ours))
    }
}

/// Whether we wrote it. Users' names in its comments may then look like a CSV header.
pub(super) fn has_our_opening(input: &Input) -> bool {
    let mut lines = input.head().lines();
    lines.next().and_then(header).is_some() && lines.next().is_some_and(|line| line.starts_with("# verdict: "))
}

pub(super) fn resembles(input: &Input) -> bool {
    let is_constraint = |line: &str| {
        let (pair, _) = line.split_once('(').unwrap_or_default();
        pair.split_whitespace().map(|word| word.parse::<u64>().is_ok()).eq([true, true])
    };
    let is_header = |line: &str| header(line).is_some_and(|(_, words)| words.is_empty());
    input.head().lines().any(|line| is_constraint(line) || is_header(line)) || input.is_all_comment()
}

/// Whether GQR printed it. Elsewhere `# seed: 0` is a comment and not a verdict.
pub(super) fn is_answer(input: &Input) -> bool {
    let lines = || input.head().lines().filter(|line| !line.trim().is_empty());
    let is_timing = |line: &str| line.starts_with('[') && line.contains(" sec] ") && !line.contains(['{', '"']);
    let announces = |(line, next): (&str, &str)| {
        verdict(line).is_some_and(|verdict| verdict.is_yes && header(next).is_some() && title_of(next) == verdict.title)
    };
    lines().any(|line| is_timing(line) || line.starts_with("CSPs processing time"))
        || lines().zip(lines().skip(1)).any(announces)
        || (input.is_whole_in_head() && lines().all(|line| verdict(line).is_some()))
}

/// A line `# title: 1`.
struct Verdict<'a> {
    title: &'a str,
    is_yes: bool,
}

fn verdict(line: &str) -> Option<Verdict<'_>> {
    let (title, digit) = line.trim_end().rsplit_once(": ")?;
    let title = if title.is_empty() { title } else { title.strip_prefix('#')? };
    matches!(digit, "0" | "1").then(|| Verdict { title: title.trim(), is_yes: digit == "1" })
}

/// The highest node number, and any words between it and the comment, which GQR passes over.
fn header(line: &str) -> Option<(u128, &str)> {
    let data = line.split('#').next()?.trim();
    let (number, words) = data.split_once(char::is_whitespace).unwrap_or((data, ""));
    let is_header = !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit());
    let is_constraint = words.contains('(') || starts_with_a_digit(words);
    (is_header && !is_constraint).then(|| (number.parse().unwrap_or(u128::MAX), words))
}

fn starts_with_a_digit(text: &str) -> bool {
    text.trim_start().starts_with(|c: char| c.is_ascii_digit())
}

fn title_of(header: &str) -> &str {
    header.split_once('#').unwrap_or_default().1.trim()
}

pub(super) fn read(mut input: Input, collection: &mut Collection) -> Result<(), Error> {
    let is_answer = is_answer(&input);
    let mut buffer = Vec::new();
    let mut open = None;
    // The line of a "yes" whose network is still to come.
    let mut announced = None;
    while input.next_line(&mut buffer)? {
        let line = str::from_utf8(&buffer).map_err(|_| input.error(NOT_UTF8))?;
        if is_answer && open.is_none() && !starts_with_a_digit(line) {
            let Some(verdict) = verdict(line) else { continue };
            if let Some(line) = announced.take() {
                collection.warn(line, NO_SOLUTION);
            }
            if verdict.is_yes {
                announced = Some(input.line());
            } else {
                collection.refuted(verdict.title, input.line()).map_err(|cause| input.error(cause))?;
            }
        } else {
            announced = None;
            read_line(line, input.line(), &mut open, collection).map_err(|cause| input.error(cause))?;
        }
    }
    if let Some(line) = announced {
        collection.warn(line, NO_SOLUTION);
    }
    let Some(open) = open else { return Ok(()) };
    let cause = format!("the file may be cut off: the network from line {} does not end with a line `.`", open.line);
    collection.cut_short = Some(input.error(cause));
    close(open, collection).map_err(|cause| input.error(cause))
}

fn read_line(line: &str, number: u64, open: &mut Option<Open>, collection: &mut Collection) -> Result<(), String> {
    let (data, comment) = line.split_once('#').unwrap_or((line, ""));
    match (data.trim(), open.as_mut()) {
        ("", None) => {}
        ("", Some(network)) => {
            let named = comment.trim().strip_prefix("node ").and_then(|rest| rest.split_once(": "));
            if let Some((node, name)) = named
                && let Ok(node) = node.parse()
            {
                network.names.insert(node, name.to_owned());
            }
            network.aliases.note(comment.trim());
            network.note_calculus(comment.trim(), collection)?;
        }
        (".", Some(_)) => open.take().map_or(Ok(()), |network| close(network, collection))?,
        (data, Some(network)) => {
            network.declare(collection)?;
            network.constraints.push(constraint(data, network.nodes, collection)?);
        }
        // A title above the first network.
        (data, None)
            if collection.networks.is_empty() && data.starts_with(char::is_alphabetic) && !data.contains('(') => {}
        (data, None) => {
            let wanted = "a network's header, the highest node number as in `3 # title`";
            let (highest, _) = header(data).ok_or_else(|| format!("expected {wanted}, found `{}`", excerpt(data)))?;
            let nodes = highest.saturating_add(1);
            collection.check_nodes(nodes)?;
            *open = Some(Open {
                line: number,
                title: comment.trim().to_owned(),
                nodes: nodes as usize,
                names: HashMap::new(),
                aliases: Aliases::default(),
                is_ours: false,
                is_declared: false,
                constraints: Vec::new(),
            });
        }
    }
    Ok(())
}

fn constraint(line: &str, nodes: usize, collection: &mut Collection) -> Result<(Tuple, AnySet), String> {
    if collection.is_ternary() {
        return Err(format!("GQR's format relates two nodes, and {} three", collection.calculus.name()));
    }
    let (pair, set) = line.split_at(line.find('(').unwrap_or(line.len()));
    let numbers: Option<Vec<u64>> = pair.split_whitespace().map(|number| number.parse().ok()).collect();
    let Some(&[from, to]) = numbers.as_deref().filter(|_| set.ends_with(')')) else {
        return Err(format!("`{}` is cut off or not a constraint: expected `x y ( relations )` or `.`", excerpt(line)));
    };
    if from.max(to) >= nodes as u64 {
        return Err(format!("there is no node {}: the header gives {} as the highest", from.max(to), nodes - 1));
    }
    if collection.calculus.other().is_none() {
        collection.case = Case::seen_in(set, collection.case);
    }
    Ok((Tuple::pair(from as usize, to as usize), collection.parse_set(set)?))
}

fn close(mut open: Open, collection: &mut Collection) -> Result<(), String> {
    open.declare(collection)?;
    let network = collection.start(open.aliases.exact(&open.title))?;
    for node in 0..open.nodes {
        let name = open.names.remove(&node).unwrap_or_else(|| node.to_string());
        if collection.node(network, open.aliases.exact(&name))? != node {
            return Err(format!("two nodes of this network are called `{}`", excerpt(&name)));
        }
    }
    for (tuple, set) in open.constraints {
        collection.constrain(network, tuple, set)?;
    }
    Ok(())
}
