//! The figures that Meterside filled in for a user, which are pointed out until each is replaced or confirmed.

use serde::{Deserialize, Serialize};

use super::Scenario;
use super::islanding::Islanding;
use crate::input::profiles::{Scaling, SolarRecipe};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Figure {
    /// A month's kWh, in a generated load.
    Energy,
    EnergyPrice,
    DemandCharge,
    SolarSize,
    /// That of the place where a new array starts. It has no value.
    Sunshine,
    WindSpeed,
    GeneratorSize,
    FuelPrice,
    /// The mean hours of a random year's outages.
    Outages,
    /// The battery's price for a kWh.
    BatteryPrices,
}

/// It is warned of while the scenario still has this value. To confirm the value, remove the entry.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct StartingFigure {
    pub figure: Figure,
    #[serde(default)]
    pub value: f64,
}

impl Figure {
    pub const ALL: [Self; 10] = [
        Self::Energy,
        Self::EnergyPrice,
        Self::DemandCharge,
        Self::SolarSize,
        Self::Sunshine,
        Self::WindSpeed,
        Self::GeneratorSize,
        Self::FuelPrice,
        Self::Outages,
        Self::BatteryPrices,
    ];

    /// The field that holds it, or the part of the scenario where there may be several.
    pub fn path(self) -> &'static str {
        match self {
            Self::Energy => "load_kw.generate.scale_to",
            Self::EnergyPrice => "tariff.energy_per_kwh",
            Self::DemandCharge => "tariff.demand_per_kw",
            Self::SolarSize => "solar.capacity_kw",
            Self::Sunshine => "solar.output_per_kw.generate.latitude",
            Self::WindSpeed => "wind.speed_m_s.generate.mean_m_s",
            Self::GeneratorSize => "generators.rated_kw",
            Self::FuelPrice => "generators.fuel_price",
            Self::Outages => "islanding[0].random.mean_hours",
            Self::BatteryPrices => "battery.cost_per_kwh",
        }
    }

    /// Every value of this kind that bears on the answer.
    fn values(self, scenario: &Scenario) -> Vec<f64> {
        let tariff = scenario.tariff.iter().filter(|_| scenario.grid.connected);
        let groups = scenario.generator_groups().iter();
        match self {
            Self::Energy => {
                scenario.load_kw.recipe().map(|load| months_kwh(&load.scale_to)).unwrap_or_default()
            }
            Self::EnergyPrice => tariff
                .flat_map(|own| {
                    own.energy_periods.iter().map(|period| period.price_per_kwh).chain(own.energy_per_kwh)
                })
                .collect(),
            Self::DemandCharge => tariff
                .flat_map(|own| {
                    own.demand_charges.iter().map(|charge| charge.price_per_kw).chain(own.demand_per_kw)
                })
                .collect(),
            Self::SolarSize => scenario.solar.iter().map(|solar| solar.capacity_kw).collect(),
            Self::Sunshine => {
                let recipes = scenario.solar.iter().filter_map(|solar| solar.output_per_kw.recipe());
                recipes
                    .filter(|own| own.sunshine_source() == SolarRecipe::default().sunshine_source())
                    .map(|_| 0.0)
                    .collect()
            }
            Self::WindSpeed => scenario
                .wind
                .iter()
                .filter_map(|wind| Some(wind.speed_m_s.as_ref()?.recipe()?.mean_m_s))
                .collect(),
            Self::GeneratorSize => groups.map(|group| group.rated_kw).collect(),
            // A change of unit restates the price, and does not replace it.
            Self::FuelPrice => groups.map(|group| group.fuel_price / group.fuel_unit.metric()).collect(),
            Self::Outages => {
                let hours = |entry: &Islanding| match entry {
                    Islanding::Random(random) => Some(random.mean_hours),
                    _ => None,
                };
                scenario.islanding.iter().filter(|_| scenario.grid.connected).filter_map(hours).collect()
            }
            Self::BatteryPrices => scenario
                .battery
                .products
                .is_empty()
                .then_some(scenario.battery.cost_per_kwh)
                .into_iter()
                .collect(),
        }
    }
}

fn months_kwh(bills: &Scaling) -> Vec<f64> {
    bills.monthly_kwh.clone().unwrap_or_else(|| vec![bills.total_kwh() / 12.0])
}

/// Restating a figure in other units, or by the month, rounds it by less than this share.
const ROUNDING_SHARE: f64 = 2e-4;

impl StartingFigure {
    /// Whether `value` is still this figure.
    pub fn is(&self, value: f64) -> bool {
        let rounding = if self.figure == Figure::Energy { 0.5 } else { ROUNDING_SHARE * self.value.abs() };
        (value - self.value).abs() <= rounding
    }
}

impl Scenario {
    /// The starting figures that are neither replaced nor confirmed.
    pub fn unconfirmed(&self) -> Vec<Figure> {
        let stands =
            |start: &StartingFigure| start.figure.values(self).into_iter().any(|value| start.is(value));
        let is_unconfirmed = |figure: &Figure| {
            self.starting_figures.iter().any(|start| start.figure == *figure && stands(start))
        };
        Figure::ALL.into_iter().filter(is_unconfirmed).collect()
    }

    /// Records that `figure`, as it last appears in the scenario, is ours and not the user's.
    pub fn mark_as_starting(&mut self, figure: Figure) {
        self.confirm(figure);
        let value = figure.values(self).pop();
        self.starting_figures.extend(value.map(|value| StartingFigure { figure, value }));
    }

    pub fn confirm(&mut self, figure: Figure) {
        self.starting_figures.retain(|start| start.figure != figure);
    }

    /// Makes a `change` that scales figures without replacing them, so that those that were ours still are.
    pub fn keeping_starting_figures(&mut self, change: impl FnOnce(&mut Self)) {
        let place =
            |start: &StartingFigure| start.figure.values(self).into_iter().position(|value| start.is(value));
        let places: Vec<_> = self.starting_figures.iter().map(place).collect();
        change(self);
        for (index, place) in places.into_iter().enumerate() {
            let figure = self.starting_figures[index].figure;
            if let Some(value) = place.and_then(|place| figure.values(self).get(place).copied()) {
                self.starting_figures[index].value = value;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_figure_stands_until_it_is_replaced_or_confirmed() {
        let mut site = crate::input::examples::hospital();
        assert_eq!(site.unconfirmed(), []);
        let marked = [Figure::EnergyPrice, Figure::FuelPrice, Figure::BatteryPrices];
        marked.into_iter().for_each(|figure| site.mark_as_starting(figure));
        site.tariff = site.tariff.map(|tariff| tariff.in_detail());
        site.keeping_starting_figures(|site| site.battery.cost_per_kwh *= 2.0);
        assert_eq!(site.unconfirmed(), marked);

        site.battery.cost_per_kwh = 300.0;
        site.confirm(Figure::FuelPrice);
        assert_eq!(site.unconfirmed(), [Figure::EnergyPrice]);
        site.grid.connected = false;
        assert_eq!(site.unconfirmed(), []);
    }
}
