//! A year of solar output from a place, an array and twelve monthly figures.

use std::f64::consts::TAU;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::clouds::Clouds;
use super::month::Month;
use super::scaling::check_twelve;
use super::{Array, Generated, Mounting, PRESETS, Place, solve_increasing};
use crate::base::calendar::{Calendar, MONTH_NAMES};
use crate::base::error::Result;
use crate::base::format;
use crate::base::validation::Validator;

const SUNSHINE_FIELD: &str = "monthly_sunshine_kwh_per_m2_day";
const OUTPUT_FIELD: &str = "monthly_output_kwh_per_kw";
/// The most light that a month can have, as a share of our clear sky's. Thin, dry air and snow add some.
const BRIGHTEST: f64 = 1.3;
/// Twilight that is measured with the sun below the horizon, which the model leaves out.
const TWILIGHT_KWH_PER_M2_DAY: f64 = 0.15;
const TWILIGHT_KWH_PER_KW: f64 = 6.0;
/// A sunlit month with less than this share of a clear sky's light suggests a slip.
const SUSPECT_DARKNESS: f64 = 0.15;

/// Solar output estimated from the sun's path and either the sunshine or the output of each month.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct SolarRecipe {
    /// Degrees north; negative in the south.
    pub latitude: f64,
    /// Degrees east; negative in the west.
    pub longitude: f64,
    /// Of standard time. Absent, the whole hour nearest to the longitude.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub utc_offset_hours: Option<f64>,
    #[serde(default)]
    pub array: Array,
    /// Global horizontal irradiation on a mean day of each month, January first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub monthly_sunshine_kwh_per_m2_day: Option<Vec<f64>>,
    /// The kWh AC for each kW DC in each month, January first, in place of the sunshine.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub monthly_output_kwh_per_kw: Option<Vec<f64>>,
    /// The mean air temperature of each month in degrees C. Absent, it is estimated from the latitude.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub monthly_air_c: Option<Vec<f64>>,
    /// Chooses which days are cloudy. The same seed always gives the same year.
    #[serde(default)]
    pub seed: u32,
}

impl Default for SolarRecipe {
    fn default() -> Self {
        PRESETS[0].recipe()
    }
}

impl SolarRecipe {
    pub fn place(&self) -> Place {
        let utc_offset_hours =
            self.utc_offset_hours.unwrap_or((self.longitude / 15.0).round().clamp(-12.0, 12.0));
        Place { latitude: self.latitude, longitude: self.longitude, utc_offset_hours }
    }

    /// How far the clock is ahead of the sun.
    fn clock_lead_hours(&self) -> f64 {
        (self.place().utc_offset_hours - self.longitude / 15.0 + 12.0).rem_euclid(24.0) - 12.0
    }

    pub fn check(&self, check: &mut Validator) {
        self.place().check(check);
        if self.utc_offset_hours.is_some() && self.clock_lead_hours().abs() > 3.5 {
            let message = "does not suit the longitude; both are negative west of Greenwich";
            check.fail("utc_offset_hours", message);
        }
        check.within("array", |check| self.array.check(check));
        match (&self.monthly_sunshine_kwh_per_m2_day, &self.monthly_output_kwh_per_kw) {
            (None, None) => check.fail(SUNSHINE_FIELD, format!("is needed, or {OUTPUT_FIELD} in its place")),
            (Some(_), Some(_)) => check.fail(SUNSHINE_FIELD, format!("cannot be given with {OUTPUT_FIELD}")),
            _ => {}
        }
        for (field, months, allowed) in [
            (SUNSHINE_FIELD, &self.monthly_sunshine_kwh_per_m2_day, 0.0..=12.0),
            (OUTPUT_FIELD, &self.monthly_output_kwh_per_kw, 0.0..=400.0),
            ("monthly_air_c", &self.monthly_air_c, -70.0..=45.0),
        ] {
            if let Some(months) = months.as_ref().filter(|months| check_twelve(check, field, months.len())) {
                for (month, &value) in months.iter().enumerate() {
                    check.range(&format!("{field}[{month}]"), value, allowed.clone());
                }
            }
        }
    }

    /// Where the output comes from, in a few words.
    pub fn describe(&self) -> String {
        let degrees = |value: f64, [positive, negative]: [char; 2]| {
            format!("{}° {}", format::number(value.abs(), 1), if value < 0.0 { negative } else { positive })
        };
        format!(
            "{} panels at {}, {}, estimated from monthly {}",
            if self.array.mounting == Mounting::Fixed { "Fixed" } else { "Tracking" },
            degrees(self.latitude, ['N', 'S']),
            degrees(self.longitude, ['E', 'W']),
            if self.monthly_output_kwh_per_kw.is_some() { "output" } else { "sunshine" },
        )
    }

