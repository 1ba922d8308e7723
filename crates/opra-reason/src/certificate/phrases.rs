//! The parts of the sentences that tell a refutation: names, constraints, angles and facts.

use opra_check::{Angle, Fact, Line, Node, TICKS, Wedge};
use opra_relation::{Network, RelationSet, excerpt};

/// Nobody reads more relations in one set than this.
const MOST_RELATIONS: usize = 6;

/// Phrases with the network's own names, for nodes as a certificate numbers them.
pub(super) struct Phrases<'a> {
    network: &'a Network,
    /// The certificate's nodes.
    nodes: &'a [String],
}

/// Whether a sector, or a tick, is an open range and not an exact angle.
fn is_open(sector: i64) -> bool {
    sector % 2 != 0
}

impl<'a> Phrases<'a> {
    pub(super) fn new(network: &'a Network, nodes: &'a [String]) -> Self {
        Self { network, nodes }
    }

    pub(super) fn name(&self, node: Node) -> String {
        excerpt(&self.nodes[node as usize])
    }

    /// "A, B, C".
    pub(super) fn names(&self, nodes: &[Node]) -> String {
        let names: Vec<String> = nodes.iter().map(|&node| self.name(node)).collect();
        names.join(", ")
    }

    /// "A 0_4 B".
    pub(super) fn constraint(&self, from: Node, to: Node, set: &RelationSet) -> String {
        format!("{} {} {}", self.name(from), relations(set), self.name(to))
    }

    /// What confines an angle: a triangle, or the constraints on a pair.
    pub(super) fn reason(&self, angle: Angle) -> String {
        match angle {
            Angle::Corner(corners) => format!("the triangle {}", self.names(&corners)),
            Angle::Sight([a, b, ..]) | Angle::Turn([a, b]) => self.constraints_between(a, b),
        }
    }

    /// Each in the direction in which it was given.
    fn constraints_between(&self, a: Node, b: Node) -> String {
        let in_network = [a, b].map(|node| self.network.find_node(&self.nodes[node as usize]));
        let mut given = Vec::new();
        for constraint in self.network.constraints() {
            if [Some(constraint.from), Some(constraint.to)] == in_network {
                given.push(self.constraint(a, b, &constraint.relations));
            } else if [Some(constraint.to), Some(constraint.from)] == in_network {
                given.push(self.constraint(b, a, &constraint.relations));
            }
        }
        given.join(" and ")
    }

    /// The start of a clause that a [`range`](Self::range) completes.
    pub(super) fn angle(&self, angle: Angle) -> String {
        match angle {
            Angle::Sight([a, b, ..]) => format!("{} sees {}", self.name(a), self.name(b)),
            Angle::Turn([a, b]) => format!("{} sees the heading of {}", self.name(a), self.name(b)),
            Angle::Corner([p, q, r]) => {
                format!("the angle at {} from {} to {} lies", self.name(p), self.name(q), self.name(r))
            }
        }
    }

    /// A range of sectors, counter-clockwise and moved by whole turns so that it starts within the first.
    pub(super) fn range(&self, [first, last]: [i64; 2]) -> String {
        let whole_turns = first - first.rem_euclid(self.network.m().sectors().into());
        let ray_below = if is_open(first) { first - 1 } else { first };
        let ray_above = if is_open(last) { last + 1 } else { last };
        let low = self.degrees((ray_below - whole_turns) as f64);
        let high = self.degrees((ray_above - whole_turns) as f64);
        if low == high {
            return format!("at {low}°");
        }
        match (is_open(first), is_open(last)) {
            (true, true) => format!("between {low}° and {high}°"),
            (false, false) => format!("from {low}° to {high}°"),
            (false, true) => format!("from {low}° to below {high}°"),
            (true, false) => format!("from above {low}° to {high}°"),
        }
    }

    /// The upper end of a tick, as an angle between two lines: in degrees below 180.
    pub(super) fn end_of_tick(&self, tick: i64) -> f64 {
        let end = if is_open(tick) { tick + 1 } else { tick };
        self.degrees(end as f64 / TICKS as f64).rem_euclid(180.0)
    }

    /// To a thousandth.
    fn degrees(&self, sectors: f64) -> f64 {
        // A right angle has m sectors.
        let thousandths = sectors * 90_000.0 / f64::from(self.network.m().get());
        thousandths.round() / 1000.0
    }

    fn line(&self, [p, q]: Line) -> String {
        format!("{}–{}", self.name(p.min(q)), self.name(p.max(q)))
    }

    pub(super) fn wedge(&self, [to, from]: Wedge) -> String {
        format!("({}, {})", self.line(to), self.line(from))
    }

    pub(super) fn fact(&self, fact: &Fact) -> String {
        let sin = |wedge: Wedge| format!("sin {}", self.wedge(wedge));
        match *fact {
            Fact::Bound(lines) => format!("the angles above bound {}", self.wedge(lines)),
            Fact::Sines([p, q, r]) => {
                let height = |side: Line| format!("|{}| {}", self.line(side), sin([side, [q, r]]));
                format!("{} = {}, by the law of sines", height([p, q]), height([p, r]))
            }
            Fact::Order([a, b]) => format!("{} is below {}, which is nearer a right angle", sin(a), sin(b)),
            Fact::Slope([a, b], 0.0) => format!("{} is at most {}", sin(a), sin(b)),
            Fact::Slope([a, b], _) => format!("the difference of their angles bounds {} / {}", sin(a), sin(b)),
            Fact::Tangent(wedge, ..) => format!("log {} lies below a tangent", sin(wedge)),
            Fact::Chord(wedge, ..) => format!("log {} lies above its chord", sin(wedge)),
            Fact::Spread(wedges) => {
                let [a, b, c, d] = wedges.map(sin);
                format!("{a} {b} is below {c} {d}, whose angles have the same sum and are closer")
            }
            _ => format!("{fact:?}"),
        }
    }
}

/// A set in few letters.
fn relations(set: &RelationSet) -> String {
    let sectors = set.m().sectors() as usize;
    let count = set.len();
    let shared = set.iter().filter(|relation| relation.is_same()).count();
    match set.iter().next() {
        Some(only) if count == 1 => only.to_string(),
        _ if set.is_universal() => "?".to_owned(),
        _ if count == sectors && shared == count => "s_?".to_owned(),
        _ if count == sectors * sectors && shared == 0 => "?_?".to_owned(),
        _ if count <= MOST_RELATIONS => set.to_string(),
        _ => format!("(one of {count})"),
    }
}
