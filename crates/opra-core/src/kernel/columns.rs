//! A cheaper revision for a small left operand, up to m = 4: its cost follows the operand's size.
//!
//! For `i_j` ∘ S, what C makes of S depends only on j and on the angle u at A, and i only says which
//! row of the result gets it. So each column j of the operand is worked out once, for every u, and
//! each of its members then costs one union a row.

use super::job::{Job, all_universal, list_lanes};
use super::layout::{EVEN, Layout, NARROW_M, NARROW_SECTORS};
use super::vector::{LINE_WORDS, Line, Vector};

/// Whether this way is quicker than the stencil for the job's left operand: with up to
/// about 30% of all relations, and always at m = 1.
#[cfg_attr(optimized, inline(always))]
pub(super) fn suits(m: u32, job: &Job<'_>) -> bool {
    let size = || job.scratch.left.iter().map(|row| row.count_ones()).sum::<u32>();
    m == 1 || m <= NARROW_M && !job.by_stencil && size() <= 5 * m * m
}

#[cfg_attr(optimized, inline(always))]
pub(super) fn run<V: Vector>(m: u32, job: Job<'_>) {
    match m {
        1 => revise::<V, 4>(job),
        2 => revise::<V, 8>(job),
        3 => revise::<V, 12>(job),
        _ => revise::<V, 16>(job),
    }
}

/// The left operand. A member `i_j` is listed as 16i + j.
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

/// Tables by sector go twice round the circle, which saves a remainder in every look-up.
struct Tables<'a> {
    /// The rows of S.
    rows: &'a mut [Line],
    /// The same, turned by sector 1.
    turned: &'a mut [Line],
    /// For each column, by the angle −u at A: the sectors t that C can have.
    by_angle: &'a mut [Line],
    /// For A and C at one position: what is to be turned back by each even angle.
    returning: &'a mut [Line],
}

#[cfg_attr(optimized, inline(always))]
fn revise<V: Vector, const SECTORS: usize>(job: Job<'_>) {
    let layout = const { Layout::of(SECTORS as u32 / 4) };
    let Job { sets, target, right, scratch, changed, .. } = job;
    let lines = (2 + SECTORS) * 2 * SECTORS + SECTORS / 2 + 1;
    scratch.reserve_tables(lines);
    let (rows, rest) = scratch.tables[..lines].split_at_mut(2 * SECTORS);
    let (turned, rest) = rest.split_at_mut(2 * SECTORS);
    let (by_angle, returning) = rest.split_at_mut(2 * SECTORS * SECTORS);
    let mut tables = Tables { rows, turned, by_angle, returning };
    let left = Left::of::<SECTORS>(&scratch.left, &mut scratch.members);
    let left_is_empty = left.columns | left.same == 0;

    let blocks = target.chunks_exact_mut(SECTORS + 1).zip(right.chunks_exact(SECTORS + 1));
    for (block, (target, right)) in blocks.enumerate() {
        for part in 0..LINE_WORDS / V::WIDTH {
            let first = block * layout.block_sets() + part * V::WIDTH * layout.lanes;
            // Nothing follows from a universal set.
            if first >= sets || all_universal::<V, 1>(layout, right.as_chunks().0, part) && !left_is_empty {
                continue;
            }
            let right_same = V::load(&right[SECTORS], part);
            let right_same = [right_same, layout.turn([right_same], 1)[0]];
            fill_tables::<V, SECTORS>(&left, right, part, right_same, &mut tables);
            let mut removed = V::splat(0);
            if !V::load(&target[SECTORS], part).is_zero() {
                let same = sum_returning::<V, SECTORS>(&left, right_same, &mut tables);
                removed = intersect(&mut target[SECTORS], part, same);
            }
            let apart = sum_members::<V, SECTORS>(&left, &tables);
            for s in 0..SECTORS {
                removed = removed.or(intersect(&mut target[s], part, apart[s]));
            }
            if !removed.is_zero() {
                list_lanes(layout, [removed], first..sets, changed);
            }
        }
    }
}

