//! Constraints in a calculus, as plain data.

use crate::calculus::Calculus;
use crate::error::Error;
use crate::object::Object;
use crate::operation::Operation;
use std::collections::HashMap;

/// The objects of a relation, by number: two, or in a ternary calculus three.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tuple {
    /// The first object.
    pub from: usize,
    /// The middle one of three.
    pub via: Option<usize>,
    /// The last object.
    pub to: usize,
}

impl Tuple {
    /// Two objects.
    pub fn pair(from: usize, to: usize) -> Self {
        Self { from, via: None, to }
    }

    /// Two or three objects, in their order.
    #[doc(hidden)]
    pub fn of(objects: &[usize]) -> Self {
        match *objects {
            [from, to] => Self::pair(from, to),
            [from, via, to] => Self { from, via: Some(via), to },
            _ => unreachable!("a relation has two objects or three"),
        }
    }

    /// The objects, in their order.
    pub fn objects(self) -> impl Iterator<Item = usize> {
        [Some(self.from), self.via, Some(self.to)].into_iter().flatten()
    }

    /// The same objects under other numbers. `renumber` sees them in their order.
    pub fn map(self, mut renumber: impl FnMut(usize) -> usize) -> Self {
        Self { from: renumber(self.from), via: self.via.map(&mut renumber), to: renumber(self.to) }
    }
}

/// "These objects stand in one of these relations", both by number.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constraint {
    /// As many as a relation has.
    pub objects: Vec<usize>,
    /// In rising order.
    pub relations: Vec<usize>,
}

/// Named objects and the constraints between them, kept as they were given.
#[derive(Clone, Debug)]
pub struct Network {
    calculus: Calculus,
    name: String,
    objects: Vec<String>,
    numbers: HashMap<String, usize>,
    constraints: Vec<Constraint>,
}

impl Network {
    /// A network without objects.
    pub fn new(calculus: &Calculus, name: impl Into<String>) -> Self {
        Self {
            calculus: calculus.clone(),
            name: name.into(),
            objects: Vec::new(),
            numbers: HashMap::new(),
            constraints: Vec::new(),
        }
    }

    /// The network of an entry of a table: the operands and then the result, between A, B and so on.
    pub fn of_entry(calculus: &Calculus, operation: Operation, entry: &[usize]) -> Result<Self, Error> {
        let mut network = Self::new(calculus, calculus.spell(entry));
        for name in operation.objects(calculus.arity()) {
            network.object(name);
        }
        for (tuple, &relation) in operation.tuples(calculus.arity()).iter().zip(entry) {
            network.constrain(tuple, &[relation])?;
        }
        Ok(network)
    }

    /// The calculus.
    pub fn calculus(&self) -> &Calculus {
        &self.calculus
    }

    /// The title.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The objects' names. An object's number is its place here.
    pub fn objects(&self) -> &[String] {
        &self.objects
    }

    /// The constraints, in the order given.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// The number of the object called `name`, which is added if it is new.
    pub fn object(&mut self, name: &str) -> usize {
        if let Some(number) = self.find_object(name) {
            return number;
        }
        self.numbers.insert(name.to_owned(), self.objects.len());
        self.objects.push(name.to_owned());
        self.objects.len() - 1
    }

    /// The number of the object called `name`, if there is one.
    pub fn find_object(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    /// Adds a constraint by numbers.
    pub fn constrain(&mut self, objects: &[usize], relations: &[usize]) -> Result<(), Error> {
        self.require_arity(objects.len())?;
        if objects.iter().any(|&object| object >= self.objects.len())
            || relations.iter().any(|&relation| relation >= self.calculus.relations().len())
        {
            return Err(Error::Request("there is no object or relation of that number".into()));
        }
        let mut relations = relations.to_vec();
        relations.sort_unstable();
        relations.dedup();
        self.constraints.push(Constraint { objects: objects.to_vec(), relations });
        Ok(())
    }

    /// Adds a constraint by names, as in `network.add(&["A", "B", "C"], "(l r)")`.
    pub fn add(&mut self, objects: &[&str], relations: &str) -> Result<(), Error> {
        let relations = self.calculus.parse(relations)?;
        self.require_arity(objects.len())?;
        let objects: Vec<usize> = objects.iter().map(|name| self.object(name)).collect();
        self.constrain(&objects, &relations)
    }

    fn require_arity(&self, count: usize) -> Result<(), Error> {
        let arity = self.calculus.arity();
        if count == arity {
            return Ok(());
        }
        Err(Error::Request(format!("a constraint of {} has {arity} objects, not {count}", self.calculus.name())))
    }

    /// The same name and objects, with only the constraints at these places.
    pub fn with_only(&self, places: &[usize]) -> Self {
        Self {
            calculus: self.calculus.clone(),
            name: self.name.clone(),
            objects: self.objects.clone(),
            numbers: self.numbers.clone(),
            constraints: places.iter().filter_map(|&place| self.constraints.get(place).cloned()).collect(),
        }
    }

    /// As [`with_only`](Self::with_only), but with just the objects that those constraints name.
    pub fn subset(&self, places: &[usize]) -> Self {
        let mut part = Self::new(&self.calculus, &self.name);
        for constraint in places.iter().filter_map(|&place| self.constraints.get(place)) {
            let objects = constraint.objects.iter().map(|&object| part.object(&self.objects[object])).collect();
            part.constraints.push(Constraint { objects, relations: constraint.relations.clone() });
        }
        part
    }

    /// Gives a constraint other relations, in rising order, and returns those that it had.
    pub(crate) fn replace(&mut self, place: usize, relations: Vec<usize>) -> Vec<usize> {
        std::mem::replace(&mut self.constraints[place].relations, relations)
    }

    /// The first constraint that these objects break, by the calculus's own classifier.
    pub(crate) fn broken_by(&self, objects: &[Object]) -> Option<&Constraint> {
        self.constraints.iter().find(|constraint| {
            let tuple: Vec<&Object> = constraint.objects.iter().map(|&object| &objects[object]).collect();
            !self.calculus.classify(&tuple).is_ok_and(|relation| constraint.relations.contains(&relation))
        })
    }

    /// A constraint as SparQ writes it, such as `(A B (l r) C)`.
    pub(crate) fn describe(&self, constraint: &Constraint) -> String {
        let mut words: Vec<String> =
            constraint.objects.iter().map(|&object| opra_relation::excerpt(&self.objects[object])).collect();
        words.insert(words.len() - 1, format!("({})", self.calculus.spell(&constraint.relations)));
        format!("({})", words.join(" "))
    }
}
