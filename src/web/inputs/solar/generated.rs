//! The editor for generated solar output.

use super::place::place_search;
use crate::input::profiles::{Hemisphere, SolarRecipe};
use crate::input::scenario::Scenario;
use crate::present::messages::PageNote;
use crate::present::wording::{later, t, words};
use crate::web::inputs::monthly::quantity::{AIR, OUTPUT, SUNSHINE};
use crate::web::inputs::monthly::table::{Column, month_table};
use crate::web::inputs::monthly::{change_part, part};
use crate::web::state::store;
use crate::web::ui::{El, Tone, button, callout, el, nothing};
use crate::web::widgets::form::{self, Field};

const PATH: &str = "solar.output_per_kw.generate";
const SUNSHINE_COLUMN: Column = Column { field: "monthly_sunshine_kwh_per_m2_day", quantity: SUNSHINE };
const OUTPUT_COLUMN: Column = Column { field: "monthly_output_kwh_per_kw", quantity: OUTPUT };
const AIR_COLUMN: Column = Column { field: "monthly_air_c", quantity: AIR };
const HOW_TO_PASTE: &str =
    later("One row a month: the month if you like, then the figures in the order of the table.");

fn recipe() -> SolarRecipe {
    part(PATH)
}

fn field(name: &str) -> String {
    format!("{PATH}.{name}")
}

/// Edits the scenario's solar recipe.
pub fn solar_editor() -> El {
    el("div.stack").child(place()).child(hemisphere_warning()).child(panels()).child(monthly_figures())
}

fn place() -> El {
    let position = [
        Field::number(field("latitude"), t("Latitude")).unit("°").help(t("Negative south of the equator.")),
        Field::number(field("longitude"), t("Longitude")).unit("°").help(t("Negative in the Americas.")),
        Field::number(field("utc_offset_hours"), t("Time zone"))
            .unit("h")
            .optional(t("From longitude"))
            .help(t("Hours ahead of UTC in winter: -5 in New York.")),
    ];
    let inputs = el("div.stack").child(place_search()).child(form::group("", position));
    el("fieldset").child(el("legend").text(t("Where the panels are"))).child(inputs)
}

pub(super) fn hemisphere_warning() -> El {
    let disagrees = |_: &Scenario| {
        let (load, latitude) = (store::value("load_kw.generate.hemisphere"), recipe().latitude);
        // Near the equator the seasons hardly differ.
        latitude.abs() > 10.0
            && serde_json::from_value(load)
                .is_ok_and(|load: Hemisphere| (load == Hemisphere::South) != (latitude < 0.0))
    };
    store::from_shape(disagrees, |&disagrees| match disagrees {
        true => callout(Tone::Warning, words(PageNote::OtherHemisphere)),
        false => nothing(),
    })
}

fn panels() -> El {
    let mountings = [("fixed", t("Fixed")), ("tracking", t("Tracking the sun"))];
    let facing = [
        Field::choice(field("array.mounting"), t("Mounting"), mountings)
            .help(t("Trackers turn about one axis.")),
        Field::number(field("array.tilt_degrees"), t("Tilt"))
            .unit("°")
            .optional(t("Usual"))
            .help(t("From level. Usually 20, or 0 for a tracker's axis.")),
        Field::number(field("array.azimuth_degrees"), t("Facing (azimuth)"))
            .unit("°")
            .optional(t("The equator"))
            .help(t("A compass bearing: 90 is east, 180 south.")),
        Field::percent(field("array.losses"), t("Losses")).help(t("To dirt, shade, wiring and age.")),
        Field::number(field("array.dc_ac_ratio"), t("DC to AC ratio"))
            .help(t("The panels' rating over the inverter's.")),
        Field::number(field("seed"), t("Sample year"))
            .help(t("Each whole number gives other cloudy days. Try a few to see how firm the answer is.")),
    ];
    form::group(t("How they are mounted"), facing)
}

fn monthly_figures() -> El {
    let by_output = || recipe().monthly_output_kwh_per_kw.is_some();
    let basis = form::choice(
        PATH,
        t("What you know"),
        t("PVGIS gives either, free. Given the output, the mounting only shapes the day."),
        [t("Sunshine on level ground"), t("What the panels produce")],
        move |_| usize::from(by_output()),
        |scenario, _| restate(scenario),
    );
    let shape = move |_: &Scenario| (by_output(), recipe().monthly_air_c.is_some());
    let table = store::from_shape(shape, |&(by_output, has_air)| {
        let columns = [if by_output { OUTPUT_COLUMN } else { SUNSHINE_COLUMN }, AIR_COLUMN];
        let toggle_air = move |recipe: &mut SolarRecipe| {
            recipe.monthly_air_c =
                (!has_air).then(|| (0..12).map(|month| recipe.air_c(month).round()).collect());
        };
        let label =
            if has_air { t("Estimate temperatures from the latitude") } else { t("Enter temperatures") };
        let air = button(label, move || store::edit(|scenario| change_part(scenario, PATH, toggle_air)));
        el("div.stack")
            .child(month_table(PATH, t("Monthly sun"), &columns[..1 + usize::from(has_air)], t(HOW_TO_PASTE)))
            .child(el("div.row").child(air))
    });
    el("fieldset")
        .child(el("legend").text(t("The sun, month by month")))
        .child(el("div.stack").child(form::group("", [basis])).child(table))
}

/// Changes between sunshine and output. Figures with a fault cannot be converted, and start again from zero.
fn restate(scenario: &mut Scenario) {
    let calendar = scenario.calendar();
    change_part(scenario, PATH, |recipe: &mut SolarRecipe| {
        match calendar.and_then(|year| recipe.restated(year)) {
            Ok(restated) => *recipe = restated,
            Err(_) => {
                let was_output = recipe.monthly_output_kwh_per_kw.is_some();
                recipe.monthly_sunshine_kwh_per_m2_day = was_output.then(|| vec![0.0; 12]);
                recipe.monthly_output_kwh_per_kw = (!was_output).then(|| vec![0.0; 12]);
            }
        }
    });
}
