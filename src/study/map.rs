//! The NPV of every size on a grid of powers and energies.

use serde::{Deserialize, Serialize};

use super::Piece;
use super::variants::unquoted;
use crate::base::error::Result;
use crate::input::profiles::highest;
use crate::input::scenario::Scenario;
use crate::optimise::Optimiser;

/// The map reaches this many times the best size, which is usually past break-even.
const REACH: f64 = 2.5;
const SIDE: u32 = 12;
/// Where the number of generators is a choice, each cell takes far longer.
const SIDE_WITH_COMMITMENT: u32 = 6;

/// The best size, and the grid laid around it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    pub best: MapSize,
    pub best_npv: f64,
    pub powers_kw: Vec<f64>,
    pub energies_kwh: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MapSize {
    pub power_kw: f64,
    pub energy_kwh: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MapValue {
    pub npv: f64,
}

impl Grid {
    pub fn new(optimiser: &mut Optimiser, scenario: &Scenario) -> Result<Self> {
        let solved = optimiser.size(&unquoted(scenario), &mut |_| {})?;
        let (site, battery) = (&solved.site, solved.answer.battery);
        // Where no battery pays, the map shows two-hour ones around a tenth of the peak load.
        let peak_kw = highest(&site.load_kw.values).max(1.0);
        let power_kw = if battery.power_kw > 0.0 { battery.power_kw } else { peak_kw / 10.0 };
        let energy_kwh = if battery.energy_kwh > 0.0 { battery.energy_kwh } else { 2.0 * power_kw };
        let has_choice =
            site.fleet.as_ref().is_some_and(|fleet| fleet.fewest_islanded() != fleet.most_islanded());
        let side = if (has_choice && site.islanded.contains(&true)) || site.has_linked_steps() {
            SIDE_WITH_COMMITMENT
        } else {
            SIDE
        };
        let axis = |centre: f64| {
            let step = round_step(REACH * centre / f64::from(side));
            (1..=side).map(|index| (f64::from(index) * step * 1e6).round() / 1e6).collect()
        };
        Ok(Self {
            best: MapSize { power_kw: battery.power_kw, energy_kwh: battery.energy_kwh },
            best_npv: solved.answer.npv,
            powers_kw: axis(power_kw),
            energies_kwh: axis(energy_kwh),
        })
    }

    /// Power by power, each from the least energy.
    pub fn sizes(&self) -> Vec<MapSize> {
        let column =
            |&power_kw| self.energies_kwh.iter().map(move |&energy_kwh| MapSize { power_kw, energy_kwh });
        self.powers_kw.iter().flat_map(column).collect()
    }

    /// A cell's place in [`Self::sizes`].
    pub fn index(&self, power: usize, energy: usize) -> usize {
        power * self.energies_kwh.len() + energy
    }
}

/// The nearest of a few round numbers, so that every cell is a size that someone might order.
fn round_step(step: f64) -> f64 {
    let step = step.max(1e-3);
    let decade = 10_f64.powf(step.log10().floor());
    let round = [1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0].map(|leading| leading * decade);
    round.into_iter().min_by(|a, b| (a - step).abs().total_cmp(&(b - step).abs())).unwrap_or(step)
}

impl MapSize {
    /// The size that `scenario` fixes, if it fixes both parts.
    pub fn quoted(scenario: &Scenario) -> Option<Self> {
        Some(Self { power_kw: scenario.battery.power_kw?, energy_kwh: scenario.battery.energy_kwh? })
    }

    pub fn quote(self, scenario: &mut Scenario) {
        (scenario.battery.power_kw, scenario.battery.energy_kwh) =
            (Some(self.power_kw), Some(self.energy_kwh));
    }
}

impl Piece for MapSize {
    const NAME: &'static str = "map size";
    type Output = MapValue;

    fn solve(&self, optimiser: &mut Optimiser, scenario: &Scenario) -> Result<MapValue> {
        let mut variant = scenario.clone();
        self.quote(&mut variant);
        Ok(MapValue { npv: optimiser.size(&variant, &mut |_| {})?.answer.npv })
    }
}
