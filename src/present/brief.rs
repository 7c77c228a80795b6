//! The words of the one-page brief.

use crate::input::scenario::Scenario;
use crate::model::size::Size;
use crate::optimise::answer::Answer;
use crate::present::findings::{self, TextTable};
use crate::present::format::{KG_PER_TONNE, money, number, price, quantity, share_text, significant};
use crate::present::wording::{plural, t, tr};
use crate::simulate::outages::Endurance;
use crate::study::brief::Brief;
use crate::study::recommend::{Recommendation, Verdict};

/// A figure from one year of one site is no surer than this.
const SURE_DIGITS: usize = 2;
/// A yearly total of the site's own is shown to this many.
const TOTAL_DIGITS: usize = 3;
const MOST_STEPS: usize = 4;

/// What the site uses and pays, and what supplies it.
pub fn site(scenario: &Scenario, answer: &Answer, peak_kw: f64, islanded_hours: f64) -> [String; 2] {
    let today = &answer.without_battery;
    let cost = today.costs.total_cost - today.costs.lost_load_cost;
    let uses = tr!(
        "It uses {kwh} kWh a year, with a peak of {kw} kW, and pays {cost} a year for power.",
        kwh = quantity(significant(today.operation.load_kwh, TOTAL_DIGITS)),
        kw = quantity(peak_kw),
        cost = money(&answer.currency, significant(cost, TOTAL_DIGITS))
    );
    let grid = match islanded_hours {
        _ if !scenario.grid.connected => t("no grid").into(),
        0.0 => t("the grid, with no outages counted").into(),
        hours => plural!("the grid, less {count} hour a year", "the grid, less {count} hours a year", hours),
    };
    let solar = scenario.solar.as_ref().map(|solar| solar.capacity_kw).filter(|&kw| kw > 0.0);
    let wind = scenario.wind.as_ref().map(|wind| wind.capacity_kw).filter(|&kw| kw > 0.0);
    let owned = scenario.generator_groups().iter().filter(|group| group.count > 0);
    let generators = owned.map(|group| {
        plural!(
            "{count} generator of {kw} kW",
            "{count} generators of {kw} kW",
            group.count,
            kw = quantity(group.rated_kw)
        )
    });
    let battery = Some(Size::existing(&scenario.battery)).filter(|size| size.has_battery());
    let sources: Vec<String> = std::iter::once(grid)
        .chain(solar.map(|kw| tr!("{kw} kW of solar", kw = quantity(kw))))
        .chain(wind.map(|kw| tr!("{kw} kW of wind", kw = quantity(kw))))
        .chain(generators)
        .chain(battery.map(|size| tr!("a battery of {kwh} kWh", kwh = quantity(size.energy_kwh))))
        .collect();
    [uses, tr!("Today it has: {sources}.", sources = sources.join("; "))]
}

/// Each figure's label and value; none where nothing is bought.
pub fn money_figures(advice: &Recommendation) -> Vec<(&'static str, String)> {
    let [start, first, ..] = advice.finance.cash_flow[..] else { return Vec::new() };
    if advice.size() == Size::default() {
        return Vec::new();
    }
    let sum = |value: f64| money(&advice.currency, significant(value, TOTAL_DIGITS));
    let mut figures = vec![(t("Price"), findings::price_text(advice))];
    if start.cash != start.capital {
        figures.push((t("Paid at the start"), sum(-start.cash)));
    }
    let yearly = match first.loan != 0.0 || first.income_tax != 0.0 {
        true => t("Cash a year, after upkeep, loan and tax"),
        false => t("Cash a year, after upkeep"),
    };
    // A tax credit comes once, so it is no part of a usual year.
    figures.push((yearly, sum(first.cash - first.incentives)));
    figures
}

/// Says which battery the figures are for, where it is not one to buy.
pub fn subject(brief: &Brief) -> Option<String> {
    let Size { power_kw, energy_kwh, .. } = brief.size;
    (!brief.is_recommended).then(|| match brief.size.has_battery() {
        true => tr!(
            "Nothing is bought. For comparison, the rest is for a battery of {kw} kW and {kwh} kWh, which is not recommended.",
            kw = quantity(power_kw),
            kwh = quantity(energy_kwh)
        ),
        false => t("Nothing is bought. For comparison, the rest is for the best case's purchase, which is not recommended.").into(),
    })
}

/// How long the load is carried, today and with the purchase.
pub fn lights(scenario: &Scenario, brief: &Brief) -> TextTable {
    let horizon_hours = f64::from(scenario.backup.horizon_hours);
    let time = |hours: f64| match hours {
        _ if hours >= horizon_hours => tr!("over {hours} h", hours = quantity(horizon_hours)),
        _ if hours >= 1.0 => format!("{}\u{a0}h", quantity(significant(hours, SURE_DIGITS))),
        _ => format!("{}\u{a0}min", number((60.0 * hours).floor(), 0)),
    };
    let cell = |lasts: Endurance| match [lasts.median_hours, lasts.shortest_hours].map(time) {
        [usual, worst] if usual == worst => usual,
        [usual, worst] => format!("{usual} ({worst})"),
    };
    let alone = match (brief.with_generators, scenario.generator_groups().is_empty()) {
        (Some(_), _) => t("Grid down, no generator"),
        (None, _) if scenario.grid.connected => t("Grid down"),
        (None, true) => t("From any hour"),
        (None, false) => t("Generators stopped"),
    };
    let rows = brief
        .with_generators
        .map(|lasts| (t("Grid down, generators run"), lasts))
        .into_iter()
        .chain([(alone, brief.without_generators)]);
    let after = if brief.size.adds_renewables() { t("With the purchase") } else { t("With battery") };
    TextTable {
        title: t("How long the lights stay on").into(),
        headings: [t("Usually (at worst)"), t("Today"), after].map(String::from).into(),
        rows: rows.map(|(case, [today, bought])| vec![case.into(), cell(today), cell(bought)]).collect(),
    }
}

