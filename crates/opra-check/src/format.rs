//! What a certificate says. These types are its JSON, field for field.

use opra_geom::{BigInt, Cyclotomic, ExactPoint};
use opra_relation::{Granularity, RelationSet};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// An o-point, by its place in [`Certificate::nodes`].
pub type Node = u32;

/// A claim about one network, with its proof.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Certificate {
    /// The network's title. It is not checked.
    pub name: String,
    /// The names of the o-points that the proof speaks of.
    pub nodes: Vec<String>,
    /// The verdict and its proof.
    pub claim: Claim,
}

impl Certificate {
    /// A certificate, which has yet to be checked.
    pub fn new(name: &str, nodes: Vec<String>, claim: Claim) -> Self {
        Self { name: name.to_owned(), nodes, claim }
    }
}

/// A verdict and its proof.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Claim {
    /// The verdict was one that proves nothing, such as `closed` or `unknown`.
    Nothing,
    /// These o-points, one for each node, satisfy every constraint.
    Realizable(Vec<Point>),
    /// No o-points do.
    Inconsistent {
        /// The granularity of the labels, which may be coarser than the network's.
        closure_m: u32,
        /// The refutation.
        steps: Vec<Step>,
    },
    /// In another calculus: these objects, one for each node, satisfy every constraint. A dipole's
    /// heading leads from its start to its end, and a point's is zero.
    Objects(Vec<Point>),
    /// In another calculus: no objects do, whichever relations its disjunctions have.
    Cases(Vec<Case>),
    /// Something follows from the network, or does not.
    Inference(Box<Inference>),
}

impl Claim {
    /// The verdict that it stands for, in the command's word. It is `None` for [`Nothing`](Self::Nothing).
    /// An inference that leaves something undecided is `unknown`, though all that it does claim can be proved.
    /// `constraints` is how many the network has.
    #[doc(hidden)]
    pub fn verdict(&self, constraints: usize) -> Option<&'static str> {
        let minimal_if = |is_complete: bool| if is_complete { "minimal" } else { "unknown" };
        Some(match self {
            Self::Nothing => return None,
            Self::Realizable(_) | Self::Objects(_) => "realizable",
            Self::Inconsistent { .. } | Self::Cases(_) => "inconsistent",
            Self::Inference(inference) => match &inference.conclusion {
                Conclusion::Holds(_) => "holds",
                Conclusion::Fails(_) => "does-not-hold",
                Conclusion::Labels(labels) => {
                    let is_decided = |label: &Label| label.undecided.trim().is_empty();
                    minimal_if(!inference.drawings.is_empty() && labels.iter().all(is_decided))
                }
                Conclusion::Redundant { dropped, needed } => {
                    minimal_if(BTreeSet::from_iter(dropped.iter().chain(needed)).len() == constraints)
                }
            },
        })
    }
}

/// One step of a refutation by cases. A constraint is known by its place in the network, from 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Case {
    /// Narrows a constraint to these relations up to a contradiction, and from then on to its others.
    Suppose {
        /// The constraint.
        constraint: usize,
        /// The relations, by name.
        relations: Vec<String>,
    },
    /// A contradiction: these constraints cannot hold together, as they are narrowed now.
    Refute {
        /// The constraints, in rising order.
        constraints: Vec<usize>,
        /// The refutation of their translation.
        certificate: Certificate,
    },
}

/// One step of a refutation. Each pair of nodes has a *label*: the relations that it can still have.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Step {
    /// `[a, b, c]`: the label from a to c keeps only what the path through b allows.
    Revise([Node; 3]),
    /// Supposes the literals, up to the contradiction that makes them a *nogood*.
    Assume {
        /// The nogood's number.
        id: u64,
        /// What is supposed.
        literals: Vec<Literal>,
    },
    /// All literals of a nogood hold but one, whose relations are therefore ruled out.
    Apply {
        /// The nogood's number.
        id: u64,
        /// The place of that literal, from 0.
        literal: u32,
    },
    /// A contradiction: this pair's label is empty.
    Empty([Node; 2]),
    /// An angle lies in one of some ranges, each taken up to its contradiction. None is a contradiction.
    Cases {
        /// The angle, and with it the reason.
        angle: Angle,
        /// The first and last sector of each range, on the unrolled circle.
        ranges: Box<[[i32; 2]]>,
    },
    /// Two cases: the first line's direction minus the second's is at most in this tick, or above it.
    Split([Line; 2], i32),
    /// A contradiction: these multiples of true inequalities add up to a false one.
    Sum(Box<[(Number, Fact)]>),
    /// A contradiction: no four positions have lines in these directions, as a grid of this many ticks shows.
    Ceva([Node; 4], u32),
}

