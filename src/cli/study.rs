//! `meterside study`.

use std::path::PathBuf;

use clap::ValueEnum;
use serde_json::{Map, Value, json};

use crate::error::Result;
use crate::solver::{Solved, Solver};
use crate::study::passages::{self, Passage};
use crate::study::{alone, map, prices, sensitivity, solve_all, stop_one};
use crate::{backup, controller};

#[derive(clap::Args)]
pub struct Arguments {
    /// The scenario, a JSON file
    scenario: PathBuf,
    /// Print JSON rather than text
    #[arg(long)]
    json: bool,
    /// The sections to work out
    #[arg(
        long,
        value_name = "SECTION,...",
        value_delimiter = ',',
        default_value = "prices,trip,stop-one,outages,hours-alone,controller"
    )]
    show: Vec<Section>,
    /// Write the price study, a row for each price set and number of generators
    #[arg(long, value_name = "OUT.csv")]
    csv: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Section {
    /// The best battery for each price set and number of generators, and the monthly costs
    Prices,
    /// The load left uncarried when a generator trips
    Trip,
    /// The worth of running one generator fewer, with a battery to cover a trip
    StopOne,
    /// How long the critical load is carried in an outage
    Outages,
    /// The cost of requiring some hours on the battery alone
    HoursAlone,
    /// The answer's battery under a controller that sees only the past
    Controller,
    /// The assumptions that move the NPV most
    Sensitivity,
    /// The NPV over a grid of powers and energies
    Map,
    /// Every section
    All,
}

/// The same findings as text and as JSON.
#[derive(Default)]
struct Findings {
    passages: Vec<Passage>,
    fields: Map<String, Value>,
    prices_csv: String,
}

pub fn run(arguments: &Arguments) -> Result<String> {
    let is_shown = |section: &Section| {
        let is_written = *section == Section::Prices && arguments.csv.is_some();
        is_written || arguments.show.iter().any(|shown| shown == section || *shown == Section::All)
    };
    let (answer, mut findings) = super::with_scenario(&arguments.scenario, |scenario, files| {
        let (mut solver, mut findings) = (Solver::new(files), Findings::default());
        let solved = solver.size(&scenario, &mut |_| {})?;
        findings.add("name", json!(scenario.name), None);
        findings.add("currency", json!(scenario.currency), None);
        for section in Section::value_variants().iter().copied().filter(is_shown) {
            findings.work_out(section, &mut solver, &solved)?;
        }
        Ok((solved.answer, findings))
    })?;
    if let Some(path) = &arguments.csv {
        super::write(path, &findings.prices_csv)?;
    }
    let estimates =
        answer.estimated().map(|profiles| format!("These are estimates, from generated {profiles}."));
    let notes: Vec<String> =
        answer.warnings.iter().cloned().chain(estimates).chain(answer.notes.clone()).collect();
    if arguments.json {
        findings.add("notes", json!(notes), None);
        return super::to_json(&findings.fields);
    }
    let finding = "Savings marked \"at best\" assume that the whole year is known in advance.".into();
    findings.passages.push(Passage { title: "About this scenario", finding, notes, ..Passage::default() });
    let parts = [answer.name + "\n"].into_iter().chain(findings.passages.iter().map(Passage::to_string));
    Ok(parts.collect::<Vec<_>>().join("\n").trim_start().into())
}

impl Findings {
    fn add(&mut self, key: &str, value: Value, passages: impl IntoIterator<Item = Passage>) {
        self.fields.insert(key.into(), value);
        self.passages.extend(passages);
    }

    fn work_out(&mut self, section: Section, solver: &mut Solver, solved: &Solved) -> Result<()> {
        let (site, scenario, answer) = (&solved.site, &solved.site.scenario, &solved.answer);
        match section {
            Section::Prices => {
                let rows = solve_all(prices::cases(scenario), solver, scenario);
                let monthly = passages::monthly_costs(scenario, &rows, prices::nearest_price_set(scenario));
                let all = [
                    Some(passages::price_study(scenario, &rows)),
                    passages::beside_paper(scenario, &rows),
                    Some(monthly),
                ];
                self.prices_csv = prices::to_csv(&rows);
                self.add("rows", json!(rows), all.into_iter().flatten());
            }
            Section::Trip => {
                self.add(
                    "shortfall",
                    json!(answer.shortfall),
                    [passages::trip(scenario, answer.shortfall.as_ref())],
                );
            }
            Section::StopOne => {
                let rows = solve_all(stop_one::practices(scenario), solver, scenario);
                self.add("stop_one", json!(rows), [passages::stop_one(scenario, &rows)]);
            }
            Section::Outages => {
                let curves = backup::survival(site, answer.size(), &solved.with_battery);
                self.add("outages", json!(curves), [passages::outages(scenario, &curves)]);
            }
            Section::HoursAlone => {
                let rows = alone::compared(&solve_all(alone::lengths(scenario), solver, scenario));
                self.add("hours_alone", json!(rows), [passages::hours_alone(scenario, &rows)]);
            }
            Section::Controller => {
                let run = controller::appraise(site, answer);
                self.add("controller", json!(run), [passages::controller(scenario, run.as_ref())]);
            }
            Section::Sensitivity => {
                let trials = solve_all(sensitivity::trials(scenario, answer), solver, scenario);
                let value = json!({"npv": answer.npv, "ranking": sensitivity::ranked(&trials, answer.npv)});
                self.add("sensitivity", value, [passages::sensitivity(scenario, answer.npv, &trials)]);
            }
            Section::Map => {
                let grid = map::Grid::new(solver, scenario)?;
                let cells = solve_all(grid.sizes(), solver, scenario);
                self.add(
                    "map",
                    json!({"grid": grid, "cells": cells}),
                    [passages::map(scenario, &grid, &cells)],
                );
            }
            Section::All => {}
        }
        Ok(())
    }
}
