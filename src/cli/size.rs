//! `meterside size`.

use std::path::PathBuf;

use crate::base::error::Result;
use crate::base::message::Message;
use crate::input::scenario::Scenario;
use crate::input::scenario::battery::Reset;
use crate::model::finance::CashFlow;
use crate::model::year::{Costs, Operation};
use crate::optimise::answer::{Answer, Provenance, Status};
use crate::optimise::{Engine, Optimiser};
use crate::present::findings::{self, TextTable};
use crate::present::fleet_table::fleet_table;
use crate::present::format::{self, quantity};
use crate::present::messages::EstimateNote;
use crate::present::messages::ProofNote;
use crate::present::names::curtailed_name;
use crate::present::wording::words;

#[derive(clap::Args)]
pub struct Arguments {
    /// The scenario, a JSON file
    scenario: PathBuf,
    /// Print JSON rather than text
    #[arg(long)]
    json: bool,
    /// What finds each month's schedule at the best size; lp is a slow, independent check
    #[arg(long, default_value = "sweep", value_parser = ["sweep", "lp"])]
    engine: String,
    /// Write the schedule, a row a step
    #[arg(long, value_name = "OUT.csv")]
    schedule: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<String> {
    let engine = if arguments.engine == "lp" { Engine::Lp } else { Engine::Sweep };
    let solved = super::with_scenario(&arguments.scenario, |scenario, files| {
        Optimiser::new(files).size_with(engine, &scenario, &mut |_| {})
    })?;
    if let Some(path) = &arguments.schedule {
        super::write(path, &solved.with_battery.to_csv(solved.site.calendar))?;
    }
    if arguments.json {
        super::to_json(&solved.answer)
    } else {
        Ok(describe(&solved.site.scenario, &solved.answer, super::recommend::verdict(&solved)?))
    }
}

fn describe(scenario: &Scenario, answer: &Answer, verdict: String) -> String {
    let lines = |label: &str, texts: &[Message]| {
        texts.iter().map(|text| format!("{label}{text}")).collect::<Vec<_>>().join("\n")
    };
    let origin = |profile: &Provenance| profile.estimated.then(|| profile.origin.clone());
    let load = origin(&answer.load).map(|origin| EstimateNote::LoadNotMeasured { origin });
    let solar =
        answer.solar.as_ref().and_then(origin).map(|origin| EstimateNote::SolarNotMeasured { origin });
    let wind = answer.wind.as_ref().and_then(origin).map(|origin| EstimateNote::WindNotMeasured { origin });
    let estimates = load.into_iter().chain(solar).chain(wind).map(Message::from);
    let parts = [
        answer.name.clone(),
        verdict,
        format!("{}\n{}", words(ProofNote::BestCaseFollows), purchase(scenario, answer)),
        measures(answer),
        lines("Warning: ", &answer.warnings),
        lines("Estimate: ", &estimates.collect::<Vec<_>>()),
        comparison(scenario, answer),
        fleet(scenario, answer),
        answer
            .shortfall
            .as_ref()
            .map_or(String::new(), |short| findings::trip(scenario, Some(short)).summary),
        proof(scenario, answer),
        lines("- ", &answer.notes),
    ];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n") + "\n"
}

fn purchase(scenario: &Scenario, answer: &Answer) -> String {
    let money = |sum| format::money(&answer.currency, sum);
    let (size, finance) = (answer.size(), &answer.finance);
    let battery = size
        .has_battery()
        .then(|| format!("a {} kW, {} kWh battery", quantity(size.power_kw), quantity(size.energy_kwh)));
    let solar =
        (size.added_solar_kw > 0.0).then(|| format!("{} kW more solar", quantity(size.added_solar_kw)));
    let wind = (size.added_wind_kw > 0.0).then(|| format!("{} kW more wind", quantity(size.added_wind_kw)));
    let purchase = [battery, solar, wind].into_iter().flatten().collect::<Vec<_>>().join(" and ");
    if purchase.is_empty() {
        return format!("{}. NPV: {}.", why_no_battery(scenario, answer), money(0.0));
    }
    let payback = match finance.simple_payback_years {
        Some(years) => format!("pays back in {} years", format::number(years, 1)),
        None => "does not pay back in its life".into(),
    };
    let years = scenario.finance.years;
    format!(
        "Buying {purchase} for {} saves {} a year and {payback}.\nNPV over {years} {}: {}.",
        money(finance.capital_cost()),
        money(finance.yearly_saving),
        if years == 1 { "year" } else { "years" },
        money(answer.npv),
    )
}

fn why_no_battery(scenario: &Scenario, answer: &Answer) -> &'static str {
    let battery = &scenario.battery;
    let limits = [battery.power_kw, battery.energy_kwh, battery.max_power_kw, battery.max_energy_kwh];
    if limits.iter().any(Option::is_some) || scenario.finance.budget.is_some() {
        "No battery pays within the limits set on its size or cost"
    } else if answer.status == Status::Optimal {
        "No battery pays for itself"
    } else {
        "No battery that pays was found"
    }
}