    /// The kW AC for each kW DC, on standard time.
    pub fn generate(&self, calendar: Calendar) -> Result<Generated> {
        let (mut values, mut dark) = (vec![0.0; calendar.steps()], Vec::new());
        self.fit_months(calendar, |month, light| {
            month.output(light).for_each(|(step, kw)| values[step] = kw);
            if light < SUSPECT_DARKNESS && month.sunshine(1.0) > 2.0 {
                dark.push(MONTH_NAMES[month.index]);
            }
        })?;
        Ok(Generated { values, notes: self.notes(&dark) })
    }

    /// The same sun given by its output if it is given by its sunshine, and the other way about.
    pub fn restated(&self, calendar: Calendar) -> Result<Self> {
        let (mut sunshine, mut output) = (Vec::new(), Vec::new());
        self.fit_months(calendar, |month, light| {
            sunshine.push((100.0 * month.sunshine(light)).round() / 100.0);
            output.push((10.0 * month.kwh_per_kw(light)).round() / 10.0);
        })?;
        let was_output = self.monthly_output_kwh_per_kw.is_some();
        Ok(Self {
            monthly_sunshine_kwh_per_m2_day: was_output.then_some(sunshine),
            monthly_output_kwh_per_kw: (!was_output).then_some(output),
            ..self.clone()
        })
    }

    /// Passes on each month with the share of a clear sky's light that gives its figure.
    fn fit_months(&self, calendar: Calendar, mut take: impl FnMut(&Month, f64)) -> Result<()> {
        let mut check = Validator::default();
        self.check(&mut check);
        check.finish()?;

        type Measure = fn(&Month, f64) -> f64;
        let (field, targets, twilight, measure): (_, _, _, Measure) = match &self.monthly_output_kwh_per_kw {
            output @ Some(_) => (OUTPUT_FIELD, output, TWILIGHT_KWH_PER_KW, Month::kwh_per_kw),
            None => (
                SUNSHINE_FIELD,
                &self.monthly_sunshine_kwh_per_m2_day,
                TWILIGHT_KWH_PER_M2_DAY,
                Month::sunshine,
            ),
        };
        let clouds = Rc::new(Clouds::new(self.seed, self.latitude, calendar));
        let mut check = Validator::default();
        for (index, &target) in targets.iter().flatten().enumerate() {
            let month =
                Month::new(&self.place(), &self.array, self.air_c(index), calendar, clouds.clone(), index);
            let excess = |light| (measure(&month, light) - target) / target.max(1e-9);
            let light = solve_increasing(0.0, BRIGHTEST, 1e-4, excess);
            if light >= BRIGHTEST && target > measure(&month, BRIGHTEST) + twilight {
                let message = format!(
                    "{} is more than a cloudless {} gives here (about {}); check the unit, the latitude and \
                     the way the panels face",
                    format::exact(target),
                    MONTH_NAMES[index],
                    format::quantity(measure(&month, 1.0)),
                );
                check.fail(&format!("{field}[{index}]"), message);
            }
            take(&month, light);
        }
        check.finish()
    }

    fn notes(&self, dark: &[&str]) -> Vec<String> {
        let mut notes = Vec::new();
        if self.utc_offset_hours.is_none() {
            let hours = self.place().utc_offset_hours + 0.0;
            notes.push(format!("The time zone is taken as UTC{hours:+}, from the longitude."));
        } else if !(-0.9..=1.6).contains(&self.clock_lead_hours()) {
            let hours = format::number(self.clock_lead_hours().abs(), 1);
            notes.push(format!(
                "The time zone is {hours} hours from the sun's time at this longitude. Check it."
            ));
        }
        if self.monthly_air_c.is_none() && self.monthly_output_kwh_per_kw.is_none() {
            notes.push("Air temperatures, which affect the panels, are estimated from the latitude.".into());
        }
        if !dark.is_empty() {
            let months = dark.join(", ");
            notes.push(format!("The sun is unusually weak in {months}. Check the unit and the latitude."));
        }
        notes
    }

    /// The month's mean air temperature, as given or as estimated.
    pub fn air_c(&self, month: usize) -> f64 {
        if let Some(&given) = self.monthly_air_c.as_ref().and_then(|months| months.get(month)) {
            return given;
        }
        // A rough mean over the world's lowlands. Being 5 degrees out moves the output by about 2 %.
        let year_mean = 27.0 - 0.6 * (self.latitude.abs() - 17.0).max(0.0);
        year_mean + 0.25 * self.latitude * libm::cos(TAU * (month as f64 - 6.0) / 12.0)
    }
}
