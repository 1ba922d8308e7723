//! A short refutation in words, a line for each step.
//!
//! The checker replays the steps alongside, so that each sentence can quote the labels and the
//! ranges as they are at that point.

use super::phrases::Phrases;
use crate::sort::by_rising_key;
use opra_check::{Angle, Certificate, Claim, Fact, Literal, Node, Number, Replay, Step, Wedge};
use opra_relation::{Granularity, Network};

/// Nobody reads more steps than this.
const MOST_STEPS: usize = 80;

/// The steps of a refutation as sentences with the network's own names, indented under the case
/// that they belong to. `None` if the certificate does not refute the network, or has over 80 steps.
pub fn in_words(network: &Network, certificate: &Certificate) -> Option<Vec<String>> {
    let Claim::Inconsistent { closure_m, steps } = &certificate.claim else { return None };
    if steps.len() > MOST_STEPS || opra_check::check(network, certificate).is_err() {
        return None;
    }
    let mut teller = Teller {
        steps,
        phrases: Phrases::new(network, &certificate.nodes),
        closure_m: Granularity::new(*closure_m).ok()?,
        replay: Replay::new(network, &certificate.nodes, *closure_m).ok()?,
        text: Text::default(),
    };
    if teller.closure_m != network.m() && steps.iter().any(|step| matches!(step, Step::Revise(_))) {
        teller.text.say(format!("Relations that are composed are those of the coarser m = {closure_m}."));
    }
    for step in steps {
        teller.tell(step).ok()?;
    }
    Some(teller.text.lines)
}

/// What the present lines are indented under.
enum Open {
    Supposition,
    /// The headings of the cases that are still to come, the next one last.
    Cases(Vec<String>),
}

/// Lines that are indented as the suppositions of a refutation open and end.
#[derive(Default)]
struct Text {
    lines: Vec<String>,
    open: Vec<Open>,
}

impl Text {
    fn say(&mut self, sentence: String) {
        self.lines.push("  ".repeat(self.open.len()) + &sentence);
    }

    fn suppose(&mut self, sentence: String) {
        self.say(sentence);
        self.open.push(Open::Supposition);
    }

    /// Starts the first of some cases.
    fn split(&mut self, mut headings: Vec<String>) {
        headings.reverse();
        self.open.push(Open::Cases(headings));
        self.go_on();
    }

    fn contradict(&mut self, sentence: String) {
        self.say(sentence);
        self.go_on();
    }

    /// Ends the innermost supposition, or starts the next case. The end of a last case also ends
    /// what its split is indented under.
    fn go_on(&mut self) {
        while let Some(Open::Cases(mut headings)) = self.open.pop() {
            if let Some(heading) = headings.pop() {
                self.say(heading);
                self.open.push(Open::Cases(headings));
                return;
            }
        }
    }
}

struct Teller<'a> {
    steps: &'a [Step],
    phrases: Phrases<'a>,
    closure_m: Granularity,
    replay: Replay<'a>,
    text: Text,
}

impl<'a> Teller<'a> {
    /// Tells a step, and takes it.
    fn tell(&mut self, step: &'a Step) -> Result<(), String> {
        match *step {
            // These two quote the label that they leave, so they take the step themselves.
            Step::Revise(triangle) => return self.revise(step, triangle),
            Step::Apply { id, literal } => return self.apply(step, id, literal as usize),
            Step::Assume { ref literals, .. } => self.text.suppose(format!("Suppose {}.", self.literals(literals)?)),
            Step::Empty(ends) => {
                let [a, b] = ends.map(|node| self.phrases.name(node));
                self.text.contradict(format!("No relation is left from {a} to {b}."));
            }
            Step::Cases { angle, ref ranges } if ranges.is_empty() => self.no_case(angle)?,
            Step::Cases { angle, ref ranges } => self.cases(angle, ranges),
            Step::Split(lines, tick) => self.split(lines, tick),
            Step::Sum(ref multiples) => self.sum(multiples),
            Step::Ceva(nodes, _) => {
                let names = self.phrases.names(&nodes);
                let sentence = format!("By Ceva's theorem, the six lines through {names} cannot have such directions.");
                self.text.contradict(sentence);
            }
            _ => return Err("an unknown step".into()),
        }
        self.replay.take(step)
    }