/// The line through two positions, directed from the lower node to the higher.
pub type Line = [Node; 2];

/// The angle θ from the second line to the first, taken between 0 and π and measured in sectors.
pub type Wedge = [Line; 2];

/// A linear fact about directions, and the logarithms of lengths and of sines.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Fact {
    /// The first direction minus the second is at most what the bounds give.
    Bound([Line; 2]),
    /// `[p, q, r]`: the law of sines, |pq| sin q = |pr| sin r.
    Sines([Node; 3]),
    /// sin θ₁ ≤ sin θ₂, because θ₁ ≤ θ₂ ≤ π − θ₁.
    Order([Wedge; 2]),
    /// `(wedges, c)`: log sin θ₁ − log sin θ₂ ≤ c·(θ₁ − θ₂).
    Slope([Wedge; 2], f64),
    /// `(wedge, t, a, b)`: log sin θ ≤ a + b·θ, which is above the tangent at the tick t.
    Tangent(Wedge, i32, f64, f64),
    /// `(wedge, a, b)`: log sin θ ≥ a + b·θ, as it is at both ends of the range of θ.
    Chord(Wedge, f64, f64),
    /// sin θ₁ · sin θ₂ ≤ sin θ₃ · sin θ₄, because θ₁ + θ₂ = θ₃ + θ₄ and θ₁ is the least of them.
    Spread([Wedge; 4]),
}

/// An angle that a constraint or a triangle confines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Angle {
    /// `[a, b, p, q]`: from a's heading to the direction from p to q, where a stands at p and b at q.
    Sight([Node; 4]),
    /// `[a, b]`: from a's heading to b's, where the two share their position.
    Turn([Node; 2]),
    /// `[p, q, r]`: at p, from the direction to q to the direction to r.
    Corner([Node; 3]),
}

/// "The relation from one node to another is among these."
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Literal {
    /// The first node.
    pub from: Node,
    /// The second node.
    pub to: Node,
    /// The relations.
    pub relations: Mask,
}

impl Literal {
    /// The literal for two node numbers and a set.
    pub fn new(from: usize, to: usize, relations: &RelationSet) -> Self {
        Self { from: from as Node, to: to as Node, relations: Mask(relations.words().into()) }
    }

    /// The pair, and the relations as a set, unless a bit stands for no relation at this granularity.
    pub fn read(&self, m: Granularity) -> Result<([Node; 2], RelationSet), String> {
        let Mask(given) = &self.relations;
        let mut set = RelationSet::empty(m).map_err(|error| error.to_string())?;
        // The set takes only the bits that stand for relations, so any others show in the count.
        set.edit_words(|words| {
            let shared = words.len().min(given.len());
            words[..shared].copy_from_slice(&given[..shared]);
        });
        let given_bits: usize = given.iter().map(|word| word.count_ones() as usize).sum();
        if set.len() != given_bits {
            return Err(format!("a set has a bit that stands for no relation at m = {m}"));
        }
        Ok(([self.from, self.to], set))
    }
}

/// The [words](RelationSet::words) of a set. In JSON they are one hexadecimal number, in a string.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Mask(pub Box<[u64]>);

const DIGITS_A_WORD: usize = 16;

impl From<Mask> for String {
    fn from(mask: Mask) -> Self {
        let mut text = String::with_capacity(DIGITS_A_WORD * mask.0.len());
        for word in mask.0.iter().rev() {
            for place in (0..DIGITS_A_WORD).rev() {
                let digit = (word >> (4 * place)) as usize % 16;
                let is_leading_zero = digit == 0 && text.is_empty();
                if !is_leading_zero {
                    text.push(char::from(b"0123456789abcdef"[digit]));
                }
            }
        }
        text
    }
}

impl TryFrom<String> for Mask {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let mut words = Vec::with_capacity(text.len().div_ceil(DIGITS_A_WORD));
        for digits in text.as_bytes().rchunks(DIGITS_A_WORD) {
            let mut word = 0;
            for &digit in digits {
                let digit = char::from(digit).to_digit(16).ok_or("a set of relations is not a hexadecimal number")?;
                word = word << 4 | u64::from(digit);
            }
            words.push(word);
        }
        Ok(Self(words.into()))
    }
}

