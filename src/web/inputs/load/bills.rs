//! The editor for an annual total or twelve bills.

use crate::input::profiles::Scaling;
use crate::input::scenario::Scenario;
use crate::present::format;
use crate::present::wording::{later, t, tr};
use crate::web::inputs::metering::is_after_solar;
use crate::web::inputs::monthly::quantity::{ENERGY, EXPORTS, PEAK, Quantity};
use crate::web::inputs::monthly::table::{Column, month_table};
use crate::web::inputs::monthly::{change_part, part};
use crate::web::state::store;
use crate::web::ui::{El, button, el, help, nothing};
use crate::web::widgets::form::{self, Field};

const ENERGY_COLUMN: Column = Column { field: "monthly_kwh", quantity: ENERGY };
const PEAK_COLUMN: Column = Column { field: "monthly_peak_kw", quantity: PEAK };
const HOW_TO_PASTE: &str = later(
    "One row a bill: its month or its dates if you like, the kWh, and the peak kW if you have \
                            it. With month names or dates, the rows may start in any month.",
);
const AS_BILLED: &str = later(
    "Enter what the bills show. If wind or generators supply part of the site, add that; solar \
                         has its own question.",
);

/// What changes the inputs that are needed.
#[derive(PartialEq)]
struct Shape {
    by_month: bool,
    has_peaks: bool,
    has_exports: bool,
}

/// Edits the [`Scaling`] at `path`.
pub fn scaling_editor(path: &'static str) -> El {
    let by_month = move || part::<Scaling>(path).monthly_kwh.is_some();
    let basis = form::choice(
        path,
        t("What you know"),
        t("Twelve bills with their peaks give a better estimate."),
        [t("The year's total"), t("Twelve monthly bills")],
        move |_| usize::from(by_month()),
        move |scenario, chosen| change_part(scenario, path, |scaling| restate(scaling, chosen == 1)),
    );
    let shape = move |scenario: &Scenario| {
        let bills: Scaling = part(path);
        Shape {
            by_month: by_month(),
            has_peaks: bills.monthly_peak_kw.is_some(),
            has_exports: is_after_solar(scenario) || (0..12).any(|bill| bills.export_kwh(bill).is_some()),
        }
    };
    let inputs = store::from_shape(shape, move |shape| {
        if shape.by_month {
            return bills(path, shape);
        }
        let total = Field::number(format!("{path}.annual_kwh"), t("Energy used in a year"));
        let peaks = shape
            .has_peaks
            .then(|| month_table(path, t("Monthly peaks"), &[PEAK_COLUMN], t("One peak a row.")));
        el("div.stack").child(form::group("", [total.unit("kWh").help(t(AS_BILLED))])).children(peaks)
    });
    el("div.stack").child(form::group("", [basis])).child(inputs)
}

fn bills(path: &'static str, shape: &Shape) -> El {
    // Exports can be pasted before the site is known to have solar, and their column then appears.
    let exports = Column {
        field: "monthly_export_kwh",
        quantity: Quantity { is_hidden: !shape.has_exports, ..EXPORTS },
    };
    let columns: Vec<Column> = [Some(ENERGY_COLUMN), shape.has_peaks.then_some(PEAK_COLUMN), Some(exports)]
        .into_iter()
        .flatten()
        .collect();
    let total = el("p.months-total").on_scenario(move |line, _| {
        line.text(&tr!(
            "In all: {kwh} kWh a year",
            kwh = format::quantity(part::<Scaling>(path).total_kwh())
        ));
    });
    let about =
        [t(AS_BILLED), t("The peak is the highest demand measured in the month, where the bill shows it.")]
            .join(" ");
    el("div.stack")
        .child(help(about))
        .child(month_table(path, t("Monthly bills"), &columns, t(HOW_TO_PASTE)))
        .child(total)
        .children((!shape.has_peaks).then(|| add_peaks(path)))
        .child(dates(path))
}

fn dates(path: &'static str) -> El {
    let is_dated = move |_: &Scenario| part::<Scaling>(path).read_dates.is_some();
    let set = move |scenario: &mut Scenario, on: bool| {
        let mid_months = (1..=12).map(|month| format!("{}-{month:02}-15", scenario.year)).collect();
        change_part(scenario, path, |bills: &mut Scaling| {
            (bills.read_dates, bills.first_read_date) = (on.then_some(mid_months), None);
        });
    };
    let switch = form::switch(
        &format!("{path}.read_dates"),
        t("The bills do not follow calendar months"),
        t("Give the last day of each, and it is fitted to its own days."),
        is_dated,
        set,
    );
    let opening = store::from_shape(is_dated, move |&is_dated| {
        let field = Field::text(format!("{path}.first_read_date"), t("Reading before the earliest bill"))
            .optional(t("A year before the latest"))
            .help(t("As 2023-12-14."));
        if is_dated { form::group("", [field]) } else { nothing() }
    });
    el("div.stack").child(switch).child(opening)
}

fn add_peaks(path: &'static str) -> El {
    let add = |scaling: &mut Scaling| scaling.monthly_peak_kw = Some(vec![None; 12]);
    el("div.row")
        .child(button(t("Add peaks"), move || store::edit(|scenario| change_part(scenario, path, add))))
}

/// Keeps the year's total. Peaks that were entered stay too.
fn restate(scaling: &mut Scaling, by_month: bool) {
    let (total_kwh, peaks) = (scaling.total_kwh(), scaling.monthly_peak_kw.take());
    *scaling = if by_month {
        Scaling {
            monthly_kwh: Some(vec![(total_kwh / 12.0).round(); 12]),
            monthly_peak_kw: peaks.or(Some(vec![None; 12])),
            ..Scaling::default()
        }
    } else {
        let monthly_peak_kw = peaks.filter(|peaks| peaks.iter().any(Option::is_some));
        Scaling { monthly_peak_kw, ..Scaling::annual(total_kwh) }
    };
}
