//! The load and solar inputs: where each comes from now, how to change that, and what it looks like.

use std::rc::Rc;

use super::adopt::{keep_own_step, own_step};
use super::corrections::daylight_saving_choices;
use super::dialog;
use super::picker::taking_drops;
use super::preview::{self, PreviewJob, Shown};
use crate::input::import::{Imported, Role};
use crate::input::profiles::{LoadRecipe, Scaling, SolarRecipe};
use crate::input::scenario::Scenario;
use crate::input::scenario::series::Series;
use crate::model::site::series::LISTED;
use crate::web::form::{self, Field};
use crate::web::own_site::{load_editor, scaling_editor, solar_editor};
use crate::web::ui::{El, Signal, button, el, help, nothing};
use crate::web::{jobs, store};

/// What the series is, in the ways that change which inputs it needs.
#[derive(Clone, PartialEq)]
enum Form {
    Generated,
    Measured {
        origin: String,
    },
    /// A path, which only the command line can follow.
    File(String),
}

impl Form {
    fn of<Recipe>(series: &Series<Recipe>) -> Self {
        match series {
            Series::Generated { .. } => Self::Generated,
            Series::File { file, .. } => Self::File(file.clone()),
            Series::Imported { imported, .. } if !imported.origin.is_empty() => {
                Self::Measured { origin: imported.origin.clone() }
            }
            _ => Self::Measured { origin: LISTED.into() },
        }
    }
}

pub fn load() -> El {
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

pub fn solar() -> El {
    let estimate = || {
        let series = Series::generated(SolarRecipe::default());
        store::edit(|scenario| {
            scenario.solar.iter_mut().for_each(|solar| solar.output_per_kw = series.clone())
        });
    };
    let editor = |form: &Form| if *form == Form::Generated { solar_editor() } else { nothing() };
    store::from_shape(
        |scenario| scenario.solar.is_some(),
        move |&has_solar| match has_solar {
            true => section(Role::Solar, &Signal::new(None), Rc::new(estimate), editor),
            false => nothing(),
        },
    )
}

fn section(role: Role, shown: &Shown, estimate: Rc<dyn Fn()>, editor: impl Fn(&Form) -> El + 'static) -> El {
    let form = move |scenario: &Scenario| match (role, &scenario.solar) {
        (Role::Solar, Some(solar)) => Form::of(&solar.output_per_kw),
        _ => Form::of(&scenario.load_kw),
    };
    let source = source(role, form, estimate);
    let inputs = el("div.stack").child(source).child(refit(role)).child(store::from_shape(form, editor));
    let inputs =
        taking_drops(inputs.child(preview::view(role, shown)), move |file| dialog::open(role, Some(file)));
    following(inputs.class("series"), role, shown)
}

/// The buttons outlive a change of source, so that they keep the focus.
fn source(role: Role, form: impl Fn(&Scenario) -> Form + Copy + 'static, estimate: Rc<dyn Fn()>) -> El {
    let (path, from, import) = match role {
        Role::Load => ("load_kw", "bills", "Import meter data…"),
        Role::Solar => ("solar.output_per_kw", "sunshine", "Import output or weather…"),
    };
    let about = store::from_shape(form, move |form| {
        let (name, advice) = match form {
            Form::Generated => (
                format!("Estimated from {from}"),
                "A year of real readings gives a firmer answer. You can drop a file here.",
            ),
            Form::Measured { origin } => (origin.clone(), "The values are saved with the scenario."),
            Form::File(path) => (path.clone(), "A page cannot open a file by its name. Import it to go on."),
        };
        el("div").child(el("strong").text(name)).child(help(advice))
    });
    let import = button(import, move || dialog::open(role, None));
    let focus = import.slot();
    let estimate = button(&format!("Estimate from {from}"), move || {
        focus.focus();
        estimate();
    });
    let estimate = estimate
        .on_scenario(move |button, scenario| button.flag("hidden", form(scenario) == Form::Generated));
    let source = el("div.series-source").child(about).child(el("div.actions").child(import).child(estimate));
    // A recipe's fields and the bills show their own faults.
    let is_own = move |field: &str| !field.contains(".generate") && !field.contains(".scale_to");
    let faults = el("p.field-error").attr("aria-live", "polite").watch(
        &store::signals().faults,
        move |line, faults| {
            let own = faults.iter().filter(|fault| fault.field.starts_with(path) && is_own(&fault.field));
            let place = |field: &str| {
                field
                    .rsplit_once('[')
                    .and_then(|(_, index)| index.trim_end_matches(']').parse::<usize>().ok())
            };
            let words = own.map(|fault| match place(&fault.field) {
                Some(index) => form::sentence(&format!("value {}: {}", index + 1, fault.message)),
                None => form::sentence(&fault.message),
            });
            line.text(&words.collect::<Vec<_>>().join(" "));
        },
    );
    el("div.custom").attr("data-path", path).attr("tabindex", "-1").child(source).child(faults)
}

/// Offered where a plain list no longer fits the scenario's year or step.
fn refit(role: Role) -> El {
    let is_misfit = move |scenario: &Scenario| {
        let (step, mut scenario) = match (role, &scenario.solar) {
            (Role::Solar, Some(solar)) => (own_step(&solar.output_per_kw), scenario.clone()),
            _ => (own_step(&scenario.load_kw), scenario.clone()),
        };
        let steps = scenario.calendar().map(|calendar| calendar.steps());
        let values = match (role, &mut scenario.solar) {
            (Role::Solar, Some(solar)) => solar.output_per_kw.values_mut(),
            _ => scenario.load_kw.values_mut(),
        };
        step.is_some() && values.zip(steps.ok()).is_some_and(|(values, steps)| values.len() != steps)
    };
    let fit = move |scenario: &mut Scenario| match (role, &mut scenario.solar) {
        (Role::Solar, Some(solar)) => keep_own_step(&mut solar.output_per_kw),
        _ => keep_own_step(&mut scenario.load_kw),
    };
    store::from_shape(is_misfit, move |&is_misfit| match is_misfit {
        true => button("Fit the values to this year and step", move || store::edit(fit)),
        false => nothing(),
    })
}

/// Keeps `shown` up with the scenario.
fn following(element: El, role: Role, shown: &Shown) -> El {
    let (shown, mut last, mut task) = (shown.clone(), None, None);
    element.on_scenario(move |_, scenario| {
        let solar =
            scenario.solar.as_ref().filter(|_| role == Role::Solar).map(|solar| solar.output_per_kw.clone());
        let inputs = Some((scenario.year, scenario.step_minutes, scenario.load_kw.clone(), solar));
        if last != inputs {
            last = inputs;
            let shown = shown.clone();
            task.replace(jobs::run::<PreviewJob>(scenario, &role, drop, move |preview| {
                shown.set(preview.ok().map(Rc::new))
            }));
        }
    })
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
