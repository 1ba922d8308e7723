//! A definition, with its relations found and numbered.

use crate::definition::{Definition, Facts, Node};
use crate::enumeration::{Enumeration, Grid, Sectors};
use crate::error::Error;
use crate::known::Known;
use crate::object::{Kind, Object, Vector};
use crate::operation::Operation;
use crate::scenes::{scenes, tuples};
use opra_geom::RationalPoint;
use opra_geom::float::Tolerance;
use opra_relation::{Granularity, RelationSet, excerpt};
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt;
use std::sync::{Arc, OnceLock};

/// The scenes on each grid in which relations are looked for. Checking the translation shows that they were enough.
const SCENES: usize = 6;
/// So many relations are listed for someone who names an unknown one.
const NAMES_SHOWN: usize = 12;
/// The enumeration of three o-points grows with the fifth power of m.
const FINEST_ENUMERATED: u32 = 6;

/// A calculus. Its relations are numbered from 0, and clones share all.
#[derive(Clone)]
pub struct Calculus(Arc<Parts>);

struct Parts {
    definition: Box<dyn Definition>,
    name: String,
    /// The relations, and then the names that objects can have but that the calculus leaves out.
    names: Vec<String>,
    count: usize,
    /// By name, as it is spelled and in lower case.
    numbers: FxHashMap<String, usize>,
    facts: Vec<Facts>,
    /// For o-points, the name that goes with each OPRA relation and sector between the headings.
    by_sectors: FxHashMap<Sectors, String>,
    enumeration: OnceLock<Enumeration>,
    /// By operation, from its first use.
    known: [OnceLock<Known>; Operation::COUNT],
}

impl Calculus {
    /// The largest granularity of a definition.
    pub const MAX_M: u32 = 16;

    /// Finds the relations of a definition.
    pub fn new(definition: Box<dyn Definition>) -> Result<Self, Error> {
        let m = Granularity::new(definition.m())?;
        if m.get() > Self::MAX_M {
            return Err(Error::Request(format!("other calculi work up to m = {}, not m = {m}", Self::MAX_M)));
        }
        let (by_sectors, mut seen) = match (definition.objects(), definition.arity()) {
            (Kind::Oriented, 2) => {
                let by_sectors = names_by_sectors(&*definition, m);
                let seen = by_sectors.values().cloned().collect();
                (by_sectors, seen)
            }
            (_, 2) | (Kind::Point, 3) => (FxHashMap::default(), names_in_scenes(&*definition)),
            _ => return Err(Error::Definition("a relation has two objects, or three points".into())),
        };

        let occurring = definition.spellings().into_iter().filter(|name| seen.remove(name));
        let (mut names, left_out): (Vec<String>, Vec<String>) = occurring.partition(|name| definition.includes(name));
        if let Some(name) = seen.iter().min() {
            return Err(Error::Definition(format!("`{name}` is not among its spellings")));
        }
        let count = names.len();
        if count == 0 {
            return Err(Error::Definition("it has no relations".into()));
        }
        names.extend(left_out);

        let mut numbers = FxHashMap::default();
        for (number, name) in names.iter().enumerate() {
            numbers.insert(name.to_lowercase(), number);
            numbers.insert(name.clone(), number);
        }
        let universal = RelationSet::universal(m)?;
        let facts = names.iter().map(|name| facts_of(&*definition, name, &universal)).collect();
        Ok(Self(Arc::new(Parts {
            name: definition.name(),
            definition,
            names,
            count,
            numbers,
            facts,
            by_sectors,
            enumeration: OnceLock::new(),
            known: Default::default(),
        })))
    }

    /// Its name, such as `lr` or `opra-star-2`.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// What it relates.
    pub fn objects(&self) -> Kind {
        self.0.definition.objects()
    }

    /// How many objects a relation has.
    pub fn arity(&self) -> usize {
        self.0.definition.arity()
    }

    /// The granularity of its sectors.
    pub fn m(&self) -> Granularity {
        self.0.facts[0].m()
    }

