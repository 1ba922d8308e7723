//! SparQ's networks, `((A 0_0 B) (B (1_4 2_4) C))`, and the lines that it prints around them.

use super::aliases::Aliases;
use super::collection::Collection;
use crate::text::lisp::{Lexer, Token};
use crate::{Error, Input};
use opra_relation::{Granularity, Network, RelationSet, excerpt};
use std::collections::{HashMap, HashSet};

const CONSTRAINT: &str = "a constraint such as (A 0_0 B)";
const NODE: &str = "a node, as in (A 0_0 B)";

/// A line of SparQ's output that is no list.
#[derive(PartialEq)]
enum Status {
    /// A closed network follows.
    Closed,
    /// `=> (A () B)` may follow.
    No,
    /// A verdict without a network.
    Yes,
    Chatter,
}

fn status(line: &str) -> Option<Status> {
    let line = line.trim().to_lowercase();
    let is_count =
        line.split_once(' ').is_some_and(|(count, rest)| count.parse::<u64>().is_ok() && rest.starts_with("scenario"));
    match &line[..] {
        "modified network." | "unmodified network." => Some(Status::Closed),
        "not consistent." => Some(Status::No),
        "consistent." => Some(Status::Yes),
        _ => (is_count || ["loading '", "warning: ", "solution found."].iter().any(|start| line.starts_with(start)))
            .then_some(Status::Chatter),
    }
}

/// Whether the input opens with one of SparQ's own lines.
pub(super) fn is_answer(input: &Input) -> bool {
    let mut lines = input.head().lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(';'));
    let first = lines.find(|line| status(line) != Some(Status::Chatter));
    first.is_some_and(|line| status(line).is_some() || line.starts_with("(("))
}

struct Reader<'a> {
    lexer: Lexer,
    collection: &'a mut Collection,
    /// SparQ prints names without bars. So a name may be several words, as the list of relations shows.
    is_printed: bool,
    /// And where a line of its own leaves no doubt who printed them, `a` and `A` are two nodes.
    keeps_case: bool,
}

pub(super) fn read(input: Input, collection: &mut Collection) -> Result<(), Error> {
    let is_printed =
        collection.calculus.is_none() && input.head().contains(")(") && input.head().trim_start().starts_with("((");
    let mut reader = Reader { lexer: Lexer::new(input), collection, is_printed, keeps_case: false };
    let mut token = reader.lexer.next()?;
    loop {
        token = match token {
            Token::End => return Ok(()),
            Token::Open => reader.list().and_then(|()| reader.lexer.next())?,
            Token::Atom => reader.status_line()?,
            other => return Err(reader.lexer.unexpected(other, "the `(` that starts a network")),
        };
    }
}

impl Reader<'_> {
    /// Reads the line that the last atom starts, and returns the token after all that belongs to it.
    fn status_line(&mut self) -> Result<Token, Error> {
        let (number, first) = (self.lexer.line(), self.lexer.atom().to_owned());
        let line = first + &self.lexer.rest_of_line()?;
        let wanted = "the `(` that starts a network";
        let status =
            status(&line).ok_or_else(|| self.lexer.error(format!("expected {wanted}, found `{}`", excerpt(&line))))?;
        self.is_printed = self.collection.calculus.is_none();
        self.keeps_case |= status != Status::Chatter;
        let next = self.lexer.next()?;
        match status {
            Status::No if next == Token::Atom && self.lexer.atom() == "=>" => {
                let mut draft = Draft::default();
                self.lexer.expect(Token::Open, CONSTRAINT)?;
                let first = self.lexer.next()?;
                self.constraint(first, &mut draft)?;
                draft.finish(&[], self.collection).map_err(|cause| self.lexer.error(cause))?;
                return self.lexer.next();
            }
            Status::No => self.collection.refuted("", number).map_err(|cause| self.lexer.error(cause))?,
            Status::Yes => {
                self.collection.warn(number, "SparQ says yes here but does not print the network, so it is left out")
            }
            Status::Closed | Status::Chatter => {}
        }
        Ok(next)
    }

    /// A network, or a list of them. Its `(` has been read.
    fn list(&mut self) -> Result<(), Error> {
        let remarks = self.lexer.take_remarks();
        let first = if self.lexer.enter_next(CONSTRAINT)? { Some(self.lexer.next()?) } else { None };
        if first != Some(Token::Open) {
            return self.network(first, &remarks);
        }
        // After printing all scenarios one by one, SparQ lists them again, from the last to the first.
        let mut printed = self.collection.networks.len();
        loop {
            let first = self.lexer.next()?;
            self.network(Some(first), &[])?;
            let networks = &self.collection.networks;
            if printed > 0 && says_the_same(&networks[printed - 1], &networks[networks.len() - 1]) {
                self.collection.drop_last();
                printed -= 1;
            }
            if !self.lexer.enter_next("a network")? {
                return Ok(());
            }
            self.lexer.expect(Token::Open, CONSTRAINT)?;
        }
    }

    /// `first` is the first token inside the first constraint, if there is one.
    fn network(&mut self, mut first: Option<Token>, remarks: &[String]) -> Result<(), Error> {
        let mut draft = Draft::default();
        while let Some(token) = first {
            self.constraint(token, &mut draft)?;
            first = if self.lexer.enter_next(CONSTRAINT)? { Some(self.lexer.next()?) } else { None };
        }
        draft.finish(remarks, self.collection).map_err(|cause| self.lexer.error(cause))
    }

    fn constraint(&mut self, first: Token, draft: &mut Draft) -> Result<(), Error> {
        let mut set = self.collection.new_set().map_err(|cause| self.lexer.error(cause))?;
        let mut from = self.name(first)?;
        let (is_opra, mut token, mut via) = (self.collection.calculus.is_none(), self.lexer.next()?, None);
        if self.collection.is_ternary() {
            (via, token) = (Some(self.name(token)?), self.lexer.next()?);
        }
        while token == Token::Atom
            && is_opra
            && self.is_printed
            && self.collection.insert(&mut set.clone(), self.lexer.atom()).is_err()
        {
            let (word, next) = (self.lexer.atom().to_owned(), self.lexer.next()?);
            if next == Token::Close {
                return Err(self
                    .lexer
                    .error(format!("expected {CONSTRAINT}, found no relation after `{}`", excerpt(&from.text))));
            }
            from.append(&word);
            token = next;
        }
        let (m, mut differs) = (set.m(), false);
        self.lexer.each_atom_from(token, "a relation", |name| {
            differs |= is_opra && differs_in_sparq(m, name);
            self.collection.insert(&mut set, name)
        })?;
        if differs {
            let cause = "`?` stands for any sector here; in SparQ it is any one character, which gives other relations";
            self.collection.warn(self.lexer.line(), cause);
        }
        let next = self.lexer.next()?;
        let mut to = self.name(next)?;
        loop {
            match self.lexer.next()? {
                Token::Close => break,
                Token::Atom if self.is_printed && token == Token::Open => to.append(self.lexer.atom()),
                other => return Err(self.lexer.unexpected(other, "the `)` that ends the constraint")),
            }
        }
        let (from, via, to) = (draft.node(from), via.map(|via| draft.node(via)), draft.node(to));
        draft.vias.extend(via);
        self.collection.check_nodes(draft.names.len() as u128).map_err(|cause| self.lexer.error(cause))?;
        draft.constraints.push((from, to, set));
        Ok(())
    }

    fn name(&self, token: Token) -> Result<Name, Error> {
        if token != Token::Atom {
            return Err(self.lexer.unexpected(token, NODE));
        }
        Ok(Name { text: self.lexer.atom().to_owned(), is_verbatim: self.keeps_case || self.lexer.is_verbatim() })
    }
}

