//! Bisection for the least power and reserve that reach a chance of lasting.

use crate::base::statistics::mean;
use crate::base::validation::MAX_KW;
use crate::model::backup::outage::{Budget, Chain, Outage, Practice, Setting, Starts};

/// The most work for one battery where powers are only compared.
const SPREAD_WORK: usize = 150_000;
/// The powers compared with the highest critical load, as shares of the way to it from the least that can do.
const POWER_SHARES: [f64; 4] = [0.5, 0.25, 0.1, 0.0];
/// A reserve is found to within this share: roughly to compare powers, and then finely. Failures make a trial slow.
const ROUGH: f64 = 0.03;
const FINE_WITH_FAILURES: f64 = 0.005;
const FINE: f64 = 1e-4;
/// A step's own reserve is one of this many equal parts of the highest, or more.
const LEVELS_WITH_FAILURES: u32 = 16;
const LEVELS: u32 = 4096;
/// The halvings that find the least power.
const POWER_HALVINGS: u32 = 8;
/// A reserve under this share of the load through the outage is as good as none.
const NEGLIGIBLE_SHARE: f64 = 1e-6;
/// Self-discharge may call for many times the load through the outage, but not more than this.
const MOST_TIMES_THE_LOAD: f64 = 64.0;
const CHANCE_ROUNDING: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target {
    pub hours: u32,
    pub chance: f64,
}

/// A battery with just room for its reserve.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pair {
    pub power_kw: f64,
    pub reserve_kwh: f64,
}

pub struct Search {
    outage: Outage,
    chain: Chain,
    target: Target,
    practice: Practice,
    pub starts: Starts,
    spread: Starts,
}

impl Search {
    pub fn new(setting: Setting, target: Target) -> Self {
        let (starts, outage) = (Starts::at_most(1, setting.net_kw.len()), Outage::new(setting));
        Self {
            chain: Chain::new(&outage),
            outage,
            target,
            practice: Practice::KeepCharged,
            starts,
            spread: starts,
        }
    }

    pub fn is_for(&self, setting: &Setting, target: Target) -> bool {
        self.target == target && self.outage.setting == *setting
    }

    /// Pairs that about reach the target. One of nothing, if it is reached with no battery.
    pub fn pairs(&mut self) -> Vec<Pair> {
        self.choose_starts(Pair::default());
        if self.reaches(Pair::default(), self.starts) {
            return vec![Pair::default()];
        }
        let (peak_kw, ample_kwh) = (self.outage.setting.peak_kw, self.ample_kwh());
        let guess = Pair { power_kw: peak_kw, reserve_kwh: ample_kwh / 4.0 };
        self.choose_starts(guess);
        let Some(strongest) = self.choose_practice(guess) else { return Vec::new() };
        self.choose_starts(strongest);
        let reserve_kwh = ample_kwh.max(2.0 * strongest.reserve_kwh);
        let (mut weak_kw, mut least_kw) = (0.0, peak_kw);
        for _ in 0..POWER_HALVINGS {
            let power_kw = (weak_kw + least_kw) / 2.0;
            *if self.reaches(Pair { power_kw, reserve_kwh }, self.spread) {
                &mut least_kw
            } else {
                &mut weak_kw
            } = power_kw;
        }
        let mut pairs = vec![strongest];
        for share in POWER_SHARES.into_iter().filter(|_| least_kw < peak_kw) {
            let guess = Pair { power_kw: least_kw + share * (peak_kw - least_kw), ..pairs[pairs.len() - 1] };
            pairs.extend(self.least_reserve(guess, self.spread, ROUGH));
        }
        pairs
    }

    /// The least reserve at `guess`'s power over the year's starts, and what each step needs of it.
    pub fn settle(&mut self, guess: Pair) -> Option<(Pair, Option<Vec<f64>>)> {
        if guess.power_kw == 0.0 {
            return self.reaches(Pair::default(), self.starts).then_some((Pair::default(), None));
        }
        let tolerance = if self.outage.setting.has_generators() { FINE_WITH_FAILURES } else { FINE };
        let pair = self.least_reserve(guess, self.starts, tolerance)?;
        Some((pair, self.starts.is_every_step().then(|| self.by_step_kwh(pair))))
    }

    /// What would carry the highest load throughout, but for self-discharge.
    fn ample_kwh(&self) -> f64 {
        let setting = &self.outage.setting;
        setting.storage.spent_on_kwh(setting.peak_kw * f64::from(self.target.hours))
    }

