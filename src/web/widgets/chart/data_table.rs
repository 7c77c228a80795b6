//! A chart's data as a table, a page at a time.

use std::rc::Rc;

use web_sys::HtmlInputElement;

use crate::present::charts::Chart;
use crate::present::format;
use crate::present::wording::{t, tr};
use crate::web::ui::{El, Signal, button, disclosure, el, table};

/// Two days of hours.
const PAGE_ROWS: usize = 48;

pub fn build(chart: &Signal<Option<Rc<Chart>>>) -> El {
    let chart = chart.clone();
    disclosure(t("Data as a table"), move || pages(&chart))
}

fn pages(chart: &Signal<Option<Rc<Chart>>>) -> El {
    let page = Signal::new(0_usize);
    let (rows, count) = (el("div.chart-rows"), el("span.muted"));
    let number = el("input").attr("type", "number").attr("min", "1").attr("aria-label", t("Page"));
    let input = number.node::<HtmlInputElement>();
    let turn = |label, by: isize| {
        let page = page.clone();
        button(label, move || page.update(|page| *page = page.saturating_add_signed(by)))
    };
    let number = number.on("change", {
        let (page, input) = (page.clone(), input.clone());
        move |_| page.set((input.value_as_number() as usize).saturating_sub(1))
    });
    let (rows_slot, count_slot) = (rows.slot(), count.slot());
    let pager = el("div.row.chart-pager")
        .child(turn(t("Earlier"), -1))
        .child(number)
        .child(count)
        .child(turn(t("Later"), 1));
    let (pager_slot, source, wanted, stale) = (pager.slot(), chart.clone(), page.clone(), page.clone());
    let whole = el("div.stack").child(pager).child(rows).watch(&page, move |_, page| {
        let Some(chart) = source.get() else { return };
        let data = chart.table();
        let pages = data.row_count.div_ceil(PAGE_ROWS).max(1);
        let page = page.min(pages - 1);
        wanted.set_if_changed(page);
        pager_slot.flag("hidden", pages == 1);
        input.set_max(&pages.to_string());
        input.set_value(&(page + 1).to_string());
        count_slot.text(&tr!("of {pages}", pages = format::number(pages as f64, 0)));
        let rows = data.rows_from(page * PAGE_ROWS).take(PAGE_ROWS);
        rows_slot.set(table(
            &chart.title,
            &data.header,
            rows.map(|(name, cells)| [name].into_iter().chain(cells)),
        ));
    });
    let mut is_first = true;
    whole.watch(chart, move |_, _| {
        if !std::mem::take(&mut is_first) {
            stale.set(stale.get());
        }
    })
}
