//! The grid connection.

use crate::input::scenario::Scenario;
use crate::input::scenario::supply::Upgrade;
use crate::present::wording::t;
use crate::web::inputs::optional::Optional;
use crate::web::state::registry::{Page, Section};
use crate::web::state::store::from_shape;
use crate::web::ui::{El, el, nothing};
use crate::web::widgets::form::{Field, group, switch};

/// A new upgrade starts at this many times today's limit, for the user to replace with a quote.
const FRESH_UPGRADE_TIMES: f64 = 2.0;

pub fn install(page: &mut Page) {
    page.inputs(Section::GRID, 10, fields);
}

pub fn connection() -> El {
    switch(
        "grid.connected",
        t("The site is connected to the grid"),
        t("Off, it runs all year on solar, generators and the battery, and gets no utility bill."),
        |scenario| scenario.grid.connected,
        |scenario, connected| scenario.grid.connected = connected,
    )
}

fn fields() -> El {
    let fields = group(
        "",
        [
            Field::number("grid.import_limit_kw", t("Import limit"))
                .unit("kW")
                .optional(t("No limit"))
                .help(t("The most that the connection can supply. Load beyond it is shed at its price, unless a battery or \
                     a generator carries it.")),
            Field::number("grid.co2_kg_per_kwh", t("CO₂ of grid power"))
                .unit("kg/kWh")
                .optional(t("Not counted"))
                .help(t("Reported only: it does not change the answer.")),
        ],
    );
    let has_limit = |scenario: &Scenario| {
        let grid = &scenario.grid;
        grid.upgrade.is_some() || (grid.connected && grid.import_limit_kw.is_some())
    };
    let upgrade = from_shape(has_limit, |&has_limit| if has_limit { upgrade() } else { nothing() });
    el("div.stack").child(connection()).child(fields).child(upgrade)
}

fn upgrade() -> El {
    let upgrade = Optional {
        path: "grid.upgrade",
        label: t("Compare with a larger connection"),
        help: t("The Summary view then sets the upgrade against a battery, and says which to choose."),
        place: |scenario| Some(&mut scenario.grid.upgrade),
        fresh: |scenario| {
            let today_kw = scenario.grid.import_limit_kw.unwrap_or_default();
            Some(Upgrade { import_limit_kw: FRESH_UPGRADE_TIMES * today_kw.max(1.0), cost: 0.0 })
        },
    };
    upgrade.with(|| {
        let fields = [
            Field::number("grid.upgrade.import_limit_kw", t("Limit after the upgrade")).unit("kW"),
            Field::number("grid.upgrade.cost", t("Price of the upgrade"))
                .unit("{$}")
                .help(t("Paid once. Ask the utility for a quote.")),
        ];
        group("", fields)
    })
}
