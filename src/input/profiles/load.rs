//! A year of load from a building's typical days, seeded weather and its bills.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::messages::{LoadNote, Origin, RecipeNote};
use super::ragged::{roughened, shows_short_peaks};
use super::random::{Purpose, drifting};
use super::sub_hour::refine;
use super::typical_days::TypicalDays;
use super::{Building, Generated, Scaling};
use crate::base::calendar::Calendar;
use crate::base::error::Result;
use crate::base::message::Message;
use crate::base::sorting::sort_by;
use crate::base::validation::Validator;

// Heat runs from 0 on a building's typical cool day to 1 on its typical hot day.
const HEAT_SPREAD: f64 = 0.2;
const HEAT_PERSISTENCE: f64 = 0.7;
/// The standard deviations of a day's and an hour's load about the typical day, as shares of it.
const DAY_SPREAD: f64 = 0.01;
const HOUR_SPREAD: f64 = 0.005;
/// The share of a school's weekday activity that goes on through the summer break.
const BREAK_ACTIVITY: f64 = 0.55;
const SUNDAY: usize = 2;

/// A load estimated from the kind of building and its bills.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct LoadRecipe {
    pub building: Building,
    pub scale_to: Scaling,
    /// Sets when summer falls.
    #[serde(default)]
    pub hemisphere: Hemisphere,
    /// Absent, it is read from twelve bills, or taken as `summer` with an annual total.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cooling: Option<Cooling>,
    /// Chooses which days are hot and busy. The same seed always gives the same year.
    #[serde(default)]
    pub seed: u32,
    /// Adds the step-to-step unevenness of a real meter, keeping each month's energy and peak.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub ragged: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Hemisphere {
    #[default]
    North,
    South,
}

/// How much air conditioning the building uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Cooling {
    None,
    /// Some, in summer.
    Summer,
    /// Heavy from spring to autumn, as in a desert.
    LongSummer,
    /// Heavy in every month, as in the tropics.
    AllYear,
}

impl Cooling {
    /// The usual heat of a day of the year.
    fn heat(self, day: usize, hemisphere: Hemisphere) -> f64 {
        let (level, swing) = match self {
            Self::None => (0.0, 0.0),
            Self::Summer => (0.1, 0.45),
            Self::LongSummer => (0.52, 0.6),
            Self::AllYear => (0.75, 0.1),
        };
        let hottest_day = if hemisphere == Hemisphere::North { 200.0 } else { 18.0 };
        (level + swing * libm::cos(TAU * (day as f64 - hottest_day) / 365.0)).max(0.0)
    }
}

impl Default for LoadRecipe {
    fn default() -> Self {
        Self::new(Building::Office, Scaling::annual(500_000.0))
    }
}

impl LoadRecipe {
    pub fn new(building: Building, scale_to: Scaling) -> Self {
        Self { building, scale_to, hemisphere: Hemisphere::North, cooling: None, seed: 0, ragged: false }
    }

    pub fn check(&self, check: &mut Validator) {
        check.within("scale_to", |check| self.scale_to.check(check));
    }

    /// Where the load comes from, in a few words.
    pub fn describe(&self) -> Message {
        let building = self.building.label();
        match self.scale_to.monthly_kwh {
            Some(_) => Origin::FromBills { building }.into(),
            None => Origin::FromAnnualTotal { building }.into(),
        }
    }

    /// A flat load stays flat.
    pub fn is_ragged(&self) -> bool {
        self.ragged && self.building != Building::Flat
    }

    /// The shape of the whole load, where the bills show only what `solar_kw` left to buy.
    pub fn shape_behind(&self, solar_kw: &[f64], calendar: Calendar) -> Result<Generated> {
        let whole = Self { scale_to: self.scale_to.with_solar_added(solar_kw, calendar), ..self.clone() };
        let mut shape = whole.generate(calendar)?;
        let of_scaling = whole.scale_to.notes(&[], calendar);
        shape.notes.retain(|note| !of_scaling.contains(note));
        Ok(shape)
    }

