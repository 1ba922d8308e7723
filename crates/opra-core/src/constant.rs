//! The predicate in constant time.
//!
//! Each turn leaves its corner a span of one or three sectors, so whether the spans hold a
//! triangle follows from their ends. The main job asks two billion times, hence no loops here.

use super::Integer;
use super::Relation::{self, Apart, Same};
use super::literal::turn;

/// Whether the relations A–B, B–C and A–C are an entry of the composition table.
#[inline(always)]
pub fn opra<N: Integer>(m: N, triple: [Relation<N>; 3]) -> bool {
    match triple {
        [Apart(i, j), Apart(k, l), Apart(s, t)] => hold_triangle(m, spans(m, [i, j, k, l, s, t])),
        _ => shared_position(triple).is_some_and(|conditions| conditions.hold(m)),
    }
}

/// What a triple has to meet in which two o-points, or all three, share a position.
pub(crate) struct Conditions<N> {
    /// The sectors in which an o-point elsewhere sees the two. They have to be equal.
    pub(crate) seen_in: Option<[N; 2]>,
    /// `turn` has to hold for these.
    pub(crate) turn: [N; 3],
}

impl<N: Integer> Conditions<N> {
    #[inline(always)]
    fn hold(self, m: N) -> bool {
        let [a, b, c] = self.turn;
        self.seen_in.is_none_or(|[first, second]| first == second) && turn(m, a, b, c)
    }
}

/// None for three distinct positions, and where exactly two pairs share one, which cannot be.
#[inline(always)]
pub(crate) fn shared_position<N: Integer>(triple: [Relation<N>; 3]) -> Option<Conditions<N>> {
    match triple {
        [Same(i), Same(k), Same(s)] => Some(Conditions { seen_in: None, turn: [i, k, -s] }),
        [Same(i), Apart(k, l), Apart(s, t)] => Some(Conditions { seen_in: Some([l, t]), turn: [i, k, -s] }),
        [Apart(i, j), Same(k), Apart(s, t)] => Some(Conditions { seen_in: Some([i, s]), turn: [t, k, -j] }),
        [Apart(i, j), Apart(k, l), Same(s)] => Some(Conditions { seen_in: Some([j, k]), turn: [i, -l, -s] }),
        _ => None,
    }
}

/// One (u, v, w) that admits a triple of three distinct positions. Angles on the right are negative.
#[doc(hidden)]
#[inline(always)]
pub fn corners<N: Integer>(m: N, triple: [Relation<N>; 3]) -> Option<[N; 3]> {
    let [Apart(i, j), Apart(k, l), Apart(s, t)] = triple else { return None };
    find_triangle(m, spans(m, [i, j, k, l, s, t]))
}

/// What `turn(u, −i, s)`, `turn(v, −k, j)` and `turn(w, −t, l)` leave of u, v and w.
#[inline(always)]
pub(crate) fn spans<N: Integer>(m: N, [i, j, k, l, s, t]: [N; 6]) -> [Span<N>; 3] {
    [Span::between(m, i, s), Span::between(m, k, j), Span::between(m, t, l)]
}

/// The sectors `centre − slack ..= centre + slack`, with `centre` in `0..4m`.
/// With slack, the centre is even.
#[derive(Clone, Copy, Debug)]
pub struct Span<N> {
    /// The middle sector.
    pub centre: N,
    /// 0 or 1.
    pub slack: N,
}

impl<N: Integer> Span<N> {
    /// The sectors that an angle of sector `to` minus one of sector `from` can lie in.
    #[inline(always)]
    pub fn between(m: N, to: N, from: N) -> Self {
        Self { centre: (to - from).raised(m * 4), slack: (to % 2) * (from % 2) }
    }

    #[inline(always)]
    fn mirrored(self, m: N) -> Self {
        Self { centre: (-self.centre).raised(m * 4), ..self }
    }

    /// The first and last member of sign 1.
    #[inline(always)]
    fn on_the_left(self, half: N) -> (N, N) {
        ((self.centre - self.slack).max(N::from(1)), (self.centre + self.slack).min(half - 1))
    }
}

/// Whether a triangle can have an angle in each of the spans.
#[inline(always)]
pub fn hold_triangle<N: Integer>(m: N, spans: [Span<N>; 3]) -> bool {
    can_add_up(m, spans) && find_triangle(m, spans).is_some()
}

/// A quick test that most triples fail: is w near what u and v leave of a half turn?
#[inline(always)]
fn can_add_up<N: Integer>(m: N, [u, v, w]: [Span<N>; 3]) -> bool {
    let sectors = m * 4;
    let left_over = ((m * 2 - u.centre).raised(sectors) - v.centre).raised(sectors);
    let reach = u.slack + v.slack + 2;
    let lowest = (left_over - reach).raised(sectors);
    (w.centre - lowest).raised(sectors) <= reach * 2
}

/// The sectors of a triangle's angles, one from each span. Those on the right are negative.
#[inline(always)]
pub fn find_triangle<N: Integer>(m: N, [u, v, w]: [Span<N>; 3]) -> Option<[N; 3]> {
    let half = m * 2;
    if let Some(positive) = positive_triangle(half, u, v, w) {
        return Some(positive);
    }
    if let Some([u, v, w]) = positive_triangle(half, u.mirrored(m), v.mirrored(m), w.mirrored(m)) {
        return Some([-u, -v, -w]);
    }
    // Rays are never at the edge of a span, so a flat triangle can only be the three centres.
    let flat = u.centre + v.centre + w.centre == half && u.centre.max(v.centre).max(w.centre) == half;
    flat.then_some([u.centre, v.centre, w.centre])
}

/// Sectors of sign 1 that add up to 2m, or to 2m ± 1 if all three are odd.
#[inline(always)]
fn positive_triangle<N: Integer>(half: N, u: Span<N>, v: Span<N>, w: Span<N>) -> Option<[N; 3]> {
    let ((u0, u1), (v0, v1), (w0, w1)) = (u.on_the_left(half), v.on_the_left(half), w.on_the_left(half));
    let least = u0 + v0 + w0 - (u0 % 2) * (v0 % 2) * (w0 % 2);
    let most = u1 + v1 + w1 + (u1 % 2) * (v1 % 2) * (w1 % 2);
    // With `|`, the proof would have to run these lines for all 32 outcomes.
    if u0 > u1 || v0 > v1 || w0 > w1 || least > half || most < half {
        return None;
    }
    // Raise one corner after the other from its least value until the sum is reached.
    let u = (half - v0 - w0).max(u0).min(u1);
    let v = (half - u - w0).max(v0).min(v1);
    let w = (half - u - v).max(w0).min(w1);
    Some([u, v, w])
}
