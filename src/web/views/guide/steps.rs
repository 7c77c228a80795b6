//! What each step of the guide asks.

use crate::input::scenario::Scenario;
use crate::present::wording::{later, t};
use crate::web::inputs::battery::published;
use crate::web::inputs::{generators, grid, outages, site, solar};
use crate::web::state::navigation::section_of;
use crate::web::state::registry::Section;
use crate::web::state::store::{self, from_shape};
use crate::web::ui::{El, disclosure, el, help, nothing};
use crate::web::widgets::form::{self, Field};

pub struct Step {
    pub name: &'static str,
    /// The label of the button that leads on to it, and of a link back to it.
    pub next: &'static str,
    pub go_to: &'static str,
    pub question: &'static str,
    /// Those whose faults are mended here.
    sections: &'static [Section],
    pub fields: fn() -> El,
}

pub const STEPS: [Step; 4] = [
    Step {
        name: later("Bills"),
        next: "",
        go_to: later("Go to bills"),
        question: later("How much electricity does the site use?"),
        sections: &[Section::SITE, Section::GRID, Section::LOAD],
        fields: bills,
    },
    Step {
        name: later("Supply"),
        next: later("Next: supply"),
        go_to: later("Go to supply"),
        question: later("What else supplies it, and when does the power fail?"),
        sections: &[Section::SOLAR, Section::WIND, Section::ISLANDING, Section::GENERATORS],
        fields: supply,
    },
    Step {
        name: later("Tariff"),
        next: later("Next: tariff"),
        go_to: later("Go to tariff"),
        question: later("What does the utility charge?"),
        sections: &[Section::TARIFF, Section::EXPORT],
        fields: tariff,
    },
    Step {
        name: later("Battery"),
        next: later("Next: battery"),
        go_to: "",
        question: later("What would a battery cost?"),
        sections: &[],
        fields: battery,
    },
];
pub const LAST: usize = STEPS.len() - 1;

pub fn step_of(section: Section) -> usize {
    STEPS.iter().position(|step| step.sections.contains(&section)).unwrap_or(LAST)
}

/// Whole sections of inputs, folded away unless one has a fault.
fn more(summary: &str, sections: &'static [Section]) -> El {
    let fold =
        disclosure(summary, move || el("div.stack").children(sections.iter().map(|section| section.build())));
    let faults = store::signals().faults.get();
    fold.slot().flag(
        "open",
        faults.iter().filter_map(|fault| section_of(&fault.field)).any(|own| sections.contains(&own)),
    );
    fold
}

fn on_grid(build: fn() -> El) -> El {
    from_shape(
        |site| site.grid.connected,
        move |&is_connected| if is_connected { build() } else { nothing() },
    )
}

fn part(legend: &str, fields: impl IntoIterator<Item = El>) -> El {
    el("fieldset").child(el("legend").text(legend)).child(el("div.stack").children(fields))
}

fn bills() -> El {
    el("div.stack")
        .child(form::group("", [site::name(), site::currency::field(), grid::connection()]))
        .child(Section::LOAD.build())
        .child(more(t("More about the site and its connection"), &[Section::SITE, Section::GRID]))
}

fn supply() -> El {
    let outages = || {
        part(
            t("Outages"),
            [outages::plain::questions(), more(t("Outages by date or by season"), &[Section::ISLANDING])],
        )
    };
    el("div.stack")
        .child(part(
            t("Solar"),
            [
                solar::plain::questions(),
                more(t("More about solar, and wind"), &[Section::SOLAR, Section::WIND]),
            ],
        ))
        .child(on_grid(outages))
        .child(part(
            t("Generators"),
            [
                generators::plain::questions(),
                more(t("More generators, gas, upkeep and fuel curves"), &[Section::GENERATORS]),
            ],
        ))
}

fn tariff() -> El {
    let shape = |site: &Scenario| {
        (site.grid.connected, site.solar.is_some() || site.wind.is_some() || site.export.is_some())
    };
    from_shape(shape, |&(is_connected, may_export)| {
        if !is_connected {
            return help(t("Nothing: a site with no grid gets no bill."));
        }
        let sources = help(t(
            "Both prices are on your bill. We start at 12 US cents a kWh, a middling US commercial price (EIA, 2023), and \
             at US$15 a kW, a demand charge that a quarter of US businesses can be on (NREL, 2017).",
        ));
        el("div.stack")
            .child(sources)
            .child(Section::TARIFF.build())
            .children(may_export.then(|| Section::EXPORT.build()))
    })
}

fn battery() -> El {
    let fields = [
        Field::number("battery.cost_per_kwh", t("Price of capacity"))
            .unit("{$}/kWh")
            .help(t("The cells, installed.")),
        Field::number("battery.cost_per_kw", t("Price of power"))
            .unit("{$}/kW")
            .help(t("The inverter, installed.")),
        Field::number("battery.installation_cost", t("Fixed installation cost"))
            .unit("{$}")
            .help(t("Design, permits, groundwork.")),
        Field::number("finance.years", t("Life of the project"))
            .unit(t("years"))
            .help(t("Sandia's study counts 10.")),
        Field::percent("finance.discount_rate", t("Discount rate"))
            .unit(t("% a year"))
            .help(t("Your cost of borrowing. Sandia's study uses 3, and NREL's REopt about 6.")),
    ];
    el("div.stack").child(published::choice()).child(form::group("", fields)).child(more(
        t("Quotes, losses, upkeep, grants, a loan and tax"),
        &[Section::BATTERY, Section::FINANCE],
    ))
}
