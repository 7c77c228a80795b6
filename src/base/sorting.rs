//! One stable sort for every kind of list. The standard ones add kilobytes to the page's download for each use.

use std::cmp::Ordering;

/// A list no longer than this is sorted by insertion, which needs no memory.
const SHORT_LIST: usize = 20;

/// As `sort_by`.
pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    if items.len() <= SHORT_LIST {
        for next in 1..items.len() {
            let mut place = next;
            while place > 0 && compare(&items[place], &items[place - 1]).is_lt() {
                items.swap(place, place - 1);
                place -= 1;
            }
        }
    } else {
        for (place, other) in
            swaps(items.len(), &|a, b| compare(&items[a], &items[b])).into_iter().enumerate()
        {
            items.swap(place, other);
        }
    }
}

/// For each place in turn, the place to swap it with.
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    for place in 0..count {
        // An item that began at an earlier place has since been swapped out of it.
        while sources[place] < place {
            sources[place] = sources[sources[place]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_short_and_long_come_out_as_from_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in (0..3 * SHORT_LIST).chain([1000]) {
            let mut items: Vec<_> = (0..count).map(|index| (random.u8(..8), index)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            sort_by(&mut items, |a, b| a.0.cmp(&b.0));
            assert_eq!(items, expected);
        }
    }
}
