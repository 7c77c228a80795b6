//! The totals of the site's real bills, typed beside ours.

use crate::model::tariff::actual::Compared;
use crate::optimise::answer::Answer;
use crate::present::format;
use crate::present::wording::{later, month_name, month_short, t, tr};
use crate::web::inputs::monthly::table::make_list;
use crate::web::ui::{El, el, help};
use crate::web::widgets::form::{self, Field};

const PATH: &str = "actual_bills";
pub const HEADINGS: [&str; 4] = [later("Month"), later("Your bill"), later("Ours"), later("Difference")];

/// Folded until it is asked for, or has a total.
pub fn folded() -> El {
    let about = help(t(
        "Type the total of any real bill, against the month that holds most of its days. If ours is far off, a price or a rider is missing, or the load is wrong.",
    ));
    let head = el("tr").children(HEADINGS.map(|heading| el("th").attr("scope", "col").text(t(heading))));
    let table = el("table")
        .child(el("caption.visually-hidden").text(t("Real bills beside ours")))
        .child(el("thead").child(head))
        .child(el("tbody").children((0..12).map(row)))
        .child(el("tfoot").child(total_row()));
    let fields = el("div.stack.months.actual-bills").children([about, table, form::own_faults([PATH])]);
    form::fold(
        t("Check against your real bills"),
        vec![PATH.into()],
        |scenario| scenario.actual_bills.iter().any(Option::is_some),
        fields,
    )
}

/// "+$120 (3.1 %)", where ours is the higher.
pub fn difference(currency: &str, bill: Compared) -> String {
    let sign = if bill.difference >= 0.5 { "+" } else { "" };
    let share = bill.share().map(|share| format!(" ({})", format::percent(share.abs(), 1)));
    format!("{sign}{}{}", format::money(currency, bill.difference), share.unwrap_or_default())
}

fn cell(text: impl Fn(&Answer) -> Option<String> + 'static) -> El {
    el("td.figure-cell")
        .on_outcome(move |cell, outcome| cell.text(&text(&outcome.answer).unwrap_or_default()))
}

fn row(month: usize) -> El {
    let total = Field::number(format!("{PATH}[{month}]"), &tr!("{month} bill", month = month_name(month)))
        .optional("")
        .bare();
    let ours = cell(move |answer| {
        Some(format::money(&answer.currency, answer.without_battery.bill.months.get(month)?.total()))
    });
    let apart = cell(move |answer| {
        let given =
            answer.actual_bills.as_ref()?.months.iter().find(|given| given.month as usize == month + 1)?;
        Some(difference(&answer.currency, given.bill))
    });
    el("tr")
        .child(el("th").attr("scope", "row").text(month_short(month)))
        .child(el("td").child(total).on("input", |_| make_list(PATH)))
        .children([ours, apart])
}

/// Of the months that are typed.
fn total_row() -> El {
    let total = |answer: &Answer| Some(answer.actual_bills.as_ref()?.total);
    let cells = [
        cell(move |answer| Some(format::money(&answer.currency, total(answer)?.actual))),
        cell(move |answer| Some(format::money(&answer.currency, total(answer)?.modelled))),
        cell(move |answer| Some(difference(&answer.currency, total(answer)?))),
    ];
    el("tr")
        .on_outcome(|row, outcome| row.flag("hidden", outcome.answer.actual_bills.is_none()))
        .child(el("th").attr("scope", "row").text(t("Total")))
        .children(cells)
}
