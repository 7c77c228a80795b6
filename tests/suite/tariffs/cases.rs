//! Variations on the plain site, which uses 2,500 kWh a day and peaks at 150 kW.

use serde_json::{Value, json};

use crate::support::{assert_near, plain_site, size, year_of};

#[derive(Clone, Copy)]
pub struct Year {
    pub number: i32,
    pub step_minutes: usize,
    pub days: f64,
}

pub const YEARS: [Year; 2] = [
    Year { number: 2018, step_minutes: 60, days: 365.0 },
    Year { number: 2024, step_minutes: 15, days: 366.0 },
];

impl Year {
    /// The plain site with each of `changes` merged in. A null removes its field.
    pub fn site(self, changes: &[Value]) -> Value {
        let mut site = plain_site(self.number, self.step_minutes);
        changes.iter().for_each(|change| merge(&mut site, change));
        site
    }

    /// `inside` from hour `from` to hour `to` of every day, and otherwise `outside`.
    pub fn daily(self, from: f64, to: f64, inside: f64, outside: f64) -> Vec<f64> {
        self.series(|_, hour| if (from..to).contains(&hour) { inside } else { outside })
    }

    pub fn series(self, value: impl Fn(usize, f64) -> f64) -> Vec<f64> {
        year_of(self.days as usize, self.step_minutes, value)
    }

    /// An array that gives its full power from 10:00 to 12:00, when the load is 100 kW.
    pub fn solar(self, capacity_kw: f64) -> Value {
        json!({"solar": {"capacity_kw": capacity_kw, "output_per_kw": self.daily(10.0, 12.0, 1.0, 0.0)}})
    }

    /// A load whose midday peak is `july_kw` in July and `other_kw` in other months.
    pub fn july_peak(self, july_kw: f64, other_kw: f64) -> Value {
        let july = self.days as usize - 184..self.days as usize - 153;
        let peak = |day: usize| if july.contains(&day) { july_kw } else { other_kw };
        json!({"load_kw": self.series(|day, hour| if (12.0..14.0).contains(&hour) { peak(day) } else { 100.0 })})
    }

    /// Asserts the best power, capacity and NPV, and returns the whole answer.
    #[track_caller]
    pub fn assert_best(self, changes: &[Value], [power_kw, energy_kwh, npv]: [f64; 3]) -> Value {
        let answer = size(&self.site(changes));
        assert_near(&answer["npv"], npv, 0.05 + 1e-5 * npv.abs());
        assert_near(&answer["battery"]["power_kw"], power_kw, 0.01);
        assert_near(&answer["battery"]["energy_kwh"], energy_kwh, 0.02);
        answer
    }
}

pub fn tariff(fields: Value) -> Value {
    json!({"tariff": fields})
}

/// Replaces the flat energy price.
pub fn periods(periods: Value) -> Value {
    tariff(json!({"energy_per_kwh": null, "energy_periods": periods}))
}

/// Replaces the flat demand price.
pub fn demand(charge: Value) -> Value {
    tariff(json!({"demand_per_kw": null, "demand_charges": [charge]}))
}

pub fn no_demand_charge() -> Value {
    tariff(json!({"demand_per_kw": 0}))
}

/// Each kW shaved saves $1,200 in ten years and takes 1 kW and 2 kWh, which cost $300. This floor stops
/// the shaving at 40 kW: $12,000 of battery saves $4,800 a year.
pub fn floor_of_110_kw() -> Value {
    tariff(json!({"minimum_demand_kw": 110}))
}

fn merge(target: &mut Value, change: &Value) {
    let (Some(fields), Some(changes)) = (target.as_object_mut(), change.as_object()) else {
        return *target = change.clone();
    };
    for (name, change) in changes {
        if change.is_null() {
            fields.remove(name);
        } else {
            merge(fields.entry(name).or_insert(Value::Null), change);
        }
    }
}
