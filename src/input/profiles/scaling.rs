//! Fits a year's shape to what the bills say.

use serde::{Deserialize, Serialize};

use super::{Generated, highest, mean, solve_increasing};
use crate::base::calendar::{Calendar, MONTH_NAMES};
use crate::base::error::{Error, Result};
use crate::base::format;
use crate::base::validation::{MAX_KW, Validator};

const MAX_KWH: f64 = 100.0 * MAX_KW;
/// Stretching a month to its peak leaves its quietest step at least this share of what it was.
const LEAST_NIGHT_SHARE: f64 = 0.3;
/// Bills round their figures, so a peak this share below the average counts as equal to it.
const ROUNDING: f64 = 0.005;
/// A peak moved by more than this factor suggests the wrong shape, or a slip in the bills.
const SUSPECT_STRETCH: f64 = 1.5;

/// The energy that a load is scaled to, as `annual_kwh` or as `monthly_kwh`, and its peaks where known.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, default)]
pub struct Scaling {
    /// All the energy used in the year.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub annual_kwh: Option<f64>,
    /// The energy used in each month, January first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub monthly_kwh: Option<Vec<f64>>,
    /// The highest load of each month, January first; null where it is not known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub monthly_peak_kw: Option<Vec<Option<f64>>>,
}

/// Whether a list has one entry for each month, and so is worth checking further.
pub(super) fn check_twelve(check: &mut Validator, field: &str, count: usize) -> bool {
    if count != 12 {
        check.fail(field, format!("needs 12 values, January to December, not {count}"));
    }
    count == 12
}

impl Scaling {
    pub fn annual(kwh: f64) -> Self {
        Self { annual_kwh: Some(kwh), ..Self::default() }
    }

    /// The bills of a load that has one value for each step of `calendar`.
    pub fn of(load_kw: &[f64], calendar: Calendar) -> Self {
        let months = || (0..12).map(|month| load_kw.get(calendar.month_steps(month)).unwrap_or_default());
        Self {
            annual_kwh: None,
            monthly_kwh: Some(months().map(|kw| kw.iter().sum::<f64>() * calendar.step_hours()).collect()),
            monthly_peak_kw: Some(months().map(|kw| Some(highest(kw))).collect()),
        }
    }

    pub fn total_kwh(&self) -> f64 {
        self.annual_kwh.unwrap_or_else(|| self.monthly_kwh.iter().flatten().sum())
    }

    pub fn peak_kw(&self, month: usize) -> Option<f64> {
        *self.monthly_peak_kw.as_ref()?.get(month)?
    }

    pub fn check(&self, check: &mut Validator) {
        match (self.annual_kwh, &self.monthly_kwh) {
            (None, None) => check.fail("annual_kwh", "is needed, or monthly_kwh in its place"),
            (Some(_), Some(_)) => check.fail("annual_kwh", "cannot be given together with monthly_kwh"),
            (Some(kwh), None) => check.range("annual_kwh", kwh, 0.0..=MAX_KWH),
            (None, Some(months)) if check_twelve(check, "monthly_kwh", months.len()) => {
                for (month, &kwh) in months.iter().enumerate() {
                    check.range(&format!("monthly_kwh[{month}]"), kwh, 0.0..=MAX_KWH);
                }
            }
            (None, Some(_)) => {}
        }
        if let Some(peaks) = &self.monthly_peak_kw
            && check_twelve(check, "monthly_peak_kw", peaks.len())
        {
            for (month, &kw) in peaks.iter().enumerate() {
                check.amount(&format!("monthly_peak_kw[{month}]"), kw);
            }
        }
    }

