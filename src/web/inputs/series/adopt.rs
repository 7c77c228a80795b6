//! Putting an imported year into the scenario.

use chrono::{Datelike, NaiveDate};
use serde::{Deserialize, Serialize};

use crate::base::calendar::STEP_MINUTES;
use crate::input::import::{Imported, Role};
use crate::input::scenario::Scenario;
use crate::input::scenario::series::Series;

/// Changes to the scenario that an import suggests, or those of them that the user keeps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Changes {
    pub step_minutes: Option<u32>,
    pub year: Option<i32>,
    pub capacity_kw: Option<f64>,
}

impl Changes {
    /// A finer step and the load's own year, unless the rest of the scenario would not stand them; or the
    /// size of the array.
    pub fn suggested(scenario: &Scenario, role: Role, imported: &Imported, array_kw: Option<f64>) -> Self {
        if role == Role::Solar {
            let differs = |kw: &f64| scenario.solar.as_ref().is_some_and(|solar| solar.capacity_kw != *kw);
            return Self { capacity_kw: array_kw.filter(differs), ..Self::default() };
        }
        let faults = |changes| {
            let mut changed = scenario.clone();
            adopt(&mut changed, role, imported.clone(), changes);
            changed.check().map_or_else(|error| error.faults.len(), |()| 0)
        };
        let is_harmless = |changes| faults(changes) <= faults(Self::default());
        let start = imported.start.as_ref().and_then(|start| start.parse::<NaiveDate>().ok());
        let year = start
            .filter(|start| start.ordinal() == 1 && start.year() != scenario.year)
            .map(|start| start.year());
        let step_minutes = imported.step_minutes.filter(|&step| step < scenario.step_minutes);
        Self {
            step_minutes: step_minutes.filter(|_| is_harmless(Self { step_minutes, ..Self::default() })),
            year: year.filter(|_| is_harmless(Self { year, ..Self::default() })),
            capacity_kw: None,
        }
    }
}

pub fn adopt(scenario: &mut Scenario, role: Role, imported: Imported, changes: Changes) {
    if let Some(solar) = &mut scenario.solar {
        solar.capacity_kw = changes.capacity_kw.unwrap_or(solar.capacity_kw);
        if changes.step_minutes.is_some() || changes.year.is_some() {
            keep_own_step(&mut solar.output_per_kw);
        }
    }
    scenario.step_minutes = changes.step_minutes.unwrap_or(scenario.step_minutes);
    scenario.year = changes.year.unwrap_or(scenario.year);
    match (role, &mut scenario.solar) {
        (Role::Load, _) => scenario.load_kw = Series::Imported { imported, scale_to: None },
        (Role::Solar, Some(solar)) => solar.output_per_kw = Series::Imported { imported, scale_to: None },
        (Role::Solar, None) => {}
    }
}

/// The step at which a series with one value for each step of some scenario makes a year.
pub fn own_step<Recipe>(series: &Series<Recipe>) -> Option<u32> {
    let (Series::Values(values)
    | Series::Imported { imported: Imported { values, step_minutes: None, .. }, .. }) = series
    else {
        return None;
    };
    STEP_MINUTES
        .into_iter()
        .find(|&step| [365, 366].map(|days| days * 1440 / step as usize).contains(&values.len()))
}

/// Lets such a series suit any year and step.
pub fn keep_own_step<Recipe>(series: &mut Series<Recipe>) {
    let Some(step) = own_step(series) else { return };
    if let Series::Values(values) = series {
        *series = Series::Imported {
            imported: Imported { values: values.clone(), ..Imported::default() },
            scale_to: None,
        };
    }
    if let Series::Imported { imported, .. } = series {
        imported.step_minutes = Some(step);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::examples;

    #[test]
    fn a_finer_load_brings_its_step_and_year_and_a_plain_solar_list_survives() {
        let mut scenario = examples::hospital();
        scenario.solar.as_mut().unwrap().output_per_kw = Series::Values(vec![0.5; 8760].into());
        let values = vec![7.0; 366 * 96].into();
        let load = Imported {
            values,
            step_minutes: Some(15),
            start: Some("2024-01-01".into()),
            ..Imported::default()
        };
        let changes = Changes::suggested(&scenario, Role::Load, &load, None);
        assert_eq!(changes, Changes { step_minutes: Some(15), year: Some(2024), capacity_kw: None });
        adopt(&mut scenario, Role::Load, load, changes);
        let solar = super::super::preview::Preview::of(&scenario, Role::Solar).unwrap();
        assert_eq!(solar.values[..], [0.5; 366 * 96]);
    }
}
