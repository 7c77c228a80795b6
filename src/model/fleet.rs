//! The generators: how many run, what they can give, and what they burn. The fuel curve is the paper's
//! quadratic [10], cut into linear pieces.

use std::ops::RangeInclusive;

use super::messages::{SiteFault, SiteNote};
use crate::base::error::{Error, Result};
use crate::base::message::Message;
use crate::input::scenario::generators::{FuelCurve, Generators, Online};

pub const FUEL_PIECES: usize = 8;
/// US Energy Information Administration: 10.19 kg for a gallon of diesel.
const DIESEL_CO2_KG_PER_LITRE: f64 = 2.692;
/// A fitted curve that is flat may fall by this much fuel a kWh, through rounding.
const FLAT_SLOPE: f64 = 1e-12;
/// A fitted curve that starts at zero may start below it by this share of its top, through rounding.
const ZERO_FUEL_SHARE: f64 = 1e-9;
/// Points whose bend is below this share of their spread lie at only two loads.
const LEAST_BEND: f64 = 1e-12;

/// Identical units, which share their load equally.
#[derive(Clone, Debug, PartialEq)]
pub struct Fleet {
    pub count: u32,
    pub rated_kw: f64,
    pub minimum_kw: f64,
    pub online: Online,
    pub fuel_price: f64,
    pub co2_kg_per_fuel_unit: f64,
    /// Fuel an hour for one unit, as given or as fitted.
    pub quadratic: [f64; 3],
    /// kW and fuel an hour for one unit, at the ends of the pieces from minimum to rated load.
    pub knots: [[f64; 2]; FUEL_PIECES + 1],
}

impl Fleet {
    pub fn new(generators: &Generators, notes: &mut Vec<Message>) -> Result<Self> {
        let quadratic = match &generators.fuel_curve {
            FuelCurve::Quadratic(terms) => *terms,
            FuelCurve::Points(points) => {
                let terms = fit_quadratic(points);
                let miss = points.iter().map(|&[kw, fuel]| (evaluate(terms, kw) - fuel).abs());
                let (points, miss, unit) =
                    (points.len(), miss.fold(0.0, f64::max), generators.fuel_unit.symbol().into());
                notes.push(match terms[2] > 0.0 {
                    true => SiteNote::QuadraticFitted { points, miss, unit }.into(),
                    false => SiteNote::LineFitted { points, miss, unit }.into(),
                });
                terms
            }
        };
        let (rated_kw, minimum_kw) = (generators.rated_kw, generators.minimum_load * generators.rated_kw);
        let refuse = |message| Err(Error::at("generators.fuel_curve", message));
        if quadratic[2] < 0.0 {
            return refuse(SiteFault::FuelCurveConcave);
        }
        if quadratic[1] + 2.0 * quadratic[2] * minimum_kw < -FLAT_SLOPE {
            return refuse(SiteFault::FuelUseFalls);
        }
        if evaluate(quadratic, minimum_kw) < -ZERO_FUEL_SHARE * evaluate(quadratic, rated_kw).abs() {
            return refuse(SiteFault::FuelUseNegative);
        }
        let knots = std::array::from_fn(|index| {
            let kw = minimum_kw + (rated_kw - minimum_kw) * index as f64 / FUEL_PIECES as f64;
            [kw, evaluate(quadratic, kw).max(0.0)]
        });
        let diesel_co2_kg = DIESEL_CO2_KG_PER_LITRE * generators.fuel_unit.litres();
        Ok(Self {
            count: generators.count,
            rated_kw,
            minimum_kw,
            online: generators.online_when_islanded,
            fuel_price: generators.fuel_price,
            co2_kg_per_fuel_unit: generators.co2_kg_per_fuel_unit.unwrap_or(diesel_co2_kg),
            quadratic,
            knots,
        })
    }

    /// Fuel an hour when `online` units share `output_kw` equally. Below their minimum load, they burn as at it.
    pub fn fuel_per_hour(&self, online: u32, output_kw: f64) -> f64 {
        if online == 0 {
            return 0.0;
        }
        let range_kw = self.rated_kw - self.minimum_kw;
        let share =
            if range_kw > 0.0 { (output_kw / f64::from(online) - self.minimum_kw) / range_kw } else { 0.0 };
        let position = share.clamp(0.0, 1.0) * FUEL_PIECES as f64;
        let piece = (position as usize).min(FUEL_PIECES - 1);
        let (low, high) = (self.knots[piece][1], self.knots[piece + 1][1]);
        f64::from(online) * (low + (high - low) * (position - piece as f64))
    }

    /// The slope of the fuel curve, midway between the minimum and the rated load.
    pub fn marginal_fuel_per_kwh(&self) -> f64 {
        let [_, linear, squared] = self.quadratic;
        linear + squared * (self.minimum_kw + self.rated_kw)
    }

