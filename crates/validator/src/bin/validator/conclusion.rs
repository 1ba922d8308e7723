//! What an inference has proved. The question is the certificate's own, so the user has to see it.

use opra_check::{Certificate, Claim, Conclusion, Label, Node, Statement};
use opra_relation::excerpt;
use serde::Serialize;
use std::fmt;

/// The text lists at most so many labels. JSON has them all.
const MOST_LISTED: usize = 20;

/// A conclusion, by the names of its nodes.
#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Proved<'a> {
    Labels(Vec<Named<'a>>),
    Holds(Named<'a>),
    Fails(Named<'a>),
    Redundant { dropped: &'a [usize], needed: &'a [usize] },
}

#[derive(Serialize)]
pub struct Named<'a> {
    nodes: Vec<&'a str>,
    relations: Vec<&'a str>,
    /// Of a label, the relations that no drawing shows.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    undecided: Vec<&'a str>,
}

impl<'a> Proved<'a> {
    /// The conclusion of a certificate that has been checked, if it is an inference.
    pub fn of(certificate: &'a Certificate) -> Option<Self> {
        let Claim::Inference(inference) = &certificate.claim else { return None };
        let names = |nodes: &[Node]| nodes.iter().map(|&node| &certificate.nodes[node as usize][..]).collect();
        let statement = |Statement { nodes, relations }: &'a Statement| Named {
            nodes: names(nodes),
            relations: relations.split_whitespace().collect(),
            undecided: Vec::new(),
        };
        let label = |Label { nodes, shown, undecided }: &'a Label| Named {
            nodes: names(nodes),
            relations: shown.iter().map(|(name, _)| &name[..]).chain(undecided.split_whitespace()).collect(),
            undecided: undecided.split_whitespace().collect(),
        };
        Some(match &inference.conclusion {
            Conclusion::Labels(labels) => Self::Labels(labels.iter().map(label).collect()),
            Conclusion::Holds(claimed) => Self::Holds(statement(claimed)),
            Conclusion::Fails(claimed) => Self::Fails(statement(claimed)),
            Conclusion::Redundant { dropped, needed } => Self::Redundant { dropped, needed },
            _ => return None,
        })
    }
}

impl fmt::Display for Named<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words: Vec<String> = self.nodes.iter().map(|name| excerpt(name)).collect();
        words.insert(words.len() - 1, format!("({})", self.relations.join(" ")));
        f.write_str(&words.join(" "))?;
        if self.undecided.is_empty() { Ok(()) } else { write!(f, ", with ({}) undecided", self.undecided.join(" ")) }
    }
}

impl fmt::Display for Proved<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Labels(labels) => {
                let undecided: usize = labels.iter().map(|label| label.undecided.len()).sum();
                write!(f, "labels proved: {}; relations that they leave undecided: {undecided}", labels.len())?;
                if labels.len() <= MOST_LISTED {
                    for label in labels {
                        write!(f, "\n  {label}")?;
                    }
                }
                Ok(())
            }
            Self::Holds(statement) => write!(f, "proved to hold: {statement}"),
            Self::Fails(statement) => write!(f, "proved not to follow: {statement}"),
            Self::Redundant { dropped, needed } => {
                write!(f, "constraints proved redundant: {}; proved needed: {}", dropped.len(), needed.len())
            }
        }
    }
}