    fn choose_starts(&mut self, pair: Pair) {
        self.fit(pair);
        let (steps, stored_kwh) =
            (self.outage.setting.net_kw.len(), self.outage.charge_with_kwh(pair.reserve_kwh));
        // Long outages need few starts to pass through every day of the year.
        let to_cover_the_year =
            steps.div_ceil((self.target.hours as usize * self.outage.setting.steps_per_hour).max(1));
        let spread =
            Budget { work: SPREAD_WORK, fewest_starts: to_cover_the_year.min(Budget::YEAR.fewest_starts) };
        [self.starts, self.spread] = Starts::within([Budget::YEAR, spread], steps, |start| {
            self.chain.work(&self.outage, self.practice, start, stored_kwh, self.target.hours)
        });
    }

    /// Keeps to the practice that needs the least reserve at `guess`'s power, and returns that pair.
    fn choose_practice(&mut self, guess: Pair) -> Option<Pair> {
        self.fit(guess);
        let each = self.outage.practices().iter().filter_map(|&practice| {
            self.practice = practice;
            Some((practice, self.least_reserve(guess, self.spread, ROUGH)?))
        });
        let (practice, pair) = each.min_by(|a, b| a.1.reserve_kwh.total_cmp(&b.1.reserve_kwh))?;
        self.practice = practice;
        Some(pair)
    }

    /// Strides out from `guess` until the target is bracketed, and then halves.
    fn least_reserve(&mut self, guess: Pair, starts: Starts, tolerance: f64) -> Option<Pair> {
        let least_kwh = NEGLIGIBLE_SHARE * self.ample_kwh();
        let most_kwh = (MOST_TIMES_THE_LOAD * self.ample_kwh()).min(MAX_KW);
        let (mut short_kwh, mut enough_kwh) = (0.0, f64::INFINITY);
        let (mut reserve_kwh, mut factor) = (guess.reserve_kwh.max(least_kwh), 1.0 + ROUGH);
        while enough_kwh > short_kwh * (1.0 + tolerance) && enough_kwh > least_kwh {
            if short_kwh >= most_kwh {
                return None;
            }
            *if self.reaches(Pair { reserve_kwh, ..guess }, starts) {
                &mut enough_kwh
            } else {
                &mut short_kwh
            } = reserve_kwh;
            reserve_kwh = match (short_kwh > 0.0, enough_kwh.is_finite()) {
                (true, true) => (short_kwh * enough_kwh).sqrt(),
                (true, false) => (short_kwh * factor).min(most_kwh),
                (false, _) => (enough_kwh / factor).max(least_kwh),
            };
            factor *= factor;
        }
        Some(Pair { reserve_kwh: enough_kwh, ..guess })
    }

    /// Each step gives up what adds nothing to its chance, or no more than the year has to spare. A step that falls
    /// short of the target by itself keeps all.
    fn by_step_kwh(&mut self, pair: Pair) -> Vec<f64> {
        let chances = self.chances(pair, self.starts);
        let spare = (mean(&chances) - self.target.chance).max(0.0);
        let levels = if self.outage.setting.has_generators() { LEVELS_WITH_FAILURES } else { LEVELS };
        let kwh_at = |level: u32| pair.reserve_kwh * (f64::from(level) / f64::from(levels));
        let least_kwh = |(start, chance): (usize, &f64)| {
            let needed = (chance - spare).max(self.target.chance);
            let mut suffices = |level| self.chance_from(start, kwh_at(level)) >= needed - CHANCE_ROUNDING;
            if *chance < needed - CHANCE_ROUNDING || !suffices(levels - 1) {
                return pair.reserve_kwh;
            }
            let (mut lowest, mut enough) = (0, levels - 1);
            while lowest < enough {
                let middle = (lowest + enough) / 2;
                if suffices(middle) { enough = middle } else { lowest = middle + 1 }
            }
            kwh_at(enough)
        };
        chances.iter().enumerate().map(least_kwh).collect()
    }

    fn reaches(&mut self, pair: Pair, starts: Starts) -> bool {
        self.fit(pair);
        let mut may_lose = (1.0 - self.target.chance + CHANCE_ROUNDING) * starts.count() as f64;
        starts.iter().all(|start| {
            may_lose -= 1.0 - self.chance_from(start, pair.reserve_kwh);
            may_lose >= 0.0
        })
    }

    fn chances(&mut self, pair: Pair, starts: Starts) -> Vec<f64> {
        self.fit(pair);
        starts.iter().map(|start| self.chance_from(start, pair.reserve_kwh)).collect()
    }

    fn fit(&mut self, pair: Pair) {
        self.outage.set_battery(pair.power_kw, pair.reserve_kwh / (1.0 - self.outage.setting.unusable_share));
    }

    fn chance_from(&mut self, start: usize, reserve_kwh: f64) -> f64 {
        let stored_kwh = self.outage.charge_with_kwh(reserve_kwh);
        self.chain.chance(&self.outage, self.practice, start, stored_kwh, self.target.hours)
    }
}
