//! Objects that show entries of an operation: all of them for o-points, and most of them otherwise.

use crate::calculus::Calculus;
use crate::enumeration::Configuration;
use crate::error::Error;
use crate::object::{Kind, Object};
use crate::operation::Operation;
use crate::scenes::{scenes, tuples};
use opra_relation::Watch;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The scenes on each grid. More would leave fewer entries to realization, which is slower for one.
pub(crate) const SCENES: usize = 60;
pub(crate) const SEED: u64 = 1;

#[derive(Clone, Copy, Debug)]
enum Witness {
    /// These objects of one of the scenes.
    InScene {
        scene: u32,
        places: [u16; 4],
    },
    Enumerated(Configuration),
}

/// The first witness of each entry that has been seen.
#[derive(Clone, Debug)]
pub(crate) struct Witnesses {
    calculus: Calculus,
    operation: Operation,
    scenes: Vec<Vec<Object>>,
    by_key: FxHashMap<usize, Witness>,
}

/// An entry's place among all, with the result changing fastest.
pub(crate) fn key(entry: &[usize], relations: usize) -> usize {
    entry.iter().fold(0, |key, relation| key * relations + relation)
}

/// The entry with this [`key`].
pub(crate) fn entry(key: usize, operation: Operation, relations: usize) -> Vec<usize> {
    (0..=operation.operands() as u32).rev().map(|place| key / relations.pow(place) % relations).collect()
}

pub(crate) fn go_on(watch: &Watch) -> Result<(), Error> {
    if watch.is_stopped() { Err(Error::Stopped) } else { Ok(()) }
}

/// Visits the entry of each choice of objects in a scene, as its row, its result and the objects' places.
pub(crate) fn each_entry(
    calculus: &Calculus,
    operation: Operation,
    scene: &[Object],
    mut visit: impl FnMut(usize, usize, [usize; 4]),
) {
    let arity = calculus.arity();
    let relations = calculus.relations().len();
    let classify = |tuple: [usize; 4]| calculus.number_of(&tuple.map(|place| &scene[place])[..arity]);
    let by_tuple: Vec<Option<usize>> = tuples(scene.len(), arity).map(classify).collect();
    // The relations of the tuples that start with these objects, by their last one.
    let starting_with = |objects: &[usize]| &by_tuple[key(objects, scene.len()) * scene.len()..][..scene.len()];

    for (mut chosen, &first) in tuples(scene.len(), arity).zip(&by_tuple) {
        let Some(first) = first else { continue };
        if operation == Operation::Composition {
            let seconds = starting_with(&chosen[1..arity]);
            let results = starting_with(&chosen[..arity - 1]);
            for (last, pair) in seconds.iter().zip(results).enumerate() {
                if let (Some(second), Some(result)) = pair {
                    chosen[arity] = last;
                    visit(first * relations + second, *result, chosen);
                }
            }
        } else {
            let reordered: Vec<usize> = operation.tuples(arity)[1].iter().map(|&object| chosen[object]).collect();
            if let Some(result) = by_tuple[key(&reordered, scene.len())] {
                visit(first, result, chosen);
            }
        }
    }
}

impl Witnesses {
    fn new(calculus: &Calculus, operation: Operation) -> Self {
        Self { calculus: calculus.clone(), operation, scenes: Vec::new(), by_key: FxHashMap::default() }
    }

    /// The witnesses that need no realization. For o-points they are all there are, of the entries
    /// whose first operand is among `firsts`.
    pub(crate) fn gather(
        calculus: &Calculus,
        operation: Operation,
        firsts: Range<usize>,
        watch: &Watch,
    ) -> Result<Self, Error> {
        calculus.require_table()?;
        if calculus.objects() != Kind::Oriented {
            return Self::sample(calculus, operation, SCENES, SEED, watch);
        }
        let relations = calculus.relations().len();
        let mut witnesses = Self::new(calculus, operation);
        for first in firsts {
            go_on(watch)?;
            calculus.enumeration().each_entry(operation, first, |entry, configuration| {
                witnesses.by_key.entry(key(entry, relations)).or_insert(Witness::Enumerated(configuration));
            });
        }
        Ok(witnesses)
    }

    /// The witnesses in `count` scenes on each grid.
    pub(crate) fn sample(
        calculus: &Calculus,
        operation: Operation,
        count: usize,
        seed: u64,
        watch: &Watch,
    ) -> Result<Self, Error> {
        let mut witnesses = Self::new(calculus, operation);
        for scene in scenes(calculus.objects(), count, seed) {
            go_on(watch)?;
            witnesses.add_scene(scene);
        }
        Ok(witnesses)
    }

    fn add_scene(&mut self, objects: Vec<Object>) {
        let relations = self.calculus.relations().len();
        let scene = self.scenes.len() as u32;
        each_entry(&self.calculus, self.operation, &objects, |row, result, places| {
            let witness = Witness::InScene { scene, places: places.map(|place| place as u16) };
            self.by_key.entry(row * relations + result).or_insert(witness);
        });
        self.scenes.push(objects);
    }

    pub(crate) fn add(&mut self, key: usize, objects: Vec<Object>) {
        let witness = Witness::InScene { scene: self.scenes.len() as u32, places: [0, 1, 2, 3] };
        self.by_key.entry(key).or_insert(witness);
        self.scenes.push(objects);
    }

    pub(crate) fn has(&self, key: usize) -> bool {
        self.by_key.contains_key(&key)
    }

    /// In no particular order.
    pub(crate) fn keys(&self) -> impl Iterator<Item = usize> {
        self.by_key.keys().copied()
    }

    pub(crate) fn len(&self) -> usize {
        self.by_key.len()
    }

    pub(crate) fn get(&self, key: usize) -> Option<Vec<Object>> {
        let mut objects = match *self.by_key.get(&key)? {
            Witness::InScene { scene, places } => {
                let scene = &self.scenes[scene as usize];
                places.iter().filter_map(|&place| scene.get(place as usize).cloned()).collect()
            }
            Witness::Enumerated(configuration) => self.calculus.enumeration().objects(configuration),
        };
        objects.truncate(self.operation.objects(self.calculus.arity()).len());
        Some(objects)
    }
}
