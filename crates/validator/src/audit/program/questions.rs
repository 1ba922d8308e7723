//! What a live program is asked.

use opra_formats::parse_decimal;
use opra_geom::float::Tolerance;
use opra_geom::{Heading, RationalPoint, qualify};
use opra_relation::{BaseRelation, Granularity, spread};
use std::fmt;

/// Headings are written in these parts of a degree.
const PARTS: i64 = 1_000_000;
/// How far from a ray the scenes put a heading: on it, a thousandth and a millionth of a degree off.
const NUDGES: [i64; 5] = [0, 1000, -1000, 1, -1];

/// The positions of A and B, as they are sent, and about the direction between them.
struct Line {
    a: [&'static str; 2],
    b: [&'static str; 2],
    degrees: i64,
}

/// Plain lines, lines that floats get wrong, and last a shared position.
const LINES: [Line; 8] = [
    Line { a: ["0", "0"], b: ["1", "0"], degrees: 0 },
    Line { a: ["0", "0"], b: ["-2", "2"], degrees: 135 },
    Line { a: ["3", "1"], b: ["3", "-4.5"], degrees: 270 },
    Line { a: ["0.1", "0.2"], b: ["-0.2", "-0.1"], degrees: 225 },
    Line { a: ["500000.1", "5800000.2"], b: ["500000.4", "5800000.5"], degrees: 45 },
    Line { a: ["0", "0"], b: ["1000000", "1"], degrees: 0 },
    Line { a: ["0", "0"], b: ["4", "3"], degrees: 37 },
    Line { a: ["1.5", "-2"], b: ["1.5", "-2"], degrees: 90 },
];

#[derive(Clone)]
pub(super) enum Question {
    Converse(BaseRelation),
    Compose(BaseRelation, BaseRelation),
    /// Two o-points as `x y heading x y heading`, and their true relation.
    Qualify(String, BaseRelation),
}

impl Question {
    pub(super) fn m(&self) -> Granularity {
        let (Self::Converse(relation) | Self::Compose(relation, _) | Self::Qualify(_, relation)) = self;
        relation.m()
    }
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Converse(relation) => write!(f, "converse {} {relation}", relation.m()),
            Self::Compose(ab, bc) => write!(f, "compose {} {ab} {bc}", ab.m()),
            Self::Qualify(scene, truth) => write!(f, "qualify {} {scene}", truth.m()),
        }
    }
}

/// Every converse, the scenes, and then up to `most_pairs` compositions.
pub(super) fn all(m: Granularity, most_pairs: u64) -> Box<dyn Iterator<Item = Question> + Send> {
    let count = m.relation_count();
    let mut first_questions: Vec<Question> = m.relations().map(Question::Converse).collect();
    first_questions.extend(scenes(m));
    // The pairs are spread over the table, so that a fault in one kind of row shows early.
    let pairs = spread(count * count).take(pair_count(m, most_pairs) as usize);
    let compositions = pairs.filter_map(move |pair| {
        let ab = BaseRelation::from_index(m, pair / count)?;
        let bc = BaseRelation::from_index(m, pair % count)?;
        Some(Question::Compose(ab, bc))
    });
    Box::new(first_questions.into_iter().chain(compositions))
}

/// How many questions [`all`] gives.
pub(super) fn count(m: Granularity, most_pairs: u64) -> u64 {
    let rays = 2 * u64::from(m.get());
    let scenes = (LINES.len() * NUDGES.len()) as u64 * rays;
    m.relation_count() + scenes + pair_count(m, most_pairs)
}

fn pair_count(m: Granularity, most_pairs: u64) -> u64 {
    most_pairs.min(m.relation_count().saturating_pow(2))
}

/// Scenes in which A sees each of the lines on and beside each of its rays.
fn scenes(m: Granularity) -> Vec<Question> {
    let rays = 2 * i64::from(m.get());
    let angle_of_ray = |ray: i64| ray * 180 * PARTS / i64::from(m.get());
    let mut scenes = Vec::new();
    for (place, line) in (0..).zip(&LINES) {
        for ray in 0..rays {
            for nudge in NUDGES {
                let seen_from_a = angle_of_ray(ray) + nudge;
                // B's ray changes at another pace than A's, so that many pairs of them occur.
                let mut seen_from_b = angle_of_ray(3 * ray + place);
                // In some scenes B has the line in the middle of a sector instead.
                if nudge > 0 {
                    seen_from_b += angle_of_ray(1) / 2;
                }
                scenes.push(scene(m, line, seen_from_a, seen_from_b));
            }
        }
    }
    scenes
}

/// The scene in which the line's direction is at these angles from the two headings.
fn scene(m: Granularity, line: &Line, seen_from_a: i64, seen_from_b: i64) -> Question {
    let heading_a = decimal_degrees(line.degrees * PARTS - seen_from_a);
    let heading_b = decimal_degrees(line.degrees * PARTS - seen_from_b);
    let a = point(line.a, &heading_a);
    let b = point(line.b, &heading_b);
    let text = format!("{} {heading_a} {} {heading_b}", line.a.join(" "), line.b.join(" "));
    Question::Qualify(text, qualify(m, &a, &b, Tolerance::NONE).relation)
}

/// An angle in [`PARTS`], as a decimal from 0 to below 360.
fn decimal_degrees(angle: i64) -> String {
    let angle = angle.rem_euclid(360 * PARTS);
    format!("{}.{:06}", angle / PARTS, angle % PARTS)
}

/// The o-point that the decimals mean, exactly.
fn point([x, y]: [&str; 2], heading: &str) -> RationalPoint {
    let exact = |decimal: &str| parse_decimal(decimal).expect("the scenes are written in decimals");
    RationalPoint::new(&exact(x), &exact(y), Heading::Degrees(exact(heading))).expect("an angle is a heading")
}
