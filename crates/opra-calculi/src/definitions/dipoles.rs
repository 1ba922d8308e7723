//! The dipole calculi: the LR letters of B's start and end from A, and then of A's from B.

use super::lr::{LETTERS, letter, place};
use crate::Node::{At, End};
use crate::{Definition, Facts, Kind, Object};

#[derive(PartialEq)]
pub(crate) enum Dipoles {
    /// DRA-24, where no three different ends of two dipoles are on a line.
    Coarse,
    /// DRA-72.
    Fine,
    /// DRA-80.
    WithParallels,
}

/// The relations that leave open which way B is turned against A.
const UNTURNED: [&str; 4] = ["rrrr", "rrll", "llrr", "llll"];
/// Parallel, to the left, antiparallel, to the right.
const TURNS: [char; 4] = ['p', '+', 'a', '-'];

impl Dipoles {
    fn splits(&self, letters: &str) -> bool {
        *self == Self::WithParallels && UNTURNED.contains(&letters)
    }
}

impl Definition for Dipoles {
    fn name(&self) -> String {
        match self {
            Self::Coarse => "dra-24",
            Self::Fine => "dra-72",
            Self::WithParallels => "dra-80",
        }
        .into()
    }

    fn objects(&self) -> Kind {
        Kind::Dipole
    }

    fn arity(&self) -> usize {
        2
    }

    fn m(&self) -> u32 {
        1
    }

    fn spellings(&self) -> Vec<String> {
        let extended =
            |names: Vec<String>, _| names.iter().flat_map(|name| LETTERS.map(|next| format!("{name}{next}"))).collect();
        let split = |name: String| {
            if self.splits(&name) { TURNS.map(|turn| format!("{name}{turn}")).into() } else { vec![name] }
        };
        (0..4).fold(vec![String::new()], extended).into_iter().flat_map(split).collect()
    }

    fn includes(&self, name: &str) -> bool {
        *self != Self::Coarse || !name.contains(['b', 'i', 'f'])
    }

    fn classify(&self, dipoles: &[&Object]) -> String {
        let (a, b) = (dipoles[0], dipoles[1]);
        let ([a0, a1], [b0, b1]) = ([&a.position, &a.end()], [&b.position, &b.end()]);
        let mut name =
            String::from_iter([letter(a0, a1, b0), letter(a0, a1, b1), letter(b0, b1, a0), letter(b0, b1, a1)]);
        if self.splits(&name) {
            name.extend(b.heading.sector(1, &a.heading).map(|side| TURNS[side as usize]));
        }
        name
    }

    fn translate(&self, name: &str, facts: &mut Facts) {
        let seen = [(0, At(1)), (0, End(1)), (1, At(0)), (1, End(0))];
        for (letter, (viewer, point)) in name.chars().zip(seen) {
            place(facts, [At(viewer), End(viewer)], letter, point);
        }
        if let Some(side) = (0..4).find(|&side| name.ends_with(TURNS[side as usize])) {
            facts.turns(At(0), side, At(1));
        }
    }
}
