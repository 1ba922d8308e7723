//! A definition, with its relations found and numbered.

use crate::definition::Fact;
use crate::grid::Grid;
use crate::scenes::{scenes, tuples};
use crate::{Definition, Error, Facts, Kind, Node, Object, Vector};
use opra_geom::RationalPoint;
use opra_geom::float::Tolerance;
use opra_relation::{BaseRelation, Granularity, RelationSet, Sector, excerpt};
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt;
use std::sync::Arc;

/// The scenes on each grid in which relations are looked for. Checking the translation shows that they were enough.
const SCENES: usize = 6;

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
    by_sectors: FxHashMap<(BaseRelation, Sector), String>,
}

impl Calculus {
    /// The largest granularity of a definition.
    pub const MAX_M: u32 = 16;

    /// Finds the relations of a definition.
    pub fn new(definition: Box<dyn Definition>) -> Result<Self, Error> {
        let (m, kind, arity) = (Granularity::new(definition.m())?, definition.objects(), definition.arity());
        if m.get() > Self::MAX_M {
            return Err(Error::Request(format!("other calculi work up to m = {}, not m = {m}", Self::MAX_M)));
        } else if !(arity == 2 || (arity == 3 && kind == Kind::Point)) {
            return Err(Error::Definition("a relation has two objects, or three points".into()));
        }
        let by_sectors = if kind == Kind::Oriented { all_pairs(&*definition, m) } else { FxHashMap::default() };
        let mut seen: FxHashSet<String> = by_sectors.values().cloned().collect();
        for scene in scenes(kind, if kind == Kind::Oriented { 0 } else { SCENES }, 0) {
            let classify = |tuple: [usize; 4]| definition.classify(&tuple.map(|place| &scene[place])[..arity]);
            seen.extend(tuples(scene.len(), arity).map(classify));
        }
        let occurring = definition.spellings().into_iter().filter(|name| seen.remove(name));
        let (mut names, left_out): (Vec<String>, Vec<String>) = occurring.partition(|name| definition.includes(name));
        if let Some(name) = seen.iter().min() {
            return Err(Error::Definition(format!("`{name}` is not among its spellings")));
        }
        let count = names.len();
        names.extend(left_out);
        let numbers =
            names.iter().zip(0..).flat_map(|(name, number)| [(name.to_lowercase(), number), (name.clone(), number)]);
        let (numbers, universal) = (numbers.collect(), RelationSet::universal(m)?);
        let facts = names.iter().map(|name| facts_of(&*definition, name, &universal)).collect();
        Ok(Self(Arc::new(Parts { name: definition.name(), definition, names, count, numbers, facts, by_sectors })))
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
        let is_about_parallels =
            |fact: &Fact| fact.is_turn || fact.nodes.iter().any(|node| matches!(node, Node::East(_)));
        let needs_ray =
            self.m().get() == 1 && self.0.facts.iter().flat_map(|facts| &facts.list).any(is_about_parallels);
        Granularity::new(2).ok().filter(|_| needs_ray).unwrap_or(self.m())
    }

    /// The names of its base relations.
    pub fn relations(&self) -> &[String] {
        &self.0.names[..self.0.count]
    }

    /// The number of a relation, by its name in any letter case.
    pub fn relation(&self, name: &str) -> Result<usize, Error> {
        let number = self.0.numbers.get(name).or_else(|| self.0.numbers.get(&name.trim().to_lowercase()));
        number.copied().filter(|&number| number < self.0.count).ok_or_else(|| {
            let some = self.relations().iter().take(12).cloned().collect::<Vec<_>>().join(" ");
            let more = if self.0.count > 12 { " …" } else { "" };
            Error::Request(format!("unknown relation `{}`: {} has {some}{more}", excerpt(name), self.name()))
        })
    }

    /// The relations of a name. As in SparQ, `?` is any one character and `*` every relation; so is a lone `?`.
    pub fn matching(&self, name: &str) -> Result<Vec<usize>, Error> {
        if !name.contains(['?', '*']) {
            return Ok(vec![self.relation(name)?]);
        }
        let fits = |known: &str| {
            let alike = |(wanted, had): (u8, u8)| wanted == b'?' || wanted.eq_ignore_ascii_case(&had);
            matches!(name, "*" | "?") || (known.len() == name.len() && name.bytes().zip(known.bytes()).all(alike))
        };
        let found: Vec<usize> = (0..self.0.count).filter(|&number| fits(&self.0.names[number])).collect();
        if found.is_empty() { Ok(vec![self.relation(name)?]) } else { Ok(found) }
    }

    /// The relations of a set such as `(l r)`, in rising order. The parentheses are optional.
    pub fn parse(&self, set: &str) -> Result<Vec<usize>, Error> {
        let inner = set.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        if set.trim().is_empty() {
            return Ok(vec![self.relation("")?]);
        }
        let mut relations = Vec::new();
        for name in
            inner.unwrap_or(set).split(|c: char| c.is_whitespace() || ",;".contains(c)).filter(|name| !name.is_empty())
        {
            relations.extend(self.matching(name)?);
        }
        relations.sort_unstable();
        relations.dedup();
        Ok(relations)
    }

    /// The names of these relations, with spaces between them. A number that is no relation is passed over.
    pub fn spell(&self, relations: &[usize]) -> String {
        relations
            .iter()
            .filter_map(|&number| self.relations().get(number).map(String::as_str))
            .collect::<Vec<_>>()
            .join(" ")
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
        let heading = if self.objects() == Kind::Point { Vector::ZERO } else { Vector::new(1, 0) };
        let [first, last] = [0, 1].map(|y| Object { position: Vector::new(0, y), heading: heading.clone() });
        self.classify(&[&first, &last, &last][3 - self.arity()..])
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

    pub(crate) fn number_by_sectors(&self, sectors: (BaseRelation, Sector)) -> Option<usize> {
        self.number(self.0.by_sectors.get(&sectors)?)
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

/// Two o-points have two headings and at most one line.
fn all_pairs(definition: &dyn Definition, m: Granularity) -> FxHashMap<(BaseRelation, Sector), String> {
    let (grid, mut names) = (Grid::new(m, 3), FxHashMap::default());
    for (x, line) in [(0, None), (1, Some(0))] {
        for [a, b, ..] in tuples(2 * grid.half() as usize, 2).map(|tuple| tuple.map(|heading| heading as i32)) {
            let classify =
                || definition.classify(&[&grid.object(&Vector::ZERO, a), &grid.object(&Vector::new(x, 0), b)]);
            names.entry(grid.sectors(line, [a, b])).or_insert_with(classify);
        }
    }
    names
}

impl fmt::Debug for Calculus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
