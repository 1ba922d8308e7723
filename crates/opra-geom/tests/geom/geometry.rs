//! The classifiers against each other and against known scenes; the oracle and its witnesses.

use approx::assert_abs_diff_eq;
use opra_geom::float::{self, Tolerance};
use opra_geom::{Angle, BigInt, BigRational, Cyclotomic, Error, ExactPoint, Heading, Oracle, RationalPoint, Sampler};
use opra_geom::{classify, classify_triple, qualify, sector_of, witness, witness_from};
use opra_relation::{Granularity, Parts, Triple};
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

fn m(m: u32) -> Granularity {
    Granularity::new(m).unwrap()
}

fn unit(numerator: i64, denominator: u32) -> Cyclotomic {
    Cyclotomic::unit(Angle::new(numerator, denominator))
}

fn whole(value: i64) -> BigRational {
    BigInt::from(value).into()
}

#[test]
fn the_oracle_counts_the_known_triples_and_witnesses_them() {
    for (granularity, expected) in [(1, 1_440), (2, 36_256), (3, 261_576)] {
        let m = m(granularity);
        let oracle = Oracle::new(m).unwrap();
        let mut count = 0;
        for (ab, bc) in m.relations().flat_map(|ab| m.relations().map(move |bc| (ab, bc))) {
            for ac in oracle.compose(ab, bc).unwrap().iter() {
                let triple = Triple::new(ab, bc, ac).unwrap();
                let found = oracle.witness(triple, None).unwrap_or_else(|| panic!("{triple}"));
                assert_eq!(found.classify_float(), triple);
                count += 1;
                if count % (expected / 1440) == 0 {
                    assert_eq!(classify_triple(m, &found.points()), triple);
                    assert_eq!(classify_triple(m, &oracle.search(triple).unwrap().points()), triple);
                }
            }
        }
        assert_eq!(count, expected);
    }
}

#[test]
fn impossible_triples_and_wrong_corners_have_no_witness() {
    let m = m(2);
    let facing = m.apart(0, 0);
    assert!(witness(Triple::new(facing, facing, facing).unwrap()).is_none());
    let triple = Triple::new(m.apart(1, 7), m.apart(1, 7), m.apart(0, 0)).unwrap();
    assert!(witness_from(triple, Some([1, 2, 1].map(|corner| m.sector(corner)))).is_some());
    for corners in [[2, 1, 1], [7, 6, 7], [4, 4, 4], [0, 0, 0]] {
        assert!(witness_from(triple, Some(corners.map(|corner| m.sector(corner)))).is_none());
    }
}

#[test]
fn witnesses_exist_at_the_largest_m() {
    for m in [m(Granularity::MAX), m(999_983)] {
        let half = 2 * m.get() as i32;
        let triple = Triple::new(m.apart(1, 0), m.apart(1, 0), m.apart(0, half - 3)).unwrap();
        let points = witness(triple).unwrap();
        assert_eq!(classify_triple(m, &points), triple);
        assert!(points[1].to_string().contains("cos("));
    }
}

#[test]
fn the_sampler_reaches_every_triple_at_m_1_and_repeats_itself() {
    let draw = |stream, count| {
        let mut sampler = Sampler::new(m(1), 7, stream);
        (0..count).map(|_| classify_triple(m(1), &sampler.sample())).collect::<Vec<_>>()
    };
    assert_eq!(draw(0, 50), draw(0, 50));
    assert_ne!(draw(0, 50), draw(1, 50));
    assert_eq!(draw(0, 120_000).into_iter().collect::<std::collections::HashSet<_>>().len(), 1440);
}

#[test]
fn a_hair_is_not_a_ray() {
    let on_ray = &unit(1, 7) * &Cyclotomic::integer(BigInt::from(10).pow(400));
    let sector = |nudge| sector_of(m(7), &(&on_ray + &Cyclotomic::gaussian(0, nudge))).unwrap().get();
    assert_eq!([-1, 0, 1].map(sector), [1, 2, 3]);
    let pentagon = (0..5).fold(Cyclotomic::integer(0), |sum, corner| &sum + &unit(2 * corner, 5));
    assert_eq!(sector_of(m(7), &pentagon), None);
    assert_eq!(ExactPoint::along(unit(0, 1), pentagon).unwrap_err(), Error::ZeroHeading);
}

