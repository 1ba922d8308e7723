//! Closure of a large network in rounds, a row to a thread.
//!
//! In a round, each row revises a private copy of itself by its smallest waiting labels, reading
//! the other rows as they were when the round began. Then each row takes in its copy, and the
//! converses of what the others learned about it. Nothing depends on which thread does what, so
//! the result, and the conflict that is reported, are the same for any number of threads.

use super::conflict::{Conflict, Stop};
use super::queue::{IDLE, RANKS, rank};
use crate::limits::Clock;
use opra_check::Node;
use opra_core::kernel::{Kernel, SetRow};
use rayon::prelude::*;
use std::sync::Mutex;

/// A round takes the smallest labels, but at least one in this many of those waiting. Larger
/// rounds propagate labels that are about to shrink again; smaller ones leave threads idle.
const ROUND_SHARE: usize = 24;
/// And at least this many a row, which is what makes copying the row worthwhile.
const LABELS_A_ROW: usize = 10;

/// A label that shrank: its other end, and the node through which it last did.
#[derive(Clone, Copy)]
struct Change {
    other: u32,
    via: u32,
}

/// What a row has still to do.
struct Agenda {
    /// For each label of the row, its rank if it is waiting.
    ranks: Vec<u8>,
    /// How many labels wait at each rank.
    counts: [u32; RANKS],
    changes: Vec<Change>,
    /// While recording, each `[from, via, to]` of this round that narrowed a label.
    revisions: Option<Vec<[Node; 3]>>,
}

impl Agenda {
    fn set(&mut self, other: usize, rank: u8) {
        if let Some(count) = self.counts.get_mut(usize::from(std::mem::replace(&mut self.ranks[other], rank))) {
            *count -= 1;
        }
        if let Some(count) = self.counts.get_mut(usize::from(rank)) {
            *count += 1;
        }
    }
}

/// A thread's working memory, on cache lines that no other thread writes.
#[repr(align(128))]
struct Worker {
    kernel: Kernel,
    changed: Vec<usize>,
    last_via: Vec<Option<u32>>,
}

/// Replayed one after another, the `revisions` see labels that are at least as tight as they were here.
pub(crate) fn close(
    rows: &mut [SetRow],
    kernel: &Kernel,
    mut revisions: Option<&mut Vec<[Node; 3]>>,
    clock: &Clock,
) -> Result<(), Stop> {
    let nodes = rows.len();
    let relations = rows[0].m().relation_count() as u32;
    let start =
        |(node, row): (usize, &SetRow)| (!clock.is_up()).then(|| (row.clone(), first_agenda(node, row, relations)));
    let started: Option<(Vec<SetRow>, Vec<Agenda>)> = rows.par_iter().enumerate().map(start).collect();
    let (mut copies, mut agendas) = started.ok_or(Stop::Timeout)?;
    agendas.iter_mut().for_each(|agenda| agenda.revisions = revisions.is_some().then(Vec::new));
    let worker = |_| Mutex::new(Worker { kernel: kernel.clone(), changed: Vec::new(), last_via: vec![None; nodes] });
    let workers: Vec<Mutex<Worker>> = (0..rayon::current_num_threads()).map(worker).collect();
    let mut incoming: Vec<Vec<u32>> = vec![Vec::new(); nodes];

    while let Some(highest) = highest_rank_to_take(&agendas) {
        copies.par_iter_mut().zip(&mut agendas).enumerate().with_max_len(4).for_each(|(node, (copy, agenda))| {
            let mut worker = workers[rayon::current_thread_index().unwrap_or(0) % workers.len()]
                .lock()
                .expect("no worker has panicked");
            revise_row(node, rows, copy, agenda, highest, &mut worker, clock);
        });
        if clock.is_up() {
            return Err(Stop::Timeout);
        }
        for (node, agenda) in agendas.iter_mut().enumerate() {
            if let (Some(all), Some(new)) = (&mut revisions, &mut agenda.revisions) {
                all.append(new);
            }
            agenda.changes.iter().for_each(|change| incoming[change.other as usize].push(node as u32));
        }
        let merges = rows.par_iter_mut().zip(&mut agendas).zip(&mut incoming).enumerate();
        let emptied = merges
            .filter(|_| !clock.is_up())
            .filter_map(|(node, ((row, agenda), incoming))| merge_row(node, row, &copies, agenda, incoming, relations))
            .min();
        if clock.is_up() {
            return Err(Stop::Timeout);
        } else if let Some((from, to, via)) = emptied {
            return Err(Stop::Conflict(Conflict { from, to, via: Some(via) }));
        }
    }
    Ok(())
}

