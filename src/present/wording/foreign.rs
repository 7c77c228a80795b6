//! serde reports a wrong value only as text, in Rust's terms. This rewords that text for showing, and no more.

use super::catalogue::Catalogue;

/// What serde writes, and the key of what is shown in its place.
const JARGON: [(&str, &str); 6] = [
    ("expected f64", "Serde.ExpectedNumber"),
    ("expected i32", "Serde.ExpectedWhole"),
    ("expected u32", "Serde.ExpectedCount"),
    ("expected u64", "Serde.ExpectedLargeCount"),
    ("expected a sequence", "Serde.ExpectedList"),
    ("expected struct", "Serde.ExpectedObject"),
];
const TYPES: [(&str, &str); 2] = [("f64", "Serde.Number"), ("u32", "Serde.Whole")];

pub fn without_jargon(catalogue: &Catalogue, cause: &str) -> String {
    reworded(catalogue, cause, &JARGON)
}

/// Only what was expected, for a value that the user has just typed.
pub fn as_a_demand(catalogue: &Catalogue, cause: &str) -> String {
    match cause.split_once(", expected ").zip(catalogue.get("Serde.Demand")) {
        Some(((_, expected), demand)) => demand.replace("{expected}", &reworded(catalogue, expected, &TYPES)),
        None => cause.into(),
    }
}

fn reworded(catalogue: &Catalogue, text: &str, terms: &[(&str, &str)]) -> String {
    terms.iter().fold(text.into(), |text, (term, key)| text.replace(term, catalogue.get(key).unwrap_or(term)))
}
