//! From all that a reasoner did to the steps, and the nodes, that its contradiction rests on.

use opra_check::{Angle, Certificate, Claim, Fact, Node, Step};
use opra_relation::{Granularity, Network};
use rustc_hash::{FxHashMap as HashMap, FxHashSet as HashSet};

type Pair = [Node; 2];

fn pair(a: Node, b: Node) -> Pair {
    [a.min(b), a.max(b)]
}

/// The certificate for steps that refute the network, by its own node numbers.
pub(crate) fn refutation(network: &Network, steps: Vec<Step>) -> Certificate {
    refutation_at(network, network.m(), steps)
}

/// The same where the labels have another granularity than the network.
pub(crate) fn refutation_at(network: &Network, closure_m: Granularity, steps: Vec<Step>) -> Certificate {
    let mut steps = trimmed(steps);
    let mut used = HashSet::default();
    steps.iter_mut().for_each(|step| visit_nodes(step, &mut |node| _ = used.insert(*node)));
    // The order stays, because a line points from its lower node to its higher.
    let mut used = Vec::from_iter(used);
    used.sort_unstable();
    let mut renumber = |node: &mut Node| *node = used.partition_point(|other| other < node) as Node;
    steps.iter_mut().for_each(|step| visit_nodes(step, &mut renumber));
    let names = used.iter().map(|&node| network.nodes()[node as usize].clone()).collect();
    Certificate::new(network.name(), names, Claim::Inconsistent { closure_m: closure_m.get(), steps })
}

fn visit_nodes(step: &mut Step, visit: &mut dyn FnMut(&mut Node)) {
    match step {
        Step::Revise(nodes) | Step::Cases { angle: Angle::Corner(nodes), .. } => nodes.iter_mut().for_each(visit),
        Step::Empty(nodes) | Step::Cases { angle: Angle::Turn(nodes), .. } => nodes.iter_mut().for_each(visit),
        Step::Cases { angle: Angle::Sight(nodes), .. } => nodes.iter_mut().for_each(visit),
        Step::Assume { literals, .. } => {
            literals.iter_mut().flat_map(|literal| [&mut literal.from, &mut literal.to]).for_each(visit);
        }
        Step::Ceva(nodes, _) => nodes.iter_mut().for_each(visit),
        Step::Split(lines, _) => lines.as_flattened_mut().iter_mut().for_each(visit),
        Step::Sum(multiples) => multiples.iter_mut().flat_map(|(_, fact)| nodes_of(fact)).for_each(visit),
        _ => {}
    }
}

fn nodes_of(fact: &mut Fact) -> &mut [Node] {
    match fact {
        Fact::Sines(nodes) => nodes,
        Fact::Bound(lines) | Fact::Tangent(lines, ..) | Fact::Chord(lines, ..) => lines.as_flattened_mut(),
        Fact::Order(wedges) | Fact::Slope(wedges, _) => wedges.as_flattened_mut().as_flattened_mut(),
        Fact::Spread(wedges) => wedges.as_flattened_mut().as_flattened_mut(),
        _ => &mut [],
    }
}

/// The places of the constraints on the pairs that a refutation reads.
pub(crate) fn constraints_behind(network: &Network, certificate: &Certificate) -> Vec<usize> {
    let Claim::Inconsistent { steps, .. } = &certificate.claim else { return Vec::new() };
    let mut read = HashSet::default();
    for step in steps {
        match *step {
            Step::Revise([a, b, c]) => read.extend([pair(a, b), pair(b, c)]),
            Step::Assume { ref literals, .. } => {
                read.extend(literals.iter().map(|literal| pair(literal.from, literal.to)))
            }
            Step::Empty([a, b]) | Step::Cases { angle: Angle::Sight([a, b, ..]), .. } => _ = read.insert(pair(a, b)),
            _ => {}
        }
        read.extend(positions_read_by(step));
    }
    let numbers: Vec<Option<usize>> = certificate.nodes.iter().map(|name| network.find_node(name)).collect();
    let read: HashSet<_> = read.into_iter().map(|pair| pair.map(|node| numbers[node as usize])).collect();
    let is_read =
        |from: usize, to: usize| read.contains(&[Some(from), Some(to)]) || read.contains(&[Some(to), Some(from)]);
    let constraints = network.constraints().iter().enumerate();
    constraints.filter(|(_, constraint)| is_read(constraint.from, constraint.to)).map(|(place, _)| place).collect()
}

