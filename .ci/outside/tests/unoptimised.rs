//! Everything works without optimisation on a thread of 2 MiB. `OPRA_KERNEL` picks the reasoner's kernel.

use opra::algorithm::kernel::Kernel;
use opra::{Export, Format, Granularity, Network, Options, RelationSet, Verdict};

/// Each width of the kernels' lanes, and the largest m.
const GRANULARITIES: [u32; 9] = [1, 2, 3, 4, 5, 8, 16, 17, 64];

fn on_a_small_stack(granularities: &[u32], work: fn(Granularity)) {
    for &m in granularities {
        let thread = std::thread::Builder::new().stack_size(2 << 20);
        thread.spawn(move || work(Granularity::new(m).unwrap())).unwrap().join().unwrap();
    }
}

/// Each looks at the back of the next.
fn queue(m: Granularity, nodes: usize) -> Network {
    let mut network = Network::new(m, "a queue");
    for node in 1..nodes {
        network.add(&(node - 1).to_string(), &format!("0_{}", 2 * m.get()), &node.to_string()).unwrap();
    }
    network
}

#[test]
fn every_kernel_composes() {
    on_a_small_stack(&GRANULARITIES, |m| {
        let (ab, bc) = (m.apart(1, 2), m.apart(3, 1));
        let [left, right] = [ab, bc].map(|relation| RelationSet::single(relation).unwrap());
        for mut kernel in Kernel::available(m).unwrap() {
            assert_eq!(kernel.compose(&left, &right).unwrap(), opra::compose(ab, bc).unwrap());
        }
    });
}

#[test]
fn networks_close_solve_and_realize() {
    on_a_small_stack(&GRANULARITIES, |m| {
        let (mut network, options) = (queue(m, 3), Options::default());
        assert_eq!(opra::close(&network, &options).unwrap().label("0", "2").unwrap().len(), 1);
        assert_eq!(opra::solve(&network, &options).unwrap().verdict, Verdict::ClosedScenario);
        assert_eq!(opra::realize(&network, &options).unwrap().verdict, Verdict::Realizable);
        network.add("2", &format!("0_{}", 2 * m.get()), "0").unwrap();
        assert_eq!(opra::realize(&network, &options).unwrap().verdict, Verdict::Inconsistent);
    });
}

#[test]
fn large_networks_close_in_parallel_and_locally() {
    on_a_small_stack(&[2], |m| {
        let (network, mut options) = (queue(m, 50), Options::default());
        assert_eq!(opra::close(&network, &options).unwrap().label("0", "49").unwrap().len(), 1);
        options.within = Some(2);
        assert_eq!(opra::close(&network, &options).unwrap().verdict, Verdict::ClosedLocally);
    });
}

#[test]
fn the_validator_and_the_tables_run() {
    on_a_small_stack(&[1], |m| {
        let mut options = validator::Options::default();
        options.samples = 100;
        assert!(validator::validate(m, &validator::Reference::new(m), &options).unwrap().passed());
        let mut table = Vec::new();
        Export::new(m, false).unwrap().write(Format::Gqr, &mut table, &|_| ()).unwrap();
        let (_, table) = opra::formats::table::read(opra::Input::from_bytes("table", table).unwrap(), None).unwrap();
        assert!(validator::audit::audit_table(&table).unwrap().passed);
    });
}
