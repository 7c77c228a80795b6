//! `meterside size`.

use std::path::PathBuf;

use crate::answer::{Answer, Costs, Operation, Status};
use crate::error::Result;
use crate::format::{self, quantity};
use crate::scenario::Scenario;
use crate::solver::{Engine, Solver};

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
        Solver::new(files).size_with(engine, &scenario, &mut |_| {})
    })?;
    if let Some(path) = &arguments.schedule {
        super::write(path, &solved.with_battery.to_csv(solved.site.calendar))?;
    }
    if arguments.json {
        super::to_json(&solved.answer)
    } else {
        Ok(describe(&solved.site.scenario, &solved.answer))
    }
}

fn describe(scenario: &Scenario, answer: &Answer) -> String {
    let lines = |label: &str, texts: &[String]| {
        texts.iter().map(|text| format!("{label}{text}")).collect::<Vec<_>>().join("\n")
    };
    let estimates = [("load", Some(&answer.load)), ("solar", answer.solar.as_ref())].into_iter().filter_map(
        |(name, profile)| {
            profile
                .filter(|profile| profile.estimated)
                .map(|profile| format!("the {name} is not measured ({}).", profile.origin))
        },
    );
    let parts = [
        answer.name.clone(),
        verdict(scenario, answer),
        lines("Warning: ", &answer.warnings),
        lines("Estimate: ", &estimates.collect::<Vec<_>>()),
        comparison(scenario, answer),
        trip(answer),
        proof(answer),
        lines("- ", &answer.notes),
    ];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n") + "\n"
}

fn verdict(scenario: &Scenario, answer: &Answer) -> String {
    let money = |sum| format::money(&answer.currency, sum);
    let (size, finance) = (answer.size(), &answer.finance);
    let battery = size
        .has_battery()
        .then(|| format!("a {} kW, {} kWh battery", quantity(size.power_kw), quantity(size.energy_kwh)));
    let solar =
        (size.added_solar_kw > 0.0).then(|| format!("{} kW more solar", quantity(size.added_solar_kw)));
    let purchase = [battery, solar].into_iter().flatten().collect::<Vec<_>>().join(" and ");
    if purchase.is_empty() {
        return format!("No battery pays for itself. NPV: {}.", money(0.0));
    }
    let payback = match finance.simple_payback_years {
        Some(years) => format!("pays back in {} years", format::number(years, 1)),
        None => "does not pay back".into(),
    };
    format!(
        "Buying {purchase} for {} saves {} a year and {payback}.\nNPV over {} years: {}.",
        money(finance.battery_capital_cost + finance.solar_capital_cost),
        money(finance.yearly_saving),
        scenario.finance.years,
        money(answer.npv),
    )
}

/// The year without and with the battery. Rows that are zero in both are left out.
fn comparison(scenario: &Scenario, answer: &Answer) -> String {
    let fuel = scenario.generators.as_ref().map_or("", |generators| generators.fuel_unit.symbol());
    let costs = |costs: &Costs| {
        [
            ("Energy", costs.energy_cost),
            ("Demand", costs.demand_cost),
            ("Fixed and minimum", costs.fixed_cost),
            ("Fuel", costs.fuel_cost),
            ("Lost load", costs.lost_load_cost),
            ("Export credit", -costs.export_credit),
            ("Total", costs.total_cost),
        ]
    };
    let fuel_label = format!("Fuel burned, {fuel}");
    let operation = |operation: &Operation| {
        [
            (fuel_label.as_str(), operation.fuel_burned),
            ("Generator run hours", operation.run_hours),
            ("Generator starts", f64::from(operation.starts)),
            ("Dumped, kWh", operation.dumped_kwh),
            ("Solar curtailed, kWh", operation.curtailed_kwh),
            ("Exported, kWh", operation.exported_kwh),
            ("Load unserved, kWh", operation.lost_kwh),
            ("CO2 from fuel, kg", operation.fuel_co2_kg),
            ("CO2 from the grid, kg", operation.grid_co2_kg.unwrap_or(0.0)),
        ]
    };
    let row = |label: &str, [before, after, change]: [String; 3]| {
        format!("{label:<22}{before:>16}{after:>16}{change:>16}")
    };
    let rows = |before: &[(&str, f64)], after: &[(&str, f64)], show: &dyn Fn(f64) -> String| -> Vec<String> {
        let pairs = before.iter().zip(after).filter(|(before, after)| before.1 != 0.0 || after.1 != 0.0);
        pairs
            .map(|(&(label, before), &(_, after))| row(label, [before, after, before - after].map(show)))
            .collect()
    };
    let (before, after) = (&answer.without_battery, &answer.with_battery);
    let parts = [
        vec![row("A year", ["Without battery", "With battery", "Saved"].map(String::from))],
        rows(&costs(&before.costs), &costs(&after.costs), &|sum| format::money(&answer.currency, sum)),
        rows(&operation(&before.operation), &operation(&after.operation), &|amount| {
            format::number(amount, 0)
        }),
    ];
    parts.concat().join("\n")
}

fn trip(answer: &Answer) -> String {
    answer.shortfall.as_ref().map_or(String::new(), |shortfall| {
        if shortfall.worst_kw == 0.0 {
            return format!("With {} generators running, the rest carry the load if one trips.", shortfall.generators_online);
        }
        format!(
            "If a running generator trips, the site is up to {} kW short, and needs {} kWh until another starts.",
            quantity(shortfall.worst_kw),
            quantity(shortfall.reserve_kwh)
        )
    })
}

fn proof(answer: &Answer) -> String {
    let bound = format::money(&answer.currency, answer.npv_upper_bound.unwrap_or(0.0));
    let proof = match answer.status {
        Status::Optimal => format!("This is proven best: no NPV can exceed {bound}."),
        Status::Bounded => format!("This is the best found; no NPV can exceed {bound}."),
        Status::Unproven => {
            "This is the best found. No bound is proven, so a better answer may exist.".into()
        }
    };
    let milliseconds = format::number(1000.0 * answer.solve_seconds, 0);
    format!(
        "{proof} Solved in {milliseconds} ms.\nThe schedule sees the whole year coming, so the savings are an upper bound."
    )
}
