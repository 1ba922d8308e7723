//! Draws a network by `moves`: when to start afresh, and when to hand a scene to the fit.

use super::Drawing;
use super::moves::{self, Moves, Reach};
use crate::realize::sketch::{Given, Kind, Link, Piece};
use crate::realize::verdict::Solution;
use opra_relation::Granularity;

/// A *stretch* is this many moves for each node. It takes about as long as one fit from a new guess.
const PASSES_A_STRETCH: u64 = 70;
/// The stretches at effort 1. One in so many goes to the search that also uses rays and shared positions.
const STRETCHES: u64 = 3;
/// A scene that breaks at most this share of the links, or just one, is *near*. A fit often mends it by
/// moving all nodes at once, and otherwise leaves it less jammed.
const NEAR: f64 = 0.015;
/// A search that has broken at most this share is likely to end well, and gets so many times the effort.
const PROMISING: f64 = 0.08;
const FAVOUR: u64 = 6;
/// The search starts afresh after so many stretches without a better scene, and then waits for one more.
const FIRST_PATIENCE: u32 = 4;
/// About what the search takes for each sector of a link.
const BYTES_A_SECTOR: u128 = 100;

/// The two searches on one network, as far as they have come.
pub(crate) struct Rearrangement {
    open: Attempt,
    all: Option<Attempt>,
    /// Whether a fit has little to start from, and the search nothing to make exact.
    suits_moves: bool,
}

struct Attempt {
    moves: Moves,
    /// The fewest links broken since the last fresh start, and the stretches since then.
    fewest: usize,
    stale: u32,
    patience: u32,
    is_promising: bool,
}

impl Attempt {
    fn new(m: Granularity, nodes: usize, links: Vec<Link>, reach: Reach) -> Self {
        let moves = Moves::new(m, nodes, links, reach);
        // It is stale from the start, so that its first stretch scatters the nodes.
        Self { moves, fewest: usize::MAX, stale: u32::MAX, patience: FIRST_PATIENCE - 1, is_promising: false }
    }
}

impl Rearrangement {
    /// Whether these links had better go to the search first. That is so if each has an open piece, and
    /// many have several or say nothing of one end.
    pub(crate) fn suits(m: Granularity, links: &[Link]) -> bool {
        let is_open = |piece: &Piece| piece.kind() == Kind::Apart && piece.rays() == 0;
        let is_loose = |link: &&Link| match link.pieces[..] {
            [Piece::Apart(is, js)] => is.is_full(m) || js.is_full(m),
            _ => true,
        };
        let loose = links.iter().filter(is_loose).count();
        4 * loose > links.len() && links.iter().all(|link| link.pieces.iter().any(is_open))
    }
}

impl Drawing<'_> {
    /// Sets up the searches, unless the network is too fine or too large for them.
    pub(crate) fn prepare_moves(&mut self, links: Vec<Link>) {
        let m = self.network.m();
        let nodes = self.network.nodes().len();
        let bytes = BYTES_A_SECTOR * u128::from(m.sectors()) * links.len() as u128;
        if m.get() > moves::FINEST_M || self.clock.check_memory(nodes, bytes).is_err() {
            return;
        }
        let suits_moves = Rearrangement::suits(m, &links);
        let has_more = links.iter().any(|link| Reach::Open.leaves_out_any(&link.pieces, m));
        let all = has_more.then(|| Attempt::new(m, nodes, links.clone(), Reach::All));
        self.rearrangement = Some(Rearrangement { open: Attempt::new(m, nodes, links, Reach::Open), all, suits_moves });
    }

    pub(crate) fn has_moves(&self) -> bool {
        self.rearrangement.is_some()
    }

    /// Goes on with the searches, if they are [prepared](Self::prepare_moves).
    pub(crate) fn rearrange(&mut self, effort: u64) -> Option<Solution> {
        let mut searches = self.rearrangement.take()?;
        let mut solution = None;
        let mut stretch = 0;
        while solution.is_none() && !self.clock.is_up() {
            let is_favoured = searches.suits_moves && searches.open.is_promising;
            if stretch >= effort * STRETCHES * if is_favoured { FAVOUR } else { 1 } {
                break;
            }
            stretch += 1;
            let attempt = match &mut searches.all {
                Some(all) if stretch % STRETCHES == 0 && stretch <= effort * STRETCHES => all,
                _ => &mut searches.open,
            };
            solution = self.stretch(attempt);
        }
        self.rearrangement = Some(searches);
        solution
    }

    fn stretch(&mut self, attempt: &mut Attempt) -> Option<Solution> {
        self.clock.count(1);
        if attempt.stale >= attempt.patience {
            attempt.moves.scatter(&mut self.random);
            attempt.fewest = usize::MAX;
            attempt.patience += 1;
        }
        let reached = attempt.moves.run(PASSES_A_STRETCH * attempt.moves.work_a_pass(), &mut self.random, self.clock);
        attempt.stale = if reached.broken < attempt.fewest { 0 } else { attempt.stale + 1 };
        attempt.fewest = attempt.fewest.min(reached.broken);
        let links = attempt.moves.links().len() as f64;
        attempt.is_promising |= reached.broken as f64 <= PROMISING * links;
        if reached.broken as f64 > (NEAR * links).max(1.0) {
            return None;
        }

        let (sketch, mut values) = attempt.moves.settle(&reached);
        let solution = self.finish_nearby(&sketch, &mut values);
        if reached.broken == 0 {
            // No move would change a scene that holds roughly, and cannot be made exact.
            attempt.stale = u32::MAX;
        } else if values.iter().all(|value| value.is_finite()) {
            attempt.moves.place(&sketch.points(&values));
        }
        solution
    }
}

/// The constraints as given, with the pieces of both kinds.
pub(crate) fn links_of(given: &[Given]) -> Vec<Link> {
    given.iter().map(|given| Link::of_label(given.from, given.to, &given.label)).collect()
}