    /// Fits `shape`, which has one value of zero or more for each step of `calendar`.
    pub fn apply(&self, shape: &[f64], calendar: Calendar) -> Result<Generated> {
        let mut check = Validator::default();
        self.check(&mut check);
        check.finish()?;
        if shape.len() != calendar.steps() {
            let message = format!("the shape has {} values for {} steps", shape.len(), calendar.steps());
            return Err(Error::new(message));
        }

        let mut values = shape.to_vec();
        let mut check = Validator::default();
        if let Some(kwh) = self.annual_kwh {
            let scaled = scale_to_energy(&mut values, kwh, calendar);
            check.require("annual_kwh", scaled, "cannot be met: the shape is zero all year");
        }
        let mut suspect = Vec::new();
        for (month, name) in MONTH_NAMES.into_iter().enumerate() {
            let load_kw = &mut values[calendar.month_steps(month)];
            if let Some(kwh) = &self.monthly_kwh
                && !scale_to_energy(load_kw, kwh[month], calendar)
            {
                let message = format!("cannot be met: the shape is zero all through {name}");
                check.fail(&format!("monthly_kwh[{month}]"), message);
            } else if let Some(peak_kw) = self.peak_kw(month) {
                let stretch = peak_kw / highest(load_kw);
                if peak_kw > 0.0 && !(1.0 / SUSPECT_STRETCH..=SUSPECT_STRETCH).contains(&stretch) {
                    suspect.push(name);
                }
                if let Err(cause) = fit_peak(load_kw, peak_kw) {
                    let message = format!("{name}'s peak of {} kW {cause}", format::quantity(peak_kw));
                    check.fail(&format!("monthly_peak_kw[{month}]"), message);
                }
            }
        }
        check.finish()?;
        Ok(Generated { values, notes: self.notes(&suspect) })
    }

    fn notes(&self, suspect: &[&str]) -> Vec<String> {
        let total = format::quantity(self.total_kwh());
        let mut notes = vec![match self.annual_kwh {
            Some(_) => format!("The load is scaled to {total} kWh a year."),
            None => format!("The load is scaled to twelve bills, {total} kWh in all."),
        }];
        let unknown: Vec<_> =
            (0..12).filter(|&month| self.peak_kw(month).is_none()).map(|month| MONTH_NAMES[month]).collect();
        match unknown.len() {
            0 => {}
            12 => notes.push("No monthly peaks were given, so they follow from the shape.".into()),
            _ => notes.push(format!("The peaks of {} follow from the shape.", unknown.join(", "))),
        }
        if !suspect.is_empty() {
            notes.push(format!(
                "The peaks given for {} are far from what this shape would have. Check them, and that the \
                 shape suits the site.",
                suspect.join(", ")
            ));
        }
        notes
    }
}

/// False if there is energy to place and nothing to scale.
fn scale_to_energy(load_kw: &mut [f64], kwh: f64, calendar: Calendar) -> bool {
    let shape_kwh = load_kw.iter().sum::<f64>() * calendar.step_hours();
    if shape_kwh > 0.0 {
        load_kw.iter_mut().for_each(|kw| *kw = *kw / shape_kwh * kwh);
    }
    shape_kwh > 0.0 || kwh == 0.0
}

/// Moves the highest value to `peak_kw`, keeping the mean and the order of the steps.
///
/// The month is stretched evenly about its mean, so its peaks keep their width: a spike added to one step
/// would be cheap to shave, and would flatter the battery. Only where the nights would fall too far is
/// the rest found by sharpening the peaks.
fn fit_peak(load_kw: &mut [f64], peak_kw: f64) -> std::result::Result<(), String> {
    let (average, top) = (mean(load_kw), highest(load_kw));
    let bottom = load_kw.iter().copied().fold(top, f64::min);
    let near_average = (peak_kw - average).abs() <= ROUNDING * average;
    let is_flat = top - bottom <= 1e-9 * top;
    if near_average && (is_flat || peak_kw <= average) {
        load_kw.fill(average);
        return Ok(());
    }
    let average_text = format!("the month's average of {} kW", format::quantity(average));
    if peak_kw < average {
        return Err(format!("is below {average_text}; check the energy and the peak"));
    }
    if is_flat {
        return Err(format!(
            "is above {average_text}, but the shape is flat; leave the peak out or use another shape"
        ));
    }

    let even_bottom = average - (average - bottom) * (peak_kw - average) / (top - average);
    let new_bottom = even_bottom.max(LEAST_NIGHT_SHARE * bottom);
    let fitted = |kw: f64, sharpness: f64| {
        let height = (kw - bottom) / (top - bottom);
        new_bottom + (peak_kw - new_bottom) * height / (height + sharpness * (1.0 - height))
    };
    let deficit = |sharpness: f64| {
        load_kw.len() as f64 * average / load_kw.iter().map(|&kw| fitted(kw, sharpness)).sum::<f64>() - 1.0
    };
    let sharpness = if new_bottom > even_bottom { solve_increasing(1.0, 1e6, 1e-10, deficit) } else { 1.0 };
    if deficit(sharpness).abs() > 1e-6 {
        return Err(format!("is too far above {average_text} for this shape; check the energy and the peak"));
    }
    load_kw.iter_mut().for_each(|kw| *kw = fitted(*kw, sharpness));
    Ok(())
}
