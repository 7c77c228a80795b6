//! The backup fields that few sites need.

use crate::input::scenario::Scenario;
use crate::input::scenario::backup::{Backup, SpinningReserve};
use crate::present::wording::t;
use crate::web::inputs::optional::Optional;
use crate::web::state::store;
use crate::web::ui::{El, disclosure, el, help};
use crate::web::widgets::form::{Field, group};

/// HOMER's starting values.
const USUAL_SPINNING_RESERVE: SpinningReserve =
    SpinningReserve { load_share: 0.1, solar_share: 0.25, wind_share: 0.5 };

/// Open from the start where the scenario already uses what is inside.
fn fold(summary: &str, is_used: impl Fn(&Backup) -> bool, build: fn() -> El) -> El {
    let fold = disclosure(summary, build);
    fold.slot().flag("open", is_used(&store::scenario().backup));
    fold
}

pub fn chance_of_lasting(fields: fn() -> El) -> El {
    fold(t("Require a chance of lasting"), |backup| backup.survival_hours > 0, fields)
}

pub fn failure_rates() -> El {
    let rates = |backup: &Backup| {
        [
            backup.generator_availability,
            backup.generator_failure_to_start,
            backup.generator_mean_hours_to_failure,
        ]
    };
    fold(
        t("How often generators fail"),
        |backup| rates(backup) != rates(&Backup::default()),
        || {
            let fields = [
                Field::percent("backup.generator_availability", t("In service"))
                    .help(t("The share of the time that a unit is not down for upkeep.")),
                Field::percent("backup.generator_failure_to_start", t("Fails to start"))
                    .help(t("The chance that a unit in service does not take load.")),
                Field::number("backup.generator_mean_hours_to_failure", t("Mean time to failure"))
                    .unit(t("hours"))
                    .help(t("Of a unit, once it has started.")),
            ];
            el("div.stack").child(group("", fields)).child(help(t(
                "The starting values are those of NREL's REopt. Poorly kept units fail more often.",
            )))
        },
    )
}

pub fn spinning_reserve() -> El {
    fold(
        t("Spinning reserve"),
        |backup| backup.spinning_reserve.is_some(),
        || {
            let reserve = Optional {
                path: "backup.spinning_reserve",
                label: t("Keep a spinning reserve"),
                help: t(
                    "Spare capacity while islanded, against a rise in load or a fall in solar or wind. Running \
                   generators or the battery may supply it. The starting values are HOMER's.",
                ),
                place: |scenario: &mut Scenario| Some(&mut scenario.backup.spinning_reserve),
                fresh: |_| Some(USUAL_SPINNING_RESERVE),
            };
            reserve.with(|| {
                let share =
                    |field: &str, label| Field::percent(format!("backup.spinning_reserve.{field}"), label);
                let shares = [
                    share("load_share", t("Reserve for the load")),
                    share("solar_share", t("Reserve for solar output")),
                    share("wind_share", t("Reserve for wind output")),
                ];
                group("", shares)
            })
        },
    )
}

pub fn other_load() -> El {
    fold(
        t("A lower price for load that is not critical"),
        |backup| backup.other_load_per_kwh.is_some(),
        || {
            let price = Field::number("backup.other_load_per_kwh", t("Price of shedding other load"))
                .unit("{$}/kWh")
                .optional(t("As critical load"))
                .help(t("It is shed first. The price of lost load then applies only to the critical share."));
            group("", [price])
        },
    )
}
