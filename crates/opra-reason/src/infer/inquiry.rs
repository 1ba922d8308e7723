//! Decides relations one by one: each ends up shown by a drawing, or ruled out by a refutation.
//!
//! A drawing shows a relation for all nodes at once, and closure passes each refutation on. So every
//! relation gets a cheap attempt before any gets a costly one, and most never need their own.
//!
//! The attempts of a *batch* run side by side on what was known before it, and are taken in afterwards
//! in their order. No batch depends on the number of threads, and so the result does not.

use super::subject::{Attempt, Effort, Subject, Supposition};
use crate::limits::Budget;
use opra_check::Deduction;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// The levels of effort. What resists the last stays undecided.
const LEVELS: u32 = 5;
/// A larger batch would keep more threads busy, but repeat more of its own work.
const LARGEST_BATCH: usize = 16;

/// What is known about the relations of some nodes.
pub struct Findings {
    /// Two, or in a ternary calculus three.
    pub nodes: Vec<usize>,
    /// Each relation that a scene shows, with the place of that scene.
    pub shown: BTreeMap<usize, usize>,
    /// The relations that are neither shown nor ruled out, in rising order.
    pub open: Vec<usize>,
}

/// When an inquiry has its answer.
#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    /// Once no relation is open.
    DecideAll,
    /// Or as soon as one is shown.
    ShowOne,
}

/// The work on one network.
pub struct Inquiry<S: Subject> {
    subject: S,
    /// For each of the tuples of nodes that were asked about.
    pub findings: Vec<Findings>,
    /// Scenes of the network, each of which shows a relation that no earlier one does, unless it is the first.
    pub scenes: Vec<S::Scene>,
    /// The steps by which every other relation was ruled out.
    pub steps: Vec<Deduction>,
    /// How many relations closure had left, and how many of those have been ruled out since.
    pub left_by_closure: usize,
    /// See [`left_by_closure`](Self::left_by_closure).
    pub ruled_out: usize,
    /// Whether more scenes would not have fitted in memory.
    pub is_out_of_memory: bool,
    asked: Vec<Vec<usize>>,
    budget: Budget,
    random: ChaCha8Rng,
}

/// An open relation, by the place of its findings.
#[derive(Clone, Copy)]
struct Task {
    place: usize,
    relation: usize,
}

impl<S: Subject> Inquiry<S> {
    /// Closes the network, and opens each relation that is left to these nodes and that `is_asked`.
    /// It is `None` if closure refutes the network.
    pub fn new(
        mut subject: S,
        asked: Vec<Vec<usize>>,
        is_asked: &dyn Fn(usize) -> bool,
        budget: &Budget,
        seed: u64,
    ) -> Result<Option<Self>, S::Error> {
        let steps = subject.propagate(&asked, &budget.rest())?;
        if subject.is_contradictory() {
            return Ok(None);
        }
        let mut findings = Vec::new();
        for nodes in &asked {
            let mut open = subject.label(nodes);
            open.retain(|&relation| is_asked(relation));
            findings.push(Findings { nodes: nodes.clone(), shown: BTreeMap::new(), open });
        }
        Ok(Some(Self {
            subject,
            left_by_closure: findings.iter().map(|findings| findings.open.len()).sum(),
            ruled_out: 0,
            is_out_of_memory: false,
            findings,
            scenes: Vec::new(),
            steps,
            asked,
            budget: budget.clone(),
            random: ChaCha8Rng::seed_from_u64(seed),
        }))
    }

    /// Takes in a scene of the network, and the relations that it shows.
    pub fn add_scene(&mut self, scene: S::Scene) {
        let shown = self.shown_by(&scene);
        self.keep(scene, &shown);
    }

    /// Goes on until the aim is reached, or the effort or the time runs out.
    pub fn run(&mut self, aim: Aim) -> Result<(), S::Error> {
        let mut batch_size = 1;
        for level in 0..LEVELS {
            let mut waiting = self.open_tasks();
            waiting.shuffle(&mut self.random);
            while !waiting.is_empty() {
                let has_shown_one = aim == Aim::ShowOne && self.findings.iter().any(|found| !found.shown.is_empty());
                let bytes = self.subject.bytes_a_scene().saturating_mul(self.scenes.len() as u64);
                self.is_out_of_memory = bytes > self.budget.memory() / 2;
                if has_shown_one || self.is_out_of_memory || self.budget.is_spent() {
                    return Ok(());
                }
                let mut batch = Vec::new();
                while batch.len() < batch_size
                    && let Some(task) = waiting.pop()
                {
                    if self.is_open(task) {
                        batch.push((task, self.random.random()));
                    }
                }
                self.run_batch(&batch, level)?;
                batch_size = (2 * batch_size).min(LARGEST_BATCH);
            }
        }
        Ok(())
    }

