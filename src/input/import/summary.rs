//! What was understood of a file, for showing to its user.

use serde::{Deserialize, Serialize};

use super::options::Options;
use super::source::{Dating, Kind};
use crate::base::format;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub layout: String,
    pub kind: Kind,
    pub dating: Dating,
    /// The options as they were given or found.
    pub options: Options,
    /// What `column` and `sheet` could be.
    pub columns: Vec<String>,
    pub sheets: Vec<String>,
    pub step_minutes: u32,
    pub readings: usize,
    pub total_kwh: f64,
    pub peak_kw: f64,
    /// The start of the first step and the end of the last, by the file's clock, where it has years.
    pub period: Option<(String, String)>,
    pub notes: Vec<String>,
}

impl Summary {
    /// Each fact with its name.
    pub fn facts(&self) -> Vec<(&'static str, String)> {
        let is_metered = self.kind != Kind::Weather;
        let dates = match (&self.period, self.dating) {
            (Some((start, end)), _) => format!("{start} to {end}"),
            (None, Dating::NoYear) => "months and days, with no year".into(),
            (None, _) => format!("none; taken from {}", self.options.start.as_deref().unwrap_or("1 January")),
        };
        let unit = self
            .options
            .unit
            .map(|unit| format!("{}{}", unit.symbol(), if unit.is_energy() { " in each step" } else { "" }));
        let metered = |text: Option<String>| text.filter(|_| is_metered);
        let facts = [
            ("Layout", Some(self.layout.clone())),
            ("Sheet", self.options.sheet.clone()),
            ("Column", metered(self.options.column.clone())),
            ("Unit", metered(unit)),
            (
                "Readings",
                Some(format!(
                    "{}, every {} minutes",
                    format::number(self.readings as f64, 0),
                    self.step_minutes
                )),
            ),
            ("Dates", Some(dates)),
            ("File total", metered(Some(format!("{} kWh", format::quantity(self.total_kwh))))),
            ("File peak", metered(Some(format!("{} kW", format::quantity(self.peak_kw))))),
            ("Array", metered(self.options.array_kw.map(|kw| format!("{} kW DC", format::exact(kw))))),
        ];
        facts.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
    }
}
