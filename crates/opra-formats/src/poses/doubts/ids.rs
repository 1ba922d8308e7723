//! Whether the id names the objects. Rows of one object follow each other smoothly. If those of one id
//! jump about, and those with the same cell in another column do not, then that is the id.

use crate::error::Fault;
use crate::poses::file::table::{Cells, HeldRow, Table, filled, float, is_blank};
use crate::poses::meaning::clock::{Clock, TICKS_A_UNIT};
use crate::poses::meaning::entry::{Evidence, Outcome};
use crate::poses::meaning::layout::Layout;
use crate::poses::meaning::row::Row;
use crate::poses::options::{Options, Purpose};
use opra_geom::{Facing, Pose};
use rustc_hash::FxHashMap;

/// The columns that are tried besides those whose names suit an id.
const MOST_OTHERS: usize = 50;
const MOST_OFFERED: usize = 3;
/// Another column's steps have to be this many times as short.
const FAR_SHORTER: f64 = 3.0;
/// Objects jump if their velocity changes by this share of itself from step to step, in squares.
const JUMPING: f64 = 0.5;
/// Of the rows of a real object, at most one in so many repeats a time.
const ROWS_A_REPEAT: usize = 10;

/// Whether so many repeated times, in a table without ids, rather show several objects.
pub(crate) fn are_of_several_objects(repeats: usize, rows: usize) -> bool {
    3 * repeats > rows
}

/// A row with a time and a position.
struct Sighting<'a> {
    row: &'a HeldRow,
    time: f64,
    position: [f64; 2],
}

/// What the rows look like if they are joined into paths by some column.
#[derive(Default)]
struct Paths {
    objects: usize,
    /// From a row to its object's next.
    steps: usize,
    /// Steps to another position at the same time.
    repeats: usize,
    first_repeat: Option<u64>,
    /// The sums of the squares of the steps' lengths, of their speeds, and of their changes of velocity.
    lengths: f64,
    speeds: f64,
    swerves: f64,
    has_two_steps_in_a_row: bool,
}

struct PathEnd {
    time: f64,
    position: [f64; 2],
    velocity: Option<[f64; 2]>,
}

