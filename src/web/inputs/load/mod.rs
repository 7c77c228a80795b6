//! The site's load: estimated from bills, or imported from a meter.

mod bills;
mod generated;
mod measured;

use std::rc::Rc;

use super::metering;
use super::series::{self, Form, daylight_saving_choices, section};
use crate::input::import::Role;
use crate::input::profiles::LoadRecipe;
use crate::input::scenario::Scenario;
use crate::input::scenario::series::Series;
use crate::present::wording::t;
use crate::web::state::registry::{Menu, Page, Section};
use crate::web::state::store;
use crate::web::ui::{El, Signal, el, nothing};
use crate::web::widgets::form::{self, Field};
use generated::load_editor;
use measured::{bills_of, measured_editor};

pub fn install(page: &mut Page) {
    page.inputs(Section::LOAD, 20, inputs);
    page.inputs(Section::LOAD, 30, growth);
    page.action(Menu::Open, 15, t("Meter data…"), || series::open_import(Role::Load, None));
}

fn growth() -> El {
    let rate = Field::percent("load_growth", t("Growth of the load"))
        .unit(t("% a year"))
        .help(t("From the second year. The battery is then sized for the whole life of the project, not for today alone."));
    let is_used = |scenario: &Scenario| scenario.load_growth != 0.0;
    form::fold(t("If the load will grow"), vec!["load_growth".into()], is_used, form::group("", [rate]))
}

fn inputs() -> El {
    let shown = Signal::new(None);
    let (bills, scales) = (shown.clone(), shown.clone());
    let estimate = move || {
        let recipe = LoadRecipe {
            scale_to: bills_of(&store::scenario(), &bills),
            ragged: true,
            ..LoadRecipe::default()
        };
        store::edit(|scenario| scenario.load_kw = Series::generated(recipe));
    };
    let editor = move |form: &Form| match form {
        Form::Generated => {
            let choices = daylight_saving_choices().map(|(id, name)| ((id != "none").then_some(id), name));
            let clock = Field::choice("load_kw.daylight_saving", t("Daylight saving"), choices)
                .help(t("People follow the clock and the sun does not, so this moves solar output an hour later in summer."));
            el("div.stack").child(load_editor()).child(form::group("", [clock]))
        }
        Form::Measured { .. } => measured_editor(&scales),
        Form::File(_) => nothing(),
    };
    section(Role::Load, &shown, Rc::new(estimate), move |form| {
        el("div.stack").child(metering::in_load_section()).child(editor(form))
    })
}
