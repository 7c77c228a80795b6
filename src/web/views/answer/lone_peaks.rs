//! The lone peaks that a warning speaks of, on a chart, and the way to set them aside.

use crate::input::import::lone_peaks::find;
use crate::optimise::lone_peaks::ratio_of;
use crate::present::wording::t;
use crate::web::inputs::series::lone_peaks_chart;
use crate::web::state::navigation;
use crate::web::state::registry::View;
use crate::web::state::store::{self, Outcome};
use crate::web::ui::{El, button, el, keyed, nothing, notice};
use crate::web::widgets::chart::ChartView;

pub fn panel() -> El {
    el("div.contents").watch(&store::signals().outcome, |slot, outcome| {
        match outcome.and_then(|outcome| marked(&outcome)) {
            Some(marked) => slot.set(marked),
            None => slot.clear(),
        }
    })
}

fn marked(outcome: &Outcome) -> Option<El> {
    let ratio = outcome.answer.warnings.iter().find_map(ratio_of)?;
    let (load_kw, calendar) = (&outcome.without_battery.load_kw, outcome.calendar);
    let chart = lone_peaks_chart(load_kw, calendar, &find(load_kw, calendar.steps_per_day(), ratio))?;
    // The answer heads every view, and only the summary has room for a chart.
    let plot = keyed(
        &navigation::view(),
        |view| *view == View::SUMMARY,
        move |&is_summary| {
            if !is_summary {
                return nothing();
            }
            let view = ChartView::new();
            view.show(chart.clone());
            view.element()
        },
    );
    let set_aside = button(t("Set the lone peaks aside"), move || {
        store::edit(|scenario| scenario.set_aside_peaks_above = Some(ratio));
        notice::say(t("The lone peaks are set aside. Undo brings them back."));
    });
    Some(el("div.lone-peaks").child(plot).child(el("div.actions").child(set_aside)))
}
