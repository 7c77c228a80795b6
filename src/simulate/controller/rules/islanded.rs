//! An islanded step: which generators run, within their run times, their fuel and the reserves.

use super::Controller;
use crate::model::balance::Flows;
use crate::model::fleet::{Choice, Fleet, Lineup, Readiness, Running};
use crate::model::storage::ChargeFloor;
use crate::simulate::controller::commitment::{self, Ahead, Candidate, locked_within};
use crate::simulate::controller::history::Reading;
use crate::simulate::controller::island::{IslandStep, Moves, Worth};
use crate::simulate::controller::supply::Supply;

/// A level held for the spinning reserve may come back short by this share of the usable capacity.
const HELD_ROUNDING: f64 = 1e-9;

/// What holds for every lineup in the present step, and is taken to hold in the hours ahead.
struct Situation {
    spinning_kw: f64,
    is_fuel_short: bool,
    /// Whether fuel is kept for the critical load.
    is_rationed: bool,
    /// Whether fuel is so short that any generator may be stopped, whatever its run time and the reserves.
    is_running_dry: bool,
}

impl Controller<'_> {
    pub(super) fn act_islanded(&self, reading: Reading, level_kwh: f64) -> Flows {
        let Reading { load_kw, renewable_kw, .. } = reading;
        let present = IslandStep { load_kw, renewable_kw, level_kwh };
        let (situation, mut worth) = (self.situation(), Worth::default());
        let spinning_kwh = self.level_for_kwh(situation.spinning_kw.min(self.store.power_kw)).max(0.0);
        self.add_island_bands(&mut worth, spinning_kwh, situation.is_fuel_short);
        let moves = Moves::new(present, &self.store, &worth);
        let chosen = match self.site.fleet.as_ref().zip(self.running.as_ref()) {
            Some((fleet, running)) => self.commit_islanded(fleet, running, &moves, &situation),
            None => self.candidate(Lineup::NONE, &moves, &situation),
        };
        let (lineup, battery_kw) =
            chosen.map(|chosen| (chosen.lineup, chosen.battery_kw)).unwrap_or_default();
        let flows = |supply: &Supply| supply.curve.flows(load_kw, renewable_kw, -battery_kw);
        self.with_supply(lineup, &situation, flows).unwrap_or_default()
    }

    fn situation(&self) -> Situation {
        let spinning_kw = self.spinning.map_or(0.0, |rule| rule.reserve_kw(self.history.present_step()));
        let has_tank = self.site.fuel_tank().is_some();
        let is_short =
            has_tank && self.outage.is_short_of(self.covered_hours() * self.critical_fuel_per_hour);
        // Once nothing can be burnt, there is nothing to ration, and the battery has its own rule.
        let has_fuel = self.outage.last_fuel_per_hour().is_none();
        Situation {
            spinning_kw,
            is_fuel_short: is_short,
            is_rationed: is_short && has_fuel && self.other_load.load_share > 0.0,
            is_running_dry: !has_fuel || (is_short && self.outage.could_be_dry()),
        }
    }

    fn commit_islanded(
        &self,
        fleet: &Fleet,
        running: &Running,
        moves: &Moves,
        situation: &Situation,
    ) -> Option<Candidate> {
        let (present, online) = (moves.step, running.online());
        let mut choice = self.choice(fleet, present, situation);
        if !situation.is_running_dry && running.locked() != Lineup::NONE {
            let (fewest, locked) = (choice.fewest, locked_within(running, choice.most));
            choice.fewest = Lineup::from_fn(|group| fewest[group].max(locked[group]));
        }
        let cheapest = self.cheapest_candidate(fleet, choice, online, moves, situation)?;
        if commitment::is_free(fleet, online, cheapest.lineup) {
            return Some(cheapest);
        }
        let candidates: Vec<Candidate> =
            choice.lineups(fleet).filter_map(|lineup| self.candidate(lineup, moves, situation)).collect();

        let forecast = std::cell::LazyCell::new(|| self.islanded_forecast_kw());
        let store = self.store.hourly();
        let run_hour = |lineup: Lineup, hour: usize, level_kwh: f64| {
            let load_kw = present.load_kw.max(forecast[hour]);
            let step = IslandStep { load_kw, renewable_kw: load_kw - forecast[hour], level_kwh };
            let is_allowed = self.choice(fleet, step, situation).allows(fleet, lineup);
            let run = is_allowed
                .then(|| self.candidate(lineup, &Moves::new(step, &store, moves.worth), situation))??;
            Some((run.cost + moves.worth.of(level_kwh), run.level_kwh))
        };
        let ahead = || Ahead { hours: forecast.len(), peak_kw: forecast.iter().copied().fold(0.0, f64::max) };
        commitment::choose(fleet, online, &candidates, ahead, run_hour, self.store.step_hours)
    }

    /// Of equals, the first. What runs now is mostly cheapest still, and a bound then rules most others out.
    fn cheapest_candidate(
        &self,
        fleet: &Fleet,
        choice: Choice,
        online: Lineup,
        moves: &Moves,
        situation: &Situation,
    ) -> Option<Candidate> {
        let staying =
            if choice.allows(fleet, online) { self.candidate(online, moves, situation) } else { None };
        let (mut best, mut least_cost) =
            (None::<Candidate>, staying.map_or(f64::INFINITY, |staying| staying.cost));
        for &lineup in &self.islanded_lineups {
            let candidate = if lineup == online {
                staying
            } else if !choice.allows(fleet, lineup) {
                None
            } else if situation.is_running_dry
                || moves.least_cost(self.supplies.of(lineup, situation.is_rationed)) <= least_cost
            {
                self.candidate(lineup, moves, situation)
            } else {
                None
            };
            if let Some(candidate) = candidate.filter(|new| best.is_none_or(|best| new.cost < best.cost)) {
                (best, least_cost) = (Some(candidate), least_cost.min(candidate.cost));
            }
        }
        best
    }

    /// The load less renewables in each hour ahead for which the outage is expected to last.
    fn islanded_forecast_kw(&self) -> Vec<f64> {
        let hours = match self.site.scenario.grid.connected {
            true => self.planned_hours().unwrap_or_else(|| self.outage.expected_hours()),
            false => f64::INFINITY,
        };
        self.hours_ahead().take(hours.ceil() as usize).map(|(.., net_kw)| net_kw).collect()
    }

    #[inline]
    fn choice(&self, fleet: &Fleet, step: IslandStep, situation: &Situation) -> Choice {
        if situation.is_running_dry {
            return Choice::up_to(fleet.most_islanded());
        }
        let (net_kw, trip_cover_kw) = (step.net_kw(), self.requirement.trip_cover_kw);
        if trip_cover_kw.is_none() {
            return self.usual_choice;
        }
        Choice::islanded(fleet, Readiness { net_kw, trip_cover_kw, least_capacity_kw: 0.0 })
    }

    /// `None` where the lineup has too little fuel, or leaves the spinning reserve short while more could run.
    fn candidate(&self, lineup: Lineup, moves: &Moves, situation: &Situation) -> Option<Candidate> {
        let held_kwh = self.ready_kwh(lineup, moves.step, situation)?;
        let (cost, battery_kw) =
            self.with_supply(lineup, situation, |supply| moves.cheapest(supply, held_kwh))?;
        let level_kwh = moves.step.level_kwh + moves.store.gain_kwh(battery_kw);
        Some(Candidate { lineup, cost, battery_kw, level_kwh })
    }

    /// The level to hold for the part of the spinning reserve that `lineup` leaves to the battery.
    fn ready_kwh(&self, lineup: Lineup, step: IslandStep, situation: &Situation) -> Option<f64> {
        let applies = self.spinning.is_some() && !situation.is_running_dry;
        let Some(fleet) = self.site.fleet.as_ref().filter(|_| applies) else { return Some(0.0) };
        let gap_kw = step.net_kw() + situation.spinning_kw - fleet.capacity_kw(lineup);
        if gap_kw <= 0.0 || lineup == self.usual_choice.most {
            return Some(0.0);
        }
        let (held_kwh, store) = (self.level_for_kwh(gap_kw.min(situation.spinning_kw)), &self.store);
        let is_ready =
            gap_kw <= store.power_kw && held_kwh <= step.level_kwh + HELD_ROUNDING * store.usable_kwh;
        is_ready.then_some(held_kwh)
    }

    /// The level from which the battery can give `kw` until another generator has started. The reserve counts.
    fn level_for_kwh(&self, kw: f64) -> f64 {
        let (scenario, store) = (&self.site.scenario, &self.store);
        let unusable_kwh =
            ChargeFloor::in_emergency(&scenario.battery).kwh(store.floor_kwh + store.usable_kwh);
        match kw > 0.0 {
            true => {
                unusable_kwh + store.storage.spent_on_kwh(kw * scenario.backup.start_up_hours())
                    - store.floor_kwh
            }
            false => f64::NEG_INFINITY,
        }
    }

    fn with_supply<T>(
        &self,
        lineup: Lineup,
        situation: &Situation,
        read: impl Fn(&Supply) -> T,
    ) -> Option<T> {
        let supply = self.supplies.of(lineup, situation.is_rationed);
        match self.outage.last_fuel_per_hour() {
            Some(fuel_per_hour) => supply.within(fuel_per_hour).as_ref().map(read),
            None => Some(read(supply)),
        }
    }
}
