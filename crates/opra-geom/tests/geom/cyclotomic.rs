//! Angles whose common denominator no machine word holds.

use opra_geom::{Angle, Cyclotomic, ExactPoint, classify};
use opra_relation::Granularity;
use std::cmp::Ordering;

/// The largest primes below 2³².
const PRIMES: [u32; 4] = [4_294_967_291, 4_294_967_279, 4_294_967_231, 4_294_967_197];

fn unit(numerator: i64, denominator: u32) -> Cyclotomic {
    Cyclotomic::unit(Angle::new(numerator, denominator))
}

fn product() -> Cyclotomic {
    PRIMES.iter().fold(Cyclotomic::integer(1), |product, &prime| &product * &unit(1, prime))
}

#[test]
fn a_unit_times_its_conjugate_is_one() {
    let one = &product() * &product().conjugate();
    assert_eq!((one.to_integers(), one.exact_direction()), (Some((1.into(), 0.into())), Some(Angle::new(0, 1))));
    assert_eq!((product().to_integers(), product().exact_direction(), product().terms()), (None, None, None));
    assert_eq!(one.reduced().degree(), 1);
}

#[test]
fn polygons_still_cancel_and_near_misses_do_not() {
    let triangle = &(&unit(0, 3) + &unit(2, 3)) + &unit(4, 3);
    assert!((&triangle * &product()).is_zero());
    assert!(!(&(&triangle * &product()) + &(&unit(1, PRIMES[0]) - &unit(1, PRIMES[1]))).is_zero());
}

#[test]
fn signs_directions_and_formulas_are_exact() {
    let sliver = &unit(1, PRIMES[0]) - &unit(1, PRIMES[1]);
    assert_eq!([sliver.imaginary_sign(), product().imaginary_sign()], [Ordering::Less, Ordering::Greater]);
    assert!((product().to_f64().1 * f64::from(PRIMES[0]) / std::f64::consts::PI - 4.0).abs() < 1e-6);
    assert_eq!(sliver.formulas().1, "sin(pi/4294967291) - sin(pi/4294967279)");
    let [a, b] = [0, 1].map(|place| ExactPoint::new(unit(1, PRIMES[place]), Angle::new(1, PRIMES[place + 2])));
    assert_eq!(classify(Granularity::new(2).unwrap(), &a, &b).to_string(), "1_5");
}
