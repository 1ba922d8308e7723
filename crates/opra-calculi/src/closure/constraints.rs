//! Closed labels as a list of constraints that says nothing twice.

use super::labels::{Labels, different_objects};
use super::propagate::Propagation;
use crate::budget::Budget;
use crate::network::Tuple;
use opra_reason::Limits;

impl Labels {
    /// Constraints that close to these labels. Of the orders of the same objects it has the one with the
    /// smallest label, and another only where that says more. Universal labels are left out.
    pub fn constraints(&self) -> impl Iterator<Item = (Tuple, Vec<usize>)> + '_ {
        let budget = Budget::start(&Limits::default());
        let mut start_of_two = Propagation::new(&self.calculus, 2, self.has_repeats);
        if self.has_repeats {
            // If this fails, the list only says more than it has to.
            let _ = start_of_two.narrow_repeats(&budget).and_then(|()| start_of_two.run(&budget));
        }
        let start_of_three = Propagation::new(&self.calculus, 3, false);
        self.groups().flat_map(move |group| {
            let start = if group.len() == 2 { &start_of_two } else { &start_of_three };
            self.needed(&group, start.clone(), &budget)
        })
    }

    /// Each two or three objects that have labels, in rising order.
    fn groups(&self) -> impl Iterator<Item = Vec<usize>> + '_ {
        let is_binary = self.calculus.arity() == 2;
        let pairs = (0..self.objects).flat_map(|a| (a + 1..self.objects).map(move |b| [a, b]));
        pairs.flat_map(move |[a, b]| {
            let pair = (is_binary || self.has_repeats).then(|| vec![a, b]);
            let thirds = if is_binary { 0..0 } else { b + 1..self.objects };
            pair.into_iter().chain(thirds.map(move |c| vec![a, b, c]))
        })
    }

    /// The labels of a group that are needed. `implied` has labels for just these objects, numbered from 0.
    fn needed(&self, group: &[usize], mut implied: Propagation, budget: &Budget) -> Vec<(Tuple, Vec<usize>)> {
        let in_network = |order: Tuple| order.map(|object| group[object]);
        let mut orders: Vec<Tuple> = (0..implied.labels.len()).map(|place| implied.labels.tuple(place)).collect();
        orders.retain(|&order| different_objects(order) == group.len());

        let mut needed = Vec::new();
        while let Some(smallest) = (0..orders.len()).min_by_key(|&at| self.size(self.place(in_network(orders[at])))) {
            let order = orders.remove(smallest);
            let label = self.label(in_network(order));
            if label != implied.labels.label(order) {
                // Closed labels have no conflict, and have decided the entries that this needs.
                let _ = implied.constrain(order, &label).and_then(|()| implied.run(budget));
                needed.push((in_network(order), label));
            }
        }
        needed
    }
}
