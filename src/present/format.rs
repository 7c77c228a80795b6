//! Numbers as people read them.

use std::cell::Cell;

use serde::{Deserialize, Serialize};

pub use crate::base::rounding::significant;

/// How the reader's country writes numbers.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Conventions {
    pub decimal_mark: char,
    pub thousands_mark: char,
    /// As in `1.234 €`.
    pub currency_follows: bool,
    /// Whether the text is for a browser, which would break a line between a minus and any currency but the dollar.
    #[serde(default)]
    pub is_wrapped: bool,
}

thread_local!(static IN_USE: Cell<Conventions> = const { Cell::new(Conventions::ENGLISH) });

impl Conventions {
    pub const ENGLISH: Self =
        Self { decimal_mark: '.', thousands_mark: ',', currency_follows: false, is_wrapped: false };

    pub fn in_use() -> Self {
        IN_USE.get()
    }

    /// Writes and reads all later numbers this way.
    pub fn adopt(self) {
        IN_USE.set(self);
    }
}

/// A number as Rust writes it, with the reader's decimal mark.
pub fn with_decimal_mark(digits: String) -> String {
    digits.replace('.', Conventions::in_use().decimal_mark.encode_utf8(&mut [0; 4]))
}

/// Rounds to `decimals` places and groups thousands: `1,234.5`.
pub fn number(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let (whole, rest) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    let is_zero = digits.bytes().all(|digit| matches!(digit, b'0' | b'.'));
    let mut text = String::from(if value < 0.0 && !is_zero { "-" } else { "" });
    for (index, digit) in whole.chars().enumerate() {
        if index > 0 && (whole.len() - index).is_multiple_of(3) {
            text.push(Conventions::in_use().thousands_mark);
        }
        text.push(digit);
    }
    text + &with_decimal_mark(rest.into())
}

/// Keeps about three figures of a small quantity and every whole digit of a large one.
pub fn quantity(value: f64) -> String {
    let decimals = match value.abs() {
        size if size >= 99.95 || size == 0.0 => 0,
        size if size >= 0.9995 => 1,
        _ => 3,
    };
    let text = number(value, decimals);
    let decimal_mark = Conventions::in_use().decimal_mark;
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches(decimal_mark).into() }
}

/// Whole units of money: `-$1,234`.
pub fn money(currency: &str, value: f64) -> String {
    money_to(currency, value, 0)
}

pub fn money_to(currency: &str, value: f64, decimals: usize) -> String {
    with_currency(currency, number(value, decimals))
}

/// A number that is already written, such as `-50k`, as money.
pub fn with_currency(currency: &str, text: String) -> String {
    if Conventions::in_use().currency_follows && !currency.is_empty() {
        return format!("{text}\u{a0}{currency}");
    }
    let minus =
        if Conventions::in_use().is_wrapped && !["", "$"].contains(&currency) { "-\u{2060}" } else { "-" };
    let (sign, digits) = text.strip_prefix('-').map_or(("", text.as_str()), |digits| (minus, digits));
    let space = if currency.ends_with(char::is_alphabetic) { "\u{a0}" } else { "" };
    format!("{sign}{currency}{space}{digits}")
}

/// The price of one unit, with as many decimals as its size calls for: `$408`, `$3.42`, `$0.0718`.
pub fn price(currency: &str, value: f64) -> String {
    let rounded = significant(value, 3);
    let decimals = match value.abs() {
        size if size >= 100.0 || value.fract() == 0.0 => 0,
        size if size >= 1.0 || tidy(100.0 * rounded).fract() == 0.0 => 2,
        size if size >= 0.1 || tidy(1000.0 * rounded).fract() == 0.0 => 3,
        _ => 4,
    };
    money_to(currency, value, decimals)
}

/// A fraction as a percentage: `92.7 %`.
pub fn percent(fraction: f64, decimals: usize) -> String {
    format!("{}\u{a0}%", number(100.0 * fraction, decimals))
}

/// A share that the user set, with the decimal that it may have: `50 %`, `99.5 %`.
pub fn share_text(share: f64) -> String {
    format!("{}\u{a0}%", quantity(100.0 * share))
}

/// Drops the noise that arithmetic leaves in the last digits.
pub fn tidy(value: f64) -> f64 {
    significant(value, 13)
}

/// CO2 is counted in kg, and shown in tonnes.
pub const KG_PER_TONNE: f64 = 1000.0;

/// Every digit, for quoting an input back in a message.
pub fn exact(value: f64) -> String {
    let is_plain = value == 0.0 || (1e-6..1e12).contains(&value.abs());
    with_decimal_mark(if is_plain { value.to_string() } else { format!("{value:e}") })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_and_never_minus_zero() {
        assert_eq!(number(-1234567.891, 2), "-1,234,567.89");
        assert_eq!(number(-0.4, 0), "0");
        assert_eq!(money("$", -999.6), "-$1,000");
        assert_eq!(
            [727.572, 7.0, 3.2, 0.12, 0.005, 0.0718].map(|sum| price("$", sum)),
            ["$728", "$7", "$3.20", "$0.12", "$0.005", "$0.0718"]
        );
        assert_eq!(money("KSh", 12.0), "KSh\u{a0}12");
        assert_eq!([204.78, 12.04, 2.56, 0.25, 0.0].map(quantity), ["205", "12", "2.6", "0.25", "0"]);
    }
}
