//! The studies' charts.

use crate::input::scenario::Scenario;
use crate::present::charts::{
    self, Axis, Chart, Domain, HeatMap, Ink, Scale, Series, SeriesPlot, Swing, Tornado,
};
use crate::present::findings::{assumption_name, supply_name};
use crate::present::format::{percent, share_text};
use crate::present::price_table::monthly_totals;
use crate::present::wording::{t, tr};
use crate::simulate::outages::Survival;
use crate::study::Entry;
use crate::study::map::{Grid, MapSize};
use crate::study::prices::{PriceCase, groups};
use crate::study::sensitivity::{Trial, ranked};
use crate::web::state::store::Outcome;
use crate::web::views::cases::Basis;

/// The paper's figure 3.
pub fn shortfall(outcome: &Outcome, shortfall_kw: Vec<f64>) -> Option<Chart> {
    let shortfall = outcome.answer.shortfall.as_ref().filter(|shortfall| shortfall.steps_short > 0)?;
    let share = share_text(outcome.scenario.backup.cover_share);
    let plot = SeriesPlot::new(
        Domain::Time { calendar: outcome.calendar, first_step: 0 },
        Axis::new(t("Shortfall"), "kW"),
        vec![Series::area(t("Load left uncarried"), Ink::Lost, shortfall_kw)],
    )
    .rule(tr!("Covers {share} of these hours", share), shortfall.partial_kw);
    Some(Chart::series(t("The shortfall after a trip, through the year"), plot))
}

pub fn survival(curves: &[Survival]) -> Chart {
    let has_generators = curves.iter().any(|curve| curve.supply.generators);
    let hours = (0..curves.first().map_or(0, |curve| curve.chance_by_hour.len())).map(|hour| hour as f64);
    let line = |curve: &Survival| {
        let draw = if curve.supply.generators || !has_generators { Series::line } else { Series::dashed };
        let ink = if curve.supply.battery { Ink::Battery } else { Ink::Neutral };
        draw(supply_name(curve.supply, has_generators), ink, curve.chance_by_hour.clone())
    };
    let lengths =
        Domain::Numbers { axis: Axis::new(t("Length of the outage"), "h"), values: hours.collect() };
    // The battery's curve is drawn last, so that it shows where the two coincide.
    let plot =
        SeriesPlot::new(lengths, Axis::share(t("Outages carried")), curves.iter().rev().map(line).collect());
    let chart = Chart::series(Basis::BestCase.title(t("The chance of lasting through an outage")), plot);
    if has_generators {
        chart.caption(t("Generators may fail to start, or fail while running."))
    } else {
        chart
    }
}

pub fn tornado(outcome: &Outcome, entries: &[Entry<Trial>]) -> Chart {
    let side = |entry: &Entry<Trial>| charts::Outcome {
        setting: entry.result.as_ref().map(|value| value.setting.to_string()).unwrap_or_default(),
        value: entry.result.as_ref().map_or(f64::NAN, |value| value.npv),
    };
    let swing = |[low, high]: &[Entry<Trial>; 2]| Swing {
        name: assumption_name(low.piece.assumption).into(),
        low: side(low),
        high: side(high),
    };
    let (base, share) = (outcome.answer.npv, percent(outcome.scenario.study.sensitivity_swing, 0));
    let plot = Tornado {
        axis: Axis::money(t("NPV"), &outcome.answer.currency),
        base,
        sides: [tr!("{share} lower", share), tr!("{share} higher", share)],
        swings: ranked(entries, base).into_iter().map(swing).collect(),
    };
    Chart::tornado(Basis::BestCase.title(t("NPV as each assumption moves")), plot)
}

/// `quote` is the size now being valued, if the scenario fixes one.
pub fn npv_map(currency: &str, grid: &Grid, entries: &[Entry<MapSize>], quote: Option<MapSize>) -> Chart {
    let mut map = HeatMap::grid(
        t("Energy by power"),
        (Axis::new(t("Power"), "kW"), grid.powers_kw.clone()),
        (Axis::new(t("Energy"), "kWh"), grid.energies_kwh.clone()),
        Axis::money(t("NPV"), currency),
        Scale::Diverging { below: Ink::Loss, above: Ink::Gain },
        |power, energy| entries[grid.index(power, energy)].result.map(|value| value.npv),
    )
    .zero_contour(t("Break-even"));
    let best = Some(grid.best).filter(|best| best.power_kw > 0.0 || best.energy_kwh > 0.0);
    for (name, size) in [(t("Best-case size"), best), (t("Size being valued"), quote)] {
        if let Some(size) = size {
            map = map.marker(name, size.power_kw, size.energy_kwh);
        }
    }
    Chart::heat_map(Basis::BestCase.title(t("NPV over power and energy")), map)
        .caption(t("Choose any cell to value that size."))
        .height(40.0)
}

/// The paper's figure 2, at the price set with this index.
pub fn monthly_costs(scenario: &Scenario, entries: &[Entry<PriceCase>], price_set: usize) -> Chart {
    let inks = [Ink::Battery, Ink::Generator, Ink::Grid, Ink::Demand, Ink::Solar, Ink::Lost];
    let mut series = Vec::new();
    for (entry, ink) in groups(entries).filter_map(|group| group.get(price_set)).zip(inks.into_iter().cycle())
    {
        for (index, (name, costs)) in monthly_totals(entry).into_iter().enumerate() {
            let bars = Series::bars(&name, ink, costs).stack(name);
            series.push(if index == 0 { bars.faded() } else { bars });
        }
    }
    let plot = SeriesPlot::new(Domain::months(), Axis::money(t("Cost"), &scenario.currency), series);
    Chart::series(Basis::BestCase.title(t("Monthly costs")), plot)
        .caption(t("Electricity, fuel and lost load together."))
}
