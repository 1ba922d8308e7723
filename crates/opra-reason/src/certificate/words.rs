//! A short refutation in words, a line for each step.

use opra_check::{Angle, Certificate, Claim, Fact, Line, Literal, Node, Replay, Step, TICKS, Wedge};
use opra_relation::{Granularity, Network, RelationSet, excerpt};

/// Nobody reads more steps than this, or more relations in one set.
const MOST_STEPS: usize = 80;
const MOST_RELATIONS: usize = 6;

/// The steps of a refutation as sentences with the network's own names, indented under the case
/// that they belong to. `None` if the certificate does not refute the network, or has over 80 steps.
pub fn in_words(network: &Network, certificate: &Certificate) -> Option<Vec<String>> {
    let Claim::Inconsistent { closure_m, steps } = &certificate.claim else { return None };
    if steps.len() > MOST_STEPS || opra_check::check(network, certificate).is_err() {
        return None;
    }
    let mut teller = Teller {
        network,
        names: certificate.nodes.iter().map(|name| excerpt(name)).collect(),
        certificate,
        closure_m: Granularity::new(*closure_m).ok()?,
        replay: Replay::new(network, &certificate.nodes, *closure_m).ok()?,
        open: Vec::new(),
        lines: Vec::new(),
    };
    if teller.closure_m != network.m() && steps.iter().any(|step| matches!(step, Step::Revise(_))) {
        teller.say(format!("Relations that are composed are those of the coarser m = {closure_m}."));
    }
    steps.iter().try_for_each(|step| teller.tell(step, steps)).ok()?;
    Some(teller.lines)
}

/// What the present lines are indented under.
enum Open {
    Supposition,
    /// The headings of the cases that are still to come, the next one last.
    Cases(Vec<String>),
}

struct Teller<'a> {
    network: &'a Network,
    certificate: &'a Certificate,
    names: Vec<String>,
    closure_m: Granularity,
    replay: Replay<'a>,
    open: Vec<Open>,
    lines: Vec<String>,
}

impl<'a> Teller<'a> {
    fn say(&mut self, sentence: String) {
        self.lines.push("  ".repeat(self.open.len()) + &sentence);
    }

    fn tell(&mut self, step: &'a Step, steps: &[Step]) -> Result<(), String> {
        match *step {
            Step::Revise([a, b, c]) => {
                let (premises, before) =
                    (format!("{} and {}", self.label(a, b)?, self.label(b, c)?), self.label(a, c)?);
                self.replay.take(step)?;
                let is_empty = self.replay.label(a, c)?.is_empty();
                self.say(if is_empty {
                    format!("{premises} rule out {before}.")
                } else {
                    format!("{premises} give {}.", self.label(a, c)?)
                });
                return Ok(());
            }
            Step::Assume { ref literals, .. } => {
                self.say(format!("Suppose {}.", self.literals(literals)?));
                self.open.push(Open::Supposition);
            }
            Step::Apply { id, literal } => {
                let literals = steps.iter().find_map(|step| match step {
                    Step::Assume { id: other, literals } if *other == id => Some(literals),
                    _ => None,
                });
                let literals = literals.ok_or("an unknown nogood")?;
                self.replay.take(step)?;
                let Literal { from, to, .. } = literals[literal as usize];
                self.say(format!(
                    "As supposing {} has failed, {} is left.",
                    self.literals(literals)?,
                    self.label(from, to)?
                ));
                return Ok(());
            }
            Step::Empty([a, b]) => self.end(format!("No relation is left from {} to {}.", self.name(a), self.name(b))),
            Step::Cases { angle, ref ranges } => self.cases(angle, ranges)?,
            Step::Split(lines, tick) => {
                let (angle, limit) =
                    (self.wedge(lines), self.degrees(f64::from(tick + (tick & 1)) / TICKS as f64).rem_euclid(180.0));
                self.branch(vec![format!("If {angle} is up to {limit}°:"), format!("If {angle} is from {limit}° on:")]);
            }
            Step::Sum(ref multiples) => {
                self.say("These facts contradict each other, where (X, Y) is the angle from line Y to line X:".into());
                let mut facts: Vec<&Fact> = multiples.iter().map(|(_, fact)| fact).collect();
                facts.sort_by_key(|fact| (!matches!(fact, Fact::Sines(_)), matches!(fact, Fact::Bound(_))));
                facts.into_iter().for_each(|fact| self.say(format!("  {}", self.fact(fact))));
                self.next_case();
            }
            Step::Ceva(nodes, _) => {
                let names = nodes.map(|node| self.name(node)).join(", ");
                self.end(format!("By Ceva's theorem, the six lines through {names} cannot have such directions."));
            }
            _ => return Err("an unknown step".into()),
        }
        self.replay.take(step)
    }