#[test]
fn decimals_either_side_of_root_three_differ() {
    let viewer = RationalPoint::new(&whole(0), &whole(0), Heading::Degrees(whole(60))).unwrap();
    let seen = |digits: i64| {
        let point =
            RationalPoint::new(&whole(1), &(whole(digits) / whole(10_i64.pow(16))), Heading::Compass(whole(90)));
        qualify(m(3), &viewer, &point.unwrap(), Tolerance::NONE).relation.to_string()
    };
    assert_eq!([17_320_508_075_688_772, 17_320_508_075_688_773].map(seen), ["11_7", "1_9"]);
}

#[test]
fn float_radians_are_exact_flagged_and_snapped_only_on_request() {
    let a = RationalPoint::from_f64(0.0, 0.0, std::f64::consts::FRAC_PI_2).unwrap();
    let b = RationalPoint::from_f64(0.0, 1.0, 0.0).unwrap();
    let exact = qualify(m(2), &a, &b, Tolerance::NONE);
    assert_eq!((exact.relation, exact.near_ray, exact.snapped), (m(2).apart(1, 6), true, false));
    let snapped = qualify(m(2), &a, &b, Tolerance::ROUNDING);
    assert_eq!((snapped.relation, snapped.near_ray, snapped.snapped), (m(2).apart(0, 6), false, true));
    assert_eq!(qualify(m(2), &a, &b, Tolerance::new(1e-9, 1.0).unwrap()).relation, m(2).same(6));
    assert_eq!(RationalPoint::from_f64(f64::NAN, 0.0, 0.0).unwrap_err(), Error::NotFinite);
    assert_eq!(RationalPoint::from_f64_vector(0.0, 0.0, 0.0, -0.0).unwrap_err(), Error::ZeroHeading);
    assert!(Tolerance::new(-1.0, 0.0).is_err());
}

#[test]
fn exact_values_read_as_formulas() {
    let point = ExactPoint::new(&Cyclotomic::integer(1) - &(&unit(1, 6) * &Cyclotomic::integer(2)), Angle::new(-1, 6));
    assert_eq!(point.to_string(), "(1 - 2*cos(pi/6), -2*sin(pi/6)) heading 11*pi/6");
    assert_abs_diff_eq!(point.to_float().position.y, -1.0, epsilon = 1e-15);
    assert_eq!((&unit(1, 6) + &unit(5, 6)).to_integers(), Some((0.into(), 1.into())));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default() })]

    /// Small integers and multiples of 15° land on rays often.
    #[test]
    fn three_classifiers_agree(granularity in 1..=12u32, points in [(-2..3i64, -2..3i64, -30..30i64), (-2..3i64, -2..3i64, -30..30i64)]) {
        let m = m(granularity);
        let [a, b] = points.map(|(x, y, steps)| ExactPoint::new(Cyclotomic::gaussian(x, y), Angle::new(steps, 12)));
        let [p, q] = points.map(|(x, y, steps)| RationalPoint::new(&whole(x), &whole(y), Heading::Degrees(whole(15 * steps))).unwrap());
        let relation = classify(m, &a, &b);
        prop_assert_eq!(qualify(m, &p, &q, Tolerance::NONE).relation, relation);
        prop_assert_eq!(float::classify(m, &a.to_float(), &b.to_float(), Tolerance::ROUNDING), Ok(relation));
        prop_assert_eq!(matches!(relation.parts(), Parts::Same(_)), a.position() == b.position());
    }

    #[test]
    fn reduction_keeps_the_value_and_cofactors_give_integers(denominator in 1..=15u32, terms in vec((0..30i64, -3..4i32), 0..6)) {
        let term = |&(power, factor): &(i64, i32)| &unit(power, denominator) * &Cyclotomic::integer(factor);
        let number = terms.iter().map(term).fold(Cyclotomic::integer(0), |sum, term| &sum + &term);
        let (x, y) = number.to_f64();
        prop_assert_eq!(number.is_zero(), x.hypot(y) < 1e-9);
        prop_assert_eq!(&number.reduced(), &number);
        let (norm, zero) = (&number * &number.cofactor()).to_integers().unwrap();
        prop_assert_eq!(zero, 0.into());
        prop_assert_eq!(norm == 0.into(), number.is_zero());
    }
}
