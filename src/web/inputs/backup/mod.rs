//! What the battery must stand ready for. The Backup tab shows these fields again, beside what they give.

mod folded;

use crate::input::scenario::Scenario;
use crate::present::findings::titles;
use crate::present::wording::t;
use crate::web::state::registry::{Page, Section};
use crate::web::state::store::from_shape;
use crate::web::ui::{El, el, help, nothing};
use crate::web::widgets::form::{Field, group};
pub use folded::failure_rates;

pub fn install(page: &mut Page) {
    page.inputs(Section::BACKUP, 10, inputs);
}

fn inputs() -> El {
    let outage_group = |has_generators: &bool| {
        group(t("Outages"), outage_fields(*has_generators).chain([hours_alone_field()]))
    };
    el("div.stack")
        .child(help(t(
            "What the battery must stand ready for. The Backup view shows what each choice gives and costs.",
        )))
        .child(for_generators(|| group(t(titles::TRIP), trip_fields())))
        .child(from_shape(has_generators, outage_group))
        .child(folded::chance_of_lasting(|| group("", lasting_fields())))
        .child(for_generators(failure_rates))
        .child(for_generators(folded::spinning_reserve))
        .child(folded::other_load())
}

pub fn has_generators(scenario: &Scenario) -> bool {
    scenario.generators.as_ref().is_some_and(|generators| generators.count() > 0)
}

pub fn for_generators(build: fn() -> El) -> El {
    from_shape(has_generators, move |&has_generators| if has_generators { build() } else { nothing() })
}

pub fn trip_fields() -> [Field; 4] {
    let covers = [("none", t("No")), ("partial", t("Yes, partial cover")), ("full", t("Yes, any trip"))];
    [
        Field::choice("backup.trip_cover", t("Size the battery to cover a trip"), covers).help(
            t("A trip is the largest running generator stopping without warning. Cover sets a minimum power and a \
             reserve."),
        ),
        Field::number("backup.start_up_minutes", t("Start-up time"))
            .unit(t("minutes"))
            .help(t("How long a standby generator takes to pick up the load.")),
        Field::percent("backup.cover_share", t("Partial cover"))
            .help(t("The share of the hours with a shortfall that partial cover carries.")),
        Field::choice(
            "backup.trip_steps",
            t("Hours counted"),
            [("year", t("The whole year")), ("islanded", t("Islanded hours only"))],
        )
        .help(t("Islanded means running without the grid.")),
    ]
}

pub fn outage_fields(has_generators: bool) -> impl Iterator<Item = Field> {
    let tank = Field::number("backup.fuel_tank", t("Fuel in the tank"))
        .unit("{fuel}")
        .optional(t("Never runs out"))
        .help(t("What is on hand when an outage starts. No outage burns more, in the sizing too."));
    [
        Some(
            Field::percent("backup.critical_share", t("Critical load"))
                .help(t("The share of the load that must stay on.")),
        ),
        has_generators.then_some(tank),
        Some(
            Field::number("backup.horizon_hours", t("Longest outage tried"))
                .unit(t("hours"))
                .help(t("Up to 720, or 30 days.")),
        ),
    ]
    .into_iter()
    .flatten()
}

pub fn hours_alone_field() -> Field {
    Field::number("backup.battery_alone_hours", t("Require on the battery alone"))
        .unit(t("hours"))
        .help(t("Of the critical load, with no solar and no generator. 0 requires nothing."))
}

pub fn lasting_fields() -> [Field; 2] {
    [
        Field::number("backup.survival_hours", t("Outage to last through"))
            .unit(t("hours"))
            .help(t("On the battery, solar, wind and generators together. 0 requires nothing.")),
        Field::percent("backup.survival_chance", t("Chance required"))
            .help(t("That the critical load stays on, if the outage may start at any time.")),
    ]
}
