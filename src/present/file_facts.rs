//! What was understood of a load, solar or weather file, as a list of facts.

use crate::input::import::{Dating, Kind, Summary};
use crate::present::format;

/// Each fact with its name.
pub fn file_facts(summary: &Summary) -> Vec<(&'static str, String)> {
    let is_metered = summary.kind != Kind::Weather;
    let dates = match (&summary.period, summary.dating) {
        (Some((start, end)), _) => format!("{start} to {end}"),
        (None, Dating::NoYear) => "months and days, with no year".into(),
        (None, _) => format!("none; taken from {}", summary.options.start.as_deref().unwrap_or("1 January")),
    };
    let unit = summary
        .options
        .unit
        .map(|unit| format!("{}{}", unit.symbol(), if unit.is_energy() { " in each step" } else { "" }));
    let metered = |text: Option<String>| text.filter(|_| is_metered);
    let facts = [
        ("Layout", Some(summary.layout.to_string())),
        ("Sheet", summary.options.sheet.clone()),
        ("Column", metered(summary.options.column.clone())),
        ("Unit", metered(unit)),
        (
            "Readings",
            Some(format!(
                "{}, every {} minutes",
                format::number(summary.readings as f64, 0),
                summary.step_minutes
            )),
        ),
        ("Dates", Some(dates)),
        ("File total", metered(Some(format!("{} kWh", format::quantity(summary.total_kwh))))),
        ("File peak", metered(Some(format!("{} kW", format::quantity(summary.peak_kw))))),
        ("Array", metered(summary.options.array_kw.map(|kw| format!("{} kW DC", format::exact(kw))))),
    ];
    facts.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}
