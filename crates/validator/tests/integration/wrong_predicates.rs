//! The validator must be able to fail: each wrong implementation gets a counterexample of the
//! right direction.

use opra_core::{neighborhood, opra};
use opra_geom::{Angle, Cyclotomic, ExactPoint};
use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Granularity, RelationSet, Sector, Triple};
use validator::{Check, Implementation, Options, Reference, Report, check_witness, validate};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Slip {
    None,
    NoExclusion,
    NoSignTest,
    NoSlack,
    SlackAlways,
    TruncatingRemainder,
    NoCollinear,
    FlippedSign,
}

/// Algorithm 1 again, with one slip.
impl Implementation for Slip {
    fn admits(&self, triple: Triple) -> bool {
        let m = triple.m();
        let turn = |i, j, k| self.turn(m, [i, j, k]) == Some(true);
        match (triple.ab().parts(), triple.bc().parts(), triple.ac().parts()) {
            (Same(i), Same(k), Same(s)) => turn(i.get(), k.get(), -s.get()),
            (Same(i), Apart(k, l), Apart(s, t)) => l == t && turn(i.get(), k.get(), -s.get()),
            (Apart(i, j), Same(k), Apart(s, t)) => {
                i == s && turn(t.get(), if *self == Slip::FlippedSign { -k.get() } else { k.get() }, -j.get())
            }
            (Apart(i, j), Apart(k, l), Same(s)) => j == k && turn(i.get(), -l.get(), -s.get()),
            (Apart(i, j), Apart(k, l), Apart(s, t)) => {
                let corner =
                    |a: Sector, b: Sector| (0..m.sectors() as i32).filter(move |&u| turn(u, -a.get(), b.get()));
                corner(i, s)
                    .any(|u| corner(k, j).any(|v| corner(t, l).any(|w| self.triangle(m, [u, v, w]) == Some(true))))
            }
            _ => false,
        }
    }

    fn turn(&self, m: Granularity, [i, j, k]: [i32; 3]) -> Option<bool> {
        let m = m.get() as i32;
        let modulo = |a: i32, b: i32| if *self == Slip::TruncatingRemainder { a % b } else { a.rem_euclid(b) };
        let slack = match self {
            Slip::NoSlack => 0,
            Slip::SlackAlways => 1,
            _ => modulo(i, 2) * modulo(j, 2),
        };
        Some((modulo(i + j + k + 2 * m, 4 * m) - 2 * m).abs() <= slack)
    }

    fn triangle(&self, m: Granularity, [i, j, k]: [i32; 3]) -> Option<bool> {
        let half = 2 * m.get() as i32;
        let signs = [i, j, k].map(|sector| opra_core::sign(m, sector));
        Some(
            self.turn(m, [i, j, k - half])?
                && (*self == Slip::NoExclusion || [i, j, k] != [half; 3])
                && (*self == Slip::NoSignTest || signs == [signs[0]; 3])
                && (*self != Slip::NoCollinear || signs[0] != 0),
        )
    }
}

fn m2() -> Granularity {
    Granularity::new(2).unwrap()
}

fn run(implementation: &impl Implementation, orbits: bool) -> Report {
    let mut options = Options::default();
    options.samples = 500;
    options.orbits = orbits;
    validate(m2(), implementation, &options).unwrap()
}

fn has(report: &Report, check: Check) -> bool {
    report.failures.iter().any(|failure| failure.check == check)
}

#[test]
fn each_slip_is_caught_in_its_direction() {
    // (slip, admits too much, admits too little)
    let slips = [
        (Slip::None, false, false),
        (Slip::NoExclusion, true, false),
        (Slip::NoSignTest, true, false),
        (Slip::NoSlack, false, true),
        (Slip::SlackAlways, true, false),
        (Slip::TruncatingRemainder, false, true),
        (Slip::NoCollinear, false, true),
        (Slip::FlippedSign, true, true),
    ];
    for (slip, unsound, incomplete) in slips {
        for orbits in [false, true] {
            let report = run(&slip, orbits);
            assert_eq!(
                (has(&report, Check::Soundness), has(&report, Check::Completeness)),
                (unsound, incomplete),
                "{slip:?}"
            );
            assert_eq!(has(&report, Check::Proposition), !matches!(slip, Slip::None | Slip::FlippedSign), "{slip:?}");
            assert_eq!(report.passed(), slip == Slip::None);
            for failure in report.failures.iter().filter(|failure| failure.check <= Check::Soundness) {
                let realizable = failure.check == Check::Completeness;
                assert_eq!((opra(failure.triple.unwrap()), failure.points.len() == 3), (realizable, realizable));
            }
        }
    }
}

