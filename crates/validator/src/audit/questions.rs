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

#[derive(Clone, Debug)]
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

/// Every converse, the scenes, then up to `most_pairs` compositions; and how many that is.
pub(super) fn all(m: Granularity, most_pairs: u64) -> (impl Iterator<Item = Question> + Clone + Send + 'static, u64) {
    let count = m.relation_count();
    let scenes = scenes(m);
    let pair_count = most_pairs.min(count * count);
    let total = count + scenes.len() as u64 + pair_count;
    // The pairs are spread over the table, so that a fault in one kind of row shows early.
    let pairs = spread(count * count).take(pair_count as usize).filter_map(move |pair| {
        Some(Question::Compose(BaseRelation::from_index(m, pair / count)?, BaseRelation::from_index(m, pair % count)?))
    });
    (m.relations().map(Question::Converse).chain(scenes).chain(pairs), total)
}

/// Scenes with A's heading on and beside each ray, along lines that floats get wrong.
fn scenes(m: Granularity) -> Vec<Question> {
    // Two positions, and about the direction between them in degrees.
    const LINES: [([&str; 4], i64); 8] = [
        (["0", "0", "1", "0"], 0),
        (["0", "0", "-2", "2"], 135),
        (["3", "1", "3", "-4.5"], 270),
        (["0.1", "0.2", "-0.2", "-0.1"], 225),
        (["500000.1", "5800000.2", "500000.4", "5800000.5"], 45),
        (["0", "0", "1000000", "1"], 0),
        (["0", "0", "4", "3"], 37),
        (["1.5", "-2", "1.5", "-2"], 90),
    ];
    let point = |x: &str, y: &str, heading: &str| {
        RationalPoint::new(
            &parse_decimal(x).ok()?,
            &parse_decimal(y).ok()?,
            Heading::Degrees(parse_decimal(heading).ok()?),
        )
        .ok()
    };
    let degrees = |parts: i64| format!("{}.{:06}", parts.rem_euclid(360 * PARTS) / PARTS, parts.rem_euclid(PARTS));
    let ray = |ray: i64| ray * 180 * PARTS / i64::from(m.get());

    let mut scenes = Vec::new();
    for (place, ([ax, ay, bx, by], line)) in (0..).zip(LINES) {
        for (turn, nudge) in (0..2 * i64::from(m.get())).flat_map(|turn| NUDGES.map(|nudge| (turn, nudge))) {
            // B is on a ray in some scenes, and in the middle of a sector in others.
            let of_b = ray(3 * turn + place) + if nudge > 0 { ray(1) / 2 } else { 0 };
            let [a, b] = [ray(turn) + nudge, of_b].map(|angle| degrees(line * PARTS - angle));
            let truth =
                point(ax, ay, &a).zip(point(bx, by, &b)).map(|(a, b)| qualify(m, &a, &b, Tolerance::NONE).relation);
            scenes.push(Question::Qualify(
                format!("{ax} {ay} {a} {bx} {by} {b}"),
                truth.expect("the scenes are well formed"),
            ));
        }
    }
    scenes
}
