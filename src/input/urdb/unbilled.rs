//! What a record holds that the bill leaves out.

use serde_json::Value;

use super::record::{Record, holds_a_number, number, quote};
use crate::base::format;

const MAX_LISTED: usize = 8;
const KNOWN: [(&str, &str); 6] = [
    ("demandreactivepowercharge", "a charge on reactive power"),
    ("demandratchetpercentage", "a ratchet whose terms the record does not give"),
    ("coincidentratestructure", "demand at the utility's own peak"),
    ("fueladjustmentsmonthly", "monthly fuel adjustments"),
    ("fixedchargeeaaddl", "the fee for each extra meter"),
    ("pdp_", "peak-day pricing"),
];
/// Fields with one of these in their names may hold numbers, but not prices.
const UNPRICED: [&str; 17] = [
    "eiaid",
    "_id",
    "label",
    "revision",
    "date",
    "version",
    "super",
    "peakkw",
    "voltage",
    "servicemax",
    "energymin",
    "energymax",
    "sched",
    "flatdemandmonth",
    "unit",
    "history",
    "usenetmetering",
];

/// Call it last: any field with a price that has not been read by then is not billed.
pub fn notes(record: &Record) -> Vec<String> {
    let size =
        |field: &str| record.get(field).and_then(number).filter(|&size| size > 0.0).map(format::quantity);
    let eligible = match (size("peakkwcapacitymin"), size("peakkwcapacitymax")) {
        (Some(least), Some(most)) => Some(format!("from {least} to {most} kW")),
        (Some(least), None) => Some(format!("of at least {least} kW")),
        (None, most) => most.map(|most| format!("of at most {most} kW")),
    };
    let remarks = [
        eligible.map(|peak| format!("The rate is for sites with a peak {peak}; that is not checked.")),
        size("demandwindow").map(|minutes| {
            format!("The utility averages demand over {minutes} minutes; here it is measured over each step.")
        }),
        record.text("dgrules").map(|rule| {
            format!(
                "The record's export rule, \"{}\", is not applied: exports are set on their own.",
                quote(rule)
            )
        }),
    ];
    let is_priced = |(name, value): &(&str, &Value)| {
        // Free-form lists of riders, whose amounts are in text.
        let is_rider = name.ends_with("attrs") || name.ends_with("keyvals");
        is_rider || !UNPRICED.iter().any(|word| name.contains(word)) && holds_a_number(value)
    };
    let describe = |(name, _): (&str, &Value)| match KNOWN.iter().find(|(start, _)| name.starts_with(start)) {
        Some((_, meaning)) => format!("{meaning} (`{}`)", quote(name)),
        None => format!("`{}`", quote(name)),
    };
    let unbilled: Vec<String> = record.unread().filter(is_priced).map(describe).collect();
    let mut lists = unbilled.chunks(MAX_LISTED).map(|fields| format!("Not billed: {}.", fields.join(", ")));
    let mut notes: Vec<String> = lists.by_ref().take(MAX_LISTED).collect();
    if lists.next().is_some() {
        notes.push(format!("Not billed: {} more fields.", unbilled.len() - MAX_LISTED * MAX_LISTED));
    }
    notes.extend(remarks.into_iter().flatten());
    notes
}
