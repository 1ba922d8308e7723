use opra_calculi::{Calculus, Kind, Network, Object, Vector};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

pub fn named(name: &str) -> Calculus {
    Calculus::named(name, None).unwrap()
}

/// From constraints such as `A B C: l r`.
pub fn network(name: &str, constraints: &[&str]) -> Network {
    let mut network = Network::new(&named(name), "test");
    for constraint in constraints {
        let (objects, relations) = constraint.split_once(": ").unwrap();
        network.add(&Vec::from_iter(objects.split(' ')), relations).unwrap();
    }
    network
}

/// Every ordered tuple of different objects.
pub fn tuples(count: usize, arity: usize) -> Vec<Vec<usize>> {
    let mut tuples = vec![Vec::new()];
    for _ in 0..arity {
        let longer = |tuple: &Vec<usize>| {
            Vec::from_iter((0..count).filter(|next| !tuple.contains(next)).map(|next| [&tuple[..], &[next]].concat()))
        };
        tuples = tuples.iter().flat_map(longer).collect();
    }
    tuples
}

/// Objects on a small grid, with a relation for every tuple.
pub fn scene(calculus: &Calculus, count: usize, random: &mut ChaCha8Rng) -> Vec<Object> {
    loop {
        let mut vector = || Vector::new(random.random_range(0..5), random.random_range(0..5));
        let mut object = |_| match calculus.objects() {
            Kind::Point => Object::point(vector()),
            _ => Object::dipole(vector(), &vector()),
        };
        let objects: Vec<Object> = (0..count).map(&mut object).collect();
        if tuples(count, calculus.arity()).iter().all(|tuple| relation(calculus, &objects, tuple).is_some()) {
            return objects;
        }
    }
}

pub fn relation(calculus: &Calculus, objects: &[Object], tuple: &[usize]) -> Option<usize> {
    calculus.classify(&Vec::from_iter(tuple.iter().map(|&object| &objects[object]))).ok()
}

/// A constraint with so many random relations for each two or three objects, and their true one if there is a scene.
pub fn random_network(
    calculus: &Calculus,
    count: usize,
    relations: usize,
    scene: Option<&[Object]>,
    random: &mut ChaCha8Rng,
) -> Network {
    let mut network = Network::new(calculus, "random");
    for object in 0..count {
        network.object(&object.to_string());
    }
    for tuple in tuples(count, calculus.arity()).into_iter().filter(|tuple| tuple.is_sorted()) {
        let mut set: Vec<usize> = (0..relations).map(|_| random.random_range(0..calculus.relations().len())).collect();
        set.extend(scene.and_then(|objects| relation(calculus, objects, &tuple)));
        network.constrain(&tuple, &set).unwrap();
    }
    network
}

/// Each way to keep one relation of each constraint.
pub fn atomic_cases(network: &Network) -> Vec<Network> {
    let mut cases = vec![network.with_only(&[])];
    for constraint in network.constraints() {
        let mut longer = Vec::new();
        for case in &cases {
            for &relation in &constraint.relations {
                let mut case = case.clone();
                case.constrain(&constraint.objects, &[relation]).unwrap();
                longer.push(case);
            }
        }
        cases = longer;
    }
    cases
}