impl Paths {
    /// `sightings` are in order of time. Without a column they are all of one object.
    fn by(column: Option<usize>, sightings: &[Sighting<'_>]) -> Self {
        let mut paths = Self::default();
        let mut ends: FxHashMap<&str, PathEnd> = FxHashMap::default();
        for sighting in sightings {
            let id = column.map_or("", |column| sighting.row.get(column).unwrap_or(""));
            if column.is_some() && is_blank(id) {
                continue;
            }
            match ends.get_mut(id) {
                Some(end) => paths.add_step(end, sighting),
                None => {
                    _ = ends.insert(id, PathEnd { time: sighting.time, position: sighting.position, velocity: None })
                }
            }
        }
        paths.objects = ends.len();
        paths
    }

    fn add_step(&mut self, end: &mut PathEnd, to: &Sighting<'_>) {
        let squared = |[x, y]: [f64; 2]| x * x + y * y;
        let step = [0, 1].map(|axis| to.position[axis] - end.position[axis]);
        if to.time == end.time {
            if step != [0.0; 2] {
                self.repeats += 1;
                self.first_repeat.get_or_insert(to.row.line());
                self.lengths += squared(step);
            }
            return;
        }
        let velocity = step.map(|part| part / (to.time - end.time));
        self.steps += 1;
        self.lengths += squared(step);
        self.speeds += squared(velocity);
        if let Some(before) = end.velocity {
            self.swerves += squared([0, 1].map(|axis| velocity[axis] - before[axis]));
            self.has_two_steps_in_a_row = true;
        }
        *end = PathEnd { time: to.time, position: to.position, velocity: Some(velocity) };
    }

    fn usual_length(&self) -> f64 {
        (self.lengths / (self.steps + self.repeats) as f64).sqrt()
    }

    fn usual_speed(&self) -> f64 {
        (self.speeds / self.steps as f64).sqrt()
    }

    fn are_smooth(&self) -> bool {
        self.has_two_steps_in_a_row && self.swerves <= JUMPING * self.speeds
    }

    fn repeat_times(&self) -> bool {
        self.repeats * ROWS_A_REPEAT > self.steps + self.objects
    }

    fn are_far_smoother_than(&self, own: &Self) -> bool {
        let are_shorter = self.usual_length() * FAR_SHORTER < own.usual_length();
        if own.repeat_times() {
            return are_shorter;
        }
        // A column that follows from the position joins only the rows of objects that stand still.
        let join_as_many = 5 * self.steps >= 4 * own.steps && self.lengths > 0.0;
        are_shorter && join_as_many && self.usual_speed() * FAR_SHORTER < own.usual_speed()
    }
}

/// The warning, if there is a doubt. It is an error if the table has no id and needs one.
pub(super) fn doubt(
    table: &Table,
    layout: &Layout,
    rows: &[HeldRow],
    purpose: Purpose,
    options: &Options,
) -> Result<Option<String>, Fault> {
    let spare = layout.spare_columns();
    let is_named_by_order = !options.columns.is_empty();
    let is_beyond_doubt = layout.id.is_some() && spare.is_empty() && !is_named_by_order;
    if layout.id_doubt.is_none() && (is_beyond_doubt || table.fixed_format.is_some() || purpose == Purpose::Exact) {
        return Ok(None);
    }
    let sightings = sightings(table, layout, rows);
    let own = Paths::by(layout.id, &sightings);
    let with_offer = |cause: &str, fitting: &[usize]| match fitting.first() {
        Some(&best) => format!("{cause}; the rows fit {}, so give {}", layout.quoted(fitting), layout.flag("id", best)),
        None => cause.to_owned(),
    };

    if let Some(cause) = &layout.id_doubt {
        let fitting = fitting_columns(layout, &spare, rows, &sightings, |_| true);
        return Err(Fault::near(table.line, with_offer(cause, &fitting)));
    }
    if own.are_smooth() && !own.repeat_times() {
        return Ok(None);
    }
    let never_repeats = own.steps + own.repeats == 0;
    let is_better = |paths: &Paths| {
        if never_repeats { purpose == Purpose::Log && paths.are_smooth() } else { paths.are_far_smoother_than(&own) }
    };
    let fitting = fitting_columns(layout, &spare, rows, &sightings, is_better);
    if let Err(missing) = layout.require_id()
        && are_of_several_objects(own.repeats, sightings.len())
    {
        let cause = format!("the time is repeated, and there is {missing}");
        return Err(Fault::near(own.first_repeat, with_offer(&cause, &fitting)));
    }

    let fault = match layout.id {
        None => "the rows are read as one object, which jumps about".to_owned(),
        Some(id) if never_repeats => format!("each row has its own {}", layout.quoted(&[id])),
        Some(id) => format!("the objects of {} jump about", layout.quoted(&[id])),
    };
    Ok(match fitting.first() {
        Some(&best) => Some(format!(
            "{fault}, while those of {} move smoothly: give {}",
            layout.quoted(&[best]),
            layout.flag("id", best)
        )),
        None if is_named_by_order && fits_exchanged(layout, sightings, &own) => {
            Some(format!("{fault}, but not if the id and the time change places: exchange them in --columns"))
        }
        None => None,
    })
}

/// The rows that can be read, in order of time. Whatever is wrong with the others is told when their turn comes.
fn sightings<'a>(table: &Table, layout: &Layout, rows: &'a [HeldRow]) -> Vec<Sighting<'a>> {
    let Some(timing) = layout.timing() else { return Vec::new() };
    let mut clock = Clock::default();
    clock.begin(timing.format);
    let mut evidence = Evidence::default();
    let mut pose = Pose { x: 0.into(), y: 0.into(), facing: Facing::Unknown };
    let mut first_ticks = None;
    let mut sightings = Vec::new();
    for row in rows {
        let cells: &dyn Cells = row;
        if let Ok(Outcome::Read(entry)) = Row::new(cells, layout, &mut evidence, table.has_records).read(&mut pose)
            && let Ok(time) = clock.read(&entry.time, entry.line)
        {
            let time = (time.ticks - *first_ticks.get_or_insert(time.ticks)) as f64 / TICKS_A_UNIT as f64;
            sightings.push(Sighting { row, time, position: [entry.pose.x.to_f64(), entry.pose.y.to_f64()] });
        }
    }
    sightings.sort_by(|a, b| a.time.total_cmp(&b.time));
    sightings
}

/// Of the columns that make real paths and are wanted, a few whose steps are about the shortest.
/// Those whose names suit an id go first.
fn fitting_columns(
    layout: &Layout,
    spare: &[usize],
    rows: &[HeldRow],
    sightings: &[Sighting<'_>],
    is_wanted: impl Fn(&Paths) -> bool,
) -> Vec<usize> {
    let is_measurement = |column: usize| filled(rows, column).filter_map(float).any(|value| value.fract() != 0.0);
    let mut named = layout.id_claimants();
    named.retain(|column| spare.contains(column));
    named.truncate(MOST_OTHERS);
    let others =
        spare.iter().copied().take(MOST_OTHERS).filter(|&other| !named.contains(&other) && !is_measurement(other));

    let mut fitting = Vec::new();
    for column in named.iter().copied().chain(others) {
        let paths = Paths::by(Some(column), sightings);
        let are_real = paths.objects > 1 && 3 * paths.steps >= sightings.len() && !paths.repeat_times();
        if are_real && is_wanted(&paths) {
            fitting.push((column, paths.usual_length()));
        }
    }
    let shortest = fitting.iter().map(|&(_, length)| length).fold(f64::INFINITY, f64::min);
    fitting.retain(|&(_, length)| length <= shortest * FAR_SHORTER);
    fitting.into_iter().map(|(column, _)| column).take(MOST_OFFERED).collect()
}

/// Whether the id is rather the time, and the time the id.
fn fits_exchanged(layout: &Layout, mut sightings: Vec<Sighting<'_>>, own: &Paths) -> bool {
    let (Some(id), Some(timing)) = (layout.id, layout.timing()) else { return false };
    for sighting in &mut sightings {
        let Some(time) = sighting.row.get(id).and_then(float) else { return false };
        sighting.time = time;
    }
    sightings.sort_by(|a, b| a.time.total_cmp(&b.time));
    let exchanged = Paths::by(Some(timing.column), &sightings);
    !exchanged.repeat_times() && exchanged.usual_length() * FAR_SHORTER < own.usual_length()
}
