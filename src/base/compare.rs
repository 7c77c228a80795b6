//! Unlike `f64::min` and `f64::max`, these are one instruction each, as they need not look for NaN.

pub fn lower(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

pub fn higher(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

pub fn clamp(value: f64, low: f64, high: f64) -> f64 {
    lower(higher(value, low), high)
}
