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
        let mut names = vec![String::new()];
        for _ in 0..4 {
            names = names.iter().flat_map(|name| LETTERS.map(|next| format!("{name}{next}"))).collect();
        }
        let split = |name: String| {
            if self.splits(&name) { TURNS.map(|turn| format!("{name}{turn}")).into() } else { vec![name] }
        };
        names.into_iter().flat_map(split).collect()
    }

    fn includes(&self, name: &str) -> bool {
        *self != Self::Coarse || !name.contains(['b', 'i', 'f'])
    }

    fn classify(&self, dipoles: &[&Object]) -> String {
        let (a, b) = (dipoles[0], dipoles[1]);
        let (a_end, b_end) = (a.end(), b.end());
        let mut name = String::from_iter([
            letter(&a.position, &a_end, &b.position),
            letter(&a.position, &a_end, &b_end),
            letter(&b.position, &b_end, &a.position),
            letter(&b.position, &b_end, &a_end),
        ]);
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
        if let Some(side) = TURNS.iter().position(|&turn| name.ends_with(turn)) {
            facts.turns(At(0), side as i32, At(1));
        }
    }
}
