//! Which assumptions matter: each is lowered and raised alone, and the battery is sized again.

use serde::{Deserialize, Serialize};

use super::messages::Setting;
use super::variants::unequipped;
use super::{Entry, Piece};
use crate::base::error::Result;
use crate::base::message::Message;

use crate::input::scenario::Scenario;
use crate::input::scenario::finance::{MAX_YEARS, MOST_LOAD_GROWTH};
use crate::input::scenario::series::Series;
use crate::model::renewables::Renewable;
use crate::model::year::Costs;
use crate::optimise::Optimiser;
use crate::optimise::answer::{Answer, BatteryPurchase};
use crate::simulate::controller::has_weak_connection;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Assumption {
    BatteryCostPerKwh,
    BatteryCostPerKw,
    BatteryLosses,
    DemandCharges,
    EnergyPrices,
    FuelPrice,
    GeneratorUpkeep,
    LostLoadPrice,
    Load,
    LoadGrowth,
    SolarSize,
    WindSize,
    WindSpeed,
    DiscountRate,
    Years,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub assumption: Assumption,
    pub factor: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TrialValue {
    /// The assumption's new value.
    pub setting: Message,
    pub battery: BatteryPurchase,
    pub npv: f64,
}

/// A low and then a high trial for each assumption that plays a part in `answer`.
pub fn trials(scenario: &Scenario, answer: &Answer) -> Vec<Trial> {
    trials_for(scenario, &answer.without_battery.costs)
}

/// The same, where `costs` are those of the site today.
pub(super) fn trials_for(scenario: &Scenario, costs: &Costs) -> Vec<Trial> {
    let battery = &scenario.battery;
    let assumptions = [
        (Assumption::BatteryCostPerKwh, battery.cost_per_kwh > 0.0),
        (Assumption::BatteryCostPerKw, battery.cost_per_kw > 0.0),
        (Assumption::DiscountRate, scenario.finance.discount_rate > 0.0),
        (Assumption::Years, true),
        (Assumption::BatteryLosses, battery.charge_efficiency * battery.discharge_efficiency < 1.0),
        (Assumption::DemandCharges, costs.demand_cost != 0.0),
        (Assumption::EnergyPrices, costs.energy_cost != 0.0),
        (Assumption::FuelPrice, costs.fuel_cost > 0.0),
        (Assumption::GeneratorUpkeep, costs.generator_upkeep_cost > 0.0),
        (Assumption::LostLoadPrice, costs.lost_load_cost > 0.0),
        (Assumption::SolarSize, scenario.solar.as_ref().is_some_and(|solar| solar.capacity_kw > 0.0)),
        (Assumption::WindSize, scenario.wind.as_ref().is_some_and(|wind| wind.capacity_kw > 0.0)),
        (Assumption::WindSpeed, scenario.wind.as_ref().is_some_and(|wind| wind.speed_m_s.is_some())),
        (Assumption::Load, true),
        (Assumption::LoadGrowth, scenario.load_growth != 0.0),
    ];
    let swing = scenario.study.sensitivity_swing;
    let pair = |(assumption, _)| [1.0 - swing, 1.0 + swing].map(|factor| Trial { assumption, factor });
    assumptions.into_iter().filter(|&(_, plays_a_part)| plays_a_part).flat_map(pair).collect()
}

/// The low and high pairs, widest range of NPV first.
pub fn ranked(entries: &[Entry<Trial>], base_npv: f64) -> Vec<&[Entry<Trial>; 2]> {
    let range = |pair: &[Entry<Trial>; 2]| {
        let [low, high] =
            pair.each_ref().map(|entry| entry.result.as_ref().map_or(base_npv, |value| value.npv));
        low.max(high).max(base_npv) - low.min(high).min(base_npv)
    };
    let mut pairs: Vec<_> = entries.as_chunks().0.iter().collect();
    pairs.sort_by(|a, b| range(b).total_cmp(&range(a)));
    pairs
}

impl Trial {
    /// Changes `scenario`, and returns the new setting.
    pub(super) fn apply(self, scenario: &mut Scenario, optimiser: &mut Optimiser) -> Result<Setting> {
        let (factor, currency) = (self.factor, scenario.currency.clone());
        let change = || match factor - 1.0 {
            share if share > 0.0 => Setting::Raised { share },
            share => Setting::Lowered { share },
        };
        let scale_price = |price: &mut f64| {
            *price *= factor;
            let (currency, price) = (currency.clone(), *price);
            if price < 100.0 {
                Setting::SmallPrice { currency, price }
            } else {
                Setting::Price { currency, price }
            }
        };
        let scale_by = |scale: &mut Option<f64>| {
            *scale = Some(scale.unwrap_or(1.0) * factor);
            change()
        };
        let (battery, finance, tariff) =
            (&mut scenario.battery, &mut scenario.finance, scenario.tariff.as_mut());
        let setting = match self.assumption {
            Assumption::BatteryCostPerKwh => Some(scale_price(&mut battery.cost_per_kwh)),
            Assumption::BatteryCostPerKw => Some(scale_price(&mut battery.cost_per_kw)),
            Assumption::LostLoadPrice => {
                scenario.backup.other_load_per_kwh.iter_mut().for_each(|price| *price *= factor);
                Some(scale_price(&mut scenario.lost_load_per_kwh))
            }
            Assumption::FuelPrice => {
                let groups = scenario.generators.iter_mut().flat_map(|generators| generators.groups_mut());
                // Every group's price moves, and the first is shown.
                groups.map(|group| scale_price(&mut group.fuel_price)).reduce(|first, _| first)
            }
            Assumption::GeneratorUpkeep => {
                for group in scenario.generators.iter_mut().flat_map(|generators| generators.groups_mut()) {
                    group.om_per_run_hour *= factor;
                    group.om_per_kwh *= factor;
                    group.start_cost *= factor;
                }
                None
            }
            Assumption::DemandCharges => tariff.map(|tariff| scale_by(&mut tariff.demand_scale)),
            Assumption::EnergyPrices => tariff.map(|tariff| scale_by(&mut tariff.energy_scale)),
            Assumption::BatteryLosses => {
                for efficiency in [&mut battery.charge_efficiency, &mut battery.discharge_efficiency] {
                    *efficiency = (1.0 - (1.0 - *efficiency) * factor).max(0.1);
                }
                Some(Setting::Losses {
                    share: 1.0 - battery.charge_efficiency * battery.discharge_efficiency,
                })
            }
            Assumption::SolarSize => scenario.solar.as_mut().map(|solar| {
                *solar.capacity_to_vary() *= factor;
                Setting::Power { kw: solar.capacity_kw }
            }),
            Assumption::WindSize => scenario.wind.as_mut().map(|wind| {
                wind.capacity_kw *= factor;
                Setting::Power { kw: wind.capacity_kw }
            }),
            Assumption::WindSpeed => scenario.wind.as_mut().map(|wind| {
                wind.turbine.get_or_insert_default().speed_scale *= factor;
                change()
            }),
            Assumption::DiscountRate => {
                finance.discount_rate = (finance.discount_rate * factor).min(1.0);
                Some(Setting::Rate { rate: finance.discount_rate })
            }
            Assumption::LoadGrowth => {
                scenario.load_growth =
                    (scenario.load_growth * factor).clamp(-MOST_LOAD_GROWTH, MOST_LOAD_GROWTH);
                Some(Setting::Rate { rate: scenario.load_growth })
            }
            Assumption::Years => {
                finance.years = ((f64::from(finance.years) * factor).round() as u32).clamp(1, MAX_YEARS);
                // A project that ends sooner never pays for the replacement.
                battery.replacement.take_if(|replacement| replacement.year > finance.years);
                battery.later_replacements.retain(|replacement| replacement.year <= finance.years);
                Some(if finance.years == 1 {
                    Setting::OneYear
                } else {
                    Setting::Years { years: finance.years }
                })
            }
            Assumption::Load => {
                let site = optimiser.size(&unequipped(scenario), &mut |_| {})?.site;
                scenario.load_kw = Series::Values(site.load_kw.values.iter().map(|kw| kw * factor).collect());
                // That load is already whole, and goes with the weather that it was rebuilt around.
                if let Some(solar) = scenario.solar.as_mut().filter(|solar| solar.behind_meter_kw().is_some())
                {
                    solar.output_per_kw = Series::Values(site.output_per_kw[Renewable::Solar].values.clone());
                    solar.load_is = None;
                }
                // A site that grows widens its connection, unless it already lives with one that is too small.
                if !has_weak_connection(&site) {
                    scenario.grid.import_limit_kw.iter_mut().for_each(|kw| *kw *= factor.max(1.0));
                    scenario.grid.upgrade = None;
                }
                None
            }
        };
        Ok(setting.unwrap_or_else(change))
    }
}

impl Piece for Trial {
    const NAME: &'static str = "trial";
    type Output = TrialValue;

    fn solve(&self, optimiser: &mut Optimiser, scenario: &Scenario) -> Result<TrialValue> {
        let mut variant = scenario.clone();
        let setting = self.apply(&mut variant, optimiser)?.into();
        let answer = optimiser.size(&variant, &mut |_| {})?.answer;
        Ok(TrialValue { setting, battery: answer.battery, npv: answer.npv })
    }
}
