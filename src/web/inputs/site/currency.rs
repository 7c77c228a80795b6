//! The currency, which is changed only together with a rate, so that no sum is left in the old one.

use web_sys::HtmlInputElement;

use crate::input::currency::{Currency, with_all_converted, with_ours_converted};
use crate::input::scenario::messages::ScenarioFault;
use crate::input::scenario::money::DOLLAR;
use crate::input::scenario::{MAX_CURRENCY_CHARS, RATES_PER_DOLLAR, Scenario};
use crate::present::format::price;
use crate::present::wording::{t, tr};
use crate::web::state::store;
use crate::web::ui::{El, button, dialog, el, help, notice};
use crate::web::widgets::form::{Entry, custom};

pub fn field() -> El {
    let shown = el("span.currency").on_scenario(|shown, site| shown.text(&in_words(site)));
    let row = el("div.row").child(shown).child(button(t("Change the currency…"), ask));
    let field = el("div.field").child(el("span.label").text(t("Currency"))).child(row);
    custom("currency", field)
}

fn in_words(site: &Scenario) -> String {
    match site.currency_per_dollar {
        Some(rate) => tr!("{rate} to the US dollar", rate = price(&site.currency, rate)),
        None if site.currency == DOLLAR => t("US dollars ($)").into(),
        None => site.currency.clone(),
    }
}

fn ask() {
    dialog(t("Change the currency"), |dialog| {
        let site = store::scenario();
        let (symbol_field, symbol) = Entry::new(t("New symbol"), "", t("Such as €, COP, KSh or $."));
        let (rate_field, rate) =
            Entry::new(t("One US dollar in it"), "", t("We look nothing up, so use today's rate."));
        let old_label = tr!("One US dollar in {currency}", currency = site.currency);
        let (old_field, old_rate) = Entry::new(&old_label, "", t("For the sums as they are now."));
        symbol.input.attr("autofocus", "");
        let is_typed = el("input").attr("type", "checkbox");
        let is_typed_node = is_typed.node::<HtmlInputElement>();
        let only_ours = el("label.keep")
            .child(is_typed)
            .text(t("What I typed is already in the new currency: convert only Meterside's own figures"));
        let fields =
            [symbol_field, rate_field].into_iter().chain(site.per_dollar().is_none().then_some(old_field));
        el("form.stack")
            .child(help(t("Every sum is converted at this one rate: the tariff, fuel, the battery, lost load and the study's prices.")))
            .child(el("div.fields").children(fields))
            .child(only_ours)
            .child(el("div.actions").child(button(t("Convert"), || ()).attr("type", "submit").class("primary")))
            .on("submit", move |event| {
                event.prevent_default();
                let (per_dollar, symbol) = (rate.required(RATES_PER_DOLLAR), read_symbol(&symbol));
                let Some(currency) = symbol.zip(per_dollar).map(|(symbol, per_dollar)| Currency { symbol, per_dollar }) else { return };
                let changed = if is_typed_node.checked() {
                    Ok(with_ours_converted(&site, &currency))
                } else {
                    let Some(was) = site.per_dollar().or_else(|| old_rate.required(RATES_PER_DOLLAR)) else { return };
                    with_all_converted(&site, was, &currency)
                };
                match changed {
                    Ok(changed) => {
                        store::edit(|site| *site = changed);
                        dialog.close();
                    }
                    Err(error) => notice::warn(error.to_string()),
                }
            })
    });
}

fn read_symbol(entry: &Entry) -> Option<String> {
    let symbol =
        Some(entry.text()).filter(|symbol| (1..=MAX_CURRENCY_CHARS).contains(&symbol.chars().count()));
    entry.fault(symbol.is_none().then(|| ScenarioFault::NotACurrency { most: MAX_CURRENCY_CHARS }.into()));
    if symbol.is_none() {
        entry.input.focus();
    }
    symbol
}
