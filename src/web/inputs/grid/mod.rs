//! The grid connection.

use crate::web::state::registry::{Page, Section};
use crate::web::ui::{El, el};
use crate::web::widgets::form::{Field, group, switch};

pub fn install(page: &mut Page) {
    page.inputs(Section::GRID, 10, fields);
}

fn fields() -> El {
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
