//! The site's load: estimated from bills, or imported from a meter.

mod bills;
mod generated;

use std::rc::Rc;

use super::series::{self, Form, Shown, daylight_saving_choices, section};
use crate::input::import::{Imported, Role};
use crate::input::profiles::{LoadRecipe, Scaling};
use crate::input::scenario::Scenario;
use crate::input::scenario::series::Series;
use crate::web::state::registry::{Menu, Page, Section};
use crate::web::state::store;
use crate::web::ui::{El, Signal, el, nothing};
use crate::web::widgets::form::{self, Field};
use bills::scaling_editor;
use generated::load_editor;

pub fn install(page: &mut Page) {
    page.inputs(Section::LOAD, 20, inputs);
    page.action(Menu::Open, 15, "Meter data…", || series::open_import(Role::Load, None));
}

fn inputs() -> El {
    let shown = Signal::new(None);
    let (bills, scales) = (shown.clone(), shown.clone());
    let estimate = move || {
        let recipe = LoadRecipe { scale_to: bills_of(&bills), ..LoadRecipe::default() };
        store::edit(|scenario| scenario.load_kw = Series::generated(recipe));
    };
    let editor = move |form: &Form| match form {
        Form::Generated => {
            let choices = daylight_saving_choices().map(|(id, name)| ((id != "none").then_some(id), name));
            let clock = Field::choice("load_kw.daylight_saving", "Daylight saving", choices)
                .help("People follow the clock and the sun does not, so this moves solar output an hour later in summer.");
            el("div.stack").child(load_editor()).child(form::group("", [clock]))
        }
        Form::Measured { .. } => scaling(&scales),
        Form::File(_) => nothing(),
    };
    section(Role::Load, &shown, Rc::new(estimate), editor)
}

/// The bills that the load on show would get, as a start for the user's own.
fn bills_of(shown: &Shown) -> Scaling {
    let Some(preview) = shown.get() else { return LoadRecipe::default().scale_to };
    let mut bills = Scaling::of(&preview.values, preview.calendar);
    let peaks = bills.monthly_peak_kw.iter_mut().flatten().flatten();
    peaks
        .chain(bills.monthly_kwh.iter_mut().flatten())
        .for_each(|value| *value = form::number::significant(*value, 5));
    bills
}

fn scaling(shown: &Shown) -> El {
    let shown = shown.clone();
    let is_scaled = |scenario: &Scenario| scenario.load_kw.scale_to().is_some();
    let scale = move |scenario: &mut Scenario, on: bool| {
        if let Series::Values(values) = &scenario.load_kw {
            let imported = Imported { values: values.clone(), ..Imported::default() };
            scenario.load_kw = Series::Imported { imported, scale_to: None };
        }
        if let Series::Imported { scale_to, .. } = &mut scenario.load_kw {
            *scale_to = on.then(|| bills_of(&shown));
        }
    };
    let explanation =
        "For a shape from a similar building, or a load that will grow. The result counts as an estimate.";
    el("div.stack")
        .child(form::switch(
            "load_kw.scale_to",
            "Scale it to a year's total or twelve bills",
            explanation,
            is_scaled,
            scale,
        ))
        .child(store::from_shape(
            is_scaled,
            |&on| if on { scaling_editor("load_kw.scale_to") } else { nothing() },
        ))
}
