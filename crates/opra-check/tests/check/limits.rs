//! A short file cannot take much work or memory, and a long one earns what it needs.

use crate::{cases, m, network, refutation};
use opra_check::{Angle, Budget, Certificate, Claim, Fact, File, Literal, Number, Point, Step, check, check_within};
use opra_geom::BigInt;
use opra_relation::{Network, RelationSet};

const PLENTY: u64 = 1 << 30;

/// A budget whose reserve other certificates have used up.
fn without_reserve(memory: u64) -> Budget {
    let first = Budget::new(memory);
    first.spend(u64::MAX).unwrap_err();
    first.for_another()
}

fn is_past_limit(network: &Network, certificate: &Certificate, budget: &Budget) -> bool {
    check_within(network, certificate, budget, &|| false).is_err_and(|failure| failure.is_past_limit)
}

/// A looks almost at B: its heading is off by y·√3 − x, where x² − 3y² = 1.
fn nearly_on_a_ray(doublings: u32) -> Certificate {
    let (mut x, mut y) = (BigInt::from(2), BigInt::from(1));
    for _ in 0..doublings {
        (x, y) = (&x * &x + 3 * &y * &y, 2 * &x * &y);
    }
    let one = || (Number(1.into()), 0, 1);
    let heading = vec![one(), (Number(y.clone()), 1, 6), (Number(y), 1, 3), (Number(-x), 1, 4)];
    let points = vec![Point { position: Vec::new(), heading }, Point { position: vec![one()], heading: vec![one()] }];
    Certificate::new("", vec!["A".into(), "B".into()], Claim::Realizable(points))
}

#[test]
fn a_direction_too_near_a_ray_is_refused_and_not_guessed() {
    let with = |relation| {
        let mut network = Network::new(m(1), "");
        network.add("A", relation, "B").unwrap();
        network
    };
    assert_eq!(check(&with("1_2"), &nearly_on_a_ray(7)), Ok(()));
    assert!(!check(&with("3_2"), &nearly_on_a_ray(7)).unwrap_err().is_past_limit);
    for relation in ["0_2", "1_2", "3_2"] {
        assert!(is_past_limit(&with(relation), &nearly_on_a_ray(14), &without_reserve(PLENTY)));
    }
}

#[test]
fn a_costly_step_pays_for_itself_only_if_it_narrows() {
    let fine = network(64, &[("A", "0_128", "B"), ("B", "0_128", "C"), ("C", "0_128", "A")]);
    let once = refutation(&fine, &[Step::Revise([0, 1, 2]), Step::Empty([0, 2])]);
    assert_eq!(check_within(&fine, &once, &without_reserve(PLENTY), &|| false), Ok(()));
    // A kept composition serves the same operands again, and no others.
    let mut steps = vec![Step::Assume { id: 0, literals: Vec::new() }, Step::Revise([0, 1, 2]), Step::Empty([0, 2])];
    steps.extend([Step::Revise([0, 1, 2]), Step::Empty([0, 2])]);
    assert_eq!(check(&fine, &refutation(&fine, &steps)), Ok(()));
    let real = network(64, &[("A", "0_128", "B"), ("B", "0_128", "C"), ("B", "128_0", "D"), ("A", "128_0", "D")]);
    let steps = [Step::Revise([0, 1, 2]), Step::Revise([0, 1, 3]), Step::Empty([0, 3])];
    assert_eq!(check(&real, &refutation(&real, &steps)).unwrap_err().step, Some(3));

    let again_and_again = refutation(&fine, &vec![Step::Revise([0, 1, 2]); 100]);
    assert!(is_past_limit(&fine, &again_and_again, &without_reserve(PLENTY)));
}

#[test]
fn long_multipliers_and_long_ranges_are_refused() {
    let long = (Number(BigInt::from(1) << 300_000), Fact::Bound([[0, 1]; 2]));
    let open = network(1, &[]);
    assert!(is_past_limit(&open, &refutation(&open, &[Step::Sum([long].into())]), &Budget::default()));

    let turns = network(1, &[("A", "s_0", "B")]);
    let far = 1 << 22;
    let mut ranges = vec![[0, 0]; 1000];
    ranges.push([-far, far]);
    let steps = [cases(Angle::Turn([0, 1]), &[[-far, far]]), cases(Angle::Turn([0, 1]), &ranges)];
    assert!(is_past_limit(&turns, &refutation(&turns, &steps), &Budget::default()));
}

#[test]
fn a_long_nogood_cannot_be_applied_without_end() {
    let given = network(16, &[("D", "()", "D")]);
    let holds = Literal::new(0, 0, &RelationSet::parse(m(16), "s_0").unwrap());
    let mut steps = vec![Step::Assume { id: 0, literals: vec![holds; 20] }, Step::Empty([3, 3])];
    steps.extend(vec![Step::Apply { id: 0, literal: 0 }; 100]);
    steps.push(Step::Empty([3, 3]));
    let certificate = refutation(&given, &steps);
    let budget = without_reserve(PLENTY);
    assert_eq!(check_within(&given, &certificate, &budget, &|| false), Ok(()));

    let given = network(64, &[("A", "0_0", "B"), ("D", "()", "D")]);
    let holds = Literal { from: 0, to: 1, relations: opra_check::Mask([1].into()) };
    let mut steps = vec![Step::Assume { id: 0, literals: vec![holds; 200] }, Step::Empty([3, 3])];
    steps.extend(vec![Step::Apply { id: 0, literal: 0 }; 400]);
    assert!(is_past_limit(&given, &refutation(&given, &steps), &without_reserve(PLENTY)));
}

#[test]
fn labels_and_suppositions_keep_to_the_memory() {
    let mut chain = Network::new(m(1), "");
    for node in 0..100 {
        chain.add(&node.to_string(), "0_0", &(node + 1).to_string()).unwrap();
    }
    let at =
        |closure_m| Certificate::new("", chain.nodes().to_vec(), Claim::Inconsistent { closure_m, steps: Vec::new() });
    assert!(!is_past_limit(&chain, &at(1), &Budget::new(1 << 20)));
    assert!(is_past_limit(&chain, &at(64), &Budget::new(1 << 20)));

    let nested = refutation(&chain, &vec![cases(Angle::Sight([0, 1, 0, 1]), &[[0, 0]]); 100]);
    assert!(!is_past_limit(&chain, &nested, &Budget::new(1 << 20)));
    assert!(is_past_limit(&chain, &nested, &Budget::new(40_000)));
}

#[test]
fn a_text_that_would_not_fit_is_not_read() {
    let mut text = Vec::new();
    let certificates = vec![Certificate::new("", vec!["a".into(); 1000], Claim::Nothing)];
    File { m: m(1), calculus: None, certificates }.write(&mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    assert!(File::read_within(&text, 1 << 20).is_ok());
    assert!(File::read_within(&text, 50_000).unwrap_err().to_string().contains("past the limit"));
    let opening = r#"{"name":"","nodes":[],"claim":{"cases":[{"refute":{"constraints":[],"certificate":"#;
    let nested = format!("{}{}", opening.repeat(10_000), "0".to_owned() + &"}}]}}".repeat(10_000));
    let header = r#""format":"opra-certificates","version":2,"m":1"#;
    assert!(
        File::read(&format!(r#"{{{header},"certificates":[{nested}]}}"#)).unwrap_err().to_string().contains("limit")
    );
}
