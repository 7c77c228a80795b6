//! Rounding in decimal, as a reader would do it.

/// Rounds to `digits` significant figures.
pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits.saturating_sub(1)).parse().unwrap_or(value)
}
