//! Each study of a result, as words, tables and a chart. The views and the report both show these.

pub mod cards;
pub mod plots;

use std::rc::Rc;

use super::cases::Basis;
use crate::present::charts::Chart;
use crate::present::findings::{self, Finding, titles};
use crate::present::wording::t;
use crate::study::{Entry, Piece, alone, connection, lasting, sensitivity, stop_one};
use crate::web::state::store::Outcome;
use crate::web::workers::studies::{ControllerJob, SurvivalJob, TripJob, fill_in};
use crate::web::workers::{self, Job, Task};

pub struct Illustrated {
    pub finding: Finding,
    pub chart: Option<Chart>,
    /// False while results are still to come.
    pub is_complete: bool,
}

pub type Show = Box<dyn FnMut(Illustrated)>;

/// Starts a study, which calls `Show` as it fills in and ends with a complete [`Illustrated`]. Dropping the task
/// cancels it.
pub type Topic = fn(&Rc<Outcome>, Show) -> Task;

/// A study's translated title, saying that it is of the best case.
pub fn heading(title: &str) -> String {
    // A trip's shortfall is the same whatever is bought, and the controller's title names its case itself.
    if [t(titles::TRIP), t(titles::CONTROLLER)].contains(&title) {
        title.into()
    } else {
        Basis::BestCase.title(title)
    }
}

pub fn has_trips(outcome: &Outcome) -> bool {
    outcome.answer.shortfall.is_some()
}

pub fn has_one_to_stop(outcome: &Outcome) -> bool {
    !stop_one::practices(&outcome.scenario).is_empty()
}

pub fn has_weak_connection(outcome: &Outcome) -> bool {
    !connection::remedies(&outcome.scenario, &outcome.answer).is_empty()
}

pub fn trip(outcome: &Rc<Outcome>, show: Show) -> Task {
    in_one::<TripJob>(outcome, show, |outcome, series| {
        (
            findings::trip(&outcome.scenario, outcome.answer.shortfall.as_ref()),
            plots::shortfall(outcome, series.kw),
        )
    })
}

pub fn outages(outcome: &Rc<Outcome>, show: Show) -> Task {
    in_one::<SurvivalJob>(outcome, show, |outcome, curves| {
        (findings::outages(&outcome.scenario, &curves), Some(plots::survival(&curves)))
    })
}

pub fn controller(outcome: &Rc<Outcome>, show: Show) -> Task {
    in_one::<ControllerJob>(outcome, show, |outcome, run| {
        (findings::controller(&outcome.scenario, run.as_ref()), None)
    })
}

pub fn stop_one(outcome: &Rc<Outcome>, show: Show) -> Task {
    in_pieces(outcome, stop_one::practices(&outcome.scenario), show, |outcome, entries| {
        (findings::stop_one(&outcome.scenario, entries), None)
    })
}

pub fn hours_alone(outcome: &Rc<Outcome>, show: Show) -> Task {
    in_pieces(outcome, alone::lengths(&outcome.scenario), show, |outcome, entries| {
        (findings::hours_alone(&outcome.scenario, &alone::compared(entries)), None)
    })
}

pub fn lasting(outcome: &Rc<Outcome>, show: Show) -> Task {
    in_pieces(outcome, lasting::targets(&outcome.scenario), show, |outcome, entries| {
        (findings::lasting(&outcome.scenario, &lasting::compared(entries)), None)
    })
}

pub fn connection(outcome: &Rc<Outcome>, show: Show) -> Task {
    in_pieces(outcome, connection::remedies(&outcome.scenario, &outcome.answer), show, |outcome, entries| {
        (findings::connection(&outcome.scenario, entries), None)
    })
}

pub fn sensitivity(outcome: &Rc<Outcome>, show: Show) -> Task {
    in_pieces(outcome, sensitivity::trials(&outcome.scenario, &outcome.answer), show, |outcome, entries| {
        let finding = findings::sensitivity(&outcome.scenario, outcome.answer.npv, entries);
        (finding, Some(plots::tornado(outcome, entries)))
    })
}

type Presentation = (Finding, Option<Chart>);

fn in_one<J: Job<Input = (), Part = ()>>(
    outcome: &Rc<Outcome>,
    mut show: Show,
    present: fn(&Outcome, J::Output) -> Presentation,
) -> Task {
    let shown = outcome.clone();
    workers::run::<J>(&outcome.scenario, &(), drop, move |result| {
        let (finding, chart) = match result {
            Ok(output) => present(&shown, output),
            Err(error) => (Finding::failure(&error), None),
        };
        show(Illustrated { finding, chart, is_complete: true });
    })
}

fn in_pieces<P: Piece>(
    outcome: &Rc<Outcome>,
    pieces: Vec<P>,
    mut show: Show,
    present: fn(&Outcome, &[Entry<P>]) -> Presentation,
) -> Task {
    let shown = outcome.clone();
    fill_in(&outcome.scenario, pieces, move |entries| {
        let (finding, chart) = present(&shown, entries);
        show(Illustrated { finding, chart, is_complete: !entries.iter().any(Entry::is_waiting) });
    })
}
