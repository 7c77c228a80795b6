//! The Study tab: the best battery at each set of prices, and its monthly costs.

use std::cell::RefCell;
use std::rc::Rc;

use super::topics::cards::StudyCard;
use super::topics::{Illustrated, plots};
use crate::input::scenario::Scenario;
use crate::present::findings::{self, titles};
use crate::present::names::price_set_name;
use crate::present::price_table;
use crate::present::wording::t;
use crate::study::Entry;
use crate::study::prices::{self, PriceCase};
use crate::web::inputs::study::editor;
use crate::web::state::current::with_answer;
use crate::web::state::registry::{Menu, Page, View};
use crate::web::state::store::Outcome;
use crate::web::ui::{self, El, Signal, button, disclosure, el, keyed, nothing, select};
use crate::web::widgets::chart::ChartView;
use crate::web::workers::Task;
use crate::web::workers::studies::fill_in;

type Rows = Rc<[Entry<PriceCase>]>;

#[derive(Clone, Default)]
struct Progress {
    found: Option<(Rc<Scenario>, Rows)>,
    /// The price set of the monthly chart, once the user has chosen one.
    chosen_set: Option<usize>,
}

impl Progress {
    fn price_set(&self, scenario: &Scenario) -> usize {
        let chosen = self.chosen_set.filter(|&index| index < scenario.study.price_sets.len());
        chosen.unwrap_or_else(|| prices::nearest_price_set(scenario))
    }
}

pub fn install(page: &mut Page) {
    page.card(View::STUDY, 10, cards);
    page.action(Menu::Save, 60, t("Price study, best case (CSV)"), save_csv);
}

fn cards() -> El {
    let progress = Signal::<Progress>::default();
    let editor = disclosure(t("Edit the prices and generator counts"), editor);
    let (study, study_element) = StudyCard::new("prices", t(titles::PRICES), Some(editor));
    let (paper, paper_element) = StudyCard::new("paper", t(titles::PAPER), None);
    let (monthly, paper_slot, filled) = (ChartView::new(), paper_element.slot(), progress.clone());
    paper_slot.flag("hidden", true);
    let mut task = None;
    el("div.contents")
        .child(study_element.class("wide").child(button(t("Save as CSV"), save_csv)))
        .child(monthly.card_with(price_set_list(&progress)).class("wide").attr("data-testid", "monthly"))
        .child(paper_element.class("wide"))
        .watch(&progress, move |_, progress| {
            let Some((scenario, entries)) = &progress.found else { return };
            let is_complete = !entries.iter().any(Entry::is_waiting);
            study.show(Illustrated {
                finding: findings::price_study(scenario, entries),
                chart: None,
                is_complete,
            });
            monthly.show(plots::monthly_costs(scenario, entries, progress.price_set(scenario)));
            let beside = findings::beside_paper(scenario, entries);
            paper_slot.flag("hidden", beside.is_none());
            paper.show(Illustrated { finding: beside.unwrap_or_default(), chart: None, is_complete });
        })
        .on_outcome(move |_, outcome| {
            let (filled, scenario) = (filled.clone(), outcome.scenario.clone());
            task.replace(fill_in(&outcome.scenario, prices::cases(&scenario), move |entries| {
                filled.update(|progress| progress.found = Some((scenario.clone(), entries.into())));
            }));
        })
}

fn price_set_list(progress: &Signal<Progress>) -> El {
    // The user's own choice is left out of the key, so that the list keeps its focus.
    let options = |progress: &Progress| {
        let (scenario, _) = progress.found.as_ref()?;
        let names: Vec<String> =
            scenario.study.price_sets.iter().map(|set| price_set_name(set).into()).collect();
        Some((names, prices::nearest_price_set(scenario)))
    };
    let chooser = progress.clone();
    keyed(progress, options, move |options| {
        let (Some((names, _)), now) = (options, chooser.get()) else { return nothing() };
        let (chosen, chooser) =
            (now.found.as_ref().map_or(0, |(scenario, _)| now.price_set(scenario)), chooser.clone());
        select(t("Battery prices"), names, chosen, move |index| {
            chooser.update(|progress| progress.chosen_set = Some(index))
        })
    })
}

fn save_csv() {
    with_answer(work_out_and_save);
}

fn work_out_and_save(outcome: &Rc<Outcome>) {
    thread_local!(static SAVING: RefCell<Option<Task>> = RefCell::default());
    let name = ui::file_name(&outcome.scenario.name, "-study.csv");
    ui::notice::say(t("Working out the study. It is saved when it is done."));
    SAVING.replace(Some(fill_in(&outcome.scenario, prices::cases(&outcome.scenario), move |entries| {
        if !entries.iter().any(Entry::is_waiting) {
            ui::download_csv(&name, &price_table::to_csv(entries));
        }
    })));
}
