//! What each set of working generators gives and burns in an emergency.

use std::cell::OnceCell;

use super::failures::{FailureRates, Transition, transitions};
use crate::model::fleet::{Fleet, Lineup};

/// Choosing the units to run is slow, so the choice is kept for narrow bands of load, and fuel use is taken as
/// straight across each. A fleet's sets share this many bands.
const BANDS_IN_ALL: usize = 8192;
const MOST_BANDS: usize = 1024;
/// Units are chosen this share of a band inside its ends, so that they can give some of it.
const INSET: f64 = 1e-6;

/// What some running units do across one band.
#[derive(Clone, Copy, Debug, Default)]
struct Line {
    must_run_kw: f64,
    capacity_kw: f64,
    base_fuel: f64,
    fuel_per_kwh: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Run {
    /// Above what is wanted at the units' minimum load, and below it at their rating.
    pub kw: f64,
    /// From the tank.
    pub fuel_per_hour: f64,
}

/// One set of units in working order.
#[derive(Default)]
pub struct Engines {
    fleet: Option<(Fleet, Lineup)>,
    pub capacity_kw: f64,
    /// The place, in the list of sets, of those of these units that need no tank.
    pub off_tank: usize,
    /// What may be left of them a step later.
    pub next: Vec<Transition>,
    bands: Vec<OnceCell<[Line; 2]>>,
    bands_per_kw: f64,
}

/// Every set that may be working: the first has no unit, and the last has all.
pub struct Sets {
    pub engines: Vec<Engines>,
    /// Which of them work once they have been told to start.
    pub at_start: Vec<Transition>,
}

impl Sets {
    pub fn new(fleet: Option<&Fleet>, rates: FailureRates) -> Self {
        let Some(fleet) = fleet else {
            let stays = vec![Transition { working: 0, chance: 1.0 }];
            let none = Engines { next: stays.clone(), ..Engines::default() };
            return Self { engines: vec![none], at_start: stays };
        };
        let lineups: Vec<Lineup> = fleet.lineups().collect();
        let bands = (BANDS_IN_ALL / lineups.len()).clamp(1, MOST_BANDS);
        let needs_tank =
            |group: usize| fleet.groups.get(group).is_some_and(|group| group.tank_per_fuel_unit > 0.0);
        let engines = |&working: &Lineup| Engines {
            fleet: Some((fleet.clone(), working)),
            capacity_kw: fleet.capacity_kw(working),
            off_tank: fleet
                .index_of(Lineup::from_fn(|group| if needs_tank(group) { 0 } else { working[group] })),
            next: transitions(fleet, &lineups, working, rates.in_step),
            bands: vec![OnceCell::new(); bands],
            bands_per_kw: bands as f64 / fleet.capacity_kw(working),
        };
        Self {
            engines: lineups.iter().map(engines).collect(),
            at_start: transitions(fleet, &lineups, fleet.all(), rates.at_start),
        }
    }

    /// The set in which no unit has failed.
    pub fn all(&self) -> &Engines {
        &self.engines[self.engines.len() - 1]
    }
}

impl Engines {
    /// Runs those that burn least.
    #[inline]
    pub fn run(&self, wanted_kw: f64) -> Run {
        if wanted_kw <= 0.0 || self.capacity_kw <= 0.0 {
            return Run::default();
        }
        let wanted_kw = wanted_kw.min(self.capacity_kw);
        // A load on the edge of two bands belongs to the lower, whose units can just carry it.
        let band = ((wanted_kw * self.bands_per_kw - INSET) as u32 as usize).min(self.bands.len() - 1);
        let [low, high] = self.bands[band].get_or_init(|| self.lines_in(band));
        let line = if wanted_kw <= low.capacity_kw { low } else { high };
        Run {
            kw: wanted_kw.max(line.must_run_kw),
            fuel_per_hour: line.base_fuel + line.fuel_per_kwh * wanted_kw,
        }
    }

    /// The lines of the units that burn least at each end of a band.
    fn lines_in(&self, band: usize) -> [Line; 2] {
        let Some((fleet, working)) = &self.fleet else { return Default::default() };
        let [low_kw, high_kw] = [band, band + 1].map(|edge| edge as f64 / self.bands_per_kw);
        let inset_kw = INSET * (high_kw - low_kw);
        [low_kw + inset_kw, high_kw - inset_kw].map(|kw| {
            let online = fleet.thriftiest_for(*working, kw);
            let burn = |kw| fleet.tank_fuel_per_hour(online, fleet.output_kw(online, kw));
            let top_kw = high_kw.min(fleet.capacity_kw(online));
            let fuel_per_kwh = (burn(top_kw) - burn(low_kw)) / (top_kw - low_kw);
            Line {
                must_run_kw: fleet.must_run_kw(online),
                capacity_kw: fleet.capacity_kw(online),
                base_fuel: burn(low_kw) - fuel_per_kwh * low_kw,
                fuel_per_kwh,
            }
        })
    }
}
