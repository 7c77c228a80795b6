//! The Day by day tab: the map of the year, the day or week that it leads to, and the year's totals.

pub mod dispatch;
pub mod operation;
pub mod period;

use std::rc::Rc;

use chrono::{Datelike, NaiveDate};
use gloo::utils::document;
use web_sys::HtmlInputElement;

use super::cases::{Basis, buys_something, case_names};
use crate::present::wording::t;
use crate::web::state::registry::{Page, View};
use crate::web::state::store::{self, Outcome};
use crate::web::ui::{El, Signal, Slot, button, card, el, keyed, nothing, select};
use crate::web::widgets::chart::ChartView;
use period::Period;

const DISPATCH_ID: &str = "dispatch";

// These outlive the cards, so that a visit to another view loses nobody's place.
thread_local! {
    static PERIOD: Signal<Period> = Signal::default();
    static LAYER: Signal<&'static str> = Signal::default();
}

pub fn install(page: &mut Page) {
    page.card(View::OPERATION, 10, map_card);
    page.card(View::OPERATION, 11, dispatch_card);
    page.card(View::OPERATION, 20, operation_card);
}

fn period() -> Signal<Period> {
    PERIOD.with(Signal::clone)
}

fn map_card() -> El {
    let (view, layer) = (ChartView::new(), LAYER.with(Signal::clone));
    view.on_pick(t("Show this day"), |spot| {
        period().update(|period| (period.day, period.is_one_day) = (Some(spot.column), true));
        if let Some(card) = document().get_element_by_id(DISPATCH_ID) {
            card.scroll_into_view();
        }
    });
    let names = |outcome: &Option<Rc<Outcome>>| -> Vec<_> {
        outcome.iter().flat_map(|outcome| dispatch::layers(outcome)).map(|layer| layer.name).collect()
    };
    let chooser = keyed(&store::signals().outcome, names, |names| {
        let (layer, options) = (LAYER.with(Signal::clone), names.clone());
        let chosen = names.iter().position(|name| *name == layer.get()).unwrap_or(0);
        select(t("Colour by"), names.iter().map(|name| t(name)), chosen, move |index| {
            layer.set(options[index])
        })
    });
    let card = view.card_with(chooser).class("wide");
    let show = {
        let layer = layer.clone();
        move |_: &Slot, outcome: &Outcome, period| {
            let layers = dispatch::layers(outcome);
            let chosen = layers.iter().find(|found| found.name == layer.get()).or(layers.first());
            view.show(chosen.map(|layer| dispatch::year_map(outcome, period, layer)));
        }
    };
    follow(card, show).watch(&layer, |_, _| period().set(period().get()))
}

fn dispatch_card() -> El {
    let (power, charge) = (ChartView::new(), ChartView::new());
    let span = either(t("Length"), [t("Week"), t("Day")], |period| &mut period.is_one_day);
    let names = |outcome: &Option<Rc<Outcome>>| {
        outcome
            .as_ref()
            .filter(|outcome| buys_something(&outcome.answer))
            .map(|outcome| case_names(&outcome.answer))
    };
    let case = keyed(&store::signals().outcome, names, |names| {
        names.map_or_else(nothing, |[before, after]| {
            either(t("Case"), [after, before], |period| &mut period.without_battery)
        })
    });
    let card = card(&Basis::BestCase.title(t("How the site runs")))
        .class("wide")
        .attr("id", DISPATCH_ID)
        .child(el("div.row.dispatch-controls").child(date_chooser()).child(span).child(case))
        .child(power.element())
        .child(charge.element());
    follow(card, move |_, outcome, period| {
        power.show(dispatch::power_chart(outcome, period));
        charge.show(dispatch::charge_chart(outcome, period));
    })
}

/// Calls `update` for each new result and each new period.
fn follow(element: El, update: impl Fn(&Slot, &Outcome, Period) + 'static) -> El {
    let update = Rc::new(move |slot: &Slot| {
        if let Some(outcome) = store::outcome() {
            let chosen = period().get();
            update(
                slot,
                &outcome,
                Period {
                    without_battery: chosen.without_battery && buys_something(&outcome.answer),
                    ..chosen
                },
            );
        }
    });
    let again = update.clone();
    element.on_outcome(move |slot, _| update(slot)).watch(&period(), move |slot, _| again(slot))
}

fn date_chooser() -> El {
    let turn = |arrow, label, forward| {
        let turn = move || {
            store::outcome().iter().for_each(|outcome| period().set(period().get().turned(outcome, forward)))
        };
        button(arrow, turn).attr("aria-label", label)
    };
    let date = el("input").attr("type", "date").attr("aria-label", t("Date"));
    let node = date.node::<HtmlInputElement>();
    let date = date.on("change", move |_| {
        let year = store::outcome().map(|outcome| outcome.calendar.year());
        if let Some(date) = node.value().parse::<NaiveDate>().ok().filter(|date| Some(date.year()) == year) {
            period().update(|period| period.day = Some(date.ordinal0() as usize));
        }
    });
    // A date outside the year gives way to the one shown.
    let date = date.on("blur", |_| period().set(period().get()));
    let date = follow(date, |input, outcome, period| {
        let (input, calendar) = (input.node::<HtmlInputElement>(), outcome.calendar);
        let [first, chosen, last] =
            [0, period.day(outcome), calendar.days() - 1].map(|day| calendar.date(day).to_string());
        // Writing to the field would interrupt whoever is typing in it.
        if input.min() != first {
            input.set_min(&first);
            input.set_max(&last);
        }
        if input.value() != chosen {
            input.set_value(&chosen);
        }
    });
    el("div.period").child(turn("‹", t("Earlier"), false)).child(date).child(turn("›", t("Later"), true))
}

/// Two buttons, of which the first clears a flag of the period and the second sets it.
fn either(label: &str, names: [&str; 2], flag: fn(&mut Period) -> &mut bool) -> El {
    let buttons = names.into_iter().zip([false, true]).map(|(name, value)| {
        button(name, move || period().update(|period| *flag(period) = value))
            .watch(&period(), move |button, mut period| {
                button.attr("aria-pressed", &(*flag(&mut period) == value).to_string())
            })
    });
    el("div.either").attr("role", "group").attr("aria-label", label).children(buttons)
}

fn operation_card() -> El {
    let table = store::from_outcome(|outcome| operation::table(outcome));
    card(&Basis::BestCase.title(t("The year's operation"))).class("wide").class("operation").child(table)
}
