//! Small sites for tests, whose answers can be worked out on paper.

use serde_json::{Value, json};

use crate::base::files::Files;
use crate::input::scenario::Scenario;
use crate::model::schedule::Schedule;
use crate::model::site::Site;
use crate::model::size::Size;

/// An hourly 2017, from the day of the year and the hour of the day.
pub fn year(value: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    (0..8760).map(|step| value(step / 24, step % 24)).collect()
}

/// A steady 100 kW, all of it critical, and a lossless battery. `changes` are laid over each section.
pub fn site(changes: Value) -> Site {
    let mut scenario = json!({
        "format": 1, "year": 2017, "step_minutes": 60, "load_kw": year(|_, _| 100.0),
        "tariff": {"energy_per_kwh": 0.1, "demand_per_kw": 0},
        "battery": {"cost_per_kw": 100, "cost_per_kwh": 100, "charge_efficiency": 1, "discharge_efficiency": 1,
                    "minimum_charge": 0},
        "backup": {"critical_share": 1, "horizon_hours": 24},
        "finance": {"years": 10, "discount_rate": 0},
    });
    for (key, change) in changes.as_object().unwrap() {
        match (scenario[key].as_object_mut(), change.as_object()) {
            (Some(section), Some(fields)) => section.extend(fields.clone()),
            _ => scenario[key] = change.clone(),
        }
    }
    Site::new(&Scenario::from_json(&scenario.to_string()).unwrap(), &Files::None, None).unwrap()
}

/// Each burns 2 gallons an hour, and 0.08 for each kW.
pub fn generators(count: u32, rated_kw: f64, online: [u32; 2]) -> Value {
    json!({"count": count, "rated_kw": rated_kw, "minimum_load": 0.3, "fuel_curve": {"quadratic": [2, 0.08, 0]},
           "fuel_price": 4, "online_when_islanded": {"min": online[0], "max": online[1]}})
}

pub fn size(power_kw: f64, energy_kwh: f64) -> Size {
    Size { power_kw, energy_kwh, ..Size::default() }
}

#[track_caller]
pub fn assert_close(got: f64, expected: f64) {
    assert!((got - expected).abs() <= 1e-6 * expected.abs().max(1.0), "{got} is not {expected}");
}

/// A schedule that holds nothing but a steady charge.
pub fn resting_at(site: &Site, stored_kwh: f64) -> Schedule {
    Schedule { stored_kwh: vec![stored_kwh; site.calendar.steps()].into(), ..Schedule::default() }
}

/// At noon on day d of the first hundred, solar and one generator are d + 1 kW short.
pub fn rising_noons(backup: Value) -> Site {
    site(json!({
        "load_kw": year(|day, hour| if hour == 12 && day < 100 { 121.0 + day as f64 } else { 90.0 }),
        "solar": {"capacity_kw": 20, "output_per_kw": year(|_, hour| f64::from(hour == 12))},
        "generators": generators(3, 100.0, [2, 2]),
        "islanding": [{"months": [1], "weekdays": ["tue"], "from_hour": 0, "to_hour": 24}],
        "battery": {"discharge_efficiency": 0.8, "minimum_charge": 0.2},
        "backup": backup,
    }))
}