    /// The granularity of its translations. Saying that two lines are parallel takes a ray across them.
    pub fn translation_m(&self) -> Granularity {
        let has_turns = || self.0.facts.iter().flat_map(|facts| &facts.list).any(|fact| fact.is_turn);
        if self.m().get() == 1 && (has_turns() || self.has_compass()) {
            Granularity::new(2).expect("2 is a granularity")
        } else {
            self.m()
        }
    }

    /// Whether its relations depend on where east is, so that a scene may not be turned.
    #[doc(hidden)]
    pub fn has_compass(&self) -> bool {
        self.0
            .facts
            .iter()
            .flat_map(|facts| &facts.list)
            .flat_map(|fact| fact.nodes)
            .any(|node| matches!(node, Node::East(_)))
    }

    /// The names of its base relations.
    pub fn relations(&self) -> &[String] {
        &self.0.names[..self.0.count]
    }

    /// The number of a relation, by its name in any letter case.
    pub fn relation(&self, name: &str) -> Result<usize, Error> {
        if let Some(number) = self.number(name).or_else(|| self.number(&name.trim().to_lowercase())) {
            return Ok(number);
        }
        let some = self.relations()[..self.0.count.min(NAMES_SHOWN)].join(" ");
        let more = if self.0.count > NAMES_SHOWN { " …" } else { "" };
        Err(Error::Request(format!("unknown relation `{}`: {} has {some}{more}", excerpt(name), self.name())))
    }

    /// The relations of a name. As in SparQ, `?` is any one character and `*` every relation; so is a lone `?`.
    pub fn matching(&self, name: &str) -> Result<Vec<usize>, Error> {
        if !name.contains(['?', '*']) {
            return Ok(vec![self.relation(name)?]);
        }
        let found: Vec<usize> = (0..self.0.count).filter(|&number| fits(name, &self.0.names[number])).collect();
        if found.is_empty() { Ok(vec![self.relation(name)?]) } else { Ok(found) }
    }

    /// The relations of a set such as `(l r)`, in rising order. The parentheses are optional.
    pub fn parse(&self, set: &str) -> Result<Vec<usize>, Error> {
        let set = set.trim();
        if set.is_empty() {
            return Ok(vec![self.relation("")?]);
        }
        let inner = set.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(set);
        let names = inner.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
        let mut relations = Vec::new();
        for name in names.filter(|name| !name.is_empty()) {
            relations.extend(self.matching(name)?);
        }
        relations.sort_unstable();
        relations.dedup();
        Ok(relations)
    }

    /// The names of these relations, with spaces between them. A number that is no relation is passed over.
    pub fn spell(&self, relations: &[usize]) -> String {
        let names: Vec<&str> =
            relations.iter().filter_map(|&number| self.relations().get(number).map(String::as_str)).collect();
        names.join(" ")
    }

    /// The relation between objects, read exactly from their coordinates.
    pub fn classify(&self, objects: &[&Object]) -> Result<usize, Error> {
        if objects.len() != self.arity() {
            return Err(Error::Request(format!("a relation of {} has {} objects", self.name(), self.arity())));
        } else if self.objects() != Kind::Point && objects.iter().any(|object| object.heading.is_zero()) {
            return Err(Error::Request("a dipole or heading has no length".into()));
        }
        self.included(&self.0.definition.classify(objects))
    }

    /// As [`classify`](Self::classify), for o-points whose headings may be angles.
    pub fn qualify(&self, a: &RationalPoint, b: &RationalPoint) -> Result<usize, Error> {
        let sectors = (opra_geom::qualify(self.m(), a, b, Tolerance::NONE).relation, a.sector_of_heading(self.m(), b));
        let name = self.0.by_sectors.get(&sectors);
        self.included(name.ok_or_else(|| Error::Request(format!("{} does not relate o-points", self.name())))?)
    }

    /// The relation whose last object is the one before it: nothing changes in composing with it.
    pub fn identity(&self) -> Result<usize, Error> {
        let (first, last) = (self.object_at(0), self.object_at(1));
        if self.arity() == 2 { self.classify(&[&last, &last]) } else { self.classify(&[&first, &last, &last]) }
    }

