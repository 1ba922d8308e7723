//! Closure of a large network in rounds, a row to a thread.
//!
//! In a round, each row revises a private copy of itself by its smallest waiting labels, reading
//! the other rows as they were when the round began. Then each row takes in its copy, and the
//! converses of what the others learned about it. Nothing depends on which thread does what, so
//! the result, and the conflict that is reported, are the same for any number of threads.
//!
//! This file has the order of the phases, and `row.rs` what one row does in each.

mod row;

use super::conflict::Stop;
use super::queue::RANKS;
use super::revision::Revision;
use crate::limits::Clock;
use opra_core::kernel::{Kernel, SetRow};
use rayon::prelude::*;
use row::{Agenda, Worker};
use std::sync::Mutex;

/// A round takes the smallest labels, but at least one in this many of those waiting. Larger
/// rounds propagate labels that are about to shrink again; smaller ones leave threads idle.
const ROUND_SHARE: usize = 24;
/// And at least this many a row, which is what makes copying the row worthwhile.
const LABELS_A_ROW: usize = 10;
/// Rows differ much in their work, so a thread takes only this many at a time.
const ROWS_A_TASK: usize = 4;

/// Closes the rows. Replayed one after another, the `revisions` see labels that are at least as
/// tight as they were here.
pub(super) fn close(
    rows: &mut [SetRow],
    kernel: &Kernel,
    revisions: Option<&mut Vec<Revision>>,
    clock: &Clock,
) -> Result<(), Stop> {
    // From inside the pool, the threads need not be woken for each round.
    rayon::scope(|_| Rounds::new(rows, kernel, revisions, clock).run())
}

/// Each list is by node, but that of the workers is by thread.
struct Rounds<'a> {
    rows: &'a mut [SetRow],
    /// The private copies. One is up to date only in a round in which its row has revised it.
    copies: Vec<SetRow>,
    agendas: Vec<Agenda>,
    /// The other nodes whose copies have narrowed their label to this node in the present round.
    narrowed_by: Vec<Vec<u32>>,
    workers: Vec<Mutex<Worker>>,
    revisions: Option<&'a mut Vec<Revision>>,
    clock: &'a Clock,
}

impl<'a> Rounds<'a> {
    fn new(
        rows: &'a mut [SetRow],
        kernel: &Kernel,
        revisions: Option<&'a mut Vec<Revision>>,
        clock: &'a Clock,
    ) -> Self {
        let nodes = rows.len();
        let no_labels = SetRow::universal(rows[0].m(), 0).expect("the rows have this granularity");
        Self {
            rows,
            copies: vec![no_labels; nodes],
            agendas: (0..nodes).map(|node| Agenda::new(node, revisions.is_some())).collect(),
            narrowed_by: vec![Vec::new(); nodes],
            workers: (0..rayon::current_num_threads()).map(|_| Mutex::new(Worker::new(kernel, nodes))).collect(),
            revisions,
            clock,
        }
    }

    fn run(&mut self) -> Result<(), Stop> {
        in_parallel(self.rows, &mut self.agendas, self.clock, &|row, agenda| agenda.fill(row))?;
        while let Some(highest_rank) = self.highest_rank_to_take() {
            self.revise_copies(highest_rank)?;
            self.announce_changes();
            self.merge_copies()?;
        }
        Ok(())
    }

    /// The rank up to which the next round takes labels. `None` if no label is waiting.
    fn highest_rank_to_take(&self) -> Option<u8> {
        let mut by_rank = [0; RANKS];
        for agenda in &self.agendas {
            for (total, &count) in by_rank.iter_mut().zip(agenda.waiting_by_rank()) {
                *total += count as usize;
            }
        }
        let waiting: usize = by_rank.iter().sum();
        let wanted = (waiting / ROUND_SHARE).max(LABELS_A_ROW * self.rows.len()).min(waiting);
        let mut taken = 0;
        for (rank, count) in (0..).zip(by_rank) {
            taken += count;
            if taken > 0 && taken >= wanted {
                return Some(rank);
            }
        }
        None
    }

    fn revise_copies(&mut self, highest_rank: u8) -> Result<(), Stop> {
        in_parallel(&mut self.copies, &mut self.agendas, self.clock, &|copy, agenda| {
            let thread = rayon::current_thread_index().unwrap_or(0) % self.workers.len();
            let mut worker = self.workers[thread].lock().expect("no worker has panicked");
            agenda.revise(copy, self.rows, highest_rank, &mut worker, self.clock);
        })
    }

    /// The only phase on one thread: it puts the rows' results in the order of the nodes.
    fn announce_changes(&mut self) {
        for others in &mut self.narrowed_by {
            others.clear();
        }
        for (node, agenda) in self.agendas.iter_mut().enumerate() {
            if let Some(all) = &mut self.revisions {
                agenda.move_revisions_to(all);
            }
            for to in agenda.narrowed() {
                self.narrowed_by[to].push(node as u32);
            }
        }
    }

    fn merge_copies(&mut self) -> Result<(), Stop> {
        in_parallel(self.rows, &mut self.agendas, self.clock, &|row, agenda| {
            agenda.merge(row, &self.copies, &self.narrowed_by[agenda.node()]);
        })?;
        match self.agendas.iter().find_map(Agenda::conflict) {
            Some(conflict) => Err(Stop::Conflict(conflict)),
            None => Ok(()),
        }
    }
}

/// Runs one phase for each node. The work is `dyn`, so that rayon's loop is compiled only once.
fn in_parallel(
    rows: &mut [SetRow],
    agendas: &mut [Agenda],
    clock: &Clock,
    work: &(dyn Fn(&mut SetRow, &mut Agenda) + Sync),
) -> Result<(), Stop> {
    rows.par_iter_mut().zip(agendas).with_max_len(ROWS_A_TASK).for_each(|(row, agenda)| {
        if !clock.is_up() {
            work(row, agenda);
        }
    });
    if clock.is_up() { Err(Stop::Timeout) } else { Ok(()) }
}