impl<'a> Left<'a> {
    #[cfg_attr(optimized, inline(always))]
    fn of<const SECTORS: usize>(rows: &[u64], list: &'a mut Vec<u8>) -> Self {
        let rows = &rows[..=SECTORS];
        let (mut packed, mut columns) = ([[0; NARROW_SECTORS / 4]; 2], 0);
        for i in 0..SECTORS {
            let beside = if i % 2 == 0 { rows[(i + SECTORS - 1) % SECTORS] | rows[i + 1] } else { 0 };
            packed[0][i / 4] |= rows[i] << (i % 4 * NARROW_SECTORS);
            packed[1][i / 4] |= (beside & !rows[i]) << (i % 4 * NARROW_SECTORS);
            columns |= rows[i];
        }
        list.resize(2 * SECTORS * SECTORS, 0);
        let (members, neighbours) = list.split_at_mut(SECTORS * SECTORS);
        Self {
            members: list_bits(&packed[0][..SECTORS / 4], members),
            neighbours: list_bits(&packed[1][..SECTORS / 4], neighbours),
            columns,
            same: rows[SECTORS],
        }
    }
}

/// `right_same` is the same-position row of S, and that row turned by sector 1.
#[cfg_attr(optimized, inline(always))]
fn fill_tables<V: Vector, const SECTORS: usize>(
    left: &Left<'_>,
    right: &[Line],
    part: usize,
    right_same: [V; 2],
    tables: &mut Tables<'_>,
) {
    let layout = const { Layout::of(SECTORS as u32 / 4) };
    let Tables { rows, turned, by_angle, .. } = tables;
    for (k, line) in right[..SECTORS].iter().enumerate() {
        let row = V::load(line, part);
        store_twice::<V, SECTORS>(row, rows, k);
        store_twice::<V, SECTORS>(layout.turn([row], 1)[0], turned, k);
    }
    for j in bits::<SECTORS>(left.columns & EVEN) {
        fill_column::<V, SECTORS, false>(rows, turned, right_same[0], j, by_angle);
    }
    for j in bits::<SECTORS>(left.columns & !EVEN) {
        fill_column::<V, SECTORS, true>(rows, turned, right_same[1], j, by_angle);
    }
}

/// The same-position row of the composition: j = k, and the row turns by −i.
#[cfg_attr(optimized, inline(always))]
fn sum_returning<V: Vector, const SECTORS: usize>(left: &Left<'_>, right_same: [V; 2], tables: &mut Tables<'_>) -> V {
    let layout = const { Layout::of(SECTORS as u32 / 4) };
    for line in tables.returning.iter_mut() {
        V::splat(0).store(line, 0);
    }
    // Members come in the order of i. Summing them in a register saves waiting for each store.
    let (mut sum, mut last_place) = (V::splat(0), 0);
    for &member in left.members {
        let (i, j) = sectors_of::<SECTORS>(member);
        let (row, place) = (if i % 2 == 0 { &tables.rows[j] } else { &tables.turned[j] }, i.div_ceil(2));
        sum = sum.and(V::splat(u64::from(place == last_place).wrapping_neg())).or(V::load(row, 0));
        sum.store(&mut tables.returning[place], 0);
        last_place = place;
    }
    let mut same = V::load(&tables.returning[0], 0);
    for line in &tables.returning[1..] {
        same = layout.rotate([same], 2)[0].or(V::load(line, 0));
    }
    // All three share a position.
    for minus_i in bits::<SECTORS>(left.same) {
        same = same.or(layout.rotate([right_same[minus_i % 2]], minus_i - minus_i % 2)[0]);
    }
    same
}

/// `right_same` has been turned by one if j is `ODD`.
#[cfg_attr(optimized, inline(always))]
fn fill_column<V: Vector, const SECTORS: usize, const ODD: bool>(
    rows: &[Line],
    turned: &[Line],
    right_same: V,
    j: usize,
    by_angle: &mut [Line],
) {
    let layout = const { Layout::of(SECTORS as u32 / 4) };
    let half = SECTORS / 2;
    let (rows, turned) = (&rows[j..][..SECTORS + 1], &turned[j..][..SECTORS + 1]);
    let by_angle = &mut by_angle[2 * SECTORS * j..][..2 * SECTORS];

    // Flat triangles. With B and C at one position A sees both alike, which is u = 0 too.
    let first = V::load(&rows[0], 0);
    let flat = layout.rotate([first], half)[0].or(V::load(&rows[half], 0));
    store_twice::<V, SECTORS>(flat.or(layout.rotate([right_same], j - j % 2)[0]), by_angle, 0);
    store_twice::<V, SECTORS>(first, by_angle, half);

    // The angles v and w make up what u leaves of a half turn. With that `rest` two larger, there
    // are the same triangles with w two larger, and new ones with w = 2 or 1.
    macro_rules! fill_for {
        ($($rest:literal)*) => {{
            let [mut positive, mut negative] = [V::splat(0); 2];
            $(if $rest < half {
                let rest: usize = $rest;
                if rest > 2 {
                    positive = layout.rotate([positive.or(row_at(rows, rest - 2, ODD))], 2)[0];
                    negative = negative.or(row_at(rows, SECTORS + 2 - rest, ODD));
                }
                for v in if rest % 2 == 0 { rest - 1..rest } else { rest.max(3) - 2..rest + 1 } {
                    positive = positive.or(row_at(turned, v, ODD));
                    negative = negative.or(row_at(turned, SECTORS - v, ODD));
                }
                negative = layout.rotate([negative], SECTORS - 2)[0];
                store_twice::<V, SECTORS>(positive, by_angle, half + rest);
                store_twice::<V, SECTORS>(negative, by_angle, half - rest);
            })*
        }};
    }
    fill_for!(1 3 5 7);
    fill_for!(2 4 6);
}

