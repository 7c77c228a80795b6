//! A group's fuel, and changing the unit that it is counted in.

use crate::input::scenario::Scenario;
use crate::input::scenario::generators::{FuelCurve, FuelUnit, GeneratorGroup, Generators};
use crate::present::messages::PageNote;
use crate::present::wording::{later, t, words};
use crate::web::ui::{El, notice};
use crate::web::widgets::form::choice;
use crate::web::widgets::form::number::significant;

const UNITS: [(FuelUnit, &str); 4] = [
    (FuelUnit::Gallon, later("Diesel, US gallons")),
    (FuelUnit::Litre, later("Diesel, litres")),
    (FuelUnit::CubicMetre, later("Gas, cubic metres")),
    (FuelUnit::Therm, later("Gas, therms")),
];

pub fn unit_choice(index: usize, path: &str) -> El {
    let chosen = move |scenario: &Scenario| {
        let own = scenario.generator_groups().get(index).map(|group| group.fuel_unit);
        UNITS.iter().position(|(unit, _)| Some(*unit) == own).unwrap_or(0)
    };
    let choose = move |scenario: &mut Scenario, chosen: usize| {
        keeping_the_tank(scenario, |scenario| {
            let Some(group) = scenario.generator_groups_mut().get_mut(index) else { return };
            if !convert(group, UNITS[chosen % UNITS.len()].0) {
                notice::say(words(PageNote::FuelChanged));
            }
        });
    };
    let help = t("Another unit converts the price, the curve and the tank.");
    choice(path, t("Fuel and its unit"), help, UNITS.map(|(_, label)| t(label)), chosen, choose)
}

/// Makes a change that may alter the unit of the site's tank, and leaves the same fuel in it.
pub fn keeping_the_tank(scenario: &mut Scenario, change: impl FnOnce(&mut Scenario)) {
    let unit = |scenario: &Scenario| scenario.generators.as_ref().map(Generators::fuel_unit);
    let before = unit(scenario);
    change(scenario);
    let (Some(before), Some(after), Some(tank)) = (before, unit(scenario), scenario.backup.fuel_tank) else {
        return;
    };
    if before != after {
        scenario.backup.fuel_tank = before.in_units_of(after).map(|ratio| scaled(tank, ratio));
    }
    if scenario.backup.fuel_tank.is_none() {
        notice::say(words(PageNote::TankCleared));
    }
}

/// False between diesel and gas, where no figure carries over.
pub(super) fn convert(group: &mut GeneratorGroup, unit: FuelUnit) -> bool {
    let Some(ratio) = std::mem::replace(&mut group.fuel_unit, unit).in_units_of(unit) else {
        (group.fuel_curve, group.co2_kg_per_fuel_unit) = (FuelCurve::Typical, None);
        return false;
    };
    group.fuel_price = scaled(group.fuel_price, ratio.recip());
    group.co2_kg_per_fuel_unit = group.co2_kg_per_fuel_unit.map(|kg| scaled(kg, ratio.recip()));
    match &mut group.fuel_curve {
        FuelCurve::Typical => {}
        FuelCurve::Quadratic(terms) => *terms = terms.map(|term| scaled(term, ratio)),
        FuelCurve::Points(points) => points.iter_mut().for_each(|[_, fuel]| *fuel = scaled(*fuel, ratio)),
    }
    true
}

fn scaled(figure: f64, by: f64) -> f64 {
    significant(figure * by, 8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_of_the_same_fuel_converts_every_figure_and_the_tank() {
        let mut scenario = crate::input::examples::hospital();
        scenario.backup.fuel_tank = Some(100.0);
        keeping_the_tank(&mut scenario, |scenario| {
            assert!(convert(&mut scenario.generator_groups_mut()[0], FuelUnit::Litre))
        });
        assert_eq!(scenario.backup.fuel_tank, Some(378.54118));

        let group = &mut scenario.generator_groups_mut()[0];
        assert_eq!(group.fuel_price, 0.90346842);
        assert!(!convert(group, FuelUnit::Therm));
        assert_eq!(group.fuel_curve, FuelCurve::Typical);
        (group.fuel_price, group.fuel_curve) = (2.733, FuelCurve::Points(vec![[100.0, 10.0]]));
        assert!(convert(group, FuelUnit::CubicMetre));
        assert_eq!((group.fuel_price, &group.fuel_curve), (1.0, &FuelCurve::Points(vec![[100.0, 27.33]])));
    }
}
