//! The solar array, where its output comes from, and buying more.

mod generated;
mod place;
pub mod plain;

use std::rc::Rc;

use super::metering;
use super::optional::Optional;
use super::series::{Form, section};
use crate::input::import::Role;
use crate::input::profiles::SolarRecipe;
use crate::input::scenario::series::Series;
use crate::input::scenario::supply::Solar;
use crate::present::wording::t;
use crate::web::state::registry::{Page, Section};
use crate::web::state::store::{self, from_shape};
use crate::web::ui::{El, Signal, el, nothing};
use crate::web::widgets::form::{Field, group};
use crate::web::workers::Jobs;
use generated::solar_editor;

const STARTING_KW: f64 = 100.0;
/// The price and the upkeep of more.
const STARTING_DOLLARS_PER_KW: f64 = 1800.0;
const STARTING_DOLLARS_PER_KW_YEAR: f64 = 20.0;

pub fn install(page: &mut Page) {
    page.inputs(Section::SOLAR, 10, array);
    page.inputs(Section::SOLAR, 20, output);
    page.inputs(Section::SOLAR, 30, expansion);
}

pub fn jobs(jobs: &mut Jobs) {
    jobs.add::<place::PlaceJob>();
}

fn fresh(capacity_kw: f64) -> Solar {
    let output_per_kw = Series::generated(Default::default());
    Solar { capacity_kw, output_per_kw, expansion: None, load_is: None, metered_kw: None }
}

fn array() -> El {
    let solar = Optional {
        path: "solar",
        label: t("The site has solar panels, or may buy some"),
        help: t("A new array starts with Arizona's sunshine, so set your own below."),
        place: |scenario| Some(&mut scenario.solar),
        fresh: |_| Some(fresh(STARTING_KW)),
    };
    solar.with(|| {
        let capacity = Field::number("solar.capacity_kw", t("Solar installed today"))
            .unit(t("kW DC"))
            .help(t("The panels' nameplate total. Enter 0 if there are none yet."));
        el("div.stack").child(group("", [capacity])).child(metering::in_solar_section())
    })
}

fn output() -> El {
    let estimate = || {
        let series = Series::generated(SolarRecipe::default());
        store::edit(|scenario| {
            scenario.solar.iter_mut().for_each(|solar| solar.output_per_kw = series.clone())
        });
    };
    let editor = |form: &Form| if *form == Form::Generated { solar_editor() } else { nothing() };
    from_shape(
        |scenario| scenario.solar.is_some(),
        move |&has_solar| match has_solar {
            true => section(Role::Solar, &Signal::new(None), Rc::new(estimate), editor),
            false => nothing(),
        },
    )
}

fn expansion() -> El {
    from_shape(
        |scenario| scenario.solar.is_some(),
        |&has_solar| if has_solar { more_solar() } else { nothing() },
    )
}

fn more_solar() -> El {
    let expansion = Optional {
        path: "solar.expansion",
        label: t("Consider buying more solar"),
        help: t(
            "It is sized together with the battery, and both are valued against the site as it is today.",
        ),
        place: |scenario| Some(&mut scenario.solar.as_mut()?.expansion),
        fresh: |scenario| {
            Some(super::expansion::fresh(scenario, STARTING_DOLLARS_PER_KW, STARTING_DOLLARS_PER_KW_YEAR))
        },
    };
    expansion.with(|| {
        let price = [t("Price of new solar"), t("Installed, for each kW DC.")];
        let upkeep = [t("Upkeep of new solar"), t("Cleaning and repairs.")];
        super::expansion::fields("solar", t("kW DC"), price, upkeep, t("Set by roof, land or permit."))
    })
}
