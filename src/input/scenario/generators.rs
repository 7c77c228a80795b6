//! The site's identical diesel generators.

use serde::{Deserialize, Serialize};

use crate::base::validation::{MAX_KW, Validator};
use crate::input::scenario::messages::ScenarioFault;

pub const MAX_GENERATORS: u32 = 20;
const MAX_FUEL_POINTS: usize = 100;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Generators {
    pub count: u32,
    /// The rating of one unit.
    pub rated_kw: f64,
    /// The least share of its rating at which a running unit is kept.
    pub minimum_load: f64,
    pub fuel_curve: FuelCurve,
    /// The price of one `fuel_unit`.
    pub fuel_price: f64,
    #[serde(default)]
    pub fuel_unit: FuelUnit,
    /// Absent, the figure for diesel is used.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub co2_kg_per_fuel_unit: Option<f64>,
    /// Unequal values leave the number running in each step to the optimiser.
    pub online_when_islanded: Online,
}

/// Fuel an hour for one unit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum FuelCurve {
    /// A0 + A1 x kW + A2 x kW^2.
    Quadratic([f64; 3]),
    /// Data-sheet pairs of kW and fuel an hour, to which a quadratic is fitted.
    Points(Vec<[f64; 2]>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum FuelUnit {
    /// The US gallon.
    #[default]
    Gallon,
    #[serde(alias = "liter")]
    Litre,
}

impl FuelUnit {
    pub fn litres(self) -> f64 {
        match self {
            Self::Gallon => 3.785_411_784,
            Self::Litre => 1.0,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Gallon => "gal",
            Self::Litre => "L",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Online {
    pub min: u32,
    pub max: u32,
}

impl Generators {
    pub fn check(&self, check: &mut Validator) {
        check.range("count", f64::from(self.count), 0.0..=f64::from(MAX_GENERATORS));
        check.range("rated_kw", self.rated_kw, 0.001..=MAX_KW);
        check.fraction("minimum_load", self.minimum_load, 0.0..=1.0);
        check.money("fuel_price", self.fuel_price);
        check.range("co2_kg_per_fuel_unit", self.co2_kg_per_fuel_unit, 0.0..=100.0);
        let Online { min, max } = self.online_when_islanded;
        if max > self.count {
            let message = ScenarioFault::TooManyOnline { online: max, owned: self.count };
            check.fail("online_when_islanded.max", message);
        }
        if min > max {
            check.fail("online_when_islanded.min", ScenarioFault::FewestAboveMost { min, max });
        }
        match &self.fuel_curve {
            FuelCurve::Quadratic(terms) => {
                for (index, &term) in terms.iter().enumerate() {
                    check.range(&format!("fuel_curve.quadratic[{index}]"), term, -MAX_KW..=MAX_KW);
                }
            }
            FuelCurve::Points(points) => self.check_points(points, check),
        }
    }

    fn check_points(&self, points: &[[f64; 2]], check: &mut Validator) {
        if !check.count("fuel_curve.points", points.len(), MAX_FUEL_POINTS) {
            return;
        }
        for (index, &[kw, fuel]) in points.iter().enumerate() {
            // Data sheets list a standby rating a tenth or so above the prime one.
            check.range(&format!("fuel_curve.points[{index}][0]"), kw, 0.0..=1.5 * self.rated_kw.max(0.0));
            check.amount(&format!("fuel_curve.points[{index}][1]"), fuel);
        }
        let reaches = points.iter().any(|point| point[0] >= 0.5 * self.rated_kw);
        let spread = points.iter().any(|point| (point[0] - points[0][0]).abs() > 0.01 * self.rated_kw);
        check.require("fuel_curve.points", reaches && spread, ScenarioFault::TooFewFuelPoints);
    }
}
