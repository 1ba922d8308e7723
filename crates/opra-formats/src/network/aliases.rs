//! Names that one line of a comment cannot hold. They are shown in a stand-in spelling, and a
//! comment `exact: ["shown", "name"]` gives the name back.

use serde_json::json;
use std::collections::{HashMap, HashSet};

/// A network's names as they are written.
pub(super) struct Shown {
    pub(super) title: String,
    pub(super) nodes: Vec<String>,
    /// The comments that [`Aliases`] reads.
    pub(super) remarks: Vec<String>,
}

impl Shown {
    pub(super) fn new(title: &str, nodes: &[String]) -> Self {
        let names = || std::iter::once(title).chain(nodes.iter().map(String::as_str));
        let mut taken: Option<HashSet<String>> = None;
        let mut stand_ins = HashMap::new();
        let mut remarks = Vec::new();
        for name in names() {
            let is_awkward = name.trim() != name || name.contains(char::is_control);
            if is_awkward && !stand_ins.contains_key(name) {
                let taken = taken.get_or_insert_with(|| names().map(str::to_owned).collect());
                let shown = unused(one_line(name).trim(), |shown| shown.is_empty() || taken.contains(shown));
                taken.insert(shown.clone());
                remarks.push(format!("exact: {}", json!([shown, name])));
                stand_ins.insert(name, shown);
            }
        }
        let show = |name: &str| stand_ins.get(name).cloned().unwrap_or_else(|| name.to_owned());
        Self { title: show(title), nodes: nodes.iter().map(|name| show(name)).collect(), remarks }
    }

    /// Adds a node that is not part of the network, and that reading drops.
    pub(super) fn add_spare(&mut self) {
        let name = unused("spare", |name| self.nodes.iter().any(|node| node.eq_ignore_ascii_case(name)));
        self.remarks.push(format!("spare: {name}"));
        self.nodes.push(name);
    }
}

/// `stem`, or that with the first number that makes it new.
pub(super) fn unused(stem: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut candidates = std::iter::once(stem.to_owned()).chain((2_u64..).map(|number| format!("{stem}-{number}")));
    candidates.find(|name| !is_taken(name)).unwrap_or_default()
}

/// Users' text, kept from ending its comment.
pub(super) fn one_line(text: &str) -> String {
    text.chars().flat_map(|c| if c.is_control() { c.escape_default().collect() } else { vec![c] }).collect()
}

/// What a network's comments say about its names.
#[derive(Default)]
pub(super) struct Aliases {
    exact: HashMap<String, String>,
    spare: HashSet<String>,
}

impl Aliases {
    /// Takes in a comment, if it is one of ours.
    pub(super) fn note(&mut self, comment: &str) {
        if let Some(pair) = comment.strip_prefix("exact: ")
            && let Ok((shown, name)) = serde_json::from_str(pair)
        {
            self.exact.insert(shown, name);
        } else if let Some(name) = comment.strip_prefix("spare: ") {
            self.spare.insert(name.to_owned());
        }
    }

    pub(super) fn exact<'a>(&'a self, shown: &'a str) -> &'a str {
        self.exact.get(shown).map_or(shown, String::as_str)
    }

    pub(super) fn is_spare(&self, shown: &str) -> bool {
        self.spare.contains(shown)
    }
}
