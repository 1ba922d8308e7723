//! A cheaper revision for a small left operand, up to m = 4: its cost follows the operand's size.
//!
//! For `i_j` ∘ S, what C makes of S depends only on j and on the angle u at A, and i only says which
//! row of the result gets it. So each column j of the operand is worked out once, for every u, and
//! each of its members then costs one union a row.
//!
//! As in `revise.rs`, R is the left operand and S stands for a vector `V` of right operands.
//! `SECTORS` is 4m.

use super::bits::ones;
use super::job::{Job, Method, all_universal, list_lanes};
use super::layout::{EVEN, Layout, NARROW_M, NARROW_SECTORS};
use super::vector::{LINE_WORDS, Line, Vector};

/// Whether this way is quicker than the stencil for the job's left operand.
#[cfg_attr(optimized, inline(always))]
pub(super) fn suits(m: u32, job: &Job<'_>) -> bool {
    if m == 1 {
        return true;
    }
    if m > NARROW_M || job.method == Method::Stencil {
        return false;
    }
    // The two ways cost the same at about 30% of all relations.
    let break_even = 5 * m * m;
    job.scratch.left.iter().map(|row| row.count_ones()).sum::<u32>() <= break_even
}

#[cfg_attr(optimized, inline(always))]
pub(super) fn run<V: Vector>(m: u32, job: Job<'_>) {
    match m {
        1 => run_at::<V, 4>(job),
        2 => run_at::<V, 8>(job),
        3 => run_at::<V, 12>(job),
        _ => run_at::<V, 16>(job),
    }
}

#[cfg_attr(optimized, inline(always))]
fn run_at<V: Vector, const SECTORS: usize>(job: Job<'_>) {
    V::outlined(
        #[cfg_attr(optimized, inline(always))]
        || revise::<V, SECTORS>(job),
    );
}

#[cfg_attr(optimized, inline(always))]
fn revise<V: Vector, const SECTORS: usize>(job: Job<'_>) {
    let layout = const { Layout::of(SECTORS as u32 / 4) };
    let Job { sets, target, right, scratch, changed, .. } = job;
    scratch.reserve_tables(Tables::<SECTORS>::LINES);
    let mut tables = Tables::<SECTORS>::within(&mut scratch.tables);
    let left = Left::of::<SECTORS>(&scratch.left, &mut scratch.members);
    let left_is_empty = left.columns | left.same == 0;

    let blocks = target.chunks_exact_mut(SECTORS + 1).zip(right.chunks_exact(SECTORS + 1));
    for (block, (target, right)) in blocks.enumerate() {
        for part in 0..LINE_WORDS / V::WIDTH {
            let first = block * layout.block_sets() + part * V::WIDTH * layout.lanes;
            if first >= sets || (all_universal::<V, 1>(layout, right.as_chunks().0, part) && !left_is_empty) {
                continue;
            }
            let right_same = V::load(&right[SECTORS], part);
            let right_same = [right_same, layout.turn_by_one(right_same)];
            tables.fill(&left, right, part, right_same);

            let mut removed = V::splat(0);
            // Most labels lose their same-position relations early.
            if !V::load(&target[SECTORS], part).is_zero() {
                let same = tables.same_position_row(&left, right_same);
                removed = intersect(&mut target[SECTORS], part, same);
            }
            let matrix = tables.matrix::<V>(&left);
            for s in 0..SECTORS {
                removed = removed.or(intersect(&mut target[s], part, matrix[s]));
            }
            if !removed.is_zero() {
                list_lanes(layout, [removed], first..sets, changed);
            }
        }
    }
}

/// Returns the bits that it took from the line.
#[cfg_attr(optimized, inline(always))]
fn intersect<V: Vector>(line: &mut Line, part: usize, allowed: V) -> V {
    let before = V::load(line, part);
    let after = before.and(allowed);
    after.store(line, part);
    before.xor(after)
}

/// The left operand, as lists. They have `i_j` as 16i + j, in rising order.
struct Left<'a> {
    members: &'a [u8],
    /// If i and u are both odd, the rows beside s = i − u get as much as row s. So a neighbour
    /// of an odd i acts as a member would, but only on the odd rows.
    neighbours: &'a [u8],
    /// The j that have members.
    columns: u64,
    /// Has −i for each member `s_i`.
    same: u64,
}

impl<'a> Left<'a> {
    /// Reads the operand's `rows`, and keeps its lists in `space`.
    #[cfg_attr(optimized, inline(always))]
    fn of<const SECTORS: usize>(rows: &[u64], space: &'a mut Vec<u8>) -> Self {
        let rows = &rows[..=SECTORS];
        // Four rows of 16 bits to a word, so that the place of a bit is its entry in a list.
        let mut members = [0; NARROW_SECTORS / 4];
        let mut neighbours = [0; NARROW_SECTORS / 4];
        let mut columns = 0;
        for i in 0..SECTORS {
            let beside = if i % 2 == 0 { rows[(i + SECTORS - 1) % SECTORS] | rows[i + 1] } else { 0 };
            let shift = i % 4 * NARROW_SECTORS;
            members[i / 4] |= rows[i] << shift;
            neighbours[i / 4] |= (beside & !rows[i]) << shift;
            columns |= rows[i];
        }
        space.resize(2 * SECTORS * SECTORS, 0);
        let (member_space, neighbour_space) = space.split_at_mut(SECTORS * SECTORS);
        Self {
            members: list_ones(&members[..SECTORS / 4], member_space),
            neighbours: list_ones(&neighbours[..SECTORS / 4], neighbour_space),
            columns,
            same: rows[SECTORS],
        }
    }
}

