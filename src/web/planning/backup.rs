//! The backup inputs, and the cards on trips and outages.

use super::cards::topic_card;
use super::topics;
use crate::input::scenario::Scenario;
use crate::present::findings::titles;
use crate::web::form::{Field, group};
use crate::web::store::from_shape;
use crate::web::ui::{El, el, help, nothing};

pub fn inputs() -> El {
    let outage_group =
        |has_generators: &bool| group("Outages", outage_fields(*has_generators).chain([hours_alone_field()]));
    el("div.stack")
        .child(help(
            "What the battery must stand ready for. The Backup view shows what each choice gives and costs.",
        ))
        .child(for_generators(|| group(titles::TRIP, trip_fields())))
        .child(from_shape(has_generators, outage_group))
}

pub fn trip_card() -> El {
    for_generators(|| {
        topic_card("trip", titles::TRIP, topics::trip, Some(group("", trip_fields()))).class("wide")
    })
}

pub fn stop_one_card() -> El {
    for_generators(|| topic_card("stop-one", titles::STOP_ONE, topics::stop_one, None).class("wide"))
}

pub fn outages_card() -> El {
    let fields = from_shape(has_generators, |has_generators| group("", outage_fields(*has_generators)));
    topic_card("outages", titles::OUTAGES, topics::outages, Some(fields)).class("wide")
}

pub fn hours_alone_card() -> El {
    let fields = group("", [hours_alone_field()]);
    topic_card("hours-alone", titles::HOURS_ALONE, topics::hours_alone, Some(fields)).class("wide")
}

fn has_generators(scenario: &Scenario) -> bool {
    scenario.generators.as_ref().is_some_and(|generators| generators.count > 0)
}

fn for_generators(build: fn() -> El) -> El {
    from_shape(has_generators, move |&has_generators| if has_generators { build() } else { nothing() })
}

fn trip_fields() -> [Field; 4] {
    let covers = [("none", "No"), ("partial", "Yes, partial cover"), ("full", "Yes, any trip")];
    [
        Field::choice("backup.trip_cover", "Size the battery to cover a trip", covers).help(
            "A trip is a generator stopping without warning. Cover sets a minimum power and a reserve.",
        ),
        Field::number("backup.start_up_minutes", "Start-up time")
            .unit("minutes")
            .help("How long a standby generator takes to pick up the load."),
        Field::percent("backup.cover_share", "Partial cover")
            .help("The share of the hours with a shortfall that partial cover carries."),
        Field::choice(
            "backup.trip_steps",
            "Hours counted",
            [("year", "The whole year"), ("islanded", "Islanded hours only")],
        )
        .help("Islanded means running without the grid."),
    ]
}

fn outage_fields(has_generators: bool) -> impl Iterator<Item = Field> {
    let tank = Field::number("backup.fuel_tank", "Fuel in the tank")
        .unit("{fuel}")
        .optional("Never runs out")
        .help("What is on hand when an outage starts.");
    [
        Some(
            Field::percent("backup.critical_share", "Critical load")
                .help("The share of the load that must stay on."),
        ),
        has_generators.then_some(tank),
        Some(
            Field::number("backup.horizon_hours", "Longest outage tried")
                .unit("hours")
                .help("Up to 720, or 30 days."),
        ),
    ]
    .into_iter()
    .flatten()
}

fn hours_alone_field() -> Field {
    Field::number("backup.battery_alone_hours", "Require on the battery alone")
        .unit("hours")
        .help("Of the critical load, with no solar and no generator. 0 requires nothing.")
}
