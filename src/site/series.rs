//! The load and solar series of a scenario, on its calendar.

use std::rc::Rc;

use crate::calendar::Calendar;
use crate::error::Result;
use crate::files::Files;
use crate::scenario::Scenario;
use crate::scenario::series::Series;

/// One finite value a step, zero or more.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    pub values: Rc<[f64]>,
    /// Generated rather than measured.
    pub estimated: bool,
    /// Where it came from, in a few words.
    pub origin: String,
    pub notes: Vec<String>,
}

/// The load in kW, and the solar output in kW AC for each kW DC.
pub fn resolve(scenario: &Scenario, calendar: Calendar, files: &Files) -> Result<(Profile, Profile)> {
    let profile = |series: &Series| -> Result<Profile> {
        let values = match series {
            Series::Values(values) => values.clone(),
            Series::File { file } => String::from_utf8_lossy(&files.read(file)?)
                .lines()
                .filter_map(|line| line.parse().ok())
                .collect(),
        };
        Ok(Profile { values, ..Profile::default() })
    };
    let none = Series::Values(vec![0.0; calendar.steps()].into());
    Ok((
        profile(&scenario.load_kw)?,
        profile(scenario.solar.as_ref().map_or(&none, |solar| &solar.output_per_kw))?,
    ))
}