    /// What `online` units give whether it is needed or not [11].
    pub fn must_run_kw(&self, online: u32) -> f64 {
        f64::from(online) * self.minimum_kw
    }

    /// The most that `online` units can give.
    pub fn capacity_kw(&self, online: u32) -> f64 {
        f64::from(online) * self.rated_kw
    }

    /// What `online` units give when `wanted_kw` is asked of them.
    pub fn output_kw(&self, online: u32, wanted_kw: f64) -> f64 {
        wanted_kw.max(self.must_run_kw(online)).min(self.capacity_kw(online))
    }

    /// The part of `net_kw` that is left uncarried when one of `online` units trips.
    pub fn short_after_trip_kw(&self, online: u32, net_kw: f64) -> f64 {
        net_kw - self.capacity_kw(online.saturating_sub(1))
    }

    /// The fewest units that can carry `kw`, if the site had that many.
    pub fn fewest_for(&self, kw: f64) -> u32 {
        (kw / self.rated_kw).ceil() as u32
    }

    /// Of all the units, the number that carries as much of `kw` as any can, on the least fuel.
    pub fn thriftiest_for(&self, kw: f64) -> u32 {
        let burn = |online| self.fuel_per_hour(online, self.output_kw(online, kw));
        cheapest_count(self.fewest_for(kw).min(self.count)..=self.count, burn)
    }

    /// The numbers of units that may run when the load less renewables is `net_kw`. Under trip cover, enough
    /// run for a trip to leave no more than the battery covers.
    pub fn online_range(&self, trip_cover_kw: Option<f64>, net_kw: f64) -> RangeInclusive<u8> {
        let is_covered =
            |&online: &u32| trip_cover_kw.is_none_or(|kw| self.short_after_trip_kw(online, net_kw) <= kw);
        let fewest = (self.online.min..self.online.max).find(is_covered).unwrap_or(self.online.max);
        fewest as u8..=self.online.max as u8
    }
}

/// The number of units online that costs least; of equals, the fewest.
pub fn cheapest_count(counts: RangeInclusive<u32>, cost: impl Fn(u32) -> f64) -> u32 {
    if counts.start() == counts.end() {
        return *counts.start();
    }
    let priced = counts.map(|count| (cost(count), count));
    priced.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, count)| count)
}

/// A quadratic's value at `kw`.
pub fn evaluate([a0, a1, a2]: [f64; 3], kw: f64) -> f64 {
    a0 + kw * (a1 + kw * a2)
}

/// Least squares. Two points, or points that bend downward, give the best straight line, since the model
/// needs a convex curve.
pub fn fit_quadratic(points: &[[f64; 2]]) -> [f64; 3] {
    let mean = |term: &dyn Fn(f64, f64) -> f64| {
        points.iter().map(|&[kw, fuel]| term(kw, fuel)).sum::<f64>() / points.len() as f64
    };
    // Polynomials orthogonal over the points let each term be fitted alone.
    let centre_kw = mean(&|kw, _| kw);
    let variance = mean(&|kw, _| (kw - centre_kw).powi(2));
    let skew_kw = mean(&|kw, _| (kw - centre_kw).powi(3)) / variance;
    let bend = |kw: f64| (kw - centre_kw) * (kw - centre_kw - skew_kw) - variance;
    let slope = mean(&|kw, fuel| (kw - centre_kw) * fuel) / variance;
    let bend_norm = mean(&|kw, _| bend(kw).powi(2));
    let has_three_loads = bend_norm > LEAST_BEND * variance.powi(2);
    let a2 = if has_three_loads { (mean(&|kw, fuel| bend(kw) * fuel) / bend_norm).max(0.0) } else { 0.0 };
    [mean(&|_, fuel| fuel) - slope * centre_kw + a2 * bend(0.0), slope - a2 * (2.0 * centre_kw + skew_kw), a2]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_fit(points: &[[f64; 2]], expected: [f64; 3]) {
        for (got, want) in fit_quadratic(points).iter().zip(expected) {
            assert!((got - want).abs() <= 1e-9 * want.abs().max(1e-3), "{got} is not {want}");
        }
    }

    #[test]
    fn the_trade_chart_gives_the_san_carlos_curve() {
        assert_fit(
            &[[312.5, 26.9], [625.0, 45.3], [937.5, 65.0], [1250.0, 88.8]],
            [11.9, 0.044128, 1.3824e-5],
        );
    }

    #[test]
    fn two_points_or_a_downward_bend_give_a_line() {
        assert_fit(&[[50.0, 6.0], [100.0, 10.0]], [2.0, 0.08, 0.0]);
        assert_fit(&[[0.0, 0.0], [1.0, 4.0], [2.0, 5.0]], [0.5, 2.5, 0.0]);
    }
}