/// What that table takes for granted.
pub fn lights_note(scenario: &Scenario, brief: &Brief) -> String {
    let load = match scenario.backup.critical_share {
        1.0 => t("For the whole load.").into(),
        share => tr!("For the critical {share} of the load.", share = share_text(share)),
    };
    let fuel = brief.with_generators.map(|_| match scenario.backup.fuel_tank {
        Some(_) => t("No generator fails, and the tank starts full."),
        None => t("No generator fails, and fuel never runs out."),
    });
    [load.as_str()].into_iter().chain(fuel).collect::<Vec<_>>().join(" ")
}

/// Fuel and CO2, as labels and values.
pub fn fuel_figures(scenario: &Scenario, brief: &Brief) -> [(&'static str, String); 2] {
    let rough = |amount: f64| quantity(significant(amount, SURE_DIGITS));
    let unit = scenario.generators.as_ref().map(|generators| generators.fuel_unit().symbol());
    let fuel = brief.fuel_saved.zip(unit).map(|(saved, unit)| format!("{}\u{a0}{unit}", rough(saved)));
    let counts_grid = scenario.grid.co2_kg_per_kwh.is_some() || !scenario.grid.connected;
    let co2 = (fuel.is_some() || counts_grid)
        .then(|| format!("{}\u{a0}t", rough(brief.co2_saved_kg / KG_PER_TONNE)));
    [
        (t("Fuel saved a year"), fuel.unwrap_or_else(|| t("None burned").into())),
        (
            if counts_grid { t("CO₂ saved a year") } else { t("CO₂ from fuel saved a year") },
            co2.unwrap_or_else(|| t("Not counted").into()),
        ),
    ]
}

pub fn risks(scenario: &Scenario, brief: &Brief) -> TextTable {
    let rows = brief.risks.iter().map(|risk| {
        let loss = money(&scenario.currency, significant(risk.loss, SURE_DIGITS));
        vec![findings::assumption_name(risk.assumption).into(), risk.setting.to_string(), loss]
    });
    TextTable {
        title: t("The assumptions that matter most").into(),
        headings: [t("Assumption"), t("If it were"), t("NPV falls by")].map(String::from).into(),
        rows: rows.collect(),
    }
}

/// What to do next, the most pressing first.
pub fn next_steps(scenario: &Scenario, answer: &Answer, advice: &Recommendation) -> Vec<String> {
    let is_bought = advice.size() != Size::default() && advice.verdict != Verdict::DoNotBuy;
    let limit = advice.finance.break_even_cost_per_kwh.filter(|_| advice.product.is_none());
    let limit = limit.map(|per_kwh| price(&advice.currency, significant(per_kwh, SURE_DIGITS)));
    let purchase = match (is_bought, limit) {
        (true, _) if advice.product.is_some() => {
            t("Ask the vendor for a firm price, installed, with its warranty.").into()
        }
        (true, Some(limit)) => {
            tr!("Get two or three quotes for this size. It stops paying above about {limit} a kWh.", limit)
        }
        (true, None) => t("Get two or three quotes for this size.").into(),
        (false, Some(limit)) => {
            tr!("Look again if this battery is offered for under about {limit} a kWh.", limit)
        }
        (false, None) => {
            t("Look again when battery prices fall, a grant is offered, or the tariff changes.").into()
        }
    };
    let practice = advice.practice.filter(|change| !change.is_assumed).map(|change| {
        plural!(
            "Weigh running only {count} generator when the grid is down. It is worth about {npv} with nothing bought, at some risk of losing load.",
            "Weigh running only {count} generators when the grid is down. It is worth about {npv} with nothing bought, at some risk of losing load.",
            change.generators_online,
            npv = money(&advice.currency, significant(change.npv, SURE_DIGITS))
        )
    });
    let steps = [
        (!scenario.unconfirmed().is_empty())
            .then(|| t("Replace or confirm the starting figures named above.").into()),
        answer.load.estimated.then(|| match scenario.grid.connected {
            true => t("Ask the utility for a year of meter data, and run this again with it.").into(),
            false => t("Log the load for at least four weeks, and run this again with it.").into(),
        }),
        practice,
        Some(purchase),
        (is_bought && advice.size().has_battery()).then(|| {
            t("Have an engineer confirm the design, and give the vendor the annex's last sheet.").into()
        }),
    ];
    steps.into_iter().flatten().take(MOST_STEPS).collect()
}
