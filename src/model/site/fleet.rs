//! What the generators burn: the paper's quadratic [10], cut into linear pieces.

use crate::base::error::{Error, Result};
use crate::base::format;
use crate::input::scenario::generators::{FuelCurve, Generators, Online};

pub const FUEL_PIECES: usize = 8;
/// US Energy Information Administration: 10.19 kg for a gallon of diesel.
const DIESEL_CO2_KG_PER_LITRE: f64 = 2.692;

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
    pub fn new(generators: &Generators, notes: &mut Vec<String>) -> Result<Self> {
        let quadratic = match &generators.fuel_curve {
            FuelCurve::Quadratic(terms) => *terms,
            FuelCurve::Points(points) => {
                let terms = fit_quadratic(points);
                let miss = points.iter().map(|&[kw, fuel]| (evaluate(terms, kw) - fuel).abs());
                notes.push(format!(
                    "The fuel curve is a {} fitted to the {} data-sheet points, and misses none by more than {} {} an hour.",
                    if terms[2] > 0.0 { "quadratic" } else { "straight line" },
                    points.len(),
                    format::quantity(miss.fold(0.0, f64::max)),
                    generators.fuel_unit.symbol(),
                ));
                terms
            }
        };
        let (rated_kw, minimum_kw) = (generators.rated_kw, generators.minimum_load * generators.rated_kw);
        let refuse = |message| Err(Error::at("generators.fuel_curve", message));
        if quadratic[2] < 0.0 {
            return refuse("the squared term must not be negative; give data-sheet points instead");
        }
        if quadratic[1] + 2.0 * quadratic[2] * minimum_kw < -1e-12 {
            return refuse("fuel use must not fall as the load rises");
        }
        if evaluate(quadratic, minimum_kw) < -1e-9 * evaluate(quadratic, rated_kw).abs() {
            return refuse("fuel use at the minimum load must not be negative");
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
}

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
    let has_three_loads = bend_norm > 1e-12 * variance.powi(2);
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
