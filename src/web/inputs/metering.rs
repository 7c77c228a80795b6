//! Asks which side of the solar panels the load was metered on. The load's section and the solar section both ask.

use crate::input::scenario::Scenario;
use crate::input::scenario::supply::LoadIs;
use crate::present::wording::{later, t};
use crate::web::state::store;
use crate::web::ui::{El, el, nothing};
use crate::web::widgets::form::{self, Field};

const PATH: &str = "solar.load_is";
const QUESTION: &str = later("Are the load's figures before or after solar?");
const WHY: &str = later(
    "A utility's bills and meter show only what the panels left you to buy. We then add their \
                   output back, so that it is not counted twice.",
);
const ANSWERS: [(Option<LoadIs>, &str); 3] = [
    (None, later("Not answered: taken as before")),
    (Some(LoadIs::AfterSolar), later("After: what we buy from the grid")),
    (Some(LoadIs::BeforeSolar), later("Before: all that the site uses")),
];

pub fn is_after_solar(scenario: &Scenario) -> bool {
    scenario.solar.as_ref().is_some_and(|solar| solar.behind_meter_kw().is_some())
}

fn applies(scenario: &Scenario) -> bool {
    is_after_solar(scenario) || scenario.solar.as_ref().is_some_and(|solar| solar.capacity_kw > 0.0)
}

/// The question, with the array that was running at the time.
pub fn in_solar_section() -> El {
    let shape = |scenario: &Scenario| applies(scenario);
    store::from_shape(shape, |&applies| {
        if !applies {
            return nothing();
        }
        let answers =
            ANSWERS.map(|(answer, label)| (serde_json::to_value(answer).unwrap_or_default(), t(label)));
        let array = store::from_shape(is_after_solar, |&is_after| match is_after {
            true => Field::number("solar.metered_kw", t("Solar running at that time"))
                .unit(t("kW DC"))
                .optional(t("As today"))
                .help(t("If the array has grown since. Exports go in the table of bills, under Load."))
                .into(),
            false => nothing(),
        });
        el("div.fields.metering").child(Field::choice(PATH, t(QUESTION), answers).help(t(WHY))).child(array)
    })
}

/// The same question beside the figures that it is about.
pub fn in_load_section() -> El {
    store::from_shape(applies, |&applies| {
        if !applies {
            return nothing();
        }
        let given = |scenario: &Scenario| {
            let own = scenario.solar.as_ref().and_then(|solar| solar.load_is);
            ANSWERS.iter().position(|(answer, _)| *answer == own).unwrap_or(0)
        };
        let give = |scenario: &mut Scenario, chosen: usize| {
            scenario.solar.iter_mut().for_each(|solar| solar.load_is = ANSWERS[chosen].0);
        };
        let question =
            form::choice(PATH, t(QUESTION), t(WHY), ANSWERS.map(|(_, label)| t(label)), given, give);
        // The report lists each input once, and has this one under solar.
        question.slot().flag("data-switch", false);
        el("div.fields.metering").child(question)
    })
}