    /// The relation of an object to itself, where it is every object of the relation.
    pub(crate) fn of_one_object(&self) -> Option<usize> {
        let object = self.object_at(0);
        self.number_of(&[&object; 3][..self.arity()])
    }

    fn object_at(&self, y: i32) -> Object {
        let heading = if self.objects() == Kind::Point { Vector::ZERO } else { Vector::new(1, 0) };
        Object { position: Vector::new(0, y), heading }
    }

    fn included(&self, name: &str) -> Result<usize, Error> {
        match self.0.numbers.get(name) {
            Some(&number) if number < self.0.count => Ok(number),
            Some(_) => Err(Error::Request(format!(
                "they are in the special position `{name}`, which {} leaves out",
                self.name()
            ))),
            None => Err(Error::Definition(format!("no small scene has its relation `{name}`"))),
        }
    }

    pub(crate) fn definition(&self) -> &dyn Definition {
        &*self.0.definition
    }

    /// The relation of objects that are known to fit, unless the calculus leaves it out.
    pub(crate) fn number_of(&self, objects: &[&Object]) -> Option<usize> {
        self.number(&self.0.definition.classify(objects))
    }

    /// Fails if the operations are out of reach, as those on o-points are at a large m.
    pub(crate) fn require_table(&self) -> Result<(), Error> {
        if self.objects() == Kind::Oriented && self.m().get() > FINEST_ENUMERATED {
            let cause = format!("tables of o-points work up to m = {FINEST_ENUMERATED}, not m = {}", self.m());
            return Err(Error::Request(cause));
        }
        Ok(())
    }

    /// For a calculus of o-points that [has a table](Self::require_table).
    pub(crate) fn enumeration(&self) -> &Enumeration {
        let number = |sectors: Sectors| self.number(self.0.by_sectors.get(&sectors)?);
        self.0.enumeration.get_or_init(|| Enumeration::new(self.m(), &number))
    }

    pub(crate) fn known(&self, operation: Operation) -> &OnceLock<Known> {
        &self.0.known[operation as usize]
    }

    fn number(&self, name: &str) -> Option<usize> {
        self.0.numbers.get(name).copied().filter(|&number| number < self.0.count)
    }

    /// Each name that objects can have with its translation: the relations, and then those left out.
    pub(crate) fn occurring(&self) -> impl Iterator<Item = (&String, &Facts)> {
        self.0.names.iter().zip(&self.0.facts)
    }

    pub(crate) fn facts(&self, relation: usize) -> &Facts {
        &self.0.facts[relation]
    }
}

pub(crate) fn facts_of(definition: &dyn Definition, name: &str, universal: &RelationSet) -> Facts {
    let mut facts = Facts::new(universal.clone());
    definition.translate(name, &mut facts);
    facts
}

/// Whether a name fits a pattern with `?` or `*`.
fn fits(pattern: &str, name: &str) -> bool {
    let is_alike = |(wanted, had): (u8, u8)| wanted == b'?' || wanted.eq_ignore_ascii_case(&had);
    matches!(pattern, "*" | "?") || (name.len() == pattern.len() && pattern.bytes().zip(name.bytes()).all(is_alike))
}

fn names_in_scenes(definition: &dyn Definition) -> FxHashSet<String> {
    let arity = definition.arity();
    let mut names = FxHashSet::default();
    for scene in scenes(definition.objects(), SCENES, 0) {
        for tuple in tuples(scene.len(), arity) {
            names.insert(definition.classify(&tuple.map(|place| &scene[place])[..arity]));
        }
    }
    names
}

fn names_by_sectors(definition: &dyn Definition, m: Granularity) -> FxHashMap<Sectors, String> {
    // Two o-points have two headings and at most one line.
    let grid = Grid::new(m, 3);
    let mut names = FxHashMap::default();
    for are_apart in [false, true] {
        let second = Vector::new(i32::from(are_apart), 0);
        for a in 0..grid.turn() {
            for b in 0..grid.turn() {
                let classify = || definition.classify(&[&grid.object(&Vector::ZERO, a), &grid.object(&second, b)]);
                names.entry(grid.sectors(are_apart, [a, b])).or_insert_with(classify);
            }
        }
    }
    names
}

impl fmt::Debug for Calculus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
