//! A month's daylight on an array, ready to be tried under more or less cloud.

use std::f64::consts::TAU;
use std::rc::Rc;

use super::array::{View, heating};
use super::clouds::Clouds;
use super::sun::{Sun, SunPath};
use super::{Array, Place, Weather};
use crate::base::calendar::Calendar;

const WIND_M_S: f64 = 2.5;
/// How far the afternoon is above the day's mean temperature.
const AIR_SWING_C: f64 = 5.0;

pub struct Month {
    array: Array,
    calendar: Calendar,
    clouds: Rc<Clouds>,
    pub index: usize,
    steps: Vec<Daylight>,
    /// The hours of the year in which those fall. Clouds at night are not worked out.
    lit_hours: Vec<usize>,
}

struct Daylight {
    step: usize,
    /// Its place in the month's lit hours.
    lit_hour: usize,
    view: View,
    clear_w_m2: f64,
    air_c: f64,
}

impl Month {
    pub fn new(
        place: &Place,
        array: &Array,
        mean_c: f64,
        calendar: Calendar,
        clouds: Rc<Clouds>,
        index: usize,
    ) -> Self {
        let frame = array.frame(place.latitude);
        let hours: Vec<_> =
            (0..calendar.steps_per_day()).map(|step| (step as f64 + 0.5) * calendar.step_hours()).collect();
        let air_c: Vec<_> =
            hours.iter().map(|hour| mean_c + AIR_SWING_C * libm::cos(TAU * (hour - 15.0) / 24.0)).collect();
        let (mut steps, mut lit_hours) = (Vec::new(), Vec::new());
        for day in calendar.month_days(index) {
            let path = SunPath::new(place, day);
            for ((step, &hour), &air_c) in calendar.day_steps(day).zip(&hours).zip(&air_c) {
                let Some(sun) = path.during(hour, calendar.step_hours()) else { continue };
                let hour_of_year = step / calendar.steps_per_hour();
                if lit_hours.last() != Some(&hour_of_year) {
                    lit_hours.push(hour_of_year);
                }
                steps.push(Daylight {
                    step,
                    lit_hour: lit_hours.len() - 1,
                    view: frame.view(sun),
                    clear_w_m2: clear_sky_w_m2(&sun),
                    air_c,
                });
            }
        }
        Self { array: array.clone(), calendar, clouds, index, steps, lit_hours }
    }

    /// The global irradiance of each step, when the month has about `share` of a clear sky's.
    fn light(&self, share: f64) -> impl Iterator<Item = (&Daylight, f64)> {
        let hours = self.clouds.light_in(&self.lit_hours, share);
        self.steps.iter().map(move |step| (step, step.clear_w_m2 * hours[step.lit_hour]))
    }

    pub fn output(&self, share: f64) -> impl Iterator<Item = (usize, f64)> {
        let heating = heating(WIND_M_S);
        self.light(share).map(move |(step, global_w_m2)| {
            let weather = Weather { global_w_m2, air_c: step.air_c, ..Weather::default() };
            (step.step, self.array.ac_per_kw(&step.view, &weather, heating))
        })
    }

    /// In kWh/m2 a day.
    pub fn sunshine(&self, share: f64) -> f64 {
        let wh_m2 = self.light(share).map(|(_, w_m2)| w_m2).sum::<f64>() * self.calendar.step_hours();
        wh_m2 / 1000.0 / self.calendar.month_days(self.index).len() as f64
    }

    pub fn kwh_per_kw(&self, share: f64) -> f64 {
        self.output(share).map(|(_, kw)| kw).sum::<f64>() * self.calendar.step_hours()
    }
}

/// Haurwitz's (1945) clear sky on level ground, following the Earth's distance from the sun.
fn clear_sky_w_m2(sun: &Sun) -> f64 {
    0.82 * sun.space_w_m2 * sun.height() * libm::exp(-0.057 * sun.air_mass) * sun.up_share
}
