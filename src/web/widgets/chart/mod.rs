//! A chart on the page: its title, canvas, readings, data table and picture.

mod canvas;
mod data_table;
mod stage;

use std::cell::RefCell;
use std::rc::Rc;

pub use canvas::svg;

use crate::present::charts::{Chart, Spot};
use crate::present::wording::{t, tr};
use crate::web::state::store::Outcome;
use crate::web::ui::{El, Signal, button, el, help};

/// A handle on what a chart shows. Clones share it.
#[derive(Clone, Default)]
pub struct ChartView {
    chart: Signal<Option<Rc<Chart>>>,
    action: Rc<RefCell<Option<Action>>>,
}

#[derive(Clone)]
struct Action {
    label: String,
    run: Rc<dyn Fn(Spot)>,
}

impl ChartView {
    pub fn new() -> Self {
        Self::default()
    }

    /// `None` hides the chart. Drawing waits for the next frame, or for a lull if it is out of sight.
    pub fn show(&self, chart: impl Into<Option<Chart>>) {
        self.chart.set_if_changed(chart.into().map(Rc::new));
    }

    /// Lets a spot be chosen by click, tap or Enter. `label` says what that does: "Show this day".
    pub fn on_pick(&self, label: &str, run: impl Fn(Spot) + 'static) {
        self.action.replace(Some(Action { label: label.into(), run: Rc::new(run) }));
    }

    /// The chart, to go inside a card that has its own heading.
    pub fn element(&self) -> El {
        self.build("div.chart", "h3", None)
    }

    /// The chart as a card of its own.
    pub fn card(&self) -> El {
        self.build("section.card.chart", "h2", None)
    }

    /// A card with `controls` beside its heading.
    pub fn card_with(&self, controls: El) -> El {
        self.build("section.card.chart", "h2", Some(controls))
    }

    fn build(&self, tag: &str, heading_tag: &str, controls: Option<El>) -> El {
        let (heading, caption) = (el(heading_tag), help(""));
        let (heading_slot, caption_slot) = (heading.slot(), caption.slot());
        let chart = self.chart.clone();
        let save =
            button(t("Save as PNG"), move || chart.get().iter().for_each(|chart| canvas::save_png(chart)));
        let (save_slot, mut shown) = (save.slot(), None);
        el(tag)
            .child(el("div.chart-head").child(el("div").child(heading).child(caption)).children(controls))
            .child(stage::build(self))
            .child(el("div.chart-foot").child(data_table::build(&self.chart)).child(save.class("quiet")))
            .watch(&self.chart, move |whole, chart| {
                whole.flag("hidden", chart.is_none());
                let words = chart.map(|chart| (chart.title.clone(), chart.caption.clone()));
                if let Some((title, caption)) = words.as_ref().filter(|_| words != shown) {
                    heading_slot.text(title);
                    caption_slot.text(caption);
                    save_slot.attr("aria-label", &tr!("Save as PNG: {title}", title));
                }
                shown = words;
            })
    }
}

/// A card whose chart follows the result, and which is hidden while `build` gives none.
pub fn outcome_card<C: Into<Option<Chart>>>(build: impl Fn(&Outcome) -> C + 'static) -> El {
    let view = ChartView::new();
    view.card().on_outcome(move |_, outcome| view.show(build(outcome)))
}

/// What a screen reader is told of the picture.
fn description(chart: &Chart) -> String {
    match chart.legend().join(", ") {
        legend if legend.is_empty() => tr!("Chart: {title}", title = chart.title),
        legend => tr!("Chart: {title}. It shows: {legend}", title = chart.title, legend),
    }
}
