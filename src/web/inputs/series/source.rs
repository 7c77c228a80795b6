//! Where a series comes from now, how to change that, and what it looks like.

use std::rc::Rc;

use super::dialog;
use super::picker::taking_drops;
use super::place::{Form, series_of};
use super::preview::{self, PreviewJob, Shown};
use crate::input::import::Role;
use crate::input::scenario::Scenario;
use crate::input::scenario::wind::Wind;
use crate::present::wording::{t, words};

use crate::present::messages::PageFault;
use crate::web::inputs::names;
use crate::web::state::store;
use crate::web::ui::{El, button, el, help, nothing};
use crate::web::widgets::form;
use crate::web::workers;

/// The inputs for one series: its source, the `editor` for that source, and a preview.
pub fn section(
    role: Role,
    shown: &Shown,
    estimate: Rc<dyn Fn()>,
    editor: impl Fn(&Form) -> El + 'static,
) -> El {
    let form = move |scenario: &Scenario| {
        series_of(&mut scenario.clone(), role).map_or(Form::Generated, |series| series.form())
    };
    let source = source(role, form, estimate);
    let inputs = el("div.stack").child(source).child(refit(role)).child(store::from_shape(form, editor));
    let inputs =
        taking_drops(inputs.child(preview::view(role, shown, set_aside_field(role, shown))), move |file| {
            dialog::open(role, Some(file))
        });
    following(inputs.class("series"), role, shown)
}

/// The buttons outlive a change of source, so that they keep the focus.
fn source(role: Role, form: impl Fn(&Scenario) -> Form + Copy + 'static, estimate: Rc<dyn Fn()>) -> El {
    let path = role.path();
    let (estimated, offer) = match role {
        Role::Load => (t("Estimated from bills"), t("Estimate from bills")),
        Role::Solar => (t("Estimated from sunshine"), t("Estimate from sunshine")),
        Role::Wind | Role::WindSpeed => (t("Estimated from a mean speed"), t("Estimate from a mean speed")),
    };
    let imports: &[(Role, &str)] = match role {
        Role::Load => &[(Role::Load, t("Import meter data…"))],
        Role::Solar => &[(Role::Solar, t("Import output or weather…"))],
        _ => &[(Role::WindSpeed, t("Import speeds or weather…")), (Role::Wind, t("Import output…"))],
    };
    let about = store::from_shape(form, move |form| {
        let (name, advice) = match form {
            Form::Generated => (
                estimated.into(),
                t("A year of real readings gives a firmer answer. You can drop a file here."),
            ),
            Form::Measured { origin } => (origin.clone(), t("The values are saved with the scenario.")),
            Form::File(path) => {
                (path.clone(), t("A page cannot open a file by its name. Import it to go on."))
            }
        };
        el("div").child(el("strong").text(name)).child(help(advice))
    });
    let imports: Vec<El> =
        imports.iter().map(|&(role, label)| button(label, move || dialog::open(role, None))).collect();
    let focus = imports[0].slot();
    let estimate = button(offer, move || {
        focus.focus();
        estimate();
    });
    let estimate = estimate
        .on_scenario(move |button, scenario| button.flag("hidden", form(scenario) == Form::Generated));
    let source =
        el("div.series-source").child(about).child(el("div.actions").children(imports).child(estimate));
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
                _ if fault.field.contains(".other_years") => {
                    names::in_a_sentence(&[names::path_name(&fault.field), fault.message.to_string()])
                }
                Some(index) => form::sentence(&words(PageFault::AtValue {
                    number: index + 1,
                    fault: fault.message.clone(),
                })),
                None => form::sentence(&fault.message.to_string()),
            });
            line.text(&words.collect::<Vec<_>>().join(" "));
        },
    );
    el("div.custom").attr("data-path", path).attr("tabindex", "-1").child(source).child(faults)
}

/// Offered where a plain list no longer fits the scenario's year or step.
fn refit(role: Role) -> El {
    let is_misfit = move |scenario: &Scenario| {
        let steps = scenario.calendar().map(|calendar| calendar.steps());
        series_of(&mut scenario.clone(), role).is_some_and(|series| {
            series.own_step().is_some() && steps.is_ok_and(|steps| series.plain_count() != Some(steps))
        })
    };
    let fit = move |scenario: &mut Scenario| {
        series_of(scenario, role).into_iter().for_each(|series| series.keep_own_step())
    };
    store::from_shape(is_misfit, move |&is_misfit| match is_misfit {
        true => button(t("Fit the values to this year and step"), move || store::edit(fit)),
        false => nothing(),
    })
}

/// Only a load that has lone peaks, or had them, shows this.
fn set_aside_field(role: Role, shown: &Shown) -> El {
    if role != Role::Load {
        return nothing();
    }
    let field = form::Field::number("set_aside_peaks_above", t("Set aside lone peaks above"))
        .unit(t("× their neighbours"))
        .optional(t("All are kept"))
        .help(t(
            "Brief peaks this far above the readings around them take their level. 2 catches most faults.",
        ));
    el("div").child(form::group("", [field])).watch(shown, |frame, preview| {
        let is_set = store::scenario().set_aside_peaks_above.is_some();
        frame.flag("hidden", !is_set && preview.is_none_or(|preview| preview.lone_steps.is_empty()));
    })
}

/// Keeps `shown` up with the scenario.
fn following(element: El, role: Role, shown: &Shown) -> El {
    let (shown, mut last, mut task) = (shown.clone(), None, None);
    element.on_scenario(move |_, scenario| {
        let solar =
            scenario.solar.as_ref().filter(|own| role == Role::Solar || own.behind_meter_kw().is_some());
        let solar =
            solar.map(|own| (own.output_per_kw.clone(), crate::model::site::load::metering(scenario)));
        let wind = scenario.wind.as_ref().filter(|_| role.is_wind()).map(Wind::without_sizes);
        let inputs = Some((
            scenario.year,
            scenario.step_minutes,
            scenario.load_kw.clone(),
            scenario.set_aside_peaks_above,
            solar,
            wind,
        ));
        if last != inputs {
            last = inputs;
            let shown = shown.clone();
            task.replace(workers::run::<PreviewJob>(scenario, &role, drop, move |preview| {
                shown.set(preview.ok().map(Rc::new))
            }));
        }
    })
}
