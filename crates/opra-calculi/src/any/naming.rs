//! Nodes and statements as a user types them. A node's name may itself have colons or spaces, so the
//! network's own names decide where one ends.

use super::network::AnyNetwork;
use super::set::AnySet;
use crate::error::Error;
use opra_relation::excerpt;

/// Trying every way to cut a text takes the square of its length.
const LONGEST_NAMES: usize = 1000;

impl AnyNetwork {
    /// The names in `A:C`, or for a ternary calculus in `A:B:C`.
    pub fn names_in(&self, text: &str) -> Result<Vec<String>, Error> {
        let arity = self.calculus().arity();
        let pieces: Vec<&str> = text.split(':').map(str::trim).collect();
        let whole = self.leading_names(text, &|c| c == ':', arity - 1).into_iter().find_map(|(mut names, rest)| {
            names.push(self.nodes()[self.find_node(rest)?].clone());
            Some(names)
        });
        match whole {
            Some(names) => Ok(names),
            None if pieces.len() == arity => Err(self.no_node_among(&pieces)),
            None => {
                let example = if arity == 2 { "two nodes, as in A:C" } else { "three nodes, as in A:B:C" };
                Err(Error::Request(format!("`{}` does not name {example}", excerpt(text))))
            }
        }
    }

    /// The names and the relations in `A (1_1 1_2) C`, or for a ternary calculus in `A B (l r) C`.
    /// Parentheses around the whole, as SparQ has them, are optional.
    pub fn statement_in(&self, text: &str) -> Result<(Vec<String>, AnySet), Error> {
        let calculus = self.calculus();
        let text = text.trim();
        let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).map(str::trim);
        let mut bad_set = None;
        for text in [Some(text), inner].into_iter().flatten() {
            for (mut names, rest) in self.leading_names(text, &char::is_whitespace, calculus.arity() - 1) {
                let mut cuts = rest.rmatch_indices(char::is_whitespace).take(LONGEST_NAMES);
                let Some((cut, _)) = cuts.find(|&(cut, _)| self.find_node(rest[cut..].trim()).is_some()) else {
                    continue;
                };
                names.push(rest[cut..].trim().to_owned());
                match AnySet::parse(&calculus, &rest[..cut]) {
                    Ok(relations) => return Ok((names, relations)),
                    Err(error) => bad_set = Some(error),
                }
            }
        }
        let words: Vec<&str> = inner.unwrap_or(text).split_whitespace().collect();
        Err(match bad_set {
            Some(error) => error,
            None if words.len() > calculus.arity() => {
                self.no_node_among(&[&words[..calculus.arity() - 1], &words[words.len() - 1..]].concat())
            }
            None => {
                let form = if calculus.arity() == 2 { "A RELATIONS C" } else { "A B RELATIONS C" };
                Error::Request(format!("`{}` is not of the form `{form}`", excerpt(text)))
            }
        })
    }

    /// Each way to take so many names of nodes from the start of a text, with the rest of it.
    fn leading_names<'a>(
        &self,
        text: &'a str,
        is_gap: &dyn Fn(char) -> bool,
        count: usize,
    ) -> Vec<(Vec<String>, &'a str)> {
        if count == 0 {
            return vec![(Vec::new(), text.trim())];
        }
        let mut ways = Vec::new();
        for (cut, gap) in text.match_indices(is_gap).take_while(|&(cut, _)| cut <= LONGEST_NAMES) {
            let name = text[..cut].trim();
            if self.find_node(name).is_some() {
                for (mut names, rest) in self.leading_names(&text[cut + gap.len()..], is_gap, count - 1) {
                    names.insert(0, name.to_owned());
                    ways.push((names, rest));
                }
            }
        }
        ways
    }

    fn no_node_among(&self, names: &[&str]) -> Error {
        let missing = names.iter().find(|name| self.find_node(name).is_none()).unwrap_or(&names[0]);
        Error::Request(format!("there is no node `{}`", excerpt(missing)))
    }
}