/// A whole number. In JSON it is a string of decimal digits.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Number(pub BigInt);

impl From<Number> for String {
    fn from(number: Number) -> Self {
        number.0.to_string()
    }
}

impl TryFrom<String> for Number {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        /// Parsing takes the square of the length.
        const MOST_DIGITS: usize = 100_000;
        let number = if text.len() <= MOST_DIGITS { text.parse().ok() } else { None };
        number.map(Self).ok_or("expected a whole number of at most 100,000 digits")
    }
}

/// An exact o-point. Each vector is a sum of terms `(c, k, n)`: c times the unit vector at k/n of a turn.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Point {
    /// The position.
    pub position: Vec<(Number, u64, u64)>,
    /// A vector along the heading.
    pub heading: Vec<(Number, u64, u64)>,
}

impl Point {
    /// The same o-point, unless the denominator of its angles is past 2⁶⁴.
    pub fn of(point: &ExactPoint) -> Option<Self> {
        Self::of_vectors(point.position(), point.heading())
    }

    /// The same for an object of any calculus, whose heading may be zero.
    #[doc(hidden)]
    pub fn of_vectors(position: &Cyclotomic, heading: &Cyclotomic) -> Option<Self> {
        let terms = |vector: &Cyclotomic| {
            let (order, terms) = vector.terms()?;
            Some(terms.into_iter().map(|(power, length)| (Number(length), power, order)).collect())
        };
        Some(Self { position: terms(position)?, heading: terms(heading)? })
    }
}

/// A conclusion about all the scenes of a network, with its proof.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Inference {
    /// What is claimed.
    pub conclusion: Conclusion,
    /// They rule relations out.
    pub steps: Vec<Deduction>,
    /// They show relations. Each has an object for every node, as in [`Claim::Objects`].
    pub drawings: Vec<Vec<Point>>,
}

impl Inference {
    /// An inference, which has yet to be checked.
    pub fn new(conclusion: Conclusion, steps: Vec<Deduction>, drawings: Vec<Vec<Point>>) -> Self {
        Self { conclusion, steps, drawings }
    }

    /// Of so many constraints, the places of those that it may rest on. That is all but the dropped ones.
    #[doc(hidden)]
    pub fn staying(&self, constraints: usize) -> Vec<usize> {
        let mut stays = vec![true; constraints];
        if let Conclusion::Redundant { dropped, .. } = &self.conclusion {
            for &place in dropped.iter().filter(|&&place| place < constraints) {
                stays[place] = false;
            }
        }
        (0..constraints).filter(|&place| stays[place]).collect()
    }
}

/// What an [`Inference`] claims. A drawing is known by its place, from 0, and so is a constraint.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Conclusion {
    /// The scenes of the network give these nodes these relations.
    Labels(Vec<Label>),
    /// This is true in every scene.
    Holds(Statement),
    /// This is false in the first drawing.
    Fails(Statement),
    /// The network has the same scenes without some of its constraints.
    Redundant {
        /// Those constraints, in rising order.
        dropped: Vec<usize>,
        /// Constraints that cannot go as well. The drawing at the same place breaks one, and no other that stays.
        needed: Vec<usize>,
    },
}

/// The relations that some nodes have in the scenes of a network. They have no others.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Label {
    /// As many as a relation has.
    pub nodes: Vec<Node>,
    /// Each relation that they do have, by name, with a drawing that shows it.
    pub shown: Vec<(String, usize)>,
    /// Those that they may have besides, with spaces between them.
    pub undecided: String,
}

/// "These nodes stand in one of these relations."
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Statement {
    /// As many as a relation has.
    pub nodes: Vec<Node>,
    /// The relations' names, with spaces between them.
    pub relations: String,
}

/// A step of an [`Inference`]. It narrows what is known of some nodes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Deduction {
    /// In OPRA, as [`Step::Revise`].
    Revise([Node; 3]),
    /// A refutation rules relations out.
    Exclude(Box<Exclusion>),
}

/// What is known already cannot hold together with a supposition.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exclusion {
    /// Each is known to hold.
    pub premises: Vec<Statement>,
    /// What is ruled out.
    pub supposed: Statement,
    /// It refutes the network whose constraints are the premises and then the supposition.
    pub refutation: Certificate,
}