    /// The load in kW.
    pub fn generate(&self, calendar: Calendar) -> Result<Generated> {
        let mut check = Validator::default();
        self.check(&mut check);
        check.finish()?;
        let shape = match self.building.typical_days() {
            Some(typical) => refine(&self.hourly_shape(typical, calendar), calendar.steps_per_hour()),
            None => vec![1.0; calendar.steps()],
        };
        let mut load = self.scale_to.apply(&shape, calendar).map_err(|error| error.under("scale_to"))?;
        if self.building != Building::Flat {
            if self.cooling.is_none() && self.scale_to.annual_kwh.is_some() {
                load.notes.push(RecipeNote::CoolingAssumed.into());
            }
            if self.ragged {
                load.values = roughened(&load.values, &self.scale_to.periods(calendar), self.seed, calendar);
            }
            // The figures in their wording are as measured by scripts/validation/check_meters.py.
            load.notes.push(Message::from(match self.ragged {
                true if shows_short_peaks(calendar) => LoadNote::RaggedFromBills,
                true => LoadNote::RaggedAtLongSteps,
                false => LoadNote::SmoothFromBills,
            }));
        }
        Ok(load)
    }

    fn hourly_shape(&self, typical: &TypicalDays, calendar: Calendar) -> Vec<f64> {
        let days: Vec<_> = (0..calendar.days()).map(|day| self.day(typical, calendar, day)).collect();
        let usual_heat = self.usual_heat(&days, calendar);
        let weather = drifting(self.seed, Purpose::HotDays, HEAT_PERSISTENCE, days.len());
        let busy_days = drifting(self.seed, Purpose::BusyDays, 0.0, days.len());
        let busy_hours = drifting(self.seed, Purpose::BusyHours, 0.5, 24 * days.len());
        let load = |(step, busy_hour): (usize, f64)| {
            let (day, hour) = (step / 24, step % 24);
            // A warm day adds little where the cooling is seldom on.
            let spread = HEAT_SPREAD * (4.0 * usual_heat[day]).min(1.0).sqrt();
            let heat = (usual_heat[day] + spread * weather[day]).max(0.0);
            let [cool, hot] = days[day].map(|hours| hours[hour]);
            let busy = 1.0 + DAY_SPREAD * busy_days[day] + HOUR_SPREAD * busy_hour;
            (cool + heat * (hot - cool)).max(cool.min(hot)) * busy
        };
        busy_hours.into_iter().enumerate().map(load).collect()
    }

    /// The hours of a day of the year if it is cool, and if it is hot.
    fn day(&self, typical: &TypicalDays, calendar: Calendar, day: usize) -> [[f64; 24]; 2] {
        let kind = calendar.weekday_of_day(day).saturating_sub(4);
        let on_break = self.building == Building::School
            && match self.hemisphere {
                Hemisphere::North => matches!(calendar.month_of_day(day), 6 | 7),
                Hemisphere::South => day < 31 || day + 17 >= calendar.days(),
            };
        let activity = if on_break { BREAK_ACTIVITY } else { 1.0 };
        [&typical.cool, &typical.hot].map(|kinds| {
            std::array::from_fn(|hour| {
                activity * f64::from(kinds[kind][hour]) + (1.0 - activity) * f64::from(kinds[SUNDAY][hour])
            })
        })
    }

    /// Each day's heat before the weather moves it.
    fn usual_heat(&self, days: &[[[f64; 24]; 2]], calendar: Calendar) -> Vec<f64> {
        let (None, Some(bills)) = (self.cooling, self.scale_to.calendar_kwh(calendar)) else {
            let cooling = self.cooling.unwrap_or(Cooling::Summer);
            return (0..days.len()).map(|day| cooling.heat(day, self.hemisphere)).collect();
        };
        let shape_kwh = |month: usize, season: usize| -> f64 {
            days[calendar.month_days(month)].iter().flat_map(|day| day[season]).sum()
        };
        // A quiet month shows the building's size with no cooling. The quietest of all may be a closure.
        let mut sizes: Vec<_> =
            (0..12).map(|month| bills[month] / shape_kwh(month, 0)).filter(|&size| size > 0.0).collect();
        sort_by(&mut sizes, f64::total_cmp);
        let size = sizes.get(1).copied().unwrap_or(f64::INFINITY);
        let monthly: [f64; 12] = std::array::from_fn(|month| {
            let (cool, hot) = (shape_kwh(month, 0), shape_kwh(month, 1));
            // What a bill shows beyond a desert's cooling is something else, such as heating.
            let most = 1.2 * Cooling::LongSummer.heat(calendar.month_days(month).start + 15, self.hemisphere);
            ((bills[month] / size - cool) / (hot - cool)).max(0.0).min(most)
        });
        let between_months = |day: usize| {
            let position = (day as f64 + 0.5) / days.len() as f64 * 12.0 + 11.5;
            let (before, after) = (monthly[position as usize % 12], monthly[(position as usize + 1) % 12]);
            before + position.fract() * (after - before)
        };
        (0..days.len()).map(between_months).collect()
    }
}