/// SparQ's `?` also matches the `s` of `s_0`, and no sector of two digits.
fn differs_in_sparq(m: Granularity, name: &str) -> bool {
    name.starts_with('?') || (name.ends_with('?') && m.sectors() > 10)
}

fn says_the_same(a: &Network, b: &Network) -> bool {
    a.nodes() == b.nodes() && a.constraints() == b.constraints()
}

struct Name {
    text: String,
    is_verbatim: bool,
}

impl Name {
    fn append(&mut self, word: &str) {
        self.text.extend([" ", word]);
        self.is_verbatim = true;
    }

    /// What Lisp makes of it. Two names are one node if these are equal.
    fn symbol(&self) -> String {
        if self.is_verbatim { self.text.clone() } else { self.text.to_uppercase() }
    }
}

/// A network whose nodes' names are not settled yet.
#[derive(Default)]
struct Draft {
    /// The first spelling of each symbol.
    names: Vec<Name>,
    numbers: HashMap<String, usize>,
    constraints: Vec<(usize, usize, RelationSet)>,
    /// The middle object of each constraint, if they have three.
    vias: Vec<usize>,
}

impl Draft {
    fn node(&mut self, name: Name) -> usize {
        *self.numbers.entry(name.symbol()).or_insert_with(|| {
            self.names.push(name);
            self.names.len() - 1
        })
    }

    fn finish(self, remarks: &[String], collection: &mut Collection) -> Result<(), String> {
        let mut aliases = Aliases::default();
        remarks.iter().for_each(|remark| aliases.note(remark));
        let title = remarks.iter().rev().find_map(|remark| remark.strip_prefix("name: ")).unwrap_or("");
        let network = collection.start(aliases.exact(title.trim()))?;

        let informative = self.constraints.iter().filter(|(_, _, set)| !set.is_universal());
        let constrained: HashSet<usize> =
            informative.flat_map(|&(from, to, _)| [from, to]).chain(self.vias.iter().copied()).collect();
        let mut nodes = Vec::new();
        for (place, name) in self.names.iter().enumerate() {
            // The first spelling names a node, unless it is another symbol: beside `|a|`, `a` is `A`.
            let is_taken = self.numbers.get(&name.text).is_some_and(|&other| other != place);
            let shown = if is_taken { name.symbol() } else { name.text.clone() };
            let is_spare = aliases.is_spare(&shown) && !constrained.contains(&place);
            nodes.push(if is_spare { None } else { Some(collection.node(network, aliases.exact(&shown))?) });
        }
        collection.set_vias(network, self.vias.iter().filter_map(|&via| nodes[via]).collect());
        for (from, to, set) in self.constraints {
            if let (Some(from), Some(to)) = (nodes[from], nodes[to]) {
                collection.constrain(network, from, to, set)?;
            }
        }
        Ok(())
    }
}
