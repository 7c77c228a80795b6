//! What a site's generators and its utility offer a step.

use crate::model::finance::Weights;
use crate::model::site::Site;

/// What can supply a step, besides renewables and the battery.
#[derive(Clone, Debug, PartialEq)]
pub enum Offer {
    Grid(GridOffer),
    Island(IslandOffer),
}

/// Imports and exports.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GridOffer {
    pub price_per_kwh: f64,
    pub import_limit_kw: f64,
    /// From zero to `price_per_kwh`, wherever `export_limit_kw` is above zero.
    pub export_per_kwh: f64,
    pub export_limit_kw: f64,
    /// One bit for each of the month's caps that applies.
    pub caps: u128,
}

impl GridOffer {
    /// The caps that apply.
    pub fn cap_indices(&self) -> impl Iterator<Item = usize> {
        let caps = self.caps;
        (0..(u128::BITS - caps.leading_zeros()) as usize).filter(move |index| caps >> index & 1 == 1)
    }
}

/// Generators and load shedding. Where `fewest` is below `most`, the pieces are the lower convex hull over
/// the counts between them.
#[derive(Clone, Debug, PartialEq)]
pub struct IslandOffer {
    pub fewest: u8,
    pub most: u8,
    /// The output at minimum load [11], which is paid for whether it is used or not.
    pub base_kw: f64,
    pub base_cost_per_hour: f64,
    /// Further output as (price a kWh, kW), in rising price.
    pub pieces: Vec<(f64, f64)>,
    pub lost_load_per_kwh: f64,
}

impl IslandOffer {
    /// The site's offer with from `fewest` to `most` generators online.
    pub fn new(site: &Site, weights: Weights, fewest: u8, most: u8) -> Self {
        let mut points = Vec::new();
        for count in (fewest..=most).map(f64::from) {
            match &site.fleet {
                Some(fleet) => points.extend(
                    fleet
                        .knots
                        .map(|[kw, fuel]| (count * kw, count * fuel * fleet.fuel_price * weights.fuel)),
                ),
                None => points.push((0.0, 0.0)),
            }
        }
        Self::from_points(fewest, most, points, site.scenario.lost_load_per_kwh)
    }

    /// `points` are (kW, cost an hour); the first of them has the least output and the least cost.
    pub fn from_points(fewest: u8, most: u8, mut points: Vec<(f64, f64)>, lost_load_per_kwh: f64) -> Self {
        points.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let price = |from: (f64, f64), to: (f64, f64)| ((to.1 - from.1) / (to.0 - from.0)).max(0.0);
        let mut hull: Vec<(f64, f64)> = Vec::new();
        for point in points {
            if hull.last().is_some_and(|last| point.0 <= last.0) {
                continue;
            }
            while let [.., before, last] = hull[..]
                && price(before, last) >= price(last, point)
            {
                hull.pop();
            }
            hull.push(point);
        }
        let (base_kw, base_cost_per_hour) = hull.first().copied().unwrap_or_default();
        let pieces = hull.windows(2).map(|pair| (price(pair[0], pair[1]), pair[1].0 - pair[0].0)).collect();
        Self { fewest, most, base_kw, base_cost_per_hour, pieces, lost_load_per_kwh }
    }
}
