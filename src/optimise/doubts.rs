//! Inputs that a buyer should doubt: figures that are still ours, and prices that are far from the usual.

use std::ops::RangeInclusive;

use super::messages::{FigureName, InputDoubt, PriceName};
use crate::base::message::Message;
use crate::input::scenario::Scenario;
use crate::input::scenario::starting::Figure;
use crate::model::fleet::Group;
use crate::model::site::Site;
use crate::model::year::Year;

// In US dollars. They are wide enough for remote places, and are there to catch cents, a wrong unit or a wrong currency.
const MEAN_ENERGY_PER_KWH: RangeInclusive<f64> = 0.005..=1.5;
const DEAREST_ENERGY_PER_KWH: RangeInclusive<f64> = 0.005..=5.0;
const DEMAND_PER_KW: RangeInclusive<f64> = 0.02..=200.0;
const FUEL_PER_KWH: RangeInclusive<f64> = 0.01..=2.5;
const BATTERY_PER_KWH: RangeInclusive<f64> = 20.0..=4000.0;
/// In any currency, power is out of step with the battery if this many kWh of it would buy a kWh of capacity.
const FEWEST_KWH_FOR_A_KWH_OF_BATTERY: f64 = 100.0;

/// `today` is the year with nothing bought.
pub fn of(site: &Site, today: &Year) -> Vec<Message> {
    let scenario = &site.scenario;
    let prices = match scenario.per_dollar() {
        Some(per_dollar) => unusual_prices(site, today, per_dollar),
        None => out_of_step(site, today).into_iter().collect(),
    };
    let doubts = lost_load_is_cheap(site).into_iter().chain(prices).chain(starting_figures(scenario));
    doubts.map(Message::from).collect()
}

/// Whether `warning` is one of these.
pub fn is_one(warning: &Message) -> bool {
    warning.id().starts_with("InputDoubt.")
}

pub fn figure_name(figure: Figure) -> FigureName {
    match figure {
        Figure::Energy => FigureName::Energy,
        Figure::EnergyPrice => FigureName::EnergyPrice,
        Figure::DemandCharge => FigureName::DemandCharge,
        Figure::SolarSize => FigureName::SolarSize,
        Figure::Sunshine => FigureName::Sunshine,
        Figure::WindSpeed => FigureName::WindSpeed,
        Figure::GeneratorSize => FigureName::GeneratorSize,
        Figure::FuelPrice => FigureName::FuelPrice,
        Figure::Outages => FigureName::Outages,
        Figure::BatteryPrices => FigureName::BatteryPrices,
    }
}

fn starting_figures(scenario: &Scenario) -> Option<InputDoubt> {
    let figures: Vec<Message> =
        scenario.unconfirmed().into_iter().map(|figure| figure_name(figure).into()).collect();
    (!figures.is_empty()).then_some(InputDoubt::StartingFigures { figures })
}

fn groups(site: &Site) -> impl Iterator<Item = &Group> {
    site.fleet.iter().flat_map(|fleet| &fleet.groups).filter(|group| group.count > 0)
}

/// At full load.
fn fuel_per_kwh(group: &Group) -> f64 {
    group.fuel_price * group.fuel_per_hour(1, group.rated_kw) / group.rated_kw
}

fn mean_energy_per_kwh(today: &Year) -> Option<f64> {
    (today.operation.imported_kwh > 0.0).then(|| today.costs.energy_cost / today.operation.imported_kwh)
}

fn lost_load_is_cheap(site: &Site) -> Option<InputDoubt> {
    let scenario = &site.scenario;
    let fuel = groups(site).map(fuel_per_kwh).reduce(f64::max).filter(|_| scenario.is_ever_islanded())?;
    let (lost, currency) = (scenario.lost_load_per_kwh, scenario.currency.clone());
    (lost < fuel).then_some(InputDoubt::LostLoadIsCheap { lost, fuel, currency })
}

fn unusual_prices(site: &Site, today: &Year, per_dollar: f64) -> Vec<InputDoubt> {
    let (rates, battery) = (&site.rates, &site.scenario.battery);
    let tiers = rates.months.iter().flat_map(|month| &month.energy).flat_map(|period| &period.tiers);
    let dearest_energy = tiers.map(|tier| tier.price_per_kwh).reduce(f64::max);
    // A charge at the utility's own peak may hold a whole year's price.
    let monthly = rates.demand.iter().filter(|charge| !charge.is_dated);
    let dearest_demand = monthly.map(|charge| charge.dearest_per_kw()).reduce(f64::max);
    let products = battery.products.iter().map(|product| product.price / product.energy_kwh);

    let first_unusual = |name: PriceName, prices: Vec<f64>, dollars: RangeInclusive<f64>| {
        let (low, high) = (dollars.start() * per_dollar, dollars.end() * per_dollar);
        // A price of nothing is meant.
        let price = prices.into_iter().find(|&price| price > 0.0 && !(low..=high).contains(&price))?;
        let (name, currency) = (name.into(), site.scenario.currency.clone());
        Some(match price > high {
            true => InputDoubt::PriceIsHigh { name, price, high, currency },
            false => InputDoubt::PriceIsLow { name, price, low, currency },
        })
    };
    let energy =
        first_unusual(PriceName::Energy, Vec::from_iter(mean_energy_per_kwh(today)), MEAN_ENERGY_PER_KWH)
            .or_else(|| {
                first_unusual(
                    PriceName::DearestEnergy,
                    Vec::from_iter(dearest_energy),
                    DEAREST_ENERGY_PER_KWH,
                )
            });
    let doubts = [
        energy,
        first_unusual(PriceName::Demand, Vec::from_iter(dearest_demand), DEMAND_PER_KW),
        first_unusual(PriceName::Fuel, groups(site).map(fuel_per_kwh).collect(), FUEL_PER_KWH),
        first_unusual(PriceName::Battery, products.chain([battery.cost_per_kwh]).collect(), BATTERY_PER_KWH),
    ];
    doubts.into_iter().flatten().collect()
}

/// With no rate for the currency, prices can only be held against each other.
fn out_of_step(site: &Site, today: &Year) -> Option<InputDoubt> {
    let power = groups(site).map(fuel_per_kwh).chain(mean_energy_per_kwh(today)).reduce(f64::max)?;
    let (battery, currency) = (site.scenario.battery.cost_per_kwh, site.scenario.currency.clone());
    let is_out_of_step = battery > 0.0 && power * FEWEST_KWH_FOR_A_KWH_OF_BATTERY > battery;
    is_out_of_step.then_some(InputDoubt::PricesOutOfStep { power, battery, currency })
}
