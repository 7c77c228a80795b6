//! What a site's generators and its utility offer a step.

use super::IslandOffer;
use crate::model::finance::PresentValues;
use crate::model::site::Site;

/// What a unit of each first-year cost counts for, beside one that does not escalate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weights {
    pub electricity: f64,
    pub fuel: f64,
}

impl Weights {
    pub fn new(values: &PresentValues) -> Self {
        Self { electricity: values.electricity / values.level, fuel: values.fuel / values.level }
    }
}

/// What may be exported in a step where a kWh earns `price_per_kwh`. Nobody pays to export.
pub fn export_limit_kw(site: &Site, price_per_kwh: f64) -> f64 {
    site.rates.export.as_ref().filter(|_| price_per_kwh >= 0.0).map_or(0.0, |export| export.limit_kw)
}

pub fn island_offer(site: &Site, weights: Weights, fewest: u8, most: u8) -> IslandOffer {
    let mut points = Vec::new();
    for count in (fewest..=most).map(f64::from) {
        match &site.fleet {
            Some(fleet) => points.extend(
                fleet.knots.map(|[kw, fuel]| (count * kw, count * fuel * fleet.fuel_price * weights.fuel)),
            ),
            None => points.push((0.0, 0.0)),
        }
    }
    IslandOffer::from_points(fewest, most, points, site.scenario.lost_load_per_kwh)
}

impl IslandOffer {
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
