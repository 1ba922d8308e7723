//! Draws a network from a scene that satisfies most of it already.

use super::Drawing;
use super::fit;
use super::moves::{Moves, Reach, Reached};
use crate::realize::sketch::Link;
use crate::realize::verdict::Solution;
use opra_geom::float;

/// Each node gets about so many moves, and so many more for each level of effort. The fit does the rest sooner.
const FIRST_PASSES: u32 = 2;
const PASSES_A_LEVEL: u32 = 4;

/// How far a few moves have come.
pub(crate) struct Nudge {
    moves: Moves,
    best: Reached,
    /// For each node, how often its links were found broken.
    pub(crate) trouble: Vec<f64>,
}

/// What the fit makes of a nudge.
pub(crate) enum Finish {
    Drawn(Solution),
    /// For each node, how far its links are from holding.
    Stuck {
        strain: Vec<f64>,
    },
}

impl Nudge {
    /// Whether every link holds roughly. Otherwise a fit is slow, and less likely to succeed.
    pub(crate) fn has_arrived(&self) -> bool {
        self.best.broken == 0
    }
}

impl Drawing<'_> {
    /// Moves the o-points of `start`, or random ones, towards links that imply the network.
    pub(crate) fn nudge(&mut self, links: Vec<Link>, start: Option<&[float::Point]>, level: u32) -> Nudge {
        let nodes = self.network.nodes().len();
        let reach = if level.is_multiple_of(2) || level == 1 { Reach::Open } else { Reach::All };
        let mut moves = Moves::new(self.network.m(), nodes, links, reach);
        match start {
            Some(points) => moves.place(points),
            None => moves.scatter(&mut self.random),
        }

        let mut trouble = vec![0.0; nodes];
        let mut best = moves.run(0, &mut self.random, self.clock);
        for _ in 0..2 * (FIRST_PASSES + PASSES_A_LEVEL * level) {
            if best.broken == 0 {
                break;
            }
            let reached = moves.run(moves.work_a_pass() / 2, &mut self.random, self.clock);
            if reached.broken <= best.broken {
                best = reached;
            }
            for link in moves.broken_links() {
                trouble[link.from] += 1.0;
                trouble[link.to] += 1.0;
            }
        }
        self.clock.count(1);
        Nudge { moves, best, trouble }
    }

    /// Fits from the best scene of a nudge, and makes that exact.
    pub(crate) fn finish_nudge(&mut self, Nudge { moves, best, trouble }: &Nudge) -> Finish {
        let (mut sketch, mut values) = moves.settle(best);
        if let Some(solution) = self.finish_nearby(&sketch, &mut values.clone()) {
            return Finish::Drawn(solution);
        }
        // What closure only just allows often holds only on the edges of many arcs.
        for (place, link) in moves.links().iter().enumerate() {
            let kind = sketch.kind(link.from, link.to);
            sketch.links[place].pieces = link.pieces.iter().copied().filter(|piece| piece.kind() == kind).collect();
        }
        if !self.can_fit(&sketch) {
            return Finish::Stuck { strain: trouble.clone() };
        }
        let strain = fit::strain(&sketch, &mut values, self.clock);
        match fit::on_edges(sketch, &mut values, self.clock).and_then(|fit| self.make_exact(&fit)) {
            Some(solution) => Finish::Drawn(solution),
            None => Finish::Stuck { strain },
        }
    }
}
