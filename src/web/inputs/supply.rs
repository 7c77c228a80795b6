//! The solar array and the grid connection.

use super::Optional;
use crate::input::scenario::series::Series;
use crate::input::scenario::supply::{Solar, SolarExpansion};
use crate::web::form::{Field, group, switch};
use crate::web::store::from_shape;
use crate::web::ui::{El, el, nothing};

pub fn solar() -> El {
    let solar = Optional {
        path: "solar",
        label: "The site has solar panels, or may buy some",
        help: "A new array starts with Arizona's sunshine, so set your own below.",
        place: |scenario| Some(&mut scenario.solar),
        fresh: |_| {
            let output_per_kw = Series::generated(Default::default());
            Some(Solar { capacity_kw: 100.0, output_per_kw, expansion: None })
        },
    };
    solar.with(|| {
        let capacity = Field::number("solar.capacity_kw", "Solar installed today")
            .unit("kW DC")
            .help("The panels' nameplate total. Enter 0 if there are none yet.");
        group("", [capacity])
    })
}

pub fn expansion() -> El {
    from_shape(
        |scenario| scenario.solar.is_some(),
        |&has_solar| if has_solar { more_solar() } else { nothing() },
    )
}

fn more_solar() -> El {
    let expansion = Optional {
        path: "solar.expansion",
        label: "Consider buying more solar",
        help: "It is sized together with the battery, and both are valued against the site as it is today.",
        place: |scenario| Some(&mut scenario.solar.as_mut()?.expansion),
        fresh: |_| {
            Some(SolarExpansion { cost_per_kw: 1800.0, om_per_kw_year: 20.0, max_kw: None, added_kw: None })
        },
    };
    expansion.with(|| {
        let field = |name: &str, label| Field::number(format!("solar.expansion.{name}"), label);
        group(
            "",
            [
                field("cost_per_kw", "Price of new solar").unit("{$}/kW").help("Installed, for each kW DC."),
                field("om_per_kw_year", "Upkeep of new solar")
                    .unit("{$}/kW a year")
                    .help("Cleaning and repairs."),
                field("max_kw", "Most that fits")
                    .unit("kW DC")
                    .optional("No limit")
                    .help("Set by roof, land or permit."),
                field("added_kw", "Fixed added size")
                    .unit("kW DC")
                    .optional("Find the best")
                    .help("Fill this in to value a quote."),
            ],
        )
    })
}

pub fn grid() -> El {
    let connected = switch(
        "grid.connected",
        "The site is connected to the grid",
        "Off, it runs all year on solar, generators and the battery, and gets no utility bill.",
        |scenario| scenario.grid.connected,
        |scenario, connected| scenario.grid.connected = connected,
    );
    let fields = group(
        "",
        [
            Field::number("grid.import_limit_kw", "Import limit")
                .unit("kW")
                .optional("No limit")
                .help("The most that the connection can supply."),
            Field::number("grid.co2_kg_per_kwh", "CO₂ of grid power")
                .unit("kg/kWh")
                .optional("Not counted")
                .help("Reported only: it does not change the answer."),
        ],
    );
    el("div.stack").child(connected).child(fields)
}
