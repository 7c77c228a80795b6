//! Changing the length of a step.

/// Mean power at another step. Each new step takes the mean of the minutes it covers, so energy is conserved.
pub fn resample(values: &[f64], from_minutes: u32, to_minutes: u32) -> Vec<f64> {
    let (from, to) = (from_minutes as usize, to_minutes as usize);
    let mean = |step: usize| {
        let (start, end) = (step * to, (step + 1) * to);
        let (first, last) = (start / from, (end - 1) / from);
        if first == last {
            return values[first];
        }
        let minutes = |old: usize| end.min((old + 1) * from) - start.max(old * from);
        (first..=last).map(|old| values[old] * minutes(old) as f64).sum::<f64>() / to as f64
    };
    (0..values.len() * from / to).map(mean).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::profiles::highest;

    #[test]
    fn steps_that_do_not_nest_share_their_overlap() {
        assert_eq!(resample(&[3.0, 6.0], 15, 10), [3.0, 4.5, 6.0]);
        assert_eq!(resample(&[3.0, 6.0, 9.0], 10, 15), [4.0, 8.0]);
    }

    #[test]
    fn energy_is_conserved_and_no_peak_is_invented() {
        let mut random = fastrand::Rng::with_seed(4);
        let steps = [1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60];
        for (from, to) in steps.into_iter().flat_map(|from| steps.map(|to| (from, to))) {
            let scale = 10f64.powi(random.i32(-3..7));
            let old: Vec<_> = (0..random.u32(1..30) * 60 / from).map(|_| random.f64() * scale).collect();
            let new = resample(&old, from, to);
            let energy = |values: &[f64], step| values.iter().sum::<f64>() * f64::from(step);
            assert!((energy(&new, to) / energy(&old, from) - 1.0).abs() < 1e-12, "{from} to {to} minutes");
            assert!(highest(&new) <= highest(&old) * (1.0 + 1e-12), "{from} to {to} minutes");
        }
    }
}
