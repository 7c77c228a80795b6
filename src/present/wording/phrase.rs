//! Labels, headings and help. Each is written in English where it is used, and that English is its key.

use std::fmt::{Display, Write};

use super::catalogue::ENGLISH;
use super::language::in_use;
use super::template::{Part, capitalised, parts};
use crate::present::format;

/// gettext's separator between a context and its phrase.
const CONTEXT_END: char = '\u{4}';
const SHORT_NAME_CHARS: usize = 3;

/// A phrase in the language in use. It is a literal, or was marked with [`later`].
pub fn t(english: &'static str) -> &'static str {
    in_use().and_then(|language| language.get(english)).unwrap_or(english)
}

/// A phrase whose English has another meaning elsewhere, as "Open" has.
pub fn t_in(context: &str, english: &'static str) -> &'static str {
    in_use().and_then(|language| language.get(&format!("{context}{CONTEXT_END}{english}"))).unwrap_or(english)
}

/// Marks a phrase in a constant, which [`t`] translates when it is shown.
pub const fn later(english: &'static str) -> &'static str {
    english
}

/// A phrase with values in it: `tr!("Pinned as {letter}.", letter)`, `tr!("{kw} kW spare", kw = quantity(spare_kw))`.
macro_rules! tr {
    ($english:literal $(, $name:ident $(= $value:expr)?)+ $(,)?) => {
        $crate::present::wording::phrase::fill(
            $crate::present::wording::t($english),
            &[$((stringify!($name), &$crate::present::wording::phrase::value!($name $(= $value)?))),+],
        )
    };
}
pub(crate) use tr;

/// A phrase that depends on a count, which it shows as `{count}`: `plural!("{count} year", "{count} years", years)`.
/// Other values follow as in [`tr!`].
macro_rules! plural {
    ($one:literal, $other:literal, $count:expr $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        $crate::present::wording::phrase::counted(
            [$one, $other],
            $crate::present::wording::phrase::Count::into_f64($count),
            &[$((stringify!($name), &$crate::present::wording::phrase::value!($name $(= $value)?))),*],
        )
    };
}
pub(crate) use plural;

macro_rules! value {
    ($name:ident) => {
        $name
    };
    ($name:ident = $value:expr) => {
        $value
    };
}
pub(crate) use value;

/// Any kind of number, for [`plural!`].
pub trait Count {
    fn into_f64(self) -> f64;
}

macro_rules! counts {
    ($($kind:ty),+) => {
        $(impl Count for $kind {
            fn into_f64(self) -> f64 {
                self as f64
            }
        })+
    };
}
counts!(u8, u32, u64, usize, i32, f64);

/// For [`tr!`] alone. A field with no value, such as `{fuel}`, is left for whoever knows it.
pub fn fill(template: &str, values: &[(&str, &dyn Display)]) -> String {
    let mut text = String::new();
    for part in parts(template) {
        match part {
            Part::Words(words) => text.push_str(words),
            Part::Field { name, .. } => match values.iter().find(|(own, _)| *own == name) {
                Some((_, value)) => drop(write!(text, "{value}")),
                None => drop(write!(text, "{{{name}}}")),
            },
        }
    }
    text
}

/// For [`plural!`] alone.
pub fn counted([one, other]: [&'static str; 2], count: f64, values: &[(&str, &dyn Display)]) -> String {
    let english = if count == 1.0 { one } else { other };
    let template = in_use().and_then(|language| language.plural(one, count)).unwrap_or(english);
    let count = format::quantity(count);
    fill(template, &[&[("count", &count as &dyn Display)], values].concat())
}

/// The month, counted from 0, as it stands in a sentence: "March", "marzo".
pub fn month_name(month: usize) -> &'static str {
    ENGLISH.item("Names.Months", month % 12).unwrap_or_default()
}

/// The month as a label: "March", "Marzo".
pub fn month_title(month: usize) -> String {
    capitalised(month_name(month))
}

/// The month where there is little room: "Mar".
pub fn month_short(month: usize) -> String {
    month_title(month).chars().take(SHORT_NAME_CHARS).collect()
}

/// The day of the week, counted from Monday, as it stands in a sentence. Day 7 is a holiday.
pub fn day_name(day: usize) -> &'static str {
    ENGLISH.item("Names.Days", day).unwrap_or_default()
}
