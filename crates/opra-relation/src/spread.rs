//! An order in which to visit the entries of a table, so that its first steps are a fair sample.

/// The golden section, in thousandths.
const GOLDEN_SECTION: u128 = 618;

/// Every number below `total`, once each. Any stride that is coprime to `total` visits them all,
/// and one near the golden section keeps those visited so far evenly spaced.
#[doc(hidden)]
pub fn spread(total: u64) -> impl Iterator<Item = u64> + Clone {
    let total = u128::from(total);
    let mut stride = total * GOLDEN_SECTION / 1000;
    while greatest_common_divisor(stride, total) != 1 {
        stride += 1;
    }
    (0..total).map(move |step| (step * stride % total) as u64)
}

fn greatest_common_divisor(first: u128, second: u128) -> u128 {
    if second == 0 { first } else { greatest_common_divisor(second, first % second) }
}

#[cfg(test)]
mod tests {
    use super::spread;

    #[test]
    fn every_number_comes_once() {
        for total in 0..200 {
            let mut numbers: Vec<u64> = spread(total).collect();
            numbers.sort_unstable();
            assert_eq!(numbers, Vec::from_iter(0..total));
        }
    }

    #[test]
    fn the_stride_is_the_first_coprime_one_from_the_golden_section() {
        assert_eq!(Vec::from_iter(spread(1000).take(4)), [0, 619, 238, 857]);
    }
}
