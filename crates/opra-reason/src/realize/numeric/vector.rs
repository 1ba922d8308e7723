//! Operations on slices of floats.

/// Partial sums of a dot product. They are independent, so the processor adds them side by side.
const LANES: usize = 8;

/// Σ aᵢ · bᵢ, for slices of one length.
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a_blocks, a_rest) = a.as_chunks::<LANES>();
    let (b_blocks, b_rest) = b.as_chunks::<LANES>();
    let mut lanes = [0.0; LANES];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        for lane in 0..LANES {
            lanes[lane] += a[lane] * b[lane];
        }
    }
    let mut sum = 0.0;
    for lane in 0..LANES / 2 {
        sum += lanes[lane] + lanes[lane + LANES / 2];
    }
    for (a, b) in a_rest.iter().zip(b_rest) {
        sum += a * b;
    }
    sum
}

/// Adds `factor` · `source` to `target`.
#[inline]
pub(crate) fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target += factor * source;
    }
}

/// `start` + `share` · `step`.
pub(crate) fn moved(start: &[f64], share: f64, step: &[f64]) -> Vec<f64> {
    let mut end = start.to_vec();
    add_multiple(&mut end, share, step);
    end
}

/// The largest absolute value, or 0 if there is none.
pub(crate) fn largest_size(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| largest.max(value.abs()))
}

/// The places of the keys, from the lowest key to the highest. Equal keys keep their order.
///
/// Everything that realization ranks goes through here, since each call of a sort is compiled anew.
pub(crate) fn rising_order(keys: &[f64]) -> Vec<usize> {
    let mut places: Vec<usize> = (0..keys.len()).collect();
    places.sort_unstable_by(|&a, &b| keys[a].total_cmp(&keys[b]).then(a.cmp(&b)));
    places
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dot_product_counts_whole_blocks_and_the_rest() {
        let numbers: Vec<f64> = (1..=19).map(f64::from).collect();
        assert_eq!(dot(&numbers, &numbers), 2470.0);
    }

    #[test]
    fn equal_keys_keep_their_order() {
        let keys: Vec<f64> = (0..100).map(|place| f64::from(place % 2)).collect();
        let expected: Vec<usize> = (0..100).step_by(2).chain((1..100).step_by(2)).collect();
        assert_eq!(rising_order(&keys), expected);
    }
}