/// Writes the places of the bits that are set to the start of `space`, and returns that part.
#[cfg_attr(optimized, inline(always))]
fn list_ones<'a>(words: &[u64], space: &'a mut [u8]) -> &'a [u8] {
    let mut count = 0;
    for (place, &word) in words.iter().enumerate() {
        for bit in ones::<64>(word) {
            space[count] = (64 * place + bit) as u8;
            count += 1;
        }
    }
    &space[..count]
}

/// The i and j of an entry in a list of [`Left`].
#[cfg_attr(optimized, inline(always))]
fn sectors_of<const SECTORS: usize>(entry: u8) -> (usize, usize) {
    let i = usize::from(entry) / NARROW_SECTORS;
    let j = usize::from(entry) % NARROW_SECTORS;
    // These bounds cost less than the range checks that they save.
    (i.min(SECTORS - 1), j.min(SECTORS - 1))
}

/// What has been worked out about S. A table by sector goes twice round the circle, which saves a
/// remainder in every look-up.
struct Tables<'a, const SECTORS: usize> {
    /// By k: the rows of S.
    rows: &'a mut [Line],
    /// By k: the same, turned by sector 1.
    turned: &'a mut [Line],
    /// By the column j, and then by the angle −u at A: the sectors t that C can have.
    by_angle: &'a mut [Line],
    /// For A and C at one position: entry n is to be turned back by 2n.
    returning: &'a mut [Line],
}

impl<'a, const SECTORS: usize> Tables<'a, SECTORS> {
    const LAYOUT: Layout = Layout::of(SECTORS as u32 / 4);
    /// The lines of a table by sector.
    const TWICE_ROUND: usize = 2 * SECTORS;
    /// The lines of all four tables.
    const LINES: usize = 2 * Self::TWICE_ROUND + SECTORS * Self::TWICE_ROUND + (SECTORS / 2 + 1);

    #[cfg_attr(optimized, inline(always))]
    fn within(lines: &'a mut [Line]) -> Self {
        let (rows, rest) = lines[..Self::LINES].split_at_mut(Self::TWICE_ROUND);
        let (turned, rest) = rest.split_at_mut(Self::TWICE_ROUND);
        let (by_angle, returning) = rest.split_at_mut(SECTORS * Self::TWICE_ROUND);
        Self { rows, turned, by_angle, returning }
    }

    /// `right_same` is the same-position row of S, and that row turned by sector 1.
    #[cfg_attr(optimized, inline(always))]
    fn fill<V: Vector>(&mut self, left: &Left<'_>, right: &[Line], part: usize, right_same: [V; 2]) {
        for (k, line) in right[..SECTORS].iter().enumerate() {
            let row = V::load(line, part);
            Self::store_twice(row, self.rows, k);
            Self::store_twice(Self::LAYOUT.turn_by_one(row), self.turned, k);
        }
        for j in ones::<SECTORS>(left.columns & EVEN) {
            Self::fill_column::<V, false>(self.rows, self.turned, right_same[0], j, self.by_angle);
        }
        for j in ones::<SECTORS>(left.columns & !EVEN) {
            Self::fill_column::<V, true>(self.rows, self.turned, right_same[1], j, self.by_angle);
        }
    }

