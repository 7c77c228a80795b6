//! What can be done to a meter's readings: adding short peaks, and scaling them to bills.

use super::bills::scaling_editor;
use crate::input::import::{Imported, Role};
use crate::input::profiles::{LoadRecipe, Scaling};
use crate::input::scenario::Scenario;
use crate::input::scenario::series::Series;
use crate::present::wording::t;
use crate::web::inputs::metering::is_after_solar;
use crate::web::inputs::series::{Shown, series_of};
use crate::web::state::store;
use crate::web::ui::{El, Tone, callout, el, nothing};
use crate::web::widgets::form;

/// The step that most demand charges are billed over.
const DEMAND_MINUTES: u32 = 15;

pub fn measured_editor(shown: &Shown) -> El {
    el("div.stack").child(part_year()).child(ragged()).child(scaling(shown))
}

fn imported(scenario: &Scenario) -> Option<&Imported> {
    if let Series::Imported { imported, .. } = &scenario.load_kw { Some(imported) } else { None }
}

/// A plain list takes the form that has room for more.
fn make_imported(scenario: &mut Scenario) {
    if let Series::Values(values) = &scenario.load_kw {
        let imported = Imported { values: values.clone(), ..Imported::default() };
        scenario.load_kw = Series::Imported { imported, scale_to: None };
    }
}

/// The bills that the load on show would get, as a start for the user's own.
pub fn bills_of(scenario: &Scenario, shown: &Shown) -> Scaling {
    let Some(preview) = shown.get() else { return LoadRecipe::default().scale_to };
    let calendar = preview.calendar;
    // Behind solar the load on show is the whole of it, and the bills are of the meter.
    let metered = match &scenario.load_kw {
        Series::Imported { imported, .. } if is_after_solar(scenario) => {
            imported.on_calendar(Role::Load, calendar, &mut Vec::new())
        }
        Series::Values(values) => values.clone(),
        _ => preview.values.clone(),
    };
    let mut bills = Scaling::of(&metered, calendar);
    // Peaks copied from a few weeks must not pass for billed ones, which narrow the range.
    if imported(scenario).is_some_and(|own| !own.measured_days.is_empty()) {
        bills.monthly_peak_kw = Some(vec![None; 12]);
    }
    let peaks = bills.monthly_peak_kw.iter_mut().flatten().flatten();
    peaks
        .chain(bills.monthly_kwh.iter_mut().flatten())
        .for_each(|value| *value = form::number::significant(*value, 5));
    bills
}

fn part_year() -> El {
    let lacks_bills = |scenario: &Scenario| {
        imported(scenario).is_some_and(|own| !own.measured_days.is_empty())
            && scenario.load_kw.scale_to().is_none()
    };
    let advice =
        t("These readings cover part of a year, so the answer is an estimate. Add twelve bills below to \
                  give it the other seasons.");
    store::from_shape(lacks_bills, move |&lacks| if lacks { callout(Tone::Info, advice) } else { nothing() })
}

fn ragged() -> El {
    let is_offered = |scenario: &Scenario| {
        let step = imported(scenario).and_then(|own| own.step_minutes).unwrap_or(scenario.step_minutes);
        scenario.load_kw.is_ragged() || step == 60 && scenario.grid.connected
    };
    let set = |scenario: &mut Scenario, on: bool| {
        make_imported(scenario);
        if on && scenario.step_minutes == 60 {
            for role in [Role::Load, Role::Solar, Role::Wind, Role::WindSpeed] {
                series_of(scenario, role).into_iter().for_each(|series| series.keep_own_step());
            }
            scenario.step_minutes = DEMAND_MINUTES;
        }
        if let Series::Imported { imported, .. } = &mut scenario.load_kw {
            imported.ragged = on;
        }
    };
    store::from_shape(is_offered, move |&is_offered| match is_offered {
        true => form::switch(
            "load_kw.ragged",
            t("Add the short peaks that hourly readings hide"),
            t(
                "For a tariff that bills demand over 15 minutes. It sets that time step, and the result counts as an \
             estimate.",
            ),
            |scenario| scenario.load_kw.is_ragged(),
            set,
        ),
        false => nothing(),
    })
}

fn scaling(shown: &Shown) -> El {
    let shown = shown.clone();
    let is_scaled = |scenario: &Scenario| scenario.load_kw.scale_to().is_some();
    let scale = move |scenario: &mut Scenario, on: bool| {
        let bills = on.then(|| bills_of(scenario, &shown));
        make_imported(scenario);
        if let Series::Imported { scale_to, .. } = &mut scenario.load_kw {
            *scale_to = bills;
        }
    };
    let explanation =
        t("For part of a year, a shape from a similar building, or a load that will grow. The result \
                       counts as an estimate.");
    let label = t("Scale it to a year's total or twelve bills");
    el("div.stack").child(form::switch("load_kw.scale_to", label, explanation, is_scaled, scale)).child(
        store::from_shape(is_scaled, |&on| if on { scaling_editor("load_kw.scale_to") } else { nothing() }),
    )
}
