//! The predicate in constant time.
//!
//! Each turn leaves its corner a span of one or three sectors, so whether the spans hold a
//! triangle follows from their ends. The main job asks two billion times, hence no loops here.

use crate::turn;
use opra_relation::Parts::{Apart, Same};
use opra_relation::{Granularity, Sector, Triple};

/// Whether the triple is an entry of the composition table.
#[inline(always)]
pub fn opra(triple: Triple) -> bool {
    let m = triple.m();
    match (triple.ab().parts(), triple.bc().parts(), triple.ac().parts()) {
        (Apart(i, j), Apart(k, l), Apart(s, t)) => {
            let (u, v, w) = (Span::between(i, s), Span::between(k, j), Span::between(t, l));
            can_add_up(m, u, v, w) && find_triangle(m, u, v, w).is_some()
        }
        (Same(i), Same(k), Same(s)) => turn(m, i.get(), k.get(), -s.get()),
        (Same(i), Apart(k, l), Apart(s, t)) => l == t && turn(m, i.get(), k.get(), -s.get()),
        (Apart(i, j), Same(k), Apart(s, t)) => i == s && turn(m, t.get(), k.get(), -j.get()),
        (Apart(i, j), Apart(k, l), Same(s)) => j == k && turn(m, i.get(), -l.get(), -s.get()),
        (Same(_), Same(_), Apart(..)) | (Same(_), Apart(..), Same(_)) | (Apart(..), Same(_), Same(_)) => false,
    }
}

/// The sectors (u, v, w) of the triangle's angles at A, B and C, for an admitted triple of three
/// distinct positions.
#[inline(always)]
pub fn corners(triple: Triple) -> Option<[Sector; 3]> {
    let m = triple.m();
    let [u, v, w] = spans(triple)?;
    let [u, v, w] = find_triangle(m, u, v, w)?;
    Some([m.sector(u), m.sector(v), m.sector(w)])
}

/// What `turn(u, −i, s)`, `turn(v, −k, j)` and `turn(w, −t, l)` leave of u, v and w.
#[inline(always)]
pub(crate) fn spans(triple: Triple) -> Option<[Span; 3]> {
    match (triple.ab().parts(), triple.bc().parts(), triple.ac().parts()) {
        (Apart(i, j), Apart(k, l), Apart(s, t)) => {
            Some([Span::between(i, s), Span::between(k, j), Span::between(t, l)])
        }
        _ => None,
    }
}

/// The sectors `centre − slack ..= centre + slack`, with `centre` in `0..4m`.
/// With slack, the centre is even.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    centre: i32,
    slack: i32,
}

// Sectors are below 2²², so none of these sums can wrap. Saying so keeps the overflow checks of
// the default profile out of the innermost loop.
impl Span {
    /// The sectors that an angle of sector `to` minus one of sector `from` can lie in.
    #[inline(always)]
    pub(crate) fn between(to: Sector, from: Sector) -> Self {
        let difference = to.get().wrapping_sub(from.get());
        let centre = difference.wrapping_add(to.m().sectors() as i32 & difference >> 31);
        Self { centre, slack: to.get() & from.get() & 1 }
    }

    #[inline]
    pub(crate) fn members(self) -> std::ops::Range<i32> {
        self.centre - self.slack..self.centre + self.slack + 1
    }

    #[inline(always)]
    fn mirrored(self, sectors: i32) -> Self {
        Self { centre: if self.centre == 0 { 0 } else { sectors.wrapping_sub(self.centre) }, ..self }
    }

    /// The first and last member of sign 1.
    #[inline(always)]
    fn on_the_left(self, half: i32) -> (i32, i32) {
        (self.centre.wrapping_sub(self.slack).max(1), self.centre.wrapping_add(self.slack).min(half.wrapping_sub(1)))
    }
}

#[inline(always)]
fn sum(a: i32, b: i32, c: i32) -> i32 {
    a.wrapping_add(b).wrapping_add(c)
}

/// A quick test that most triples fail: is w near what u and v leave of a half turn?
#[inline(always)]
fn can_add_up(m: Granularity, u: Span, v: Span, w: Span) -> bool {
    let sectors = m.sectors() as i32;
    let raised = |angle: i32| angle.wrapping_add(sectors & angle >> 31);
    let left_over = raised(raised((sectors >> 1).wrapping_sub(u.centre)).wrapping_sub(v.centre));
    let reach = sum(u.slack, v.slack, 2);
    let lowest = raised(left_over.wrapping_sub(reach));
    raised(w.centre.wrapping_sub(lowest)) <= reach << 1
}

#[inline(always)]
fn find_triangle(m: Granularity, u: Span, v: Span, w: Span) -> Option<[i32; 3]> {
    let sectors = m.sectors() as i32;
    let half = sectors >> 1;
    if let Some(positive) = positive_triangle(half, u, v, w) {
        return Some(positive);
    }
    if let Some([u, v, w]) = positive_triangle(half, u.mirrored(sectors), v.mirrored(sectors), w.mirrored(sectors)) {
        return Some([-u, -v, -w]);
    }
    // Rays are never at the edge of a span, so a flat triangle can only be the three centres.
    let flat = sum(u.centre, v.centre, w.centre) == half && u.centre.max(v.centre).max(w.centre) == half;
    flat.then_some([u.centre, v.centre, w.centre])
}

/// Sectors of sign 1 that add up to 2m, or to 2m ± 1 if all three are odd.
#[inline(always)]
fn positive_triangle(half: i32, u: Span, v: Span, w: Span) -> Option<[i32; 3]> {
    let ((u0, u1), (v0, v1), (w0, w1)) = (u.on_the_left(half), v.on_the_left(half), w.on_the_left(half));
    let (least, most) = (sum(u0, v0, w0), sum(u1, v1, w1));
    if (u0 > u1)
        | (v0 > v1)
        | (w0 > w1)
        | (least.wrapping_sub(u0 & v0 & w0 & 1) > half)
        | (most.wrapping_add(u1 & v1 & w1 & 1) < half)
    {
        return None;
    }
    // Raise one corner after the other from its least value until the sum is reached.
    let u = half.wrapping_sub(v0).wrapping_sub(w0).max(u0).min(u1);
    let v = half.wrapping_sub(u).wrapping_sub(w0).max(v0).min(v1);
    let w = half.wrapping_sub(u).wrapping_sub(v).max(w0).min(w1);
    Some([u, v, w])
}
