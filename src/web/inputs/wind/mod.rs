//! The wind turbines, where their output comes from, and buying more.

mod turbine;

use std::rc::Rc;

use super::optional::Optional;
use super::series::{Form, section};
use crate::input::import::Role;
use crate::input::profiles::WindRecipe;
use crate::input::scenario::Scenario;
use crate::input::scenario::series::{Series, WindSeries};
use crate::input::scenario::wind::Wind;
use crate::present::wording::t;
use crate::web::inputs::calendar_names::month_options;
use crate::web::state::registry::{Page, Section};
use crate::web::state::store::{self, from_shape};
use crate::web::ui::{El, Signal, el};
use crate::web::widgets::form::{Field, fold, group, own_faults};

const STARTING_MEAN_M_S: f64 = 5.0;

/// The price and the upkeep of more.
const STARTING_DOLLARS_PER_KW: f64 = 6000.0;
const STARTING_DOLLARS_PER_KW_YEAR: f64 = 50.0;

pub fn install(page: &mut Page) {
    page.inputs(Section::WIND, 10, || {
        let wind = Optional {
            path: "wind",
            label: t("The site has wind turbines, or may buy some"),
            help: "",
            place: |scenario| Some(&mut scenario.wind),
            fresh: |_| {
                Some(Wind { capacity_kw: 100.0, speed_m_s: Some(starting_speeds()), ..Wind::default() })
            },
        };
        wind.with(|| el("div.stack").child(capacity()).child(output()).child(more_wind()))
    });
}

fn starting_speeds() -> WindSeries {
    Series::generated(WindRecipe::new(STARTING_MEAN_M_S))
}

fn capacity() -> El {
    let capacity = Field::number("wind.capacity_kw", t("Wind installed today"))
        .unit("kW")
        .help(t("The turbines' ratings, added up. Enter 0 if there are none yet."));
    group("", [capacity])
}

fn output() -> El {
    let estimate = || {
        let replace =
            |wind: &mut Wind| (wind.output_per_kw, wind.speed_m_s) = (None, Some(starting_speeds()));
        store::edit(|scenario| scenario.wind.iter_mut().for_each(replace));
    };
    let role = |scenario: &Scenario| match scenario.wind.as_ref().and_then(Wind::series) {
        Some((_, role)) => role,
        None => Role::Wind,
    };
    from_shape(role, move |&role| {
        let editor = move |form: &Form| match role {
            Role::WindSpeed => {
                el("div.stack").children((*form == Form::Generated).then(recipe)).child(turbine::editor())
            }
            _ => own_faults(["wind.speed_m_s", "wind.turbine"]),
        };
        section(role, &Signal::new(None), Rc::new(estimate), editor)
    })
}

fn recipe() -> El {
    let path = |name: &str| format!("wind.speed_m_s.generate.{name}");
    let usual = [
        Field::number(path("mean_m_s"), t("Mean wind speed"))
            .unit("m/s")
            .help(t("Over a year, as from the Global Wind Atlas. Output goes nearly as its cube.")),
        Field::choice(path("windiest_month"), t("Windiest month"), month_options()),
    ];
    let pattern = [
        Field::percent(path("seasonal_swing"), t("Seasonal swing"))
            .help(t("How far the windiest month is above the mean.")),
        Field::number(path("weibull_k"), t("Weibull shape")).help(t("From 1.5, changeable, to 3, steady.")),
        Field::number(path("hourly_correlation"), t("Hour-to-hour correlation"))
            .help(t("Nearer 1, lulls last longer and a battery helps less.")),
        Field::number(path("seed"), t("Sample year")).help(t("Each whole number gives other windy days.")),
    ];
    let folded = ["seasonal_swing", "weibull_k", "hourly_correlation", "seed"].map(path).into();
    el("div.stack").child(group(t("The wind"), usual)).child(fold(
        t("How the wind varies"),
        folded,
        |_| false,
        group("", pattern),
    ))
}

fn more_wind() -> El {
    let expansion = Optional {
        path: "wind.expansion",
        label: t("Consider buying more wind"),
        help: t("It is sized together with the battery, in any number of kW rather than whole turbines."),
        place: |scenario| Some(&mut scenario.wind.as_mut()?.expansion),
        fresh: |scenario| {
            Some(super::expansion::fresh(scenario, STARTING_DOLLARS_PER_KW, STARTING_DOLLARS_PER_KW_YEAR))
        },
    };
    expansion.with(|| {
        let price = [
            t("Price of new wind"),
            t("Installed, for each rated kW. The first figure is a guess: get a quote."),
        ];
        let upkeep = [t("Upkeep of new wind"), t("Service and repairs.")];
        super::expansion::fields("wind", "kW", price, upkeep, t("Set by land or permit."))
    })
}
