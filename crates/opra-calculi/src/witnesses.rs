//! Objects that show entries of an operation: all of them for o-points, and most of them otherwise.

use crate::grid::Grid;
use crate::scenes::{scenes, tuples};
use crate::{Calculus, Error, Kind, Object, Operation};
use opra_reason::Limits;
use rustc_hash::FxHashMap;
use std::sync::atomic::Ordering;

/// The scenes on each grid. More would leave fewer entries to realization, which is slower for one.
pub(crate) const SCENES: usize = 60;
/// The enumeration grows with the fifth power of m.
const FINEST_ENUMERATED: u32 = 6;

#[derive(Clone, Debug)]
pub(crate) struct Witnesses {
    relations: usize,
    objects: usize,
    scenes: Vec<Vec<Object>>,
    /// By [`key`](Self::key): a scene, and the places of the objects in it.
    found: FxHashMap<usize, (u32, [u16; 4])>,
    /// Whether what has no witness here has none at all.
    pub(crate) is_complete: bool,
}

pub(crate) fn go_on(limits: &Limits) -> Result<(), Error> {
    if limits.stop.load(Ordering::Relaxed) { Err(Error::Stopped) } else { Ok(()) }
}

impl Witnesses {
    fn new(calculus: &Calculus, operation: Operation, is_complete: bool) -> Self {
        let (relations, objects) = (calculus.relations().len(), operation.objects(calculus.arity()).len());
        Self { relations, objects, scenes: Vec::new(), found: FxHashMap::default(), is_complete }
    }

    pub(crate) fn can_gather(calculus: &Calculus) -> bool {
        calculus.objects() != Kind::Oriented || calculus.m().get() <= FINEST_ENUMERATED
    }

    pub(crate) fn gather(calculus: &Calculus, operation: Operation, limits: &Limits) -> Result<Self, Error> {
        if !Self::can_gather(calculus) {
            Err(Error::Request(format!(
                "tables of o-points work up to m = {FINEST_ENUMERATED}, not m = {}",
                calculus.m()
            )))
        } else if calculus.objects() == Kind::Oriented {
            Self::enumerate(calculus, operation, limits)
        } else {
            Self::sample(calculus, operation, scenes(calculus.objects(), SCENES, 1), limits)
        }
    }

    pub(crate) fn sample(
        calculus: &Calculus,
        operation: Operation,
        scenes: impl Iterator<Item = Vec<Object>>,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let (mut witnesses, arity) = (Self::new(calculus, operation, false), calculus.arity());
        for scene in scenes {
            go_on(limits)?;
            let classify = |tuple: [usize; 4]| calculus.number_of(&tuple.map(|place| &scene[place])[..arity]);
            let relations: Vec<Option<usize>> = tuples(scene.len(), arity).map(classify).collect();
            for chosen in tuples(scene.len(), witnesses.objects) {
                let relation =
                    |tuple: &[usize]| relations[tuple.iter().fold(0, |at, &object| at * scene.len() + chosen[object])];
                witnesses.note(operation.tuples(arity).iter().map(|tuple| relation(tuple)), chosen);
            }
            witnesses.scenes.push(scene);
        }
        Ok(witnesses)
    }

    fn enumerate(calculus: &Calculus, operation: Operation, limits: &Limits) -> Result<Self, Error> {
        let (mut witnesses, grid) = (Self::new(calculus, operation, true), Grid::new(calculus.m(), 6));
        let steps = 2 * grid.half() as usize;
        let headings: Vec<[usize; 4]> = tuples(steps, witnesses.objects).collect();
        for shape in grid.shapes() {
            go_on(limits)?;
            let relations_of = |pair: &&[usize]| -> Vec<Option<usize>> {
                let line = shape.line(pair[0], pair[1], grid.half());
                tuples(steps, 2)
                    .map(|[a, b, ..]| calculus.number_by_sectors(grid.sectors(line, [a as i32, b as i32])))
                    .collect()
            };
            let pairs = operation.tuples(2);
            let relations: Vec<Vec<Option<usize>>> = pairs.iter().map(relations_of).collect();
            for heading in &headings {
                let entry =
                    pairs.iter().zip(&relations).map(|(pair, of)| of[heading[pair[0]] * steps + heading[pair[1]]]);
                witnesses.note(entry, std::array::from_fn(|corner| corner * steps + heading[corner]));
            }
            let turned = |position| (0..steps as i32).map(move |heading| grid.object(position, heading));
            witnesses.scenes.push(shape.positions.iter().flat_map(turned).collect());
        }
        Ok(witnesses)
    }

    /// Keeps the first witness of an entry: these objects of the scene that is about to be added.
    fn note(&mut self, mut entry: impl Iterator<Item = Option<usize>>, objects: [usize; 4]) {
        if let Some(key) = entry.try_fold(0, |key, relation| Some(key * self.relations + relation?)) {
            self.found.entry(key).or_insert((self.scenes.len() as u32, objects.map(|place| place as u16)));
        }
    }

    pub(crate) fn add(&mut self, entry: &[usize], objects: Vec<Object>) {
        self.note(entry.iter().copied().map(Some), [0, 1, 2, 3]);
        self.scenes.push(objects);
    }

    /// An entry's place among all, with the result changing fastest.
    pub(crate) fn key(&self, entry: &[usize]) -> usize {
        entry.iter().fold(0, |key, relation| key * self.relations + relation)
    }

    pub(crate) fn has(&self, key: usize) -> bool {
        self.found.contains_key(&key)
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = usize> {
        self.found.keys().copied()
    }

    pub(crate) fn len(&self) -> usize {
        self.found.len()
    }

    pub(crate) fn get(&self, entry: &[usize]) -> Option<Vec<Object>> {
        let (scene, places) = self.found.get(&self.key(entry))?;
        Some(places[..self.objects].iter().map(|&place| self.scenes[*scene as usize][place as usize].clone()).collect())
    }
}
