//! The objects of one or more files, and their names.
//!
//! One id in several files is one object, as in a file a day. But if any id is in two files at once,
//! each file has its own objects. That is known only at the end, so until then an id has a number in each file.

use crate::text::decimal::without_exponent;
use rustc_hash::{FxHashMap, FxHashSet};

const MOST_OBJECTS: usize = 1_000_000;

struct File {
    title: String,
    /// The whole name, for when titles are not all different.
    name: String,
}

/// An id as one file uses it.
struct Occurrence {
    file: usize,
    /// Empty for the only object of a file without ids.
    id: String,
    first_ticks: i128,
    last_ticks: i128,
}

#[derive(Default)]
pub(super) struct Objects {
    files: Vec<File>,
    occurrences: Vec<Occurrence>,
    /// The place in `occurrences` of each id of the present file, as it is written.
    numbers: FxHashMap<String, u32>,
    last_met: u32,
    /// Some object had a time within those that it had before.
    has_time_out_of_turn: bool,
}

/// An id that is met in a row.
pub(super) struct Met {
    pub(super) number: u32,
    /// The row has the very time of the id's earliest or latest.
    pub(super) repeats_time: bool,
}

/// The objects, once all files are read.
pub(super) struct Named {
    pub(super) names: Vec<String>,
    /// For each number that [`Objects::meet`] gave, the place of its name.
    pub(super) numbers: Vec<u32>,
    /// An id that was found in two files at once, if there is one.
    pub(super) clash: Option<String>,
    /// If not, no object has two rows for one time.
    pub(super) may_repeat_times: bool,
    /// Some object is in two files.
    pub(super) has_shared_object: bool,
    /// The first and last times of two objects overlap.
    pub(super) has_contemporaries: bool,
}

impl Objects {
    pub(super) fn begin_file(&mut self, title: String, name: String) {
        self.files.push(File { title, name });
        self.numbers.clear();
    }

    /// The number of ids in the present file.
    pub(super) fn count_in_file(&self) -> usize {
        self.numbers.len()
    }

    /// A number for an id of the present file. An empty id stands for the file's only object.
    #[inline]
    pub(super) fn meet(&mut self, written: &str, ticks: i128) -> Result<Met, String> {
        if let Some(number) = self.known(written) {
            self.last_met = number;
            let occurrence = &self.occurrences[number as usize];
            let repeats_time = ticks == occurrence.first_ticks || ticks == occurrence.last_ticks;
            self.has_time_out_of_turn |= (occurrence.first_ticks..=occurrence.last_ticks).contains(&ticks);
            self.extend(number, ticks);
            return Ok(Met { number, repeats_time });
        }
        if self.occurrences.len() == MOST_OBJECTS {
            return Err(format!("the log is past the limit of {MOST_OBJECTS} objects"));
        }
        let number = self.occurrences.len() as u32;
        let id = without_exponent(written).unwrap_or_else(|| written.to_owned());
        self.occurrences.push(Occurrence { file: self.files.len() - 1, id, first_ticks: ticks, last_ticks: ticks });
        self.numbers.insert(written.to_owned(), number);
        Ok(Met { number, repeats_time: false })
    }

    /// Most logs list their objects in the same order at each time, which spares looking them up.
    #[inline]
    fn known(&self, written: &str) -> Option<u32> {
        let next = self.last_met + 1;
        match self.occurrences.get(next as usize) {
            Some(occurrence) if occurrence.id == written && occurrence.file + 1 == self.files.len() => Some(next),
            _ => self.numbers.get(written).copied(),
        }
    }

    /// The number that [`meet`](Self::meet) will give.
    pub(super) fn number_of(&self, written: &str) -> usize {
        self.known(written).map_or(self.occurrences.len(), |number| number as usize)
    }

    /// Each number that [`meet`](Self::meet) gave, as it is.
    pub(super) fn numbers_unchanged(&self) -> Vec<u32> {
        (0..self.occurrences.len() as u32).collect()
    }

