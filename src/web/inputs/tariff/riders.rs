//! The tariff's riders and taxes.

use super::editing::{edit, group, remove_at, remove_button, rows};
use crate::input::scenario::tariff::riders::{MAX_RIDERS, Rider};
use crate::present::wording::{t, tr};
use crate::web::ui::{El, button, el, help};
use crate::web::widgets::form::{Field, own_faults};

pub fn inputs() -> El {
    let add = button(t("Add a rider or tax"), || {
        edit(|tariff| {
            tariff.riders.push(Rider {
                name: tr!("Rider {number}", number = tariff.riders.len() + 1),
                ..Rider::default()
            })
        });
    });
    let about =
        help(t("Lines on your bill that the prices above leave out. Fill in whichever way each is charged."));
    // One more than the most, so that a list that is too long can be cut down.
    let list = rows(|tariff| tariff.riders.len().min(MAX_RIDERS + 1), row);
    group(
        t("Riders and taxes"),
        [about, list, el("div").child(el("div.actions").child(add)).child(own_faults(["tariff.riders"]))],
    )
}

fn row(index: usize) -> El {
    let (path, title) = (format!("tariff.riders[{index}]"), tr!("Rider {number}", number = index + 1));
    let fields = [
        Field::text(format!("{path}.name"), t("Name")),
        Field::number(format!("{path}.per_kwh"), t("On energy")).unit("{$}/kWh").optional(t("None")),
        Field::number(format!("{path}.per_kw"), t("On demand")).unit("{$}/{kW}").optional(t("None")),
        Field::percent(format!("{path}.share"), t("On the whole bill")).optional(t("None")),
    ];
    let remove = remove_button(&tr!("Remove rider {number}", number = index + 1), move |tariff| {
        _ = remove_at(&mut tariff.riders, index)
    });
    el("div.tariff-row").attr("role", "group").attr("aria-label", title).children(fields).child(remove)
}
