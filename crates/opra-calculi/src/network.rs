//! Constraints in a calculus, as plain data.

use crate::{Calculus, Error, Operation};
use std::collections::HashMap;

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
        let (objects, numbers, constraints) = Default::default();
        Self { calculus: calculus.clone(), name: name.into(), objects, numbers, constraints }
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
        *self.numbers.entry(name.to_owned()).or_insert_with(|| {
            self.objects.push(name.to_owned());
            self.objects.len() - 1
        })
    }

    /// Adds a constraint by numbers.
    pub fn constrain(&mut self, objects: &[usize], relations: &[usize]) -> Result<(), Error> {
        let (name, arity) = (self.calculus.name(), self.calculus.arity());
        if objects.len() != arity {
            return Err(Error::Request(format!("a constraint of {name} has {arity} objects, not {}", objects.len())));
        } else if objects.iter().any(|&object| object >= self.objects.len())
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
        let objects: Vec<usize> = objects.iter().map(|name| self.object(name)).collect();
        self.constrain(&objects, &relations)
    }

    /// The same name and objects, with only the constraints at these places.
    pub fn with_only(&self, places: &[usize]) -> Self {
        let constraints = places.iter().filter_map(|&place| self.constraints.get(place).cloned()).collect();
        Self { constraints, ..self.clone() }
    }

    /// A constraint as SparQ writes it, such as `(A B (l r) C)`.
    pub(crate) fn describe(&self, constraint: &Constraint) -> String {
        let mut words: Vec<String> =
            constraint.objects.iter().map(|&object| opra_relation::excerpt(&self.objects[object])).collect();
        words.insert(words.len() - 1, format!("({})", self.calculus.spell(&constraint.relations)));
        format!("({})", words.join(" "))
    }
}
