//! The Size and risk tab: the NPV map, the sensitivity ranking and the best case under the controller.

use std::cell::RefCell;
use std::rc::Rc;

use super::topics::cards::{StudyCard, topic_card};
use super::topics::{self, Illustrated, plots};
use crate::input::scenario::Scenario;
use crate::present::findings::{self, Finding, titles};
use crate::present::wording::t;
use crate::study::map::{Grid, MapSize};
use crate::study::{Entry, unquoted};
use crate::web::inputs::study::swing_field;
use crate::web::state::registry::{Page, View};
use crate::web::state::store;
use crate::web::ui::{El, Signal, button};
use crate::web::widgets::form::group;
use crate::web::workers::studies::{GridJob, fill_in};
use crate::web::workers::{self, Task};

struct Map {
    scenario: Rc<Scenario>,
    grid: Grid,
    cells: Vec<Entry<MapSize>>,
}

/// The job that lays the grid, and then the one that fills it.
type MapTasks = (Task, Rc<RefCell<Option<Task>>>);
type MapSignal = Signal<Option<Rc<Map>>>;

pub fn install(page: &mut Page) {
    page.card(View::EXPLORE, 10, map_card);
    page.card(View::EXPLORE, 20, sensitivity_card);
    page.card(View::EXPLORE, 30, controller_card);
}

fn map_card() -> El {
    let (card, element) = StudyCard::new("map", t(titles::MAP), None);
    let map = MapSignal::default();
    let picked = map.clone();
    card.chart.on_pick(t("Value this size"), move |spot| {
        let size =
            picked.get().and_then(|map| Some(map.cells.get(map.grid.index(spot.column, spot.row))?.piece));
        size.into_iter().for_each(|size| store::edit(|scenario| size.quote(scenario)));
    });
    let back =
        button(t("Go back to the best size"), || store::edit(|scenario| *scenario = unquoted(scenario)))
            .on_scenario(|back, scenario| back.flag("hidden", MapSize::quoted(scenario).is_none()));
    let (drawn, filled) = (card.clone(), map.clone());
    let mut running: Option<(Rc<Scenario>, MapTasks)> = None;
    element.child(back).watch(&map, move |_, map| map.iter().for_each(|map| draw(&drawn, map))).on_outcome(
        move |_, outcome| {
            // A quote moves the marker and leaves the map as it is.
            let scenario = Rc::new(unquoted(&outcome.scenario));
            if running.as_ref().is_some_and(|(mapped, _)| *mapped == scenario) {
                return filled.update(|_| ());
            }
            filled.set(None);
            card.wait();
            running = Some((scenario.clone(), start_map(scenario, filled.clone(), card.clone())));
        },
    )
}

fn start_map(scenario: Rc<Scenario>, map: MapSignal, card: StudyCard) -> MapTasks {
    let cells_task = Rc::new(RefCell::new(None));
    let place = cells_task.clone();
    let grid_task = workers::run::<GridJob>(&scenario.clone(), &(), drop, move |grid| match grid {
        Ok(grid) => {
            let (mapped, map) = (scenario.clone(), map.clone());
            place.replace(Some(fill_in(&scenario, grid.sizes(), move |cells| {
                map.set(Some(
                    Map { scenario: mapped.clone(), grid: grid.clone(), cells: cells.to_vec() }.into(),
                ));
            })));
        }
        Err(error) => {
            card.show(Illustrated { finding: Finding::failure(&error), chart: None, is_complete: true })
        }
    });
    (grid_task, cells_task)
}

fn draw(card: &StudyCard, Map { scenario, grid, cells }: &Map) {
    let quote = store::outcome().and_then(|outcome| MapSize::quoted(&outcome.scenario));
    card.show(Illustrated {
        // The chart has its own table.
        finding: Finding { tables: Vec::new(), ..findings::map(scenario, grid, cells) },
        chart: Some(plots::npv_map(&scenario.currency, grid, cells, quote)),
        is_complete: !cells.iter().any(Entry::is_waiting),
    });
}

fn sensitivity_card() -> El {
    let chart_alone: topics::Topic = |outcome, mut show| {
        topics::sensitivity(
            outcome,
            Box::new(move |mut finding| {
                finding.finding.tables.clear();
                show(finding);
            }),
        )
    };
    topic_card("sensitivity", t(titles::SENSITIVITY), chart_alone, None).child(group("", [swing_field()]))
}

fn controller_card() -> El {
    topic_card("controller", t(titles::CONTROLLER), topics::controller, None).class("wide")
}