    fn cases(&mut self, angle: Angle, ranges: &[[i32; 2]]) -> Result<(), String> {
        let (reason, subject) = (self.reason(angle), self.angle(angle));
        let ranges: Vec<String> = ranges.iter().map(|range| self.range(range.map(i64::from))).collect();
        match &ranges[..] {
            [] => {
                let angles = match angle {
                    Angle::Sight([a, b, p, q]) => vec![angle, Angle::Sight([b, a, q, p])],
                    Angle::Turn(_) => vec![angle],
                    Angle::Corner([p, q, r]) => vec![angle, Angle::Corner([q, r, p]), Angle::Corner([r, p, q])],
                };
                let mut found = Vec::new();
                for angle in angles {
                    found.extend(
                        self.replay.range(angle)?.map(|range| format!("{} {}", self.angle(angle), self.range(range))),
                    );
                }
                self.end(match found.is_empty() {
                    true => format!("That contradicts {reason}."),
                    false => format!("Adding up these angles, {}. That contradicts {reason}.", found.join("; ")),
                });
            }
            [range] => self.say(format!("By {reason}, {subject} {range}.")),
            _ => {
                self.say(format!("By {reason}, there are {} cases.", ranges.len()));
                self.branch(ranges.iter().map(|range| format!("If {subject} {range}:")).collect());
            }
        }
        Ok(())
    }

    fn branch(&mut self, mut headings: Vec<String>) {
        headings.reverse();
        self.open.push(Open::Cases(headings));
        self.next_case();
    }

    fn end(&mut self, contradiction: String) {
        self.say(contradiction);
        self.next_case();
    }

    fn next_case(&mut self) {
        while let Some(Open::Cases(mut headings)) = self.open.pop() {
            if let Some(heading) = headings.pop() {
                self.say(heading);
                return self.open.push(Open::Cases(headings));
            }
        }
    }

    fn name(&self, node: Node) -> &str {
        &self.names[node as usize]
    }

    fn label(&self, from: Node, to: Node) -> Result<String, String> {
        Ok(self.constraint(from, to, &self.replay.label(from, to)?))
    }

    fn literals(&self, literals: &[Literal]) -> Result<String, String> {
        let tell =
            |literal: &Literal| literal.read(self.closure_m).map(|([from, to], set)| self.constraint(from, to, &set));
        Ok(literals.iter().map(tell).collect::<Result<Vec<_>, _>>()?.join(" and "))
    }

    fn constraint(&self, from: Node, to: Node, set: &RelationSet) -> String {
        let (sectors, shared) = (set.m().sectors() as usize, set.iter().filter(|relation| relation.is_same()).count());
        let relations = match (set.len(), set.iter().next()) {
            (1, Some(only)) => only.to_string(),
            _ if set.is_universal() => "?".to_owned(),
            (count, _) if (count, shared) == (sectors, sectors) => "s_?".to_owned(),
            (count, _) if (count, shared) == (sectors * sectors, 0) => "?_?".to_owned(),
            (..=MOST_RELATIONS, _) => set.to_string(),
            (count, _) => format!("(one of {count})"),
        };
        format!("{} {relations} {}", self.name(from), self.name(to))
    }

    /// What confines an angle.
    fn reason(&self, angle: Angle) -> String {
        let (a, b) = match angle {
            Angle::Corner(corners) => {
                return format!("the triangle {}", corners.map(|node| self.name(node)).join(", "));
            }
            Angle::Sight([a, b, ..]) | Angle::Turn([a, b]) => (a, b),
        };
        let numbers = [a, b].map(|node| self.network.find_node(&self.certificate.nodes[node as usize]));
        let given = self.network.constraints().iter().filter_map(|constraint| {
            match [Some(constraint.from), Some(constraint.to)] {
                [from, to] if [from, to] == numbers => Some(self.constraint(a, b, &constraint.relations)),
                [to, from] if [from, to] == numbers => Some(self.constraint(b, a, &constraint.relations)),
                _ => None,
            }
        });
        given.collect::<Vec<_>>().join(" and ")
    }

    /// The start of a clause that a range completes.
    fn angle(&self, angle: Angle) -> String {
        match angle {
            Angle::Sight([a, b, ..]) => format!("{} sees {}", self.name(a), self.name(b)),
            Angle::Turn([a, b]) => format!("{} sees the heading of {}", self.name(a), self.name(b)),
            Angle::Corner([p, q, r]) => {
                format!("the angle at {} from {} to {} lies", self.name(p), self.name(q), self.name(r))
            }
        }
    }

    /// To a thousandth.
    fn degrees(&self, sectors: f64) -> f64 {
        (sectors * 90_000.0 / f64::from(self.network.m().get())).round() / 1000.0
    }

    /// Counter-clockwise, and within a turn of 0°.
    fn range(&self, [first, last]: [i64; 2]) -> String {
        let turns = first - first.rem_euclid(self.network.m().sectors().into());
        let end = |sector: i64, outwards: i64| self.degrees((sector + outwards * (sector & 1) - turns) as f64);
        let (low, high) = (end(first, -1), end(last, 1));
        match (first & 1, last & 1) {
            _ if low == high => format!("at {low}°"),
            (1, 1) => format!("between {low}° and {high}°"),
            (0, 0) => format!("from {low}° to {high}°"),
            (0, _) => format!("from {low}° to below {high}°"),
            _ => format!("from above {low}° to {high}°"),
        }
    }

    fn line(&self, [p, q]: Line) -> String {
        format!("{}–{}", self.name(p.min(q)), self.name(p.max(q)))
    }

    fn wedge(&self, [to, from]: Wedge) -> String {
        format!("({}, {})", self.line(to), self.line(from))
    }

    fn fact(&self, fact: &Fact) -> String {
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
            Fact::Spread([a, b, c, d]) => {
                format!(
                    "{} {} is below {} {}, whose angles have the same sum and are closer",
                    sin(a),
                    sin(b),
                    sin(c),
                    sin(d)
                )
            }
            _ => format!("{fact:?}"),
        }
    }
}