/// The pairs whose labels a step on angles reads.
fn positions_read_by(step: &Step) -> Vec<Pair> {
    match *step {
        Step::Cases { angle: Angle::Corner([p, q, r]), .. } => vec![pair(p, q), pair(q, r), pair(p, r)],
        Step::Cases { angle: Angle::Sight([a, b, p, q]), .. } => vec![pair(a, p), pair(b, q), pair(p, q)],
        Step::Cases { angle: Angle::Turn([a, b]), .. } => vec![pair(a, b)],
        _ => Vec::new(),
    }
}

fn is_on_labels(step: &Step) -> bool {
    matches!(step, Step::Revise(_) | Step::Assume { .. } | Step::Apply { .. } | Step::Empty(_))
}

/// The steps between an `Assume` and its contradiction, or the whole refutation, read backwards.
#[derive(Default)]
struct Block {
    /// The pairs whose labels the later steps of the block need.
    needed: HashSet<Pair>,
    /// How many steps had been kept when the block was entered.
    kept_before: usize,
}

/// Goes backwards, and keeps a step if it narrows a label that a kept step reads.
/// Steps on angles come in runs that end in a contradiction, and have been trimmed by their search.
fn trimmed(steps: Vec<Step>) -> Vec<Step> {
    let Outline { starts, by_id } = Outline::of(&steps);
    let literals_of = |id: u64| match &steps[by_id[&id]] {
        Step::Assume { literals, .. } => literals.iter().map(|literal| pair(literal.from, literal.to)),
        _ => unreachable!("an id is that of an `Assume`"),
    };
    let (mut block, mut outer) = (Block::default(), Vec::new());
    let (mut kept, mut applied, mut place) = (Vec::new(), HashSet::default(), steps.len());
    while place > 0 {
        place -= 1;
        if let Some(&(start, id)) = starts.get(&place) {
            if !applied.contains(&id) {
                place = start;
                continue;
            }
            outer.push(std::mem::replace(&mut block, Block { needed: HashSet::default(), kept_before: kept.len() }));
        }
        match steps[place] {
            Step::Revise([a, b, c]) if block.needed.contains(&pair(a, c)) => {
                block.needed.extend([pair(a, b), pair(b, c)])
            }
            Step::Apply { id, literal }
                if literals_of(id).nth(literal as usize).is_some_and(|own| block.needed.contains(&own)) =>
            {
                applied.insert(id);
                block.needed.extend(literals_of(id));
            }
            Step::Revise(_) | Step::Apply { .. } => continue,
            Step::Empty([a, b]) => _ = block.needed.insert(pair(a, b)),
            Step::Assume { id, .. } => {
                let inner = std::mem::replace(&mut block, outer.pop().expect("a block ends after it starts"));
                if !literals_of(id).any(|pair| inner.needed.contains(&pair)) {
                    // The contradiction holds without the supposition, so nothing after it is needed.
                    kept.drain(block.kept_before..inner.kept_before);
                    block.needed = inner.needed;
                    continue;
                }
                block.needed.extend(inner.needed);
            }
            ref on_angles => block.needed.extend(positions_read_by(on_angles)),
        }
        kept.push(place);
    }
    let mut numbered = steps.into_iter().zip(0..);
    kept.iter().rev().filter_map(|&wanted| Some(numbered.find(|&(_, place)| place == wanted)?.0)).collect()
}

/// Where the blocks of a refutation lie.
struct Outline {
    /// By the place of a block's last step: the place of its `Assume`, and its id.
    starts: HashMap<usize, (usize, u64)>,
    by_id: HashMap<u64, usize>,
}

impl Outline {
    fn of(steps: &[Step]) -> Self {
        let (mut outline, mut open) = (Self { starts: Default::default(), by_id: Default::default() }, Vec::new());
        for (place, step) in steps.iter().enumerate() {
            let ends_a_run = !is_on_labels(step) && steps.get(place + 1).is_none_or(is_on_labels);
            if let Step::Assume { id, .. } = *step {
                outline.by_id.insert(id, place);
                open.push((place, id));
            } else if matches!(step, Step::Empty(_)) || ends_a_run {
                outline.starts.extend(open.pop().map(|start| (place, start)));
            }
        }
        outline
    }
}
