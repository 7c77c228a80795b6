//! The Summary tab: what stands behind the verdict, and what the site pays in the best case.

mod vendor;

use super::advice::{self, from_advice, has_purchase};
use super::cases::Basis;
use super::cash_flow::worth::{self, Investment};
use super::costs;
use crate::present::findings::{self, titles};
use crate::present::wording::t;
use crate::web::state::registry::{Page, View};
use crate::web::state::store::{Advised, from_outcome, from_shape};
use crate::web::ui::{El, card, el, help, nothing};

pub fn install(page: &mut Page) {
    page.card(View::SUMMARY, 10, products);
    page.card(View::SUMMARY, 20, || {
        card(t("Behind the verdict")).child(from_advice(|advised| behind(advised)))
    });
    page.card(View::SUMMARY, 21, costs::monthly_card);
    page.card(View::SUMMARY, 30, yearly_costs);
}

fn products() -> El {
    let ranking = |advised: &Advised| match findings::products(&advised.advice) {
        Some(ranking) => advice::products(&ranking),
        None => help(t("They are set aside while the size is fixed.")),
    };
    from_shape(
        |scenario| scenario.battery.products.len(),
        move |&listed| {
            if listed == 0 {
                return nothing();
            }
            let room = from_advice(move |advised| ranking(advised)).class("ranking");
            room.slot().style("--rows", &listed.to_string());
            card(&Basis::Likely.title(t(titles::PRODUCTS))).class("wide").child(room)
        },
    )
}

fn behind(advised: &Advised) -> El {
    let advice = &advised.advice;
    let savings = if has_purchase(advice) {
        el("div")
            .child(el("h3").text(Basis::Likely.title(t("Where the saving comes from"))))
            .child(worth::sources_table(&Investment::likely(advice)))
    } else {
        el("p").text(why_nothing(advised))
    };
    el("div.stack").children(advice::cautions(advised)).child(savings).children(vendor::folded(advised))
}

fn why_nothing(advised: &Advised) -> &'static str {
    if advised.outcome.answer.size().has_battery() {
        t(
            "The best case buys a battery, but it knows every peak and outage in advance. A real battery does not, and \
         usually saves much less.",
        )
    } else {
        t("Even the best case, which knows every peak and outage in advance, buys no battery.")
    }
}

fn yearly_costs() -> El {
    card(&Basis::BestCase.title(t("What the site pays in a year")))
        .class("wide")
        .child(help(t("Running costs in the first year, rounded, before the battery's price.")))
        .child(from_outcome(|outcome| costs::table(&outcome.answer)))
        .child(el("p").on_outcome(|line, outcome| line.text(&costs::saving_in_words(&outcome.answer))))
}