    fn open_tasks(&self) -> Vec<Task> {
        let mut tasks = Vec::new();
        for (place, findings) in self.findings.iter().enumerate() {
            tasks.extend(findings.open.iter().map(|&relation| Task { place, relation }));
        }
        tasks
    }

    fn is_open(&self, task: Task) -> bool {
        self.findings[task.place].open.binary_search(&task.relation).is_ok()
    }

    /// Each task comes with its seed.
    fn run_batch(&mut self, batch: &[(Task, u64)], level: u32) -> Result<(), S::Error> {
        let attempts = batch.par_iter().with_max_len(1).map(|&(task, seed)| {
            let supposition = Supposition { nodes: &self.asked[task.place], relation: task.relation };
            let effort = Effort { level, limits: &self.budget.rest(), seed };
            let attempt = self.subject.attempt(supposition, self.nearest_scene(task, seed), effort)?;
            let shown = if let Attempt::Drawn(scene) = &attempt { self.shown_by(scene) } else { Vec::new() };
            Ok((attempt, shown))
        });
        let attempts: Vec<(Attempt<S::Scene>, Vec<Task>)> = attempts.collect::<Result<_, S::Error>>()?;

        let steps_before = self.steps.len();
        for (&(task, _), (attempt, shown)) in batch.iter().zip(attempts) {
            match attempt {
                Attempt::Drawn(scene) => self.keep(scene, &shown),
                Attempt::Refuted(exclusion) => {
                    self.subject.exclude(Supposition { nodes: &self.asked[task.place], relation: task.relation })?;
                    self.steps.push(Deduction::Exclude(exclusion));
                }
                Attempt::Open => {}
            }
        }
        if self.steps.len() > steps_before {
            self.pass_refutations_on()?;
        }
        Ok(())
    }

    fn pass_refutations_on(&mut self) -> Result<(), S::Error> {
        self.steps.extend(self.subject.propagate(&self.asked, &self.budget.rest())?);
        for findings in self.findings.iter_mut().filter(|findings| !findings.open.is_empty()) {
            let label = self.subject.label(&findings.nodes);
            let before = findings.open.len();
            findings.open.retain(|relation| label.binary_search(relation).is_ok());
            self.ruled_out += before - findings.open.len();
        }
        Ok(())
    }

    /// A scene whose relation is among the nearest to the task's. The seed chooses, so that attempts differ.
    fn nearest_scene(&self, task: Task, seed: u64) -> Option<&S::Scene> {
        let shown = &self.findings[task.place].shown;
        let distance = |&relation: &usize| self.subject.distance(relation, task.relation);
        let Some(least) = shown.keys().map(distance).min() else { return self.scenes.first() };
        let nearest: Vec<&usize> = shown.keys().filter(|relation| distance(relation) <= least + 1).collect();
        Some(&self.scenes[shown[nearest[(seed % nearest.len() as u64) as usize]]])
    }

    /// The open relations that a scene shows.
    fn shown_by(&self, scene: &S::Scene) -> Vec<Task> {
        let mut shown = Vec::new();
        for (place, findings) in self.findings.iter().enumerate().filter(|(_, findings)| !findings.open.is_empty()) {
            let is_open = |relation: usize| self.is_open(Task { place, relation });
            if let Some(relation) = self.subject.shows(scene, &findings.nodes, &is_open) {
                shown.push(Task { place, relation });
            }
        }
        shown
    }

    /// Keeps a scene if it is the first, or shows a relation that is still open.
    fn keep(&mut self, scene: S::Scene, shown: &[Task]) {
        let mut is_needed = self.scenes.is_empty();
        for &Task { place, relation } in shown {
            let findings = &mut self.findings[place];
            if let Ok(at) = findings.open.binary_search(&relation) {
                findings.open.remove(at);
                findings.shown.insert(relation, self.scenes.len());
                is_needed = true;
            }
        }
        if is_needed {
            self.scenes.push(scene);
        }
    }
}
