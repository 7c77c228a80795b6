//! Results as CSV files.

use std::rc::Rc;

use crate::web::money::{bills, cash_flow};
use crate::web::store::Outcome;
use crate::web::ui::{download, file_name};

type Download = (&'static str, fn(&Rc<Outcome>));

pub const ALL: [Download; 4] = [
    ("Schedule with the battery (CSV)", |outcome| save(outcome, "schedule", &outcome.with_battery.to_csv(outcome.calendar))),
    ("Schedule without it (CSV)", |outcome| {
        save(outcome, "schedule-without-battery", &outcome.without_battery.to_csv(outcome.calendar));
    }),
    ("Bills (CSV)", |outcome| save(outcome, "bills", &bills::csv(&outcome.answer))),
    ("Cash flow (CSV)", |outcome| save(outcome, "cash-flow", &cash_flow::csv(&outcome.answer))),
];

fn save(outcome: &Outcome, what: &str, csv: &str) {
    // Excel reads UTF-8 only after a byte order mark, which other tools can do without.
    let mark = if csv.is_ascii() { "" } else { "\u{feff}" };
    let name = file_name(&outcome.scenario.name, &format!("-{what}.csv"));
    download(&name, "text/csv;charset=utf-8", [mark, csv].concat().as_bytes());
}
