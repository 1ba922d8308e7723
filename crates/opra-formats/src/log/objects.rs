//! The objects of one or more files, and their names.

use crate::text::decimal::without_exponent;
use rustc_hash::FxHashMap;

const MOST_OBJECTS: usize = 1_000_000;

/// An id as one file uses it.
struct Occurrence {
    file: usize,
    name: String,
    /// Its first and last time.
    span: [i128; 2],
}

#[derive(Default)]
pub(super) struct Objects {
    /// For each file, its title and its whole name.
    files: Vec<[String; 2]>,
    occurrences: Vec<Occurrence>,
    /// The ids of the present file, as they are written.
    numbers: FxHashMap<String, u32>,
}

/// The objects, once all files are read.
pub(super) struct Named {
    pub(super) names: Vec<String>,
    /// For each number that [`Objects::meet`] gave, the place of its name.
    pub(super) numbers: Vec<u32>,
    /// An id that was found in two files at once, if there is one.
    pub(super) clash: Option<String>,
}

impl Objects {
    pub(super) fn begin_file(&mut self, title: String, name: String) {
        self.files.push([title, name]);
        self.numbers.clear();
    }

    /// The number of ids in the present file.
    pub(super) fn count_in_file(&self) -> usize {
        self.numbers.len()
    }

    /// A number for an id of the present file. An empty id stands for the file's only object.
    #[inline]
    pub(super) fn meet(&mut self, id: &str, ticks: i128) -> Result<u32, String> {
        if let Some(&number) = self.numbers.get(id) {
            let span = &mut self.occurrences[number as usize].span;
            *span = [span[0].min(ticks), span[1].max(ticks)];
            return Ok(number);
        } else if self.occurrences.len() == MOST_OBJECTS {
            return Err(format!("the log is past the limit of {MOST_OBJECTS} objects"));
        }
        let (name, number) = (without_exponent(id).unwrap_or_else(|| id.to_owned()), self.occurrences.len() as u32);
        self.occurrences.push(Occurrence { file: self.files.len() - 1, name, span: [ticks; 2] });
        self.numbers.insert(id.to_owned(), number);
        Ok(number)
    }

    /// One id in several files is one object, as in a file a day. But if any id is in two files at
    /// once, each file has its own objects, and shared ids get their file's title before them.
    pub(super) fn into_named(self) -> Named {
        let mut by_name = FxHashMap::<&str, Vec<&Occurrence>>::default();
        self.occurrences.iter().for_each(|occurrence| by_name.entry(&occurrence.name).or_default().push(occurrence));
        by_name.values_mut().for_each(|all| all.sort_by_key(|occurrence| occurrence.span));
        let overlap = |pair: &[&Occurrence]| {
            pair[0].file != pair[1].file && (pair[1].span[0] < pair[0].span[1] || pair[1].span[0] == pair[0].span[0])
        };
        let clashing = by_name.iter().filter(|(name, all)| !name.is_empty() && all.windows(2).any(overlap));
        let clash = clashing.map(|(name, _)| (*name).to_owned()).min();

        let titles: FxHashMap<&str, usize> =
            self.files.iter().enumerate().map(|(file, [title, _])| (&title[..], file)).collect();
        let file_name = |file: usize| &self.files[file][usize::from(titles.len() < self.files.len())];
        let (mut names, mut places) = (Vec::new(), FxHashMap::default());
        let mut number = |occurrence: &Occurrence| {
            let name = match &occurrence.name[..] {
                "" => file_name(occurrence.file).clone(),
                name if clash.is_some() && by_name[name].len() > 1 => format!("{}/{name}", file_name(occurrence.file)),
                name => name.to_owned(),
            };
            *places.entry(name).or_insert_with_key(|name| {
                names.push(name.clone());
                names.len() as u32 - 1
            })
        };
        let numbers = self.occurrences.iter().map(&mut number).collect();
        Named { names, numbers, clash }
    }
}
