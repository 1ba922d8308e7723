//! SparQ's networks, `((A 0_0 B) (B (1_4 2_4) C))`, and the lines that it prints around them.

use super::collection::Collection;
use crate::network::aliases::Aliases;
use crate::network::statement::{self, Statement};
use crate::text::lisp::{Lexer, Token};
use crate::{Error, Input};
use opra_calculi::{AnyCalculus, AnyNetwork, AnySet, Tuple};
use opra_relation::excerpt;
use std::collections::{HashMap, HashSet};

const CONSTRAINT: &str = "a constraint such as (A 0_0 B)";
const NETWORK: &str = "the `(` that starts a network";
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
    let is_message = ["loading '", "warning: ", "solution found."].iter().any(|start| line.starts_with(start));
    match &line[..] {
        "modified network." | "unmodified network." => Some(Status::Closed),
        "not consistent." => Some(Status::No),
        "consistent." => Some(Status::Yes),
        // After a ternary search, SparQ also prints the value that its Lisp function returned.
        "t" | "nil" => Some(Status::Chatter),
        _ if is_count || is_message => Some(Status::Chatter),
        _ => None,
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
    let is_printed = input.head().contains(")(") && input.head().trim_start().starts_with("((");
    let mut reader = Reader { lexer: Lexer::new(input), collection, is_printed, keeps_case: false };
    let mut token = reader.lexer.next()?;
    loop {
        token = match token {
            Token::End => return Ok(()),
            Token::Open => {
                reader.list()?;
                reader.lexer.next()?
            }
            Token::Atom => reader.status_line()?,
            other => return Err(reader.lexer.unexpected(other, NETWORK)),
        };
    }
}

