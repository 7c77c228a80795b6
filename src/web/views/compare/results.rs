//! The rows of results that scenarios are compared by.

use crate::model::group_year::GroupYear;
use crate::optimise::answer::Answer;
use crate::present::estimates;
use crate::present::findings::{chance_text, price_text, rounded_range, verdict_label};
use crate::present::format::{money, number, quantity};
use crate::present::wording::{later, t, tr};
use crate::study::recommend::Recommendation;
use crate::web::views::advice::{has_purchase, likely_payback, likely_saving};

const NONE: &str = "–";

/// A row's name, and its cell for one scenario.
type Measure<T> = (&'static str, fn(&T) -> String);

const LIKELY: [Measure<Recommendation>; 9] = [
    (later("Verdict"), |advice| verdict_label(advice.verdict).into()),
    (later("Battery power, kW"), |advice| quantity(advice.battery.power_kw)),
    (later("Battery capacity, kWh"), |advice| quantity(advice.battery.energy_kwh)),
    (later("Likely NPV"), |advice| rounded_range(&advice.currency, advice.range)[0].clone()),
    (later("Range"), |advice| {
        let [_, low, high] = rounded_range(&advice.currency, advice.range);
        if_bought(advice, tr!("{low} to {high}", low, high))
    }),
    (later("Chance of a loss"), |advice| if_bought(advice, chance_text(advice.range.chance_of_loss))),
    (later("Price"), |advice| if_bought(advice, price_text(advice))),
    (later("Likely saving a year"), |advice| if_bought(advice, likely_saving(advice))),
    (later("Likely payback"), |advice| if_bought(advice, likely_payback(advice))),
];
const LIKELY_IF_ANY: [Measure<Recommendation>; 3] = [
    (later("Product"), |advice| {
        advice.product.as_ref().map_or(NONE.into(), |product| format!("{} × {}", product.units, product.name))
    }),
    (later("Added solar, kW"), |advice| quantity(advice.size().added_solar_kw)),
    (later("Added wind, kW"), |advice| quantity(advice.size().added_wind_kw)),
];

const BEST_CASE: [Measure<Answer>; 9] = [
    (later("Best-case NPV"), |answer| money(&answer.currency, answer.npv)),
    (later("Battery power, kW"), |answer| quantity(answer.battery.power_kw)),
    (later("Battery capacity, kWh"), |answer| quantity(answer.battery.energy_kwh)),
    (later("Price"), |answer| money(&answer.currency, answer.finance.capital_cost())),
    (later("First year's saving"), |answer| money(&answer.currency, answer.finance.yearly_saving)),
    (later("Payback, years"), |answer| {
        answer.finance.simple_payback_years.map_or(NONE.into(), |years| number(years, 1))
    }),
    (later("Yearly cost, without battery"), |answer| {
        money(&answer.currency, answer.without_battery.costs.total_cost)
    }),
    (later("Yearly cost, with battery"), |answer| {
        money(&answer.currency, answer.with_battery.costs.total_cost)
    }),
    (later("Estimated"), |answer| estimates::name(answer.estimated())),
];
const BEST_CASE_IF_ANY: [Measure<Answer>; 4] = [
    (later("Added solar, kW"), |answer| quantity(answer.size().added_solar_kw)),
    (later("Added wind, kW"), |answer| quantity(answer.size().added_wind_kw)),
    (later("Generator upkeep saved a year"), |answer| match answer.finance.savings.generator_upkeep {
        0.0 => NONE.into(),
        saving => money(&answer.currency, saving),
    }),
    (later("Load not served, kWh"), |answer| quantity(answer.with_battery.operation.lost_kwh)),
];

/// The same for a group of generators, given its number and the currency.
type GroupMeasure = (fn(usize) -> String, fn(&GroupYear, &str) -> String);

const OF_EACH_GROUP: [GroupMeasure; 4] = [
    (|number| tr!("Generator group {number}: run hours", number), |own, _| number(own.run_hours, 0)),
    (|number| tr!("Generator group {number}: starts", number), |own, _| number(own.starts.into(), 0)),
    (|number| tr!("Generator group {number}: output, kWh", number), |own, _| number(own.generated_kwh, 0)),
    (
        |number| tr!("Generator group {number}: fuel cost", number),
        |own, currency| money(currency, own.fuel_cost),
    ),
];

fn if_bought(advice: &Recommendation, text: String) -> String {
    if has_purchase(advice) { text } else { NONE.into() }
}

/// A column is `None` until it has been worked out.
pub fn likely(columns: &[Option<&Recommendation>]) -> Vec<Vec<String>> {
    rows(columns, &LIKELY, &LIKELY_IF_ANY)
}

pub fn best_case(columns: &[Option<&Answer>]) -> Vec<Vec<String>> {
    [rows(columns, &BEST_CASE, &BEST_CASE_IF_ANY), group_rows(columns)].concat()
}

/// How each group of generators runs with the purchase, where some scenario has several.
fn group_rows(columns: &[Option<&Answer>]) -> Vec<Vec<String>> {
    let most = columns.iter().flatten().map(|answer| answer.with_battery.operation.generators.len()).max();
    let groups = 0..most.filter(|&most| most > 1).unwrap_or(0);
    let row = |index: usize, (name, figure): GroupMeasure| {
        let cell = |answer: &Answer| {
            answer
                .with_battery
                .operation
                .generators
                .get(index)
                .map_or(NONE.into(), |own| figure(own, &answer.currency))
        };
        let cells = columns.iter().map(|column| column.map_or("…".into(), cell));
        [name(index + 1)].into_iter().chain(cells).collect()
    };
    groups.flat_map(|index| OF_EACH_GROUP.map(|measure| row(index, measure))).collect()
}

fn rows<T>(columns: &[Option<&T>], always: &[Measure<T>], if_any: &[Measure<T>]) -> Vec<Vec<String>> {
    let is_used = |(_, cell): &&Measure<T>| {
        columns.iter().flatten().any(|column| !["0", NONE].contains(&cell(column).as_str()))
    };
    let row = |&(name, cell): &Measure<T>| {
        let cells = columns.iter().map(|column| column.map_or("…".into(), cell));
        [t(name).to_owned()].into_iter().chain(cells).collect()
    };
    always.iter().chain(if_any.iter().filter(is_used)).map(row).collect()
}
