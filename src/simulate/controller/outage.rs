//! The outage under way: how long it has lasted, how long others did, and the fuel that is left for it.

use crate::input::scenario::islanding::Islanding;
use crate::model::balance::Flows;
use crate::model::site::Site;

/// What the year's first outage is expected to last, where the scenario gives no mean.
const FIRST_OUTAGE_HOURS: f64 = 24.0;

/// What an outage has taken since the tank was full.
#[derive(Clone, Copy, Default)]
struct Drawn {
    steps: usize,
    fuel: f64,
}

pub struct Outage<'a> {
    site: &'a Site,
    /// The tank's size, and the most that a step can take from it; `None` where it limits nothing.
    tank: Option<(f64, f64)>,
    drawn: Drawn,
    /// By the outage with which the year began.
    drawn_at_new_year: Drawn,
    /// Its steps so far; zero on the grid.
    steps: usize,
    /// The outages that have ended, and their steps.
    past: (usize, usize),
}

impl<'a> Outage<'a> {
    pub fn new(site: &'a Site) -> Self {
        let tank = site.fuel_tank().zip(site.fleet.as_ref()).map(|(size, fleet)| {
            let most = fleet.most_islanded();
            (size, fleet.tank_fuel_per_hour(most, fleet.capacity_kw(most)) * site.calendar.step_hours())
        });
        let (drawn, drawn_at_new_year) = Default::default();
        Self { site, tank, drawn, drawn_at_new_year, steps: 0, past: (0, 0) }
    }

    /// Takes in whether `step` is islanded.
    pub fn observe(&mut self, step: usize, is_islanded: bool) {
        if is_islanded && self.steps == 0 {
            // An outage that ends the year is one with that which began it, so the gauge shows what that one left.
            let ends_year = self.tank.is_some() && !self.site.islanded[step..].contains(&false);
            self.drawn = if ends_year { self.drawn_at_new_year } else { Drawn::default() };
        } else if !is_islanded && self.steps > 0 {
            self.past = (self.past.0 + 1, self.past.1 + self.steps);
            if self.steps == step {
                self.drawn_at_new_year = self.drawn;
            }
        }
        self.steps = if is_islanded { self.steps + 1 } else { 0 };
    }

    /// Its steps so far, the present one included.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// Takes an islanded step's fuel from the tank.
    pub fn burn(&mut self, flows: &Flows) {
        let Some(fleet) = self.site.fleet.as_ref().filter(|_| self.tank.is_some()) else { return };
        let per_hour = fleet.groups.iter().enumerate().map(|(index, group)| {
            group.fuel_per_hour(flows.lineup[index], flows.group_kw[index]) * group.tank_per_fuel_unit
        });
        self.drawn.fuel += per_hour.sum::<f64>() * self.site.calendar.step_hours();
        self.drawn.steps += 1;
    }

    /// How much longer an outage with no known end is expected to last: as long as the mean of those before it, or
    /// as long again as it has lasted.
    pub fn expected_hours(&self) -> f64 {
        let hours = |steps: usize| steps as f64 * self.site.calendar.step_hours();
        let given_hours = |entry: &Islanding| match entry {
            Islanding::Random(random) => Some(random.mean_hours),
            _ => None,
        };
        let usual_hours = match self.past {
            (0, _) => self.site.scenario.islanding.iter().find_map(given_hours).unwrap_or(FIRST_OUTAGE_HOURS),
            (count, steps) => hours(steps) / count as f64,
        };
        usual_hours.max(hours(self.steps))
    }

    /// The most that the present step may burn an hour; `None` where the generators could not burn that much.
    pub fn last_fuel_per_hour(&self) -> Option<f64> {
        let (size, most_per_step) = self.tank?;
        let left = (size - self.drawn.fuel).max(0.0);
        (left < most_per_step).then(|| left / self.site.calendar.step_hours())
    }

    /// Whether a step at full load would leave less than `fuel`.
    pub fn is_short_of(&self, fuel: f64) -> bool {
        self.tank.is_some_and(|(size, most_per_step)| size - self.drawn.fuel - most_per_step < fuel)
    }

    /// Whether it has lasted long enough for the generators to have emptied the tank.
    pub fn could_be_dry(&self) -> bool {
        self.tank.is_some_and(|(size, most_per_step)| (self.drawn.steps + 1) as f64 * most_per_step > size)
    }
}
