//! Numbers as people type them.

use serde_json::Value;

use crate::present::format::{Conventions, exact};
pub use crate::present::format::{significant, tidy};
use crate::present::wording::tr;

const MARKS: [char; 2] = ['.', ','];
const DIGITS_IN_A_THOUSAND: usize = 3;

/// Reads `1,250.5`, `1.920.000`, `1 250`, `0,5`, `$408`, `92.7 %` and `1.4e-5`. Only a number such as `5.600` can be
/// read two ways, and it is read as the user's country writes it.
pub fn parse(text: &str) -> Option<f64> {
    read(&bare(text), Conventions::in_use().decimal_mark)
}

/// Says how a number was read, if it could have been meant another way.
pub fn echo(text: &str) -> Option<String> {
    let (text, own_mark) = (bare(text), Conventions::in_use().decimal_mark);
    let value = read(&text, own_mark)?;
    let other = read(&text, if own_mark == ',' { '.' } else { ',' }).filter(|other| *other != value)?;
    let [shown, instead] = [value, other].map(exact);
    Some(if value.abs() > other.abs() {
        tr!("Read as {shown}. If you meant {instead}, write that.", shown, instead)
    } else {
        tr!(
            "Read as about {near}. For thousands, write {instead}.",
            near = exact(significant(value, 3)),
            instead
        )
    })
}

/// Without spaces, Swiss thousands marks, a currency's sign or a percent sign.
fn bare(text: &str) -> String {
    let is_filler = |letter: char| letter.is_whitespace() || matches!(letter, '\'' | '’');
    let text: String = text.replace('\u{2212}', "-").replace(is_filler, "");
    text.trim_matches(['$', '€', '£']).trim_end_matches('%').into()
}

fn read(text: &str, decimal_mark: char) -> Option<f64> {
    let Some(last) = text.rfind(MARKS) else { return finite(text) };
    let (whole, mark) = (&text[..last], char::from(text.as_bytes()[last]));
    let is_only_mark = !whole.contains(MARKS);
    if is_grouped(text, mark) && !(is_only_mark && mark == decimal_mark) {
        return finite(&text.replace(mark, ""));
    }
    let other_mark = if mark == ',' { '.' } else { ',' };
    let is_sound = is_only_mark || is_grouped(whole, other_mark);
    finite(&format!("{}.{}", whole.replace(other_mark, ""), &text[last + 1..])).filter(|_| is_sound)
}

/// Whether `text` is a whole number with `mark` between its thousands, or its lakhs: `12,34,567`.
fn is_grouped(text: &str, mark: char) -> bool {
    let groups: Vec<_> = text.trim_start_matches(['-', '+']).split(mark).collect();
    let [first, middle @ .., last] = &groups[..] else { return false };
    let are_all = |digits: usize| middle.iter().all(|group| group.len() == digits);
    groups.iter().all(|group| group.bytes().all(|digit| digit.is_ascii_digit()))
        && (1..=DIGITS_IN_A_THOUSAND).contains(&first.len())
        && !first.starts_with('0')
        && last.len() == DIGITS_IN_A_THOUSAND
        && (are_all(DIGITS_IN_A_THOUSAND) || first.len() <= 2 && are_all(2))
}

fn finite(text: &str) -> Option<f64> {
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Whole numbers become integers, which fields of either type accept.
pub fn to_json(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() < 1e15 { (value as i64).into() } else { value.into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    const COLOMBIAN: Conventions =
        Conventions { decimal_mark: ',', thousands_mark: '.', ..Conventions::ENGLISH };

    #[test]
    fn a_number_with_one_reading_is_the_same_in_every_country() {
        let cases = [
            ("1,234,567.5", 1234567.5),
            ("1.920.000", 1920000.0),
            ("1.250,5", 1250.5),
            ("12,34,567", 1234567.0),
            ("1'250", 1250.0),
            ("0,125", 0.125),
            ("0.125", 0.125),
            ("3,42", 3.42),
            ("1250.125", 1250.125),
            (" 1 250 ", 1250.0),
            ("$408", 408.0),
            ("408 €", 408.0),
            ("92.7 %", 92.7),
            ("\u{2212}2", -2.0),
            ("1.4e-5", 1.4e-5),
            ("1,4e-5", 1.4e-5),
        ];
        for conventions in [Conventions::ENGLISH, COLOMBIAN] {
            conventions.adopt();
            for (typed, value) in cases {
                assert_eq!((parse(typed), echo(typed)), (Some(value), None), "{typed}");
            }
            assert_eq!(
                ["", "abc", "NaN", "inf", "1e999", "1.25,5", "1,2,3", "5 kW", ","].map(parse),
                [None; 9]
            );
        }
    }

    #[test]
    fn a_number_with_two_readings_follows_the_country_and_is_echoed() {
        assert_eq!(["5.600", "5,600"].map(parse), [Some(5.6), Some(5600.0)]);
        assert_eq!(echo("5.600").unwrap(), "Read as about 5.6. For thousands, write 5600.");
        COLOMBIAN.adopt();
        assert_eq!(["5.600", "5,600"].map(parse), [Some(5600.0), Some(5.6)]);
        assert_eq!(echo("5.600").unwrap(), "Read as 5600. If you meant 5,6, write that.");
    }

    #[test]
    fn what_a_field_shows_reads_back_the_same() {
        for conventions in [Conventions::ENGLISH, COLOMBIAN] {
            conventions.adopt();
            for value in [1.234, 12.345, 1234.0, -999.999, 1e-7, 2.5e13] {
                assert_eq!(parse(&exact(value)), Some(value));
            }
        }
    }
}