    fn revise(&mut self, step: &'a Step, [a, b, c]: [Node; 3]) -> Result<(), String> {
        let premises = format!("{} and {}", self.label(a, b)?, self.label(b, c)?);
        let before = self.label(a, c)?;
        self.replay.take(step)?;
        if self.replay.label(a, c)?.is_empty() {
            self.text.say(format!("{premises} rule out {before}."));
        } else {
            self.text.say(format!("{premises} give {}.", self.label(a, c)?));
        }
        Ok(())
    }

    fn apply(&mut self, step: &'a Step, id: u64, refuted: usize) -> Result<(), String> {
        let literals = self.nogood(id).ok_or("an unknown nogood")?;
        self.replay.take(step)?;
        let supposed = self.literals(literals)?;
        let left = self.label(literals[refuted].from, literals[refuted].to)?;
        self.text.say(format!("As supposing {supposed} has failed, {left} is left."));
        Ok(())
    }

    fn cases(&mut self, angle: Angle, ranges: &[[i32; 2]]) {
        let reason = self.phrases.reason(angle);
        let subject = self.phrases.angle(angle);
        let clause = |range: &[i32; 2]| format!("{subject} {}", self.phrases.range(range.map(i64::from)));
        if let [only] = ranges {
            self.text.say(format!("By {reason}, {}.", clause(only)));
        } else {
            self.text.say(format!("By {reason}, there are {} cases.", ranges.len()));
            self.text.split(ranges.iter().map(|range| format!("If {}:", clause(range))).collect());
        }
    }

    /// The bounds leave an angle no case. This tells them for all the angles of its constraint or triangle.
    fn no_case(&mut self, angle: Angle) -> Result<(), String> {
        let angles = match angle {
            Angle::Sight([a, b, p, q]) => vec![angle, Angle::Sight([b, a, q, p])],
            Angle::Turn(_) => vec![angle],
            Angle::Corner([p, q, r]) => vec![angle, Angle::Corner([q, r, p]), Angle::Corner([r, p, q])],
        };
        let mut bounds = Vec::new();
        for angle in angles {
            if let Some(range) = self.replay.range(angle)? {
                bounds.push(format!("{} {}", self.phrases.angle(angle), self.phrases.range(range)));
            }
        }
        let reason = self.phrases.reason(angle);
        self.text.contradict(if bounds.is_empty() {
            format!("That contradicts {reason}.")
        } else {
            format!("Adding up these angles, {}. That contradicts {reason}.", bounds.join("; "))
        });
        Ok(())
    }

    fn split(&mut self, lines: Wedge, tick: i32) {
        let angle = self.phrases.wedge(lines);
        let limit = self.phrases.end_of_tick(tick.into());
        self.text.split(vec![format!("If {angle} is up to {limit}°:"), format!("If {angle} is from {limit}° on:")]);
    }

    fn sum(&mut self, multiples: &[(Number, Fact)]) {
        self.text.say("These facts contradict each other, where (X, Y) is the angle from line Y to line X:".into());
        let order = multiples.iter().enumerate().map(|(place, (_, fact))| (order_of_telling(fact), place));
        for place in by_rising_key(order.collect()) {
            let (_, fact) = &multiples[place];
            self.text.say(format!("  {}", self.phrases.fact(fact)));
        }
        self.text.go_on();
    }

    fn nogood(&self, wanted: u64) -> Option<&'a [Literal]> {
        self.steps.iter().find_map(|step| match step {
            Step::Assume { id, literals } if *id == wanted => Some(&literals[..]),
            _ => None,
        })
    }

    /// A pair with its present label.
    fn label(&self, from: Node, to: Node) -> Result<String, String> {
        Ok(self.phrases.constraint(from, to, &self.replay.label(from, to)?))
    }

    fn literals(&self, literals: &[Literal]) -> Result<String, String> {
        let mut constraints = Vec::new();
        for literal in literals {
            let ([from, to], relations) = literal.read(self.closure_m)?;
            constraints.push(self.phrases.constraint(from, to, &relations));
        }
        Ok(constraints.join(" and "))
    }
}

/// The laws of sines come first, as they bring in the sines, and the plain bounds last.
fn order_of_telling(fact: &Fact) -> u64 {
    match fact {
        Fact::Sines(_) => 0,
        Fact::Bound(_) => 2,
        _ => 1,
    }
}