#[test]
fn one_triple_too_many_or_too_few_is_found() {
    let m = m2();
    let added = Triple::new(m.apart(0, 0), m.apart(0, 0), m.apart(4, 4)).unwrap();
    let removed = Triple::new(m.apart(1, 1), m.apart(3, 5), m.apart(0, 0)).unwrap();
    for (flipped, check) in [(added, Check::Soundness), (removed, Check::Completeness)] {
        let report = run(&|triple: Triple| opra(triple) != (triple == flipped), false);
        assert_eq!((report.failures[0].check, report.failures[0].triple), (check, Some(flipped)));
        assert_eq!(report.admitted.abs_diff(report.realizable), 1);
        assert!(has(&report, Check::Law));
        assert_ne!(report.table_sha256, run(&Reference::new(m), false).table_sha256);
    }
}

/// The right predicate, with one other part wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Broken {
    Corners,
    Compose,
    Converse,
    Identity,
    ExtraEdge,
    MissingEdge,
}

impl Implementation for Broken {
    fn admits(&self, triple: Triple) -> bool {
        opra(triple)
    }

    fn corners(&self, triple: Triple) -> Option<[Sector; 3]> {
        opra_core::corners(triple).map(|[u, v, w]| if *self == Broken::Corners { [v, w, u] } else { [u, v, w] })
    }

    fn compose(&self, ab: BaseRelation, bc: BaseRelation) -> Option<RelationSet> {
        opra_core::compose(bc, ab).ok().filter(|_| *self == Broken::Compose)
    }

    fn converse(&self, relation: BaseRelation) -> Option<BaseRelation> {
        (*self == Broken::Converse).then_some(relation)
    }

    fn identity(&self, m: Granularity) -> Option<BaseRelation> {
        (*self == Broken::Identity).then_some(m.apart(0, 0))
    }

    fn neighbors(&self, relation: BaseRelation) -> Option<Vec<BaseRelation>> {
        let mut neighbors = neighborhood::neighbors(relation);
        match self {
            Broken::ExtraEdge if relation == m2().apart(0, 1) => neighbors.push(m2().apart(1, 2)),
            Broken::MissingEdge if relation == m2().apart(1, 1) => neighbors.retain(|&other| other != m2().same(2)),
            _ => {}
        }
        Some(neighbors)
    }
}

#[test]
fn each_broken_part_fails_its_own_check_alone() {
    let parts = [
        (Broken::Corners, Check::Witness),
        (Broken::Compose, Check::Composition),
        (Broken::Converse, Check::Law),
        (Broken::Identity, Check::Law),
        (Broken::ExtraEdge, Check::Neighborhood),
        (Broken::MissingEdge, Check::Neighborhood),
    ];
    for (broken, check) in parts {
        let report = run(&broken, false);
        assert!(
            !report.passed() && report.failures.iter().all(|failure| failure.check == check),
            "{broken:?}: {:?}",
            report.failures
        );
    }
}

#[test]
fn a_corrupted_witness_is_rejected() {
    let m = m2();
    let triple = Triple::new(m.apart(0, 0), m.apart(1, 4), m.apart(7, 7)).unwrap();
    let [a, b, c] = opra_geom::witness(triple).unwrap();
    assert!(check_witness(triple, &[a.clone(), b.clone(), c.clone()]));
    // Far too little for floats to see.
    let hair = a.heading() * &Cyclotomic::gaussian(1_u128 << 100, 1);
    assert!(!check_witness(triple, &[ExactPoint::along(a.position().clone(), hair).unwrap(), b.clone(), c]));
    assert!(!check_witness(triple, &[a, b, ExactPoint::new(Cyclotomic::gaussian(5, 5), Angle::new(0, 1))]));
}
