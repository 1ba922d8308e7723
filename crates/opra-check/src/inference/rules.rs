//! The rules for an [`Inference`], in any calculus.
//!
//! Each tuple of nodes has a label, which is true of every scene of the network: at first the constraints
//! give it, and each step narrows it. A drawing is one scene. So a relation outside a label never
//! occurs, and one that a drawing has does.

use crate::format::{Certificate, Conclusion, Deduction, Exclusion, Inference, Label, Node, Point, Statement};
use crate::{Failure, STOPPED};
use opra_relation::excerpt;
use std::collections::HashMap;

/// "These nodes stand in one of these relations", both by number.
pub struct Numbered {
    /// By their places in the certificate.
    pub nodes: Vec<Node>,
    /// In rising order.
    pub relations: Vec<usize>,
}

/// A network and its labels, as the rules see them. The labels start from the constraints that are not
/// dropped. All nodes that it is given exist, and are as many as a relation has.
pub trait Known {
    /// Exact objects, one for each node.
    type Scene;

    /// How many nodes a relation has.
    fn arity(&self) -> usize;
    /// The number of a relation.
    fn relation(&self, name: &str) -> Result<usize, String>;
    /// The name of a relation.
    fn name(&self, relation: usize) -> String;
    /// For each constraint, its nodes by the network's own numbers.
    fn constrained(&self) -> Vec<Vec<usize>>;
    /// Whether a constraint allows a relation.
    fn allows(&self, constraint: usize, relation: usize) -> bool;
    /// The label of some nodes.
    fn label(&self, nodes: &[Node]) -> Result<Vec<usize>, String>;
    /// Takes relations out of a label.
    fn exclude(&mut self, refuted: &Numbered) -> Result<(), String>;
    /// The rule `revise`.
    fn revise(&mut self, nodes: [Node; 3]) -> Result<(), String>;
    /// Whether a certificate refutes the network that has just these constraints.
    fn refutes(&self, constraints: &[Numbered], refutation: &Certificate) -> Result<(), Failure>;
    /// Reads a drawing that has as many objects as there are nodes.
    fn scene(&self, points: &[Point]) -> Result<Self::Scene, String>;
    /// The relation of some nodes in a scene, by the exact classifier.
    fn classify(&self, scene: &Self::Scene, nodes: &[Node]) -> Result<usize, String>;
}

/// For each of the network's nodes its place in `names`, which has to list each of them once.
pub fn places_of(nodes: &[String], names: &[String]) -> Result<Vec<Node>, String> {
    let places: HashMap<&String, Node> = names.iter().zip(0..).collect();
    let found: Option<Vec<Node>> = nodes.iter().map(|node| places.get(node).copied()).collect();
    found.filter(|_| names.len() == nodes.len()).ok_or_else(|| "the nodes are not those of the network".into())
}

/// Whether the inference proves its conclusion. `places` comes from [`places_of`] with these `names`.
pub fn check<K: Known>(
    known: K,
    names: &[String],
    places: &[Node],
    inference: &Inference,
    stop: &dyn Fn() -> bool,
) -> Result<(), Failure> {
    let renumbered = |nodes: Vec<usize>| nodes.into_iter().map(|node| places[node]).collect();
    let constraints = known.constrained().into_iter().map(renumbered).collect();
    let mut checker = Checker { known, names, constraints, inference, stop };
    for (place, step) in inference.steps.iter().enumerate() {
        checker.take(step).map_err(|reason| Failure::new(reason).at_step(place + 1))?;
    }
    checker.conclude().map_err(Failure::new)
}

struct Checker<'a, K> {
    known: K,
    names: &'a [String],
    /// The nodes of each constraint.
    constraints: Vec<Vec<Node>>,
    inference: &'a Inference,
    stop: &'a dyn Fn() -> bool,
}

