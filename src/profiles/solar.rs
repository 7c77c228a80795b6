//! A year of solar output from a place, an array and twelve monthly figures.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::array::{View, heating};
use super::clouds::Clouds;
use super::scaling::check_twelve;
use super::sun::{Sun, SunPath};
use super::{Array, Generated, Mounting, PRESETS, Place, Weather, solve_increasing};
use crate::calendar::{Calendar, MONTH_NAMES};
use crate::check::Check;
use crate::error::Result;
use crate::format;

const SUNSHINE_FIELD: &str = "monthly_sunshine_kwh_per_m2_day";
const OUTPUT_FIELD: &str = "monthly_output_kwh_per_kw";
const WIND_M_S: f64 = 2.5;
/// How far the afternoon is above the day's mean temperature.
const AIR_SWING_C: f64 = 5.0;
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

    pub fn check(&self, check: &mut Check) {
        let place = self.place();
        place.check(check);
        let ahead_of_sun = (place.utc_offset_hours - place.longitude / 15.0).rem_euclid(24.0);
        if self.utc_offset_hours.is_some() && (3.5..=20.5).contains(&ahead_of_sun) {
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
        let mut check = Check::default();
        self.check(&mut check);
        check.finish()?;

        let clouds = Clouds::new(self.seed, self.latitude, calendar);
        let mut check = Check::default();
        let (mut values, mut dark) = (vec![0.0; calendar.steps()], Vec::new());
        for (index, name) in MONTH_NAMES.into_iter().enumerate() {
            let month = Month::new(self, calendar, &clouds, index);
            let (field, target, twilight, measure): (_, _, _, &dyn Fn(f64) -> f64) =
                match (&self.monthly_output_kwh_per_kw, &self.monthly_sunshine_kwh_per_m2_day) {
                    (Some(kwh), _) => {
                        (OUTPUT_FIELD, kwh[index], TWILIGHT_KWH_PER_KW, &|x| month.kwh_per_kw(x))
                    }
                    (_, Some(kwh)) => {
                        (SUNSHINE_FIELD, kwh[index], TWILIGHT_KWH_PER_M2_DAY, &|x| month.sunshine(x))
                    }
                    (None, None) => continue,
                };
            let share =
                solve_increasing(0.0, BRIGHTEST, 1e-4, |share| (measure(share) - target) / target.max(1e-9));
            if share >= BRIGHTEST && target > measure(BRIGHTEST) + twilight {
                let message = format!(
                    "{} is more than a cloudless {name} gives here (about {}); check the unit, the latitude \
                     and the way the panels face",
                    format::exact(target),
                    format::quantity(measure(1.0)),
                );
                check.fail(&format!("{field}[{index}]"), message);
            } else if share < SUSPECT_DARKNESS && month.sunshine(1.0) > 2.0 {
                dark.push(name);
            }
            for (step, kw) in month.output(share) {
                values[step] = kw;
            }
        }
        check.finish()?;
        Ok(Generated { values, notes: self.notes(&dark) })
    }

    fn notes(&self, dark: &[&str]) -> Vec<String> {
        let mut notes = Vec::new();
        if self.utc_offset_hours.is_none() {
            let hours = self.place().utc_offset_hours + 0.0;
            notes.push(format!("The time zone is taken as UTC{hours:+}, from the longitude."));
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

    fn air_c(&self, month: usize) -> f64 {
        if let Some(months) = &self.monthly_air_c {
            return months[month];
        }
        // A rough mean over the world's lowlands. Being 5 degrees out moves the output by about 2 %.
        let year_mean = 27.0 - 0.6 * (self.latitude.abs() - 17.0).max(0.0);
        year_mean + 0.25 * self.latitude * libm::cos(TAU * (month as f64 - 6.0) / 12.0)
    }
}

/// A month's daylight, ready to be tried under more or less cloud.
struct Month<'a> {
    array: &'a Array,
    calendar: Calendar,
    clouds: &'a Clouds,
    index: usize,
    steps: Vec<Daylight>,
}

struct Daylight {
    step: usize,
    hour_of_month: usize,
    view: View,
    clear_w_m2: f64,
    air_c: f64,
}

impl<'a> Month<'a> {
    fn new(recipe: &'a SolarRecipe, calendar: Calendar, clouds: &'a Clouds, index: usize) -> Self {
        let (place, frame) = (recipe.place(), recipe.array.frame(recipe.latitude));
        let (first_step, mean_c) = (calendar.month_steps(index).start, recipe.air_c(index));
        let hours: Vec<_> =
            (0..calendar.steps_per_day()).map(|step| (step as f64 + 0.5) * calendar.step_hours()).collect();
        let air_c: Vec<_> =
            hours.iter().map(|hour| mean_c + AIR_SWING_C * libm::cos(TAU * (hour - 15.0) / 24.0)).collect();
        let mut steps = Vec::new();
        for day in calendar.month_days(index) {
            let path = SunPath::new(&place, day);
            for ((step, &hour), &air_c) in calendar.day_steps(day).zip(&hours).zip(&air_c) {
                steps.extend(path.during(hour, calendar.step_hours()).map(|sun| Daylight {
                    step,
                    hour_of_month: (step - first_step) / calendar.steps_per_hour(),
                    view: frame.view(sun),
                    clear_w_m2: clear_sky_w_m2(&sun),
                    air_c,
                }));
            }
        }
        Self { array: &recipe.array, calendar, clouds, index, steps }
    }

    /// The global irradiance of each step, when the month has about `share` of a clear sky's.
    fn light(&self, share: f64) -> impl Iterator<Item = (&Daylight, f64)> {
        let hours = self.clouds.hours(self.index, share);
        self.steps.iter().map(move |step| (step, step.clear_w_m2 * hours[step.hour_of_month]))
    }

    fn output(&self, share: f64) -> impl Iterator<Item = (usize, f64)> {
        let heating = heating(WIND_M_S);
        self.light(share).map(move |(step, global_w_m2)| {
            let weather = Weather { global_w_m2, air_c: step.air_c, ..Weather::default() };
            (step.step, self.array.ac_per_kw(&step.view, &weather, heating))
        })
    }

    /// In kWh/m2 a day.
    fn sunshine(&self, share: f64) -> f64 {
        let wh_m2 = self.light(share).map(|(_, w_m2)| w_m2).sum::<f64>() * self.calendar.step_hours();
        wh_m2 / 1000.0 / self.calendar.month_days(self.index).len() as f64
    }

    fn kwh_per_kw(&self, share: f64) -> f64 {
        self.output(share).map(|(_, kw)| kw).sum::<f64>() * self.calendar.step_hours()
    }
}

/// Haurwitz's (1945) clear sky on level ground, following the Earth's distance from the sun.
fn clear_sky_w_m2(sun: &Sun) -> f64 {
    0.82 * sun.space_w_m2 * sun.height() * libm::exp(-0.057 * sun.air_mass) * sun.up_share
}
