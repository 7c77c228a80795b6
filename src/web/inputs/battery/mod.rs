//! The battery on offer.

pub mod products;
pub mod published;
mod replacements;

use super::optional::Optional;
use crate::input::scenario::battery::Existing;
use crate::present::wording::{t, t_in};
use crate::web::state::registry::{Page, Section};
use crate::web::ui::{El, el};
use crate::web::widgets::form::{self, Field, group};

pub fn install(page: &mut Page) {
    page.inputs(Section::BATTERY, 10, fields);
}

fn fields() -> El {
    el("div.stack").children([
        prices(),
        size(),
        products::editor(),
        beside_others(),
        behaviour(),
        upkeep(),
        replacements::editor(),
    ])
}

fn number(name: &str, label: &str) -> Field {
    Field::number(format!("battery.{name}"), label)
}

fn percent(name: &str, label: &str) -> Field {
    Field::percent(format!("battery.{name}"), label)
}

fn prices() -> El {
    let own = group(
        "",
        [
            number("cost_per_kwh", t("Price of capacity")).unit("{$}/kWh").help(t("The cells, installed.")),
            number("cost_per_kw", t("Price of power"))
                .unit("{$}/kW")
                .help(t("The inverter and its wiring, installed.")),
            number("installation_cost", t("Fixed installation cost"))
                .unit("{$}")
                .help(t("Paid once, whatever the size: design, permits, groundwork.")),
        ],
    );
    el("fieldset")
        .child(el("legend").text(t("Price")))
        .child(el("div.stack").children([published::choice(), own]))
}

fn size() -> El {
    let limit = |name, label, unit, help| number(name, label).unit(unit).optional(t("No limit")).help(help);
    let fixed = |name, label, unit| {
        number(name, label).unit(unit).optional(t("Find the best")).help(t("Fill this in to value a quote."))
    };
    group(
        t("Size"),
        [
            fixed("power_kw", t("Fixed power"), "kW"),
            limit("min_power_kw", t("Least power"), "kW", t("Bought even if it does not pay.")),
            limit("max_power_kw", t("Most power"), "kW", t("As the switchgear or a permit allows.")),
            fixed("energy_kwh", t("Fixed capacity"), "kWh"),
            limit("min_energy_kwh", t("Least capacity"), "kWh", t("Bought even if it does not pay.")),
            limit("max_energy_kwh", t("Most capacity"), "kWh", t("As space or the fire code allows.")),
            limit("min_duration_hours", t("Shortest duration"), t("hours"), t("Capacity divided by power.")),
            limit(
                "max_duration_hours",
                t("Longest duration"),
                t("hours"),
                t("Most products hold one to four hours."),
            ),
        ],
    )
}

fn behaviour() -> El {
    group(
        t("Losses and limits"),
        [
            percent("charge_efficiency", t("Charging efficiency"))
                .help(t("The share of the energy put in that is stored.")),
            percent("discharge_efficiency", t("Discharging efficiency"))
                .help(t("The share that comes back out. 92.7 % each way is 86 % in all.")),
            percent("self_discharge_per_hour", t("Self-discharge"))
                .unit(t("% an hour"))
                .help(t("Charge that leaks away. Near 0 for lithium-ion.")),
            percent("minimum_charge", t("Minimum charge")).help(t("The share of the capacity that is never used.")),
            number("reserve_kwh", t("Emergency reserve"))
                .unit("kWh")
                .help(t("Held back, on top of the minimum charge.")),
            percent("start_charge", t("Starting charge")).help(t("How full the usable range is at each reset, if there is one.")),
            Field::choice("battery.reset", t_in("battery", "Reset"), [("cyclic", t("Never (a cyclic year)")), ("monthly", t("Every month")), ("yearly", t("Once a year"))])
                .help(t("When the best case must be back at the starting charge. A cyclic year just ends as it began.")),
        ],
    )
}

fn upkeep() -> El {
    group(
        t("Upkeep and ageing"),
        [
            number("om_per_kw_year", t("Upkeep by power"))
                .unit(t("{$}/kW a year"))
                .help(t("Service, insurance, monitoring.")),
            number("om_per_kwh_year", t("Upkeep by capacity"))
                .unit(t("{$}/kWh a year"))
                .help(t("The same, where it is quoted by capacity.")),
            number("wear_cost_per_kwh", t("Wear cost"))
                .unit("{$}/kWh")
                .help(t("Charged on each kWh delivered, to discourage idle cycling.")),
            percent("fade_per_year", t("Capacity fade"))
                .unit(t("% a year"))
                .help(t("What fades is bought again each year, at the price of capacity.")),
        ],
    )
}

fn beside_others() -> El {
    let existing = Optional {
        path: "battery.existing",
        label: t("The site already has a battery"),
        help: t("Sizes, prices and savings are then of what is added to it."),
        place: |scenario| Some(&mut scenario.battery.existing),
        fresh: |_| Some(Existing::default()),
    };
    let existing = existing.with(|| {
        let power = number("existing.power_kw", t("Existing power")).unit("kW");
        group("", [power, number("existing.energy_kwh", t("Existing capacity")).unit("kWh")])
    });
    let path = "battery.renewables_only";
    let renewables_only = form::switch(
        path,
        t("Charge only from solar and wind"),
        t("Never from the grid or a generator, as some tariffs and incentives require."),
        |scenario| scenario.battery.renewables_only,
        |scenario, on| scenario.battery.renewables_only = on,
    );
    form::fold(
        t("An existing battery, or charging from solar only"),
        vec!["battery.existing".into(), path.into()],
        |scenario| scenario.battery.existing.is_some() || scenario.battery.renewables_only,
        el("div.stack").children([existing, form::custom(path, renewables_only)]),
    )
}