    /// Fills `by_angle` for one j. If that is `ODD`, `right_same` has been turned by sector 1.
    #[cfg_attr(optimized, inline(always))]
    fn fill_column<V: Vector, const ODD: bool>(
        rows: &[Line],
        turned: &[Line],
        right_same: V,
        j: usize,
        by_angle: &mut [Line],
    ) {
        let layout = Self::LAYOUT;
        let half = SECTORS / 2;
        // From here on, a row's index is the angle v = k − j at B.
        let rows = &rows[j..][..SECTORS + 1];
        let turned = &turned[j..][..SECTORS + 1];
        let by_angle = &mut by_angle[Self::TWICE_ROUND * j..][..Self::TWICE_ROUND];

        // Flat triangles. With B and C at one position A sees both alike, which is u = 0 too.
        let a_in_the_middle = V::load(&rows[0], 0);
        let b_in_the_middle = V::load(&rows[half], 0);
        let c_in_the_middle = layout.rotate_lanes(a_in_the_middle, half);
        let c_at_b = layout.rotate_lanes(right_same, j - j % 2);
        Self::store_twice(c_in_the_middle.or(b_in_the_middle).or(c_at_b), by_angle, 0);
        Self::store_twice(a_in_the_middle, by_angle, half);

        // Proper triangles, of either sign. The angles v and w make up the `rest` that u leaves of a
        // half turn. With a rest two larger, there are the same triangles with w two larger, and new
        // ones with w = 2 or w = 1. A macro, so that each rest is a constant.
        macro_rules! fill_for {
            ($($rest:literal)*) => {{
                let mut positive = V::splat(0);
                let mut negative = V::splat(0);
                $(if const { $rest < SECTORS / 2 } {
                    let rest: usize = $rest;
                    if rest > 2 {
                        positive = layout.rotate_lanes(positive.or(row_at(rows, rest - 2, ODD)), 2);
                        negative = negative.or(row_at(rows, SECTORS + 2 - rest, ODD));
                    }
                    // The v that go with w = 1. If the rest is odd, all three angles may be open.
                    let vs = if rest % 2 == 0 { rest - 1..rest } else { rest.max(3) - 2..rest + 1 };
                    for v in vs {
                        positive = positive.or(row_at(turned, v, ODD));
                        negative = negative.or(row_at(turned, SECTORS - v, ODD));
                    }
                    // Rotating last makes the turns by 0 and 1 above into turns by −2 and −1.
                    negative = layout.rotate_lanes(negative, SECTORS - 2);
                    Self::store_twice(positive, by_angle, half + rest);
                    Self::store_twice(negative, by_angle, half - rest);
                })*
            }};
        }
        fill_for!(1 3 5 7);
        fill_for!(2 4 6);
    }

    /// The same-position row of the composition. C returns to A's position if j = k, and that row
    /// of S then turns by −i.
    #[cfg_attr(optimized, inline(always))]
    fn same_position_row<V: Vector>(&mut self, left: &Left<'_>, right_same: [V; 2]) -> V {
        let layout = Self::LAYOUT;
        for line in self.returning.iter_mut() {
            V::splat(0).store(line, 0);
        }
        // Members come in the order of i, so each entry can be summed in a register, which saves
        // waiting for each store. A mask, not a branch, starts the sum afresh for the next entry.
        let mut sum = V::splat(0);
        let mut last_place = 0;
        for &member in left.members {
            let (i, j) = sectors_of::<SECTORS>(member);
            let row = if i % 2 == 0 { &self.rows[j] } else { &self.turned[j] };
            let place = i.div_ceil(2);
            let kept = V::splat(u64::from(place == last_place).wrapping_neg());
            sum = sum.and(kept).or(V::load(row, 0));
            sum.store(&mut self.returning[place], 0);
            last_place = place;
        }
        let mut same = V::load(&self.returning[0], 0);
        for line in &self.returning[1..] {
            same = layout.rotate_lanes(same, 2).or(V::load(line, 0));
        }
        // All three share a position.
        for minus_i in ones::<SECTORS>(left.same) {
            same = same.or(layout.rotate_lanes(right_same[minus_i % 2], minus_i - minus_i % 2));
        }
        same
    }

    /// The matrix of the composition: row s gets each member's entry for u = i − s.
    #[cfg_attr(optimized, inline(always))]
    fn matrix<V: Vector>(&self, left: &Left<'_>) -> [V; SECTORS] {
        let mut matrix = [V::splat(0); SECTORS];
        for &member in left.members {
            let entries = self.entries_by_row(member);
            for s in 0..SECTORS {
                matrix[s] = matrix[s].or(V::load(&entries[s], 0));
            }
        }
        for &neighbour in left.neighbours {
            let entries = self.entries_by_row(neighbour);
            for pair in 0..SECTORS / 2 {
                let s = 2 * pair + 1;
                matrix[s] = matrix[s].or(V::load(&entries[s], 0));
            }
        }
        // A and B share a position.
        for minus_i in ones::<SECTORS>(left.same) {
            let rows = &self.rows[minus_i..][..SECTORS + 1];
            for (s, sum) in matrix.iter_mut().enumerate() {
                *sum = sum.or(row_at(rows, s, minus_i % 2 == 1));
            }
        }
        matrix
    }

    /// What an `i_j` from a list of [`Left`] adds to each row s.
    #[cfg_attr(optimized, inline(always))]
    fn entries_by_row(&self, entry: u8) -> &[Line] {
        let (i, j) = sectors_of::<SECTORS>(entry);
        &self.by_angle[Self::TWICE_ROUND * j + SECTORS - i..][..SECTORS]
    }

    #[cfg_attr(optimized, inline(always))]
    fn store_twice<V: Vector>(row: V, table: &mut [Line], sector: usize) {
        row.store(&mut table[sector], 0);
        row.store(&mut table[sector + SECTORS], 0);
    }
}

/// The union of the rows at an angle `v` from the first. That is one row, unless both the first and
/// `v` are odd: two open sectors add up to three.
#[cfg_attr(optimized, inline(always))]
fn row_at<V: Vector>(rows: &[Line], v: usize, first_is_odd: bool) -> V {
    let row = V::load(&rows[v], 0);
    if first_is_odd && v % 2 == 1 { row.or(V::load(&rows[v - 1], 0)).or(V::load(&rows[v + 1], 0)) } else { row }
}