/// The matrix of the composition: row s gets each member's entry for u = i − s.
#[cfg_attr(optimized, inline(always))]
fn sum_members<V: Vector, const SECTORS: usize>(left: &Left<'_>, tables: &Tables<'_>) -> [V; SECTORS] {
    let entries = |member: u8| {
        let (i, j) = sectors_of::<SECTORS>(member);
        &tables.by_angle[2 * SECTORS * j + SECTORS - i..][..SECTORS]
    };
    let mut apart = [V::splat(0); SECTORS];
    for &member in left.members {
        let entries = entries(member);
        for s in 0..SECTORS {
            apart[s] = apart[s].or(V::load(&entries[s], 0));
        }
    }
    for &neighbour in left.neighbours {
        let entries = entries(neighbour);
        for pair in 0..SECTORS / 2 {
            apart[2 * pair + 1] = apart[2 * pair + 1].or(V::load(&entries[2 * pair + 1], 0));
        }
    }
    // A and B share a position.
    for minus_i in bits::<SECTORS>(left.same) {
        let rows = &tables.rows[minus_i..][..SECTORS + 1];
        for (s, sum) in apart.iter_mut().enumerate() {
            *sum = sum.or(row_at(rows, s, minus_i % 2 == 1));
        }
    }
    apart
}

/// The rows at an angle `v` from the first, which may be an `odd` one: two open sectors add up to three.
#[cfg_attr(optimized, inline(always))]
fn row_at<V: Vector>(rows: &[Line], v: usize, odd: bool) -> V {
    let row = V::load(&rows[v], 0);
    if odd && v % 2 == 1 { row.or(V::load(&rows[v - 1], 0)).or(V::load(&rows[v + 1], 0)) } else { row }
}

#[cfg_attr(optimized, inline(always))]
fn store_twice<V: Vector, const SECTORS: usize>(row: V, table: &mut [Line], sector: usize) {
    row.store(&mut table[sector], 0);
    row.store(&mut table[sector + SECTORS], 0);
}

/// Returns the bits that it took from the line.
#[cfg_attr(optimized, inline(always))]
fn intersect<V: Vector>(line: &mut Line, part: usize, allowed: V) -> V {
    let before = V::load(line, part);
    before.and(allowed).store(line, part);
    before.xor(before.and(allowed))
}

#[cfg_attr(optimized, inline(always))]
fn sectors_of<const SECTORS: usize>(member: u8) -> (usize, usize) {
    let (i, j) = (usize::from(member) / NARROW_SECTORS, usize::from(member) % NARROW_SECTORS);
    // These bounds cost less than the checks that they save.
    (i.min(SECTORS - 1), j.min(SECTORS - 1))
}

#[cfg_attr(optimized, inline(always))]
fn list_bits<'a>(words: &[u64], list: &'a mut [u8]) -> &'a [u8] {
    let mut count = 0;
    for (place, &word) in words.iter().enumerate() {
        for bit in bits::<64>(word) {
            list[count] = (64 * place + bit) as u8;
            count += 1;
        }
    }
    &list[..count]
}

/// The places of the bits that are set, all of which are below `END`.
#[cfg_attr(optimized, inline(always))]
fn bits<const END: usize>(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = word.trailing_zeros() as usize;
        word &= word.wrapping_sub(1);
        (lowest < END).then_some(lowest)
    })
}
