//! The verdict on the facts, beside that of the what-if.

use std::rc::Rc;

use crate::input::scenario::Scenario;
use crate::present::findings::{rounded_range, verdict_label};
use crate::present::format::quantity;
use crate::present::wording::{t, tr};
use crate::study::recommend::Recommendation;
use crate::web::state::store;
use crate::web::ui::{El, Signal, el, table};
use crate::web::views::advice::has_purchase;
use crate::web::views::compare::PinJob;
use crate::web::workers;

const WAITING: &str = "…";
const NONE: &str = "–";

/// The facts, and their recommendation; `None` if they have none.
type Known = (Rc<Scenario>, Option<Rc<Recommendation>>);

thread_local!(static BEFORE: Signal<Option<Known>> = Signal::default());

/// `None` until it is known for the facts as they stand.
fn known() -> Option<Option<Rc<Recommendation>>> {
    let (facts, advice) = BEFORE.with(Signal::get)?;
    (*facts == store::scenario().without_paperwork()).then_some(advice)
}

/// Notes each verdict on the facts, and has a worker find it where a slider moved before it came.
fn tracker() -> El {
    let mut finding = None;
    el("span").attr("hidden", "").watch(&store::signals().advice, move |_, advice| {
        let Some(advised) = advice.ready() else { return };
        if !store::what_if().is_asked() {
            finding = None;
            let known = (advised.outcome.scenario.clone(), Some(advised.advice.clone().into()));
            return BEFORE.with(|before| before.set(Some(known)));
        }
        let facts = Rc::new(store::scenario().without_paperwork());
        if known().is_none() && finding.as_ref().is_none_or(|(sought, _)| *sought != facts) {
            let found = facts.clone();
            let task = workers::run::<PinJob>(&facts, &(), drop, move |advice| {
                BEFORE.with(|before| before.set(Some((found.clone(), advice.ok().map(Rc::new)))));
            });
            finding = Some((facts, task));
        }
    })
}

pub fn comparison() -> El {
    let shown = el("div.before-and-after");
    let slot = shown.slot();
    let refresh = move || match store::what_if().is_asked() {
        true => slot.set(both()),
        false => slot.clear(),
    };
    let (on_advice, on_ask) = (refresh.clone(), refresh.clone());
    let shown = shown
        .watch(&BEFORE.with(Signal::clone), move |_, _| refresh())
        .watch(&store::signals().advice, move |_, _| on_advice())
        .watch(&store::signals().what_if, move |_, _| on_ask());
    el("div.contents").child(tracker()).child(shown)
}

fn both() -> El {
    let cells = |advice: &Recommendation| {
        let size = match advice.size().has_battery() {
            true => format!(
                "{}\u{a0}kW, {}\u{a0}kWh",
                quantity(advice.battery.power_kw),
                quantity(advice.battery.energy_kwh)
            ),
            false => NONE.into(),
        };
        let [npv, ..] = rounded_range(&advice.currency, advice.range);
        [verdict_label(advice.verdict).into(), size, if has_purchase(advice) { npv } else { NONE.into() }]
    };
    let blank = |mark: &str| [mark; 3].map(String::from);
    let before = known().map_or(blank(WAITING), |advice| advice.map_or(blank(NONE), |advice| cells(&advice)));
    let after = store::advice().ready().map_or(blank(WAITING), |advised| cells(&advised.advice));
    let in_a_line = before.iter().filter(|cell| *cell != NONE).cloned().collect::<Vec<_>>().join(" · ");
    let in_a_line = el("p.in-a-line").text(tr!("With your figures: {verdict}", verdict = in_a_line));
    let names = [t("Verdict"), t("Battery"), t("Likely NPV")];
    let rows = names
        .into_iter()
        .zip(before.into_iter().zip(after))
        .map(|(name, (before, after))| [name.into(), before, after]);
    el("div")
        .child(table(t("Before and after"), ["", t("Your figures"), t("What if")], rows))
        .child(in_a_line)
}
