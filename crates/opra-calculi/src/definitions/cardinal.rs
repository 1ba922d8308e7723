//! Cardinal directions: `A N B` says that A is due north of B.

use crate::Node::{At, East};
use crate::{Definition, Facts, Kind, Object, Vector};

pub(crate) struct Cardinal;

/// The OPRA_2 sectors of one who faces east, and then the name for a shared position.
const NAMES: [&str; 9] = ["E", "NE", "N", "NW", "W", "SW", "S", "SE", "EQ"];

impl Definition for Cardinal {
    fn name(&self) -> String {
        "cardinal".into()
    }

    fn objects(&self) -> Kind {
        Kind::Point
    }

    fn arity(&self) -> usize {
        2
    }

    fn m(&self) -> u32 {
        2
    }

    fn spellings(&self) -> Vec<String> {
        NAMES.map(String::from).into()
    }

    fn classify(&self, points: &[&Object]) -> String {
        NAMES[points[1].to(points[0]).sector(2, &Vector::new(1, 0)).unwrap_or(8) as usize].into()
    }

    fn translate(&self, name: &str, facts: &mut Facts) {
        let sector = (0..8).find(|&sector| NAMES[sector as usize] == name);
        facts.sees(East(1), sector, At(0));
        facts.sees(East(0), sector.map(|sector| sector + 4), At(1));
    }
}
