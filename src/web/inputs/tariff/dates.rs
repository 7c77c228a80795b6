//! The dated hours of a demand charge.

use super::editing::{edit, remove_at, remove_button, rows};
use crate::input::scenario::tariff::{DatedHours, MAX_DATES, Tariff};
use crate::present::wording::{t, tr};
use crate::web::inputs::calendar_names::month_options;
use crate::web::ui::{El, button, el};
use crate::web::widgets::form::{Field, own_faults};

/// A summer afternoon.
pub const FRESH: DatedHours = DatedHours { month: 7, day: 15, from_hour: 15.0, to_hour: 19.0 };

fn dates_of(tariff: &mut Tariff, charge: usize) -> Option<&mut Vec<DatedHours>> {
    tariff.demand_charges.get_mut(charge)?.dates.as_mut()
}

pub fn list(charge: usize) -> El {
    let count = move |tariff: &Tariff| {
        let dates = tariff.demand_charges.get(charge).and_then(|charge| charge.dates.as_ref());
        dates.map_or(0, |dates| dates.len().min(MAX_DATES + 1))
    };
    let faults = own_faults([format!("tariff.demand_charges[{charge}].dates")]);
    el("div.contents").child(rows(count, move |index| row(charge, index))).child(faults)
}

/// Adds the last date again, a month later.
pub fn add_button(charge: usize) -> El {
    let add = move |tariff: &mut Tariff| {
        let Some(dates) = dates_of(tariff, charge) else { return };
        let later =
            |last: &DatedHours| DatedHours { month: last.month % 12 + 1, day: last.day.min(28), ..*last };
        dates.push(dates.last().map_or(FRESH, later));
    };
    button(t("Add a date"), move || edit(add))
}

fn row(charge: usize, index: usize) -> El {
    let (path, number) = (format!("tariff.demand_charges[{charge}].dates[{index}]"), index + 1);
    let fields = [
        Field::choice(format!("{path}.month"), &tr!("Date {number}", number), month_options()),
        Field::number(format!("{path}.day"), t("Day")),
        Field::number(format!("{path}.from_hour"), t("From")).unit(t("o'clock")),
        Field::number(format!("{path}.to_hour"), t("Until")).unit(t("o'clock")),
    ];
    let remove = remove_button(&tr!("Remove date {number}", number), move |tariff| {
        dates_of(tariff, charge).and_then(|dates| remove_at(dates, index));
    });
    el("div.tariff-row").children(fields).child(remove)
}
