//! What the sliders ask. It is laid over the scenario for solving, and is no part of it until the user says so.

use crate::input::scenario::Scenario;
use crate::input::scenario::tariff::Tariff;
use crate::present::format::{significant, tidy};
use crate::study::purchase::Purchase;

/// A scaled figure keeps this many digits, in case it is made the user's own.
const SCALED_DIGITS: usize = 4;
/// The position of a lever that scales its figures, when it leaves them as they are.
pub const UNSCALED: f64 = 100.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lever {
    BatteryPrice,
    FuelPrice,
    DemandCharge,
    SolarSize,
    WindSize,
    DiscountRate,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct WhatIf {
    /// `None` for each lever that is at home.
    positions: [Option<f64>; Lever::ALL.len()],
    /// What is bought while a lever is moved, in place of the best size for each position.
    pub kept: Option<Purchase>,
}

impl Lever {
    pub const ALL: [Self; 6] = [
        Self::BatteryPrice,
        Self::FuelPrice,
        Self::DemandCharge,
        Self::SolarSize,
        Self::WindSize,
        Self::DiscountRate,
    ];

    /// The figures that it moves; none where the site has nothing of the kind.
    fn figures(self, scenario: &mut Scenario) -> Vec<&mut f64> {
        match self {
            Self::BatteryPrice => {
                let battery = &mut scenario.battery;
                let products = battery.products.iter_mut().map(|product| &mut product.price);
                [&mut battery.cost_per_kwh, &mut battery.cost_per_kw].into_iter().chain(products).collect()
            }
            Self::FuelPrice => {
                let owned = scenario.generator_groups_mut().iter_mut().filter(|group| group.count > 0);
                owned.map(|group| &mut group.fuel_price).collect()
            }
            Self::DemandCharge => {
                let tariff = scenario.tariff.as_mut().filter(|_| scenario.grid.connected);
                tariff.and_then(demand_figure).into_iter().collect()
            }
            Self::SolarSize => scenario.solar.iter_mut().map(|solar| solar.capacity_to_vary()).collect(),
            Self::WindSize => scenario.wind.iter_mut().map(|wind| &mut wind.capacity_kw).collect(),
            Self::DiscountRate => vec![&mut scenario.finance.discount_rate],
        }
    }

    fn read(self, scenario: &Scenario) -> Vec<f64> {
        self.figures(&mut scenario.clone()).into_iter().map(|figure| *figure).collect()
    }

    /// Whether its positions are the figure itself as a percentage, and not a percentage of the figure.
    pub fn is_rate(self) -> bool {
        self == Self::DiscountRate
    }

    /// Zero cannot be scaled.
    pub fn can_move(self, facts: &Scenario) -> bool {
        self.is_rate() || self.read(facts).iter().any(|&figure| figure > 0.0)
    }

    /// The position that stands for the facts.
    pub fn home(self, facts: &Scenario) -> f64 {
        if self.is_rate() { tidy(100.0 * facts.finance.discount_rate) } else { UNSCALED }
    }

    fn move_to(self, position: f64, scenario: &mut Scenario) {
        for figure in self.figures(scenario) {
            *figure = match self.is_rate() {
                true => tidy(position / 100.0),
                false => significant(*figure * position / UNSCALED, SCALED_DIGITS),
            };
        }
    }
}

pub fn has_one_demand_price(tariff: &Tariff) -> bool {
    tariff.urdb.is_none() && tariff.demand_charges.is_empty()
}

fn demand_figure(tariff: &mut Tariff) -> Option<&mut f64> {
    if has_one_demand_price(tariff) && tariff.demand_scale.is_none() {
        tariff.demand_per_kw.as_mut()
    } else {
        Some(tariff.demand_scale.get_or_insert(1.0))
    }
}

impl WhatIf {
    pub fn is_asked(&self) -> bool {
        self.moved().next().is_some()
    }

    /// Each lever that is not at home, and its position.
    pub fn moved(&self) -> impl Iterator<Item = (Lever, f64)> {
        Lever::ALL.into_iter().zip(self.positions).filter_map(|(lever, position)| Some((lever, position?)))
    }

    pub fn position(&self, lever: Lever) -> Option<f64> {
        self.positions[lever as usize]
    }

    pub fn set(&mut self, lever: Lever, position: f64, facts: &Scenario) {
        self.positions[lever as usize] = (position != lever.home(facts)).then_some(position);
    }

    /// Changes `scenario`'s figures to where the levers stand.
    pub fn move_figures(&self, scenario: &mut Scenario) {
        self.moved().for_each(|(lever, position)| lever.move_to(position, scenario));
    }

    /// The scenario to solve.
    pub fn laid_over(&self, facts: &Scenario) -> Scenario {
        let mut scenario = facts.without_paperwork();
        scenario.keeping_starting_figures(|scenario| self.move_figures(scenario));
        self.kept.filter(|_| self.is_asked()).inspect(|kept| kept.fix_in(&mut scenario));
        scenario
    }

    /// A figure that is typed is meant as it is, so its lever goes home. New terms for the battery free its size.
    pub fn after_edit(mut self, before: &Scenario, after: &Scenario) -> Self {
        for lever in Lever::ALL {
            self.positions[lever as usize].take_if(|_| lever.read(before) != lever.read(after));
        }
        self.kept.take_if(|_| before.battery != after.battery);
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::examples::{EXAMPLES, hospital};
    use crate::input::scenario::starting::Figure;
    use crate::model::size::Size;

    fn asked(lever: Lever, position: f64, facts: &Scenario) -> WhatIf {
        let mut what_if = WhatIf::default();
        what_if.set(lever, position, facts);
        what_if
    }

    fn moved(lever: Lever, position: f64, facts: &Scenario) -> Scenario {
        asked(lever, position, facts).laid_over(facts)
    }

    #[test]
    fn the_demand_slider_moves_a_flat_price_or_scales_a_detailed_tariff() {
        let mut scenario = hospital();
        let flat = moved(Lever::DemandCharge, 200.0, &scenario).tariff.unwrap();
        assert_eq!((flat.demand_per_kw, flat.demand_scale), (Some(14.0), None));
        scenario.tariff = scenario.tariff.map(Tariff::in_detail);
        assert_eq!(moved(Lever::DemandCharge, 200.0, &scenario).tariff.unwrap().demand_scale, Some(2.0));
    }

    #[test]
    fn every_groups_fuel_price_moves_and_a_starting_one_is_still_ours() {
        let mut village = EXAMPLES[3].scenario();
        village.generator_groups_mut()[1].fuel_price = 2.0;
        village.mark_as_starting(Figure::FuelPrice);
        let doubled = moved(Lever::FuelPrice, 200.0, &village);
        assert_eq!(
            (Lever::FuelPrice.read(&doubled), doubled.unconfirmed()),
            (vec![3.2, 4.0], vec![Figure::FuelPrice])
        );
    }

    #[test]
    fn a_kept_product_is_priced_as_that_product_at_the_sliders_price() {
        let mut site = hospital();
        let product =
            serde_json::json!([{ "name": "Cabinet", "power_kw": 100, "energy_kwh": 200, "price": 90000 }]);
        site.battery.products = serde_json::from_value(product).unwrap();
        let mut what_if = asked(Lever::BatteryPrice, 50.0, &site);
        let size = Size { power_kw: 200.0, energy_kwh: 400.0, ..Size::default() };
        what_if.kept = Some(Purchase { size, product: Some(0) });
        let battery = what_if.laid_over(&site).battery;
        assert_eq!((battery.power_kw, battery.energy_kwh), (Some(200.0), Some(400.0)));
        assert_eq!(200.0 * battery.cost_per_kw + 400.0 * battery.cost_per_kwh, 90_000.0);
        what_if.set(Lever::BatteryPrice, UNSCALED, &site);
        assert_eq!(what_if.laid_over(&site), site);
    }

    #[test]
    fn typing_a_figure_sends_its_own_lever_home_and_no_other() {
        let (before, mut after) = (hospital(), hospital());
        let mut what_if = asked(Lever::DiscountRate, 8.0, &before);
        what_if.set(Lever::SolarSize, 150.0, &before);
        after.finance.discount_rate = 0.07;
        assert!(what_if.after_edit(&before, &after).moved().eq([(Lever::SolarSize, 150.0)]));
    }
}