    /// Forgets all times, which are then given anew by [`extend`](Self::extend).
    pub(super) fn forget_times(&mut self) {
        self.has_time_out_of_turn = true;
        for occurrence in &mut self.occurrences {
            occurrence.first_ticks = i128::MAX;
            occurrence.last_ticks = i128::MIN;
        }
    }

    pub(super) fn extend(&mut self, number: u32, ticks: i128) {
        let occurrence = &mut self.occurrences[number as usize];
        occurrence.first_ticks = occurrence.first_ticks.min(ticks);
        occurrence.last_ticks = occurrence.last_ticks.max(ticks);
    }

    /// After a clash, ids that files share get their file's title before them.
    pub(super) fn into_named(self) -> Named {
        let by_id = self.by_id();
        let clashing = by_id.iter().filter(|(id, occurrences)| !id.is_empty() && is_in_two_files_at_once(occurrences));
        let clash = clashing.map(|(id, _)| id.to_string()).min();
        let file_names = self.file_names();

        let mut names: Vec<String> = Vec::new();
        let mut numbers = Vec::new();
        let mut places: FxHashMap<String, u32> = FxHashMap::default();
        for Occurrence { file, id, .. } in &self.occurrences {
            let name = if id.is_empty() {
                file_names[*file].to_owned()
            } else if clash.is_some() && by_id[id.as_str()].len() > 1 {
                format!("{}/{id}", file_names[*file])
            } else {
                id.clone()
            };
            let next_place = names.len() as u32;
            let place = *places.entry(name.clone()).or_insert(next_place);
            if place == next_place {
                names.push(name);
            }
            numbers.push(place);
        }
        let has_shared_object = names.len() < numbers.len();
        let has_contemporaries = self.has_contemporaries(&numbers, names.len());
        let may_repeat_times = self.has_time_out_of_turn || has_shared_object;
        Named { names, numbers, clash, may_repeat_times, has_shared_object, has_contemporaries }
    }

    fn has_contemporaries(&self, numbers: &[u32], objects: usize) -> bool {
        let mut lives = vec![(i128::MAX, i128::MIN); objects];
        for (occurrence, &number) in self.occurrences.iter().zip(numbers) {
            let (first, last) = &mut lives[number as usize];
            *first = occurrence.first_ticks.min(*first);
            *last = occurrence.last_ticks.max(*last);
        }
        lives.sort_unstable();
        lives.iter().zip(lives.iter().skip(1)).any(|((_, end), (start, _))| start <= end)
    }

    /// The occurrences of each id, in order of time.
    fn by_id(&self) -> FxHashMap<&str, Vec<&Occurrence>> {
        let mut by_id: FxHashMap<&str, Vec<&Occurrence>> = FxHashMap::default();
        for occurrence in &self.occurrences {
            by_id.entry(&occurrence.id).or_default().push(occurrence);
        }
        for occurrences in by_id.values_mut() {
            occurrences.sort_by_key(|occurrence| (occurrence.first_ticks, occurrence.last_ticks));
        }
        by_id
    }

    /// The files' titles if these are all different, and else their whole names.
    fn file_names(&self) -> Vec<&str> {
        let titles: FxHashSet<&str> = self.files.iter().map(|file| file.title.as_str()).collect();
        let are_distinct = titles.len() == self.files.len();
        self.files.iter().map(|file| if are_distinct { file.title.as_str() } else { file.name.as_str() }).collect()
    }
}

/// One file may start at the very time that the one before ends.
fn is_in_two_files_at_once(in_order: &[&Occurrence]) -> bool {
    in_order.iter().zip(&in_order[1..]).any(|(earlier, later)| {
        let overlap = later.first_ticks < earlier.last_ticks || later.first_ticks == earlier.first_ticks;
        earlier.file != later.file && overlap
    })
}
