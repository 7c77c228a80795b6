//! `meterside recommend`.

use std::path::PathBuf;

use crate::base::error::Result;
use crate::input::scenario::Scenario;
use crate::optimise::Solved;
use crate::present::findings;
use crate::study::recommend::{Recommendation, Recommender};

#[derive(clap::Args)]
pub struct Arguments {
    /// The scenario, a JSON file
    scenario: PathBuf,
    /// Print JSON rather than text
    #[arg(long)]
    json: bool,
    /// Write the scenario's own year under the controller, a row a step
    #[arg(long, value_name = "OUT.csv")]
    schedule: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<String> {
    let recommended = super::with_scenario(&arguments.scenario, |fields, files| {
        crate::Scenario { fields, files }.recommend().map_err(|error| error.0)
    })?;
    if let Some(path) = &arguments.schedule {
        super::write(path, &recommended.schedule_csv())?;
    }
    if arguments.json {
        super::to_json(&recommended.json())
    } else {
        Ok(describe(&recommended.best_case.site.scenario, &recommended.advice))
    }
}

/// The sentence that the other commands' text leads with.
pub fn verdict(solved: &Solved) -> Result<String> {
    Ok(findings::verdict(&Recommender::default().recommend(&solved.site, &solved.answer)?))
}

fn describe(scenario: &Scenario, advice: &Recommendation) -> String {
    let bullets = |lines: Vec<String>| lines.iter().map(|line| format!("- {line}\n")).collect::<String>();
    let notes = findings::basis(advice).into_iter().chain(advice.notes.iter().map(ToString::to_string));
    let parts = [
        format!("{}\n{}", findings::verdict(advice), findings::best_case(advice)),
        advice.warnings.iter().map(|warning| format!("Warning: {warning}\n")).collect(),
        advice.practice.map(|change| findings::practice(&advice.currency, &change)).unwrap_or_default(),
        findings::measures(advice).unwrap_or_default(),
        findings::products(advice).map(|finding| finding.to_string()).unwrap_or_default(),
        findings::for_the_vendor(scenario, advice).map(|finding| finding.to_string()).unwrap_or_default(),
        bullets(notes.collect()),
    ];
    let shown =
        [&advice.name].into_iter().chain(&parts).map(|part| part.trim_end()).filter(|part| !part.is_empty());
    shown.collect::<Vec<_>>().join("\n\n") + "\n"
}
