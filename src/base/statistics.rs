//! Small statistics.

/// Zero for no values.
pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len().max(1) as f64
}

/// The value that `share` of `values` lie under. Each value stands at the middle of its own share, with straight
/// lines between. It sorts `values`, and is NaN where there are none.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    values.sort_unstable_by(f64::total_cmp);
    let Some(last) = values.len().checked_sub(1) else { return f64::NAN };
    let place = (share * values.len() as f64 - 0.5).max(0.0).min(last as f64);
    let (below, above) = (values[place.floor() as usize], values[place.ceil() as usize]);
    if below == above { below } else { below + (above - below) * place.fract() }
}

/// The chance that a standard normal variable is under `z`.
pub fn normal_chance_under(z: f64) -> f64 {
    0.5 * libm::erfc(-z / std::f64::consts::SQRT_2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_stand_at_the_middle_of_each_share() {
        let at = |share| quantile(&mut [40.0, 10.0, 30.0, 20.0], share);
        assert_eq!([0.0, 0.125, 0.5, 0.75, 1.0].map(at), [10.0, 10.0, 25.0, 35.0, 40.0]);
        assert!((normal_chance_under(1.281_551_565_5) - 0.9).abs() < 1e-9);
    }
}