impl<K: Known> Checker<'_, K> {
    fn take(&mut self, step: &Deduction) -> Result<(), String> {
        self.go_on()?;
        match step {
            Deduction::Revise(nodes) => self.known.revise(*nodes),
            Deduction::Exclude(exclusion) => self.exclude(exclusion),
        }
    }

    fn exclude(&mut self, Exclusion { premises, supposed, refutation }: &Exclusion) -> Result<(), String> {
        let mut constraints = Vec::new();
        for premise in premises {
            let premise = self.read(premise)?;
            self.require_within(&premise.nodes, &|relation| premise.relations.binary_search(&relation).is_ok())?;
            constraints.push(premise);
        }
        constraints.push(self.read(supposed)?);
        self.known.refutes(&constraints, refutation).map_err(|failure| format!("in its own proof, {failure}"))?;
        self.known.exclude(&constraints[premises.len()])
    }

    fn conclude(&self) -> Result<(), String> {
        match &self.inference.conclusion {
            Conclusion::Labels(labels) => self.labels(labels),
            Conclusion::Holds(statement) => self.holds(&self.read(statement)?),
            Conclusion::Fails(statement) => self.fails(&self.read(statement)?),
            Conclusion::Redundant { dropped, needed } => self.redundant(dropped, needed),
        }
    }

    fn labels(&self, labels: &[Label]) -> Result<(), String> {
        let drawings = self.inference.drawings.len();
        let mut shown_by: Vec<Vec<(&[Node], usize)>> = vec![Vec::new(); drawings];
        for Label { nodes, shown, undecided } in labels {
            let mut left = self.read(&Statement { nodes: nodes.clone(), relations: undecided.clone() })?.relations;
            for (name, drawing) in shown {
                let relation = self.known.relation(name)?;
                shown_by.get_mut(*drawing).ok_or(format!("there is no drawing {drawing}"))?.push((nodes, relation));
                left.push(relation);
            }
            left.sort_unstable();
            self.require_within(nodes, &|relation| left.binary_search(&relation).is_ok())?;
        }
        for (drawing, shown) in shown_by.iter().enumerate() {
            let scene = self.scene_of_network(drawing)?;
            for &(nodes, claimed) in shown {
                if self.known.classify(&scene, nodes)? != claimed {
                    let [nodes, claimed] = [self.describe(nodes), self.known.name(claimed)];
                    return Err(format!("drawing {drawing} does not give {nodes} the relation {claimed}"));
                }
            }
        }
        Ok(())
    }

    fn holds(&self, statement: &Numbered) -> Result<(), String> {
        for drawing in 0..self.inference.drawings.len() {
            self.scene_of_network(drawing)?;
        }
        self.require_within(&statement.nodes, &|relation| statement.relations.binary_search(&relation).is_ok())
    }

    fn fails(&self, statement: &Numbered) -> Result<(), String> {
        let relation = self.known.classify(&self.scene_of_network(0)?, &statement.nodes)?;
        if statement.relations.contains(&relation) { Err("the statement holds in drawing 0".into()) } else { Ok(()) }
    }

    /// The labels have started from the constraints that stay.
    fn redundant(&self, dropped: &[usize], needed: &[usize]) -> Result<(), String> {
        if !dropped.is_sorted_by(|earlier, later| earlier < later) {
            return Err("the dropped constraints are not in rising order".into());
        }
        for &place in dropped {
            let nodes = self.constraints.get(place).ok_or(format!("there is no constraint {place}"))?;
            self.require_within(nodes, &|relation| self.known.allows(place, relation))?;
        }
        for (drawing, &place) in needed.iter().enumerate() {
            let mut broken = self.broken_by(&self.scene(drawing)?)?;
            broken.retain(|place| dropped.binary_search(place).is_err());
            if broken != [place] {
                return Err(format!("drawing {drawing} does not break constraint {place}, and that one alone"));
            }
        }
        Ok(())
    }

    fn read(&self, Statement { nodes, relations }: &Statement) -> Result<Numbered, String> {
        if nodes.len() != self.known.arity() || nodes.iter().any(|&node| node as usize >= self.names.len()) {
            return Err(format!("a relation needs {} of the certificate's nodes", self.known.arity()));
        }
        let names = relations.split_whitespace();
        let mut relations: Vec<usize> = names.map(|name| self.known.relation(name)).collect::<Result<_, _>>()?;
        relations.sort_unstable();
        Ok(Numbered { nodes: nodes.clone(), relations })
    }

    /// Fails if the label of these nodes has a relation that is not allowed.
    fn require_within(&self, nodes: &[Node], is_allowed: &dyn Fn(usize) -> bool) -> Result<(), String> {
        self.go_on()?;
        match self.known.label(nodes)?.into_iter().find(|&relation| !is_allowed(relation)) {
            Some(left) => Err(format!("the label of {} still has {}", self.describe(nodes), self.known.name(left))),
            None => Ok(()),
        }
    }

    fn scene(&self, drawing: usize) -> Result<K::Scene, String> {
        match self.inference.drawings.get(drawing) {
            Some(points) if points.len() == self.names.len() => self.known.scene(points),
            _ => Err(format!("there is no drawing {drawing} with one object for each node")),
        }
    }

    /// A drawing, if it satisfies every constraint.
    fn scene_of_network(&self, drawing: usize) -> Result<K::Scene, String> {
        let scene = self.scene(drawing)?;
        match self.broken_by(&scene)?.first() {
            Some(place) => Err(format!("drawing {drawing} breaks constraint {place}")),
            None => Ok(scene),
        }
    }

    fn broken_by(&self, scene: &K::Scene) -> Result<Vec<usize>, String> {
        let mut broken = Vec::new();
        for (place, nodes) in self.constraints.iter().enumerate() {
            self.go_on()?;
            if !self.known.allows(place, self.known.classify(scene, nodes)?) {
                broken.push(place);
            }
        }
        Ok(broken)
    }

    fn describe(&self, nodes: &[Node]) -> String {
        let names: Vec<String> = nodes.iter().map(|&node| excerpt(&self.names[node as usize])).collect();
        names.join(", ")
    }

    fn go_on(&self) -> Result<(), String> {
        if (self.stop)() { Err(STOPPED.into()) } else { Ok(()) }
    }
}
