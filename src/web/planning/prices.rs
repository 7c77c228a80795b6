//! The price study: its editable price sets, its tables and the monthly costs.

use std::cell::RefCell;
use std::rc::Rc;

use super::cards::StudyCard;
use super::explore::swing_field;
use super::jobs::fill_in;
use super::lists::{remover, toggles};
use super::plots;
use super::topics::Illustrated;
use crate::input::scenario::Scenario;
use crate::input::scenario::generators::MAX_GENERATORS;
use crate::input::scenario::study::{MAX_PRICE_SETS, PriceSet, Study};
use crate::present::findings::{self, titles};
use crate::study::prices::{self, PriceCase};
use crate::study::{Entry, generator_counts};
use crate::web::answer::with_answer;
use crate::web::chart::ChartView;
use crate::web::form::{Field, group};
use crate::web::jobs::Task;
use crate::web::store::{self, Outcome, from_shape};
use crate::web::ui::{self, El, Signal, Slot, button, disclosure, el, help, keyed, nothing, select};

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

pub fn cards() -> El {
    let progress = Signal::<Progress>::default();
    let editor = disclosure("Edit the prices and generator counts", editor);
    let (study, study_element) = StudyCard::new("prices", titles::PRICES, Some(editor));
    let (paper, paper_element) = StudyCard::new("paper", titles::PAPER, None);
    let (monthly, paper_slot, filled) = (ChartView::new(), paper_element.slot(), progress.clone());
    paper_slot.flag("hidden", true);
    let mut task = None;
    el("div.contents")
        .child(study_element.class("wide").child(button("Save as CSV", save_csv)))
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
        let names: Vec<String> = scenario.study.price_sets.iter().map(|set| set.name.clone()).collect();
        Some((names, prices::nearest_price_set(scenario)))
    };
    let chooser = progress.clone();
    keyed(progress, options, move |options| {
        let (Some((names, _)), now) = (options, chooser.get()) else { return nothing() };
        let (chosen, chooser) =
            (now.found.as_ref().map_or(0, |(scenario, _)| now.price_set(scenario)), chooser.clone());
        select("Battery prices", names, chosen, move |index| {
            chooser.update(|progress| progress.chosen_set = Some(index))
        })
    })
}

pub fn save_csv() {
    with_answer(work_out_and_save);
}

fn work_out_and_save(outcome: &Rc<Outcome>) {
    thread_local!(static SAVING: RefCell<Option<Task>> = RefCell::default());
    let name = ui::file_name(&outcome.scenario.name, "-study.csv");
    ui::notice::say("Working out the study. It is saved when it is done.");
    SAVING.replace(Some(fill_in(&outcome.scenario, prices::cases(&outcome.scenario), move |entries| {
        if !entries.iter().any(Entry::is_waiting) {
            ui::download_csv(&name, &prices::to_csv(entries));
        }
    })));
}

pub fn inputs() -> El {
    el("div.stack").child(editor()).child(group("Sensitivity", [swing_field()]))
}

fn editor() -> El {
    let owned =
        |scenario: &Scenario| scenario.generators.as_ref().map_or(0, |fleet| fleet.count.min(MAX_GENERATORS));
    el("div.stack")
        .child(help(
            "The study sizes a battery at each of these prices. They start as the low, middle and high US prices that \
             Sandia National Laboratories used for 2020 and 2030, and do not change the main answer.",
        ))
        .child(price_sets())
        .child(from_shape(owned, |&owned| if owned > 0 { count_toggles(owned) } else { nothing() }))
}

fn price_sets() -> El {
    let add = button("Add a price set", || {
        store::edit(|Scenario { battery, study, .. }| {
            let name = format!("Set {}", study.price_sets.len() + 1);
            study.price_sets.push(PriceSet {
                name,
                cost_per_kw: battery.cost_per_kw,
                cost_per_kwh: battery.cost_per_kwh,
            });
        });
    })
    .on_scenario(|add, scenario| add.flag("disabled", scenario.study.price_sets.len() >= MAX_PRICE_SETS));
    let restore = button("Restore the six defaults", || {
        store::edit(|scenario| scenario.study.price_sets = Study::default().price_sets);
    });
    let next_focus = add.slot();
    let rows = from_shape(
        |scenario| scenario.study.price_sets.len().min(MAX_PRICE_SETS + 1),
        move |&count| {
            let row = |index: usize| price_set(index, (count > 1).then(|| next_focus.clone()));
            el("div.price-sets").children((0..count).map(row))
        },
    );
    el("div.stack").child(rows).child(el("div.actions").child(add).child(restore.class("quiet")))
}

/// With no `next_focus`, the set cannot be removed.
fn price_set(index: usize, next_focus: Option<Slot>) -> El {
    let (path, name) = (format!("study.price_sets[{index}]"), format!("set {}", index + 1));
    let price = |field: &str, per: &str| {
        let label = format!("Price per {per} of {name}");
        Field::number(format!("{path}.{field}"), &label).unit(&format!("{{$}}/{per}")).bare()
    };
    el("div.price-set")
        .child(Field::text(format!("{path}.name"), &format!("Name of {name}")).bare())
        .children([price("cost_per_kw", "kW"), price("cost_per_kwh", "kWh")])
        .children(
            next_focus.map(|next| remover(&name, index, next, |scenario| &mut scenario.study.price_sets)),
        )
}

fn count_toggles(owned: u32) -> El {
    toggles(
        "study.generator_counts",
        "Generators running while islanded, to compare",
        (1..=owned).map(|count| (count.into(), count.to_string())).collect(),
        |scenario| generator_counts(scenario).into_iter().map(Into::into).collect(),
    )
}
