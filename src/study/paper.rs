//! Tables II and III of R. D. Trevizan, T. A. Nguyen, S. Atcitty and A. J. Headley, "Valuation of
//! Behind-the-Meter Energy Storage in Hybrid Energy Systems", Sandia National Laboratories, 2021.

use serde::{Deserialize, Serialize};

use crate::input::scenario::generators::Online;
use crate::input::scenario::study::{PriceSet, Study};

/// One row of the paper's tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Columns {
    pub power_kw: f64,
    pub energy_kwh: f64,
    /// With the fixed charges, as the paper counts it.
    pub energy_cost: f64,
    pub demand_cost: f64,
    pub fuel_cost: f64,
    pub total_cost: f64,
    pub capital_cost: f64,
    pub npv: f64,
}

impl Columns {
    /// The two sizes, then the six sums of money.
    pub fn to_array(self) -> [f64; 8] {
        let Self { power_kw, energy_kwh, energy_cost, demand_cost, fuel_cost, total_cost, capital_cost, npv } =
            self;
        [power_kw, energy_kwh, energy_cost, demand_cost, fuel_cost, total_cost, capital_cost, npv]
    }
}

/// For 2 and for 3 generators: no battery, then the default price sets in order.
const TABLES: [[[u32; 8]; 7]; 2] = [
    [
        [0, 0, 254_340, 108_694, 144_601, 507_635, 0, 0],
        [468, 1098, 240_457, 77_467, 136_276, 454_200, 322_000, 133_807],
        [423, 837, 243_685, 81_467, 137_647, 462_799, 291_769, 90_694],
        [287, 425, 248_804, 90_098, 140_541, 479_443, 180_633, 59_852],
        [281, 409, 248_998, 90_478, 140_669, 480_144, 180_104, 54_399],
        [211, 307, 250_247, 93_824, 141_539, 485_609, 158_340, 29_544],
        [126, 184, 251_828, 99_023, 142_689, 493_541, 107_488, 12_738],
    ],
    [
        [0, 0, 254_340, 108_694, 200_133, 563_167, 0, 0],
        [457, 1038, 238_715, 78_313, 196_876, 513_904, 305_922, 114_299],
        [368, 661, 244_092, 84_840, 197_483, 526_415, 234_908, 78_594],
        [281, 409, 247_823, 90_485, 198_029, 536_337, 174_530, 54_334],
        [279, 405, 247_874, 90_590, 198_039, 536_502, 178_521, 48_931],
        [210, 305, 249_419, 93_926, 198_377, 541_721, 156_931, 26_004],
        [111, 161, 251_696, 100_062, 199_064, 550_822, 93_969, 11_332],
    ],
];

/// The published row for these prices, or for no battery, if there is one.
pub fn published(online: Online, prices: Option<&PriceSet>) -> Option<Columns> {
    let table = TABLES.get(online.max.checked_sub(2)? as usize).filter(|_| online.min == online.max)?;
    let costs = |set: &PriceSet| (set.cost_per_kw, set.cost_per_kwh);
    let row = match prices {
        Some(prices) => 1 + Study::default().price_sets.iter().position(|set| costs(set) == costs(prices))?,
        None => 0,
    };
    let [power_kw, energy_kwh, energy_cost, demand_cost, fuel_cost, total_cost, capital_cost, npv] =
        table[row].map(f64::from);
    Some(Columns { power_kw, energy_kwh, energy_cost, demand_cost, fuel_cost, total_cost, capital_cost, npv })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_copied_rows_agree_with_the_papers_own_arithmetic() {
        let annuity = (1.0 - 1.03_f64.powi(-10)) / 0.03;
        for count in [2, 3] {
            let online = Online { min: count, max: count };
            let before = published(online, None).unwrap();
            for prices in Study::default().price_sets {
                let row = published(online, Some(&prices)).unwrap();
                let capital = row.power_kw * prices.cost_per_kw + row.energy_kwh * prices.cost_per_kwh;
                assert!((row.energy_cost + row.demand_cost + row.fuel_cost - row.total_cost).abs() <= 1.0);
                assert!((capital - row.capital_cost).abs() < 320.0, "sizes are rounded to whole units");
                assert!(
                    (annuity * (before.total_cost - row.total_cost) - row.capital_cost - row.npv).abs()
                        < 10.0
                );
            }
        }
    }
}
