//! What is known of the angles between two poses, and the label that follows from it.

use super::label::{Label, Run};
use super::sectors::{Sectors, Span, sector_of};
use opra_relation::Granularity;

/// Where A sees B, and where B sees A. A side is `None` if that object's heading is unknown.
pub(super) type Sides = [Option<Span>; 2];

#[derive(Clone, Copy)]
pub(super) enum Positions {
    Same,
    Apart(Sides),
    /// They are too near to tell. The sides hold if they are apart.
    SameOrApart(Sides),
}

/// How two poses, A and B, see each other.
pub(crate) struct View {
    pub(super) positions: Positions,
    /// B's heading, seen from A's. `None` if either is unknown.
    pub(crate) turn: Option<Span>,
    /// The part of each side's reach that comes from the line between the two, and so moves both alike.
    pub(super) sway: f64,
    /// The part that comes from each heading, and moves its own side only.
    pub(super) wobble: [f64; 2],
}

impl View {
    /// The view of poses without error.
    pub(super) fn sharp(positions: Positions, turn: Option<Span>) -> Self {
        Self { positions, turn, sway: 0.0, wobble: [0.0; 2] }
    }

    /// Both are `None` where the position is the same.
    pub(crate) fn sides(&self) -> Sides {
        match self.positions {
            Positions::Same => [None, None],
            Positions::Apart(sides) | Positions::SameOrApart(sides) => sides,
        }
    }

    /// Whether the poses are surely apart, and each known side lies in one sector.
    pub(super) fn is_clear(&self) -> bool {
        match &self.positions {
            Positions::Apart(sides) => sides.iter().flatten().all(|side| side.sectors.is_one()),
            Positions::Same | Positions::SameOrApart(_) => false,
        }
    }

    /// The label, given that each angle that it needs lies in one sector.
    pub(super) fn sharp_label(&self, m: Granularity) -> Label {
        let sector = |span: Option<Span>| span.map(|span| span.sectors.first);
        match self.positions {
            Positions::Same => Label::same(m, sector(self.turn)),
            Positions::Apart([a, b]) | Positions::SameOrApart([a, b]) => Label::apart(m, sector(a), sector(b)),
        }
    }

    /// Every relation within the reach of the angles.
    pub(super) fn wide_label(&self, m: Granularity) -> Label {
        let mut runs = Vec::new();
        if let Positions::Same | Positions::SameOrApart(_) = self.positions {
            runs.push(Run::same(m, sectors_of(m, self.turn)));
        }
        if let Positions::Apart(sides) | Positions::SameOrApart(sides) = self.positions {
            self.add_runs_apart(m, sides, &mut runs);
        }
        Label::of_runs(m, &runs)
    }

    /// For each sector i of A's side, the sectors j of B's side that can go with it.
    fn add_runs_apart(&self, m: Granularity, [side_of_a, side_of_b]: Sides, runs: &mut Vec<Run>) {
        let turns = sectors_of(m, self.turn);
        let rows = sectors_of(m, side_of_a);
        for i in rows.first..=rows.last {
            let columns = match (side_of_a, side_of_b) {
                (Some(side_of_a), Some(side_of_b)) => self.seen_back(i, side_of_a, side_of_b),
                _ => sectors_of(m, side_of_b),
            };
            if !turns.is_one() {
                runs.push(Run::apart(m, i, columns));
                continue;
            }
            // The bounds are closed and rounded outwards. An exact turn rules out what they only touch.
            for j in columns.first..=columns.last {
                if Sectors::turns_of(m, i, j).overlaps(m, turns) {
                    runs.push(Run::apart(m, i, Sectors::one(j)));
                }
            }
        }
    }

    /// B's side, given that A's is in sector `i`.
    ///
    /// To get there, the line must have swayed by what A's own wobble leaves over. That moves B's side as far.
    fn seen_back(&self, i: i32, side_of_a: Span, side_of_b: Span) -> Sectors {
        let half_width = if i % 2 == 0 { 0.0 } else { 1.0 };
        let offset = f64::from(i) - side_of_a.centre;
        let play = half_width + self.wobble[0];
        let least_sway = (offset - play).clamp(-self.sway, self.sway);
        let most_sway = (offset + play).clamp(-self.sway, self.sway);
        Sectors {
            first: sector_of(side_of_b.centre + least_sway - self.wobble[1]),
            last: sector_of(side_of_b.centre + most_sway + self.wobble[1]),
        }
    }
}

/// An unknown angle can lie in any sector.
fn sectors_of(m: Granularity, span: Option<Span>) -> Sectors {
    span.map_or(Sectors::all(m), |span| span.sectors)
}
