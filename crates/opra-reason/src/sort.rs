//! One sort for the places of any list. Each type and order that is sorted directly adds some
//! thousand lines for the compiler, and the search would add them for each width of set.

/// The places, in the order of their keys. Of two with the same key, the lower comes first.
pub(crate) fn by_rising_key(mut keys_and_places: Vec<(u64, usize)>) -> impl DoubleEndedIterator<Item = usize> {
    keys_and_places.sort_unstable();
    keys_and_places.into_iter().map(|(_, place)| place)
}
