//! Numbers as people type them.

use serde_json::Value;

pub use crate::present::format::{significant, tidy};

/// Reads `1,250.5`, `1 250`, `0,5`, `$408`, `92.7 %` and `1.4e-5`. A comma is a thousands mark where it
/// stands as one, and otherwise a decimal mark.
pub fn parse(text: &str) -> Option<f64> {
    let text: String = text.replace('\u{2212}', "-").split_whitespace().collect();
    let text = text.trim_start_matches(['$', '€', '£']).trim_end_matches('%');
    let whole = text.split('.').next()?.trim_start_matches(['-', '+']);
    let mut groups = whole.split(',');
    let is_grouped =
        groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'))
            && groups.all(|group| group.len() == 3)
            && whole.matches(',').count() == text.matches(',').count();
    text.replace(',', if is_grouped { "" } else { "." }).parse().ok().filter(|value: &f64| value.is_finite())
}

/// Whole numbers become integers, which fields of either type accept.
pub fn to_json(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() < 1e15 { (value as i64).into() } else { value.into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_numbers_as_people_type_them() {
        let typed =
            ["1,250", "1,234,567.5", "0,125", "3,42", " 1 250 ", "$408", "92.7 %", "\u{2212}2", "1.4e-5"];
        let read = [1250.0, 1234567.5, 0.125, 3.42, 1250.0, 408.0, 92.7, -2.0, 1.4e-5];
        assert_eq!(typed.map(parse), read.map(Some));
        assert_eq!(["", "abc", "NaN", "inf", "1e999", "1.250,5", "1,2,3", "5 kW"].map(parse), [None; 8]);
    }
}
