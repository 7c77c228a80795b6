//! The editor for a generated load.

use serde_json::Value;

use super::bills::scaling_editor;
use crate::input::profiles::Building;
use crate::present::wording::{t, t_in};
use crate::web::ui::{El, el};
use crate::web::widgets::form::{self, Field};

const PATH: &str = "load_kw.generate";

/// Edits the scenario's load recipe.
pub fn load_editor() -> El {
    let buildings =
        Building::ALL.map(|kind| (serde_json::to_value(kind).unwrap_or_default(), kind.label().to_string()));
    let cooling = [
        (Value::Null, t("Not sure")),
        ("none".into(), t_in("cooling", "None")),
        ("summer".into(), t("Some, in summer")),
        ("long_summer".into(), t("Heavy, spring to autumn")),
        ("all_year".into(), t("Heavy, all year")),
    ];
    let seasons = [("north", t("Northern")), ("south", t("Southern"))];
    let building = [
        Field::choice(format!("{PATH}.building"), t("Kind of building"), buildings)
            .help(t("Sets the shape of weekdays and weekends.")),
        Field::choice(format!("{PATH}.hemisphere"), t("Hemisphere"), seasons)
            .help(t("Sets when summer falls.")),
        Field::choice(format!("{PATH}.cooling"), t("Air conditioning"), cooling)
            .help(t("If you are not sure, twelve bills will show it.")),
    ];
    let seed = Field::number(format!("{PATH}.seed"), t("Sample year"))
        .help(t("Each whole number gives other hot and busy days. Try a few to see how firm the answer is."));
    let ragged = form::switch(
        "load_kw.generate.ragged",
        t("As uneven as a real meter"),
        t(
            "Adds short peaks and odd days, and keeps each month's energy and peak. A smooth load undervalues a battery.",
        ),
        |scenario| scenario.load_kw.recipe().is_some_and(|recipe| recipe.ragged),
        |scenario, on| scenario.load_kw.recipe_mut().into_iter().for_each(|recipe| recipe.ragged = on),
    );
    el("div.stack")
        .child(scaling_editor("load_kw.generate.scale_to"))
        .child(form::group("", building))
        .child(ragged)
        .child(form::group("", [seed]))
}