fn first_agenda(node: usize, row: &SetRow, relations: u32) -> Agenda {
    let mut agenda = Agenda { ranks: vec![IDLE; row.len()], counts: [0; RANKS], changes: Vec::new(), revisions: None };
    for (other, size) in
        (0..row.len()).map(|other| (other, row.size(other))).filter(|&(other, size)| other != node && size < relations)
    {
        agenda.set(other, rank(size, relations));
    }
    agenda
}

fn highest_rank_to_take(agendas: &[Agenda]) -> Option<u8> {
    let mut counts = [0_usize; RANKS];
    agendas
        .iter()
        .for_each(|agenda| counts.iter_mut().zip(agenda.counts).for_each(|(total, count)| *total += count as usize));
    let waiting: usize = counts.iter().sum();
    let wanted = (waiting / ROUND_SHARE).max(LABELS_A_ROW * agendas.len()).min(waiting).max(1);
    let mut taken = 0;
    (0..RANKS as u8).find(|&rank| {
        taken += counts[usize::from(rank)];
        taken >= wanted
    })
}

fn revise_row(
    node: usize,
    rows: &[SetRow],
    copy: &mut SetRow,
    agenda: &mut Agenda,
    highest: u8,
    worker: &mut Worker,
    clock: &Clock,
) {
    agenda.changes = Vec::new();
    if agenda.counts[..=usize::from(highest)].iter().all(|&count| count == 0) || clock.is_up() {
        return;
    }
    let mut due: Vec<(u8, usize)> =
        agenda.ranks.iter().copied().zip(0..).filter(|&(rank, _)| rank <= highest).collect();
    due.sort_unstable();
    copy.clone_from(&rows[node]);
    for &(_, via) in due.iter().take_while(|_| !clock.is_up()) {
        agenda.set(via, IDLE);
        // An empty label would empty the whole row, and hide the triangle at fault.
        if worker.last_via[via].is_some() && copy.size(via) == 0 {
            break;
        }
        worker.kernel.revise(copy, via, &rows[via], &mut worker.changed);
        if let Some(revisions) = &mut agenda.revisions {
            revisions.extend(worker.changed.iter().map(|&to| [node, via, to].map(|node| node as Node)));
        }
        for &other in &worker.changed {
            if worker.last_via[other].replace(via as u32).is_none() {
                agenda.changes.push(Change { other: other as u32, via: 0 });
            }
        }
    }
    agenda
        .changes
        .iter_mut()
        .for_each(|change| change.via = worker.last_via[change.other as usize].take().unwrap_or(0));
    clock.count(due.len() as u64);
}

/// Returns (from, to, via) for a label that this row narrowed and that is now empty.
fn merge_row(
    node: usize,
    row: &mut SetRow,
    copies: &[SetRow],
    agenda: &mut Agenda,
    incoming: &mut Vec<u32>,
    relations: u32,
) -> Option<(usize, usize, usize)> {
    if !agenda.changes.is_empty() {
        row.clone_from(&copies[node]);
    }
    for other in incoming.drain(..).map(|other| other as usize) {
        agenda.set(other, rank(row.meet_converse(other, &copies[other], node), relations));
    }
    let changes = std::mem::take(&mut agenda.changes);
    let sizes = changes.into_iter().map(|Change { other, via }| {
        let size = row.size(other as usize);
        agenda.set(other as usize, rank(size, relations));
        (size, (node, other as usize, via as usize))
    });
    sizes.filter(|&(size, _)| size == 0).map(|(_, triangle)| triangle).min()
}
