//! A group's fuel curve: typical, from data-sheet points or as a quadratic, with the curve that is used drawn beside it.

use std::ops::Range;

use crate::base::validation::Validator;
use crate::input::scenario::Scenario;
use crate::input::scenario::generators::{FuelCurve, FuelUnit, GeneratorGroup};
use crate::model::fleet::Group;
use crate::model::fleet::fuel_curve::{DATA_SHEET_LOADS, evaluate, fit_quadratic, typical_points};
use crate::present::charts::{Axis, Chart, Domain, Ink, Series, SeriesPlot};
use crate::present::format::quantity;
use crate::present::messages::PageNote;
use crate::present::wording::{t, t_in, tr, words};
use crate::web::inputs::points;
use crate::web::state::store::from_shape;
use crate::web::ui::{El, Tone, callout, el, help, nothing};
use crate::web::widgets::chart::ChartView;
use crate::web::widgets::form::number::significant;
use crate::web::widgets::form::{Field, choice, group, own_faults};

/// At full load, from a litre of diesel or a cubic metre of gas, which hold about the same energy.
const LIKELY_KWH_PER_METRIC_UNIT: Range<f64> = 2.2..4.6;

/// The ways to give a curve, in the order that they are offered.
#[derive(Clone, Copy, PartialEq)]
enum Given {
    Typical,
    Points,
    Quadratic,
}

/// For the group at `index`, whose fields lie under `group_path`.
pub fn editor(index: usize, group_path: &str) -> El {
    let (path, fuel) = (format!("{group_path}.fuel_curve"), format!("{{fuel {index}}}"));
    let given =
        move |scenario: &Scenario| match scenario.generator_groups().get(index).map(|own| &own.fuel_curve) {
            Some(FuelCurve::Points(_)) => Given::Points,
            Some(FuelCurve::Quadratic(_)) => Given::Quadratic,
            _ => Given::Typical,
        };
    let form = choice(
        &path,
        t("Given as"),
        t("Only a typical curve follows a change of rating."),
        [t("Typical for this rating"), t("Points from a data sheet"), t("A formula (quadratic)")],
        move |scenario| given(scenario) as usize,
        move |scenario, chosen| {
            if let Some(own) = scenario.generator_groups_mut().get_mut(index) {
                own.fuel_curve = restated(own, [Given::Typical, Given::Points, Given::Quadratic][chosen % 3]);
            }
        },
    );
    let co2 = Field::number(format!("{group_path}.co2_kg_per_fuel_unit"), t("CO₂ of the fuel"))
        .unit(&format!("kg/{fuel}"))
        .optional(t("The usual"))
        .help(t("Reported only: it does not change the answer."));
    let faults = own_faults([path.clone(), format!("{path}.points")]);
    let figures = from_shape(given, move |given| match given {
        Given::Typical => nothing(),
        Given::Points => el("div.stack.points")
            .child(help(t("The load on one generator, and the fuel that it burns in an hour at that load.")))
            .child(points::editor(
                format!("{path}.points"),
                [(t_in("generator", "Load"), "kW".into()), (t("Fuel"), format!("{fuel}/h"))],
            )),
        Given::Quadratic => terms(&path, &fuel),
    });
    let economy = from_shape(
        move |scenario| economy(scenario, index),
        |economy| economy.as_ref().map_or_else(nothing, economy_note),
    );
    let view = ChartView::new();
    let drawing = view.element().on_scenario(move |_, scenario| view.show(chart(scenario, index)));
    let fields =
        el("div.stack").child(group("", [form, co2.into()])).child(figures).child(faults).child(economy);
    el("div.pair").child(fields).child(drawing)
}

/// The group's curve, given in another way.
fn restated(own: &GeneratorGroup, given: Given) -> FuelCurve {
    let finite = |figure: f64, digits| if figure.is_finite() { significant(figure, digits) } else { 0.0 };
    let points = match &own.fuel_curve {
        FuelCurve::Typical => {
            typical_points(own.rated_kw, own.fuel_unit).map(|[kw, fuel]| [kw, finite(fuel, 3)]).into()
        }
        FuelCurve::Points(points) => points.clone(),
        FuelCurve::Quadratic(terms) => {
            let loads_kw = DATA_SHEET_LOADS.map(|share| share * own.rated_kw);
            loads_kw.map(|kw| [kw, finite(evaluate(*terms, kw), 8)]).into()
        }
    };
    match given {
        Given::Typical => FuelCurve::Typical,
        Given::Points => FuelCurve::Points(points),
        Given::Quadratic => FuelCurve::Quadratic(fit_quadratic(&points).map(|term| finite(term, 8))),
    }
}

fn terms(path: &str, fuel: &str) -> El {
    let term = |index: usize, label, per: &str| {
        Field::number(format!("{path}.quadratic[{index}]"), label).unit(&format!("{fuel}/{per}"))
    };
    group(
        "",
        [
            term(0, "A0", "h").help(t("Fuel an hour is A0 + A1 × kW + A2 × kW². A0 is burnt at no load.")),
            term(1, "A1", "kWh").help(t("The fuel for each kWh made.")),
            term(2, "A2", t("h per kW²")).help(t("How much the curve bends upward; 0 for a straight line.")),
        ],
    )
}

/// The group as given and as modelled; `None` while it has a fault.
fn modelled(scenario: &Scenario, index: usize) -> Option<(&GeneratorGroup, Group)> {
    let (own, mut check) = (scenario.generator_groups().get(index)?, Validator::default());
    own.check(&mut check);
    check.finish().ok()?;
    Some((own, Group::new(own, own.fuel_unit, 1.0, &mut Vec::new()).ok()?))
}

/// The kWh made from one unit of fuel at full load.
fn economy(scenario: &Scenario, index: usize) -> Option<(f64, FuelUnit)> {
    let (own, model) = modelled(scenario, index)?;
    Some((model.rated_kw / model.fuel_per_hour(1, model.rated_kw), own.fuel_unit))
        .filter(|(kwh, _)| kwh.is_finite())
}

fn economy_note(&(kwh, unit): &(f64, FuelUnit)) -> El {
    if LIKELY_KWH_PER_METRIC_UNIT.contains(&(kwh / unit.metric())) {
        return help(words(PageNote::FuelEconomy { kwh, unit: unit.symbol().into() }));
    }
    let [low, high] = [3.0, 4.0].map(|kwh: f64| (kwh * unit.metric()).round());
    callout(
        Tone::Warning,
        words(PageNote::UnlikelyFuelEconomy { kwh, unit: unit.symbol().into(), low, high }),
    )
}

fn chart(scenario: &Scenario, index: usize) -> Option<Chart> {
    let (own, model) = modelled(scenario, index)?;
    let (loads_kw, fuel) = model.knots.iter().map(|&[kw, fuel]| (kw, fuel)).unzip();
    let mut series = vec![Series::line(t("Curve used"), Ink::Generator, fuel)];
    if let FuelCurve::Points(points) = &own.fuel_curve {
        let points: Vec<_> = points.iter().map(|&[kw, fuel]| (kw, fuel)).collect();
        series.push(Series::points(t("Data sheet"), Ink::Load, &points));
    }
    let loads = Domain::Numbers { axis: Axis::new(t_in("generator", "Load"), "kW"), values: loads_kw };
    let fuel_axis = Axis::new(t("Fuel"), format!("{}/h", own.fuel_unit.symbol()));
    let title = tr!("Fuel burnt by one {kw} kW generator", kw = quantity(own.rated_kw));
    Some(Chart::series(title, SeriesPlot::new(loads, fuel_axis, series)).height(14.0))
}