/// What the payback and the NPV count besides the price and the saving, and the other measures of worth.
fn measures(answer: &Answer) -> String {
    let (finance, money) = (&answer.finance, |sum| format::money(&answer.currency, sum));
    let total =
        |item: fn(&CashFlow) -> f64| Some(finance.cash_flow.iter().map(item).sum()).filter(|&sum| sum > 0.0);
    let running = total(|year| -(year.upkeep + year.wear + year.fade + year.replacement));
    let lines = [
        total(|year| year.incentives).map(|sum| format!("Grant and tax credit: {}.", money(sum))),
        running.map(|sum| format!("Upkeep, wear, fade and replacement over its life: {}.", money(sum))),
        total(|year| year.salvage).map(|sum| format!("Salvage value: {}.", money(sum))),
        total(|year| -year.income_tax).map(|sum| format!("Income tax over its life: {}.", money(sum))),
        total(|year| year.income_tax).map(|sum| format!("Income tax saved over its life: {}.", money(sum))),
        total(|year| year.loan.max(0.0))
            .map(|sum| format!("Borrowed: {}. The payback leaves the loan out.", money(sum))),
        finance
            .first_negative_cash_year
            .map(|year| format!("The year's cash is first below zero in year {year}.")),
        finance.irr.map(|rate| format!("Internal rate of return: {}.", format::percent(rate, 1))),
        finance
            .break_even_cost_per_kwh
            .map(|price| format!("Break-even price of this size: {} a kWh.", money(price))),
    ];
    lines.into_iter().flatten().collect::<Vec<_>>().join("\n")
}

/// The year without and with the battery. Rows that are zero in both are left out.
fn comparison(scenario: &Scenario, answer: &Answer) -> String {
    let fuel = scenario.generators.as_ref().map_or("", |generators| generators.fuel_unit().symbol());
    let costs = |costs: &Costs| {
        [
            ("Energy", costs.energy_cost),
            ("Demand", costs.demand_cost),
            ("Fixed and minimum", costs.fixed_cost),
            ("Fuel", costs.fuel_cost),
            ("Generator upkeep", costs.generator_upkeep_cost),
            ("Lost load", costs.lost_load_cost),
            ("Export credit", -costs.export_credit),
            ("Total", costs.total_cost),
        ]
    };
    let fuel_label = format!("Fuel burned, {fuel}");
    let curtailed_label = format!("{}, kWh", curtailed_name(scenario));
    let operation = |operation: &Operation| {
        [
            (fuel_label.as_str(), operation.fuel_burned),
            ("Generator run hours", operation.run_hours),
            ("Generator starts", f64::from(operation.starts)),
            ("Dumped, kWh", operation.dumped_kwh),
            ("Wind used, kWh", operation.wind_used_kwh),
            (curtailed_label.as_str(), operation.curtailed_kwh),
            ("Exported, kWh", operation.exported_kwh),
            ("Load unserved, kWh", operation.lost_kwh),
            ("CO2 from fuel, kg", operation.fuel_co2_kg),
            ("CO2 from the grid, kg", operation.grid_co2_kg.unwrap_or(0.0)),
        ]
    };
    let rows = |before: &[(&str, f64)], after: &[(&str, f64)], show: &dyn Fn(f64) -> String| {
        let row = |(&(label, before), &(_, after)): (&(&str, f64), &(&str, f64))| {
            vec![label.into(), show(before), show(after), show(before - after)]
        };
        let zero = show(0.0);
        before.iter().zip(after).map(row).filter(|row| row[1] != zero || row[2] != zero).collect::<Vec<_>>()
    };
    let (before, after) = (&answer.without_battery, &answer.with_battery);
    let rows = [
        rows(&costs(&before.costs), &costs(&after.costs), &|sum| format::money(&answer.currency, sum)),
        rows(&operation(&before.operation), &operation(&after.operation), &|amount| {
            format::number(amount, 0)
        }),
    ];
    let [without, with] = case_names(answer);
    let headings = ["A year", without, with, "Saved"].map(String::from).into();
    TextTable { title: String::new(), headings, rows: rows.concat() }.to_string().trim_end().into()
}

fn case_names(answer: &Answer) -> [&'static str; 2] {
    match answer.size().adds_renewables() {
        true => ["Today", "With the purchase"],
        false => ["Without battery", "With battery"],
    }
}

fn fleet(scenario: &Scenario, answer: &Answer) -> String {
    let [without, with] = case_names(answer).map(str::to_lowercase);
    let table = fleet_table(scenario, &[(&without, &answer.without_battery), (&with, &answer.with_battery)]);
    table.map_or(String::new(), |table| table.to_string().trim_end().into())
}

fn proof(scenario: &Scenario, answer: &Answer) -> String {
    let (currency, bound) = (answer.currency.clone(), answer.npv_upper_bound.unwrap_or(0.0));
    let found = match answer.status {
        Status::Optimal => ProofNote::Proven,
        Status::Bounded => ProofNote::Bounded,
        Status::Unproven => ProofNote::Unproven,
    };
    let limit = answer.npv_upper_bound.map(|_| match scenario.battery.reset {
        Reset::Monthly => ProofNote::MonthlyBound { currency, bound },
        Reset::Yearly => ProofNote::YearlyBound { currency, bound },
        Reset::Cyclic => ProofNote::CyclicBound { currency, bound },
    });
    let solved = ProofNote::Solved { milliseconds: 1000.0 * answer.solve_seconds };
    let first_line: Vec<String> = [found].into_iter().chain(limit).chain([solved]).map(words).collect();
    format!("{}\n{}", first_line.join(" "), words(ProofNote::Foresight))
}