impl Reader<'_> {
    /// Reads the line that the last atom starts, and returns the token after all that belongs to it.
    fn status_line(&mut self) -> Result<Token, Error> {
        let number = self.lexer.line();
        let line = self.lexer.atom().to_owned() + &self.lexer.rest_of_line()?;
        let status =
            status(&line).ok_or_else(|| self.lexer.error(format!("expected {NETWORK}, found `{}`", excerpt(&line))))?;
        self.is_printed = true;
        self.keeps_case |= status != Status::Chatter;
        let next = self.lexer.next()?;
        match status {
            Status::No if next == Token::Atom && self.lexer.atom() == "=>" => {
                self.declare(&[])?;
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

    /// Hands on what the comments above a network state about its calculus.
    fn declare(&mut self, remarks: &[String]) -> Result<(), Error> {
        let is_ours = remarks.iter().any(|remark| remark.starts_with("verdict: "));
        let mut names: Vec<&str> = remarks.iter().filter_map(|remark| remark.strip_prefix(statement::KEY)).collect();
        if names.is_empty() {
            names.push("");
        }
        for name in names {
            self.collection.declare(&Statement::in_text(name, is_ours)).map_err(|cause| self.lexer.error(cause))?;
        }
        Ok(())
    }

    /// A network, or a list of them. Its `(` has been read.
    fn list(&mut self) -> Result<(), Error> {
        let remarks = self.lexer.take_remarks();
        self.declare(&remarks)?;
        let first = self.enter_constraint()?;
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
                self.collection.networks.pop();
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
            first = self.enter_constraint()?;
        }
        draft.finish(remarks, self.collection).map_err(|cause| self.lexer.error(cause))
    }

    /// The first token inside the next constraint, or `None` at the end of the network.
    fn enter_constraint(&mut self) -> Result<Option<Token>, Error> {
        if self.lexer.enter_next(CONSTRAINT)? { self.lexer.next().map(Some) } else { Ok(None) }
    }

    /// Reads `A relations B)`, or `A B relations C)`.
    fn constraint(&mut self, first: Token, draft: &mut Draft) -> Result<(), Error> {
        let mut from = self.name(first)?;
        let mut token = self.lexer.next()?;
        let mut via = None;
        if self.collection.is_ternary() {
            via = Some(self.name(token)?);
            token = self.lexer.next()?;
        }
        // Of three names, nothing would show where the first ends.
        let has_long_names = self.is_printed && via.is_none();
        while has_long_names && token == Token::Atom && !self.collection.is_relation(self.lexer.atom()) {
            let word = self.lexer.atom().to_owned();
            token = self.lexer.next()?;
            if token == Token::Close {
                let cause = format!("expected {CONSTRAINT}, found no relation after `{}`", excerpt(&from.text));
                return Err(self.lexer.error(cause));
            }
            from.append(&word);
        }
        let set = self.relations(token)?;
        let to = self.last_name(has_long_names && token == Token::Open)?;

        let tuple = Tuple { from: draft.node(from), via: via.map(|via| draft.node(via)), to: draft.node(to) };
        self.collection.check_nodes(draft.names.len() as u128).map_err(|cause| self.lexer.error(cause))?;
        draft.constraints.push((tuple, set));
        Ok(())
    }

    /// Reads one relation or a list of them, whose first token has been read.
    fn relations(&mut self, first: Token) -> Result<AnySet, Error> {
        let mut set = self.collection.empty_set();
        let mut differs = false;
        self.lexer.each_atom_from(first, "a relation", |name| {
            differs |= differs_in_sparq(&self.collection.calculus, name);
            set.insert_named(name).map_err(|error| error.to_string())
        })?;
        self.collection.spend_on(&set).map_err(|cause| self.lexer.error(cause))?;
        if differs {
            let cause = "`?` stands for any sector here; in SparQ it is any one character, which gives other relations";
            self.collection.warn(self.lexer.line(), cause);
        }
        Ok(set)
    }

    /// Reads the last name of a constraint, and the `)` behind it.
    fn last_name(&mut self, may_be_long: bool) -> Result<Name, Error> {
        let first = self.lexer.next()?;
        let mut name = self.name(first)?;
        loop {
            match self.lexer.next()? {
                Token::Close => return Ok(name),
                Token::Atom if may_be_long => name.append(self.lexer.atom()),
                other => return Err(self.lexer.unexpected(other, "the `)` that ends the constraint")),
            }
        }
    }

    fn name(&self, token: Token) -> Result<Name, Error> {
        if token != Token::Atom {
            return Err(self.lexer.unexpected(token, NODE));
        }
        Ok(Name { text: self.lexer.atom().to_owned(), is_verbatim: self.keeps_case || self.lexer.is_verbatim() })
    }
}

/// SparQ's `?` also matches the `s` of `s_0`, and no sector of two digits.
fn differs_in_sparq(calculus: &AnyCalculus, name: &str) -> bool {
    let AnyCalculus::Opra(m) = calculus else { return false };
    name.starts_with('?') || (name.ends_with('?') && m.sectors() > 10)
}

fn says_the_same(a: &AnyNetwork, b: &AnyNetwork) -> bool {
    let numbered = |(tuple, set): (Tuple, AnySet)| (tuple, set.numbers());
    a.nodes() == b.nodes() && a.constraints().map(numbered).eq(b.constraints().map(numbered))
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
    constraints: Vec<(Tuple, AnySet)>,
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
        for remark in remarks {
            aliases.note(remark);
        }
        let title = remarks.iter().rev().find_map(|remark| remark.strip_prefix("name: ")).unwrap_or("");
        let network = collection.start(aliases.exact(title.trim()))?;

        let informative = self.constraints.iter().filter(|(_, set)| !set.is_universal());
        let constrained: HashSet<usize> = informative.flat_map(|(tuple, _)| tuple.objects()).collect();
        // Each name's node, unless it is a spare one.
        let mut nodes = Vec::new();
        for (place, name) in self.names.iter().enumerate() {
            // The first spelling names a node, unless it is another symbol: beside `|a|`, `a` is `A`.
            let is_taken = self.numbers.get(&name.text).is_some_and(|&other| other != place);
            let shown = if is_taken { name.symbol() } else { name.text.clone() };
            let is_spare = aliases.is_spare(&shown) && !constrained.contains(&place);
            nodes.push(if is_spare { None } else { Some(collection.node(network, aliases.exact(&shown))?) });
        }
        for (tuple, set) in self.constraints {
            if tuple.objects().all(|place| nodes[place].is_some()) {
                collection.constrain(network, tuple.map(|place| nodes[place].unwrap_or_default()), set)?;
            }
        }
        Ok(())
    }
}
