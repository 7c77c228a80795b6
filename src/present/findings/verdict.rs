//! The recommendation in words: the verdict, and what stands behind it.

use super::{Finding, TextTable, size_text, titles};
use crate::base::format::{money, number, percent, quantity};
use crate::model::size::Size;
use crate::study::recommend::{
    LoadData, NpvRange, PracticeChange, RankedProduct, Recommendation, RuledOut, SizeBasis, Verdict,
};

/// Figures are rounded to the largest power of ten that goes this many times into their range.
const UNITS_IN_RANGE: f64 = 5.0;
/// A price worked out from prices a kW and a kWh is no surer than this many digits.
const PRICE_DIGITS: i32 = 3;
/// Chances are rounded to this.
const CHANCE_STEP: f64 = 0.05;

/// The verdict in a word or three.
pub fn verdict_label(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Buy => "Buy",
        Verdict::Marginal => "Marginal",
        Verdict::DoNotBuy => "Do not buy",
    }
}

/// The one sentence that leads everywhere. It starts with [`verdict_label`].
pub fn verdict(advice: &Recommendation) -> String {
    if advice.size() == Size::default() {
        return nothing_pays(advice).into();
    }
    let (purchase, price) = (purchase_text(advice), price_text(advice));
    let [npv, low, high] = rounded_range(&advice.currency, advice.range);
    match (advice.verdict, advice.size_basis) {
        (Verdict::Buy, _) => {
            format!("Buy {purchase} for {price}: the likely NPV is {npv}, in a range of {low} to {high}.")
        }
        (Verdict::Marginal, _) => format!(
            "Marginal: buying {purchase} for {price} has a likely NPV of {npv}, in a range of {low} to {high}, and \
             the chance of a loss is {}.",
            chance_text(advice.range.chance_of_loss)
        ),
        (Verdict::DoNotBuy, SizeBasis::Required) => format!(
            "Do not buy for the savings alone: the best way to meet your requirements is {purchase} for {price}, \
             with a likely NPV of {npv}, in a range of {low} to {high}."
        ),
        (Verdict::DoNotBuy, _) => {
            format!(
                "Do not buy {purchase} for {price}: the likely NPV is {npv}, in a range of {low} to {high}."
            )
        }
    }
}

fn nothing_pays(advice: &Recommendation) -> &'static str {
    let products = &advice.products;
    match advice.size_basis {
        SizeBasis::Fixed => "Do not buy a battery: the scenario fixes its size at zero.",
        _ if products.iter().any(|product| product.ruled_out.is_none()) => {
            "Do not buy a battery: none of the listed products is likely to repay its price."
        }
        _ if !products.is_empty() => {
            "Do not buy a battery: none of the listed products fits the limits that are set."
        }
        SizeBasis::Limited => {
            "Do not buy a battery: within the limits on its size and cost, none was found that is likely to repay \
             its price."
        }
        _ => "Do not buy a battery: no size was found that is likely to repay its price.",
    }
}

/// The line under the verdict.
pub fn best_case(advice: &Recommendation) -> String {
    let best = advice.best_case;
    let added_solar_kw = best.added_solar.map_or(0.0, |solar| solar.capacity_kw);
    let size = Size { power_kw: best.battery.power_kw, energy_kwh: best.battery.energy_kwh, added_solar_kw };
    if size == Size::default() {
        return "Best case, with the whole year known in advance: no battery.".into();
    }
    format!(
        "Best case, with the whole year known in advance: {}, with an NPV of {}.",
        size_phrase(size),
        money(&advice.currency, best.npv)
    )
}

/// What is bought: `a 100 kW, 200 kWh battery`, or so many of a product.
fn purchase_text(advice: &Recommendation) -> String {
    let size = advice.size();
    let Some(product) = &advice.product else { return size_phrase(size) };
    let units =
        format!("{} × {} ({})", product.units, product_name(&product.name), size_text(advice.battery));
    if size.added_solar_kw > 0.0 {
        format!("{units} and {} kW more solar", quantity(size.added_solar_kw))
    } else {
        units
    }
}

fn size_phrase(size: Size) -> String {
    let [kw, kwh, solar_kw] = [size.power_kw, size.energy_kwh, size.added_solar_kw].map(quantity);
    match (size.has_battery(), size.added_solar_kw > 0.0) {
        (true, false) => format!("a battery of {kw} kW and {kwh} kWh"),
        (true, true) => format!("a battery of {kw} kW and {kwh} kWh with {solar_kw} kW more solar"),
        (false, _) => format!("{solar_kw} kW more solar, and no battery,"),
    }
}

fn product_name(name: &str) -> &str {
    if name.trim().is_empty() { "Unnamed product" } else { name }
}

/// A product's price is known to the last digit.
pub fn price_text(advice: &Recommendation) -> String {
    let price = advice.price();
    let unit =
        if advice.product.is_some() { 1.0 } else { leading_unit(price) / 10_f64.powi(PRICE_DIGITS - 1) };
    money(&advice.currency, round_to(price, unit))
}

/// The likely NPV, and the low and the high end, with no more digits than the range warrants.
pub fn rounded_range(currency: &str, range: NpvRange) -> [String; 3] {
    let unit = leading_unit((range.npv_high - range.npv_low) / UNITS_IN_RANGE);
    // The verdict turns on their signs, so a small figure keeps one digit.
    [range.npv, range.npv_low, range.npv_high]
        .map(|npv| money(currency, round_to(npv, unit.min(leading_unit(npv)))))
}

/// The power of ten of a sum's first digit, and at least 1.
fn leading_unit(sum: f64) -> f64 {
    10_f64.powi(sum.abs().max(1.0).log10().floor() as i32)
}

fn round_to(sum: f64, unit: f64) -> f64 {
    (sum / unit).round() * unit
}

/// A chance, no finer than it is known: `about 35 %`.
pub fn chance_text(chance: f64) -> String {
    if chance < CHANCE_STEP {
        format!("under {}", percent(CHANCE_STEP, 0))
    } else if chance > 1.0 - CHANCE_STEP {
        format!("over {}", percent(1.0 - CHANCE_STEP, 0))
    } else {
        format!("about {}", percent(round_to(chance, CHANCE_STEP), 0))
    }
}

/// A change of practice that is worth more than the purchase.
pub fn practice(currency: &str, change: &PracticeChange) -> String {
    let (fewer, baseline) = (change.generators_online, change.baseline_generators_online);
    let worth = money(currency, round_to(change.npv, leading_unit(change.npv) / 10.0));
    let generators = if fewer == 1 { "generator" } else { "generators" };
    let mut text = format!(
        "Running {fewer} {generators} while islanded, not {baseline}, is worth more than a battery: an NPV of about \
         {worth}, against running {baseline} with no battery."
    );
    text += &match change.is_assumed {
        true => format!(" This scenario already runs {fewer}, so that is not counted in the battery's NPV."),
        false => format!(" The battery's NPV takes {baseline} as running."),
    };
    if change.hours_exposed > 0.0 {
        let hours = number(change.hours_exposed.ceil(), 0);
        text += &format!(" With {fewer}, a generator's trip would drop load in {hours} h of the year.");
    }
    text
}

/// How the likely NPV and its range were worked out.
pub fn basis(advice: &Recommendation) -> Vec<String> {
    let evidence = advice.evidence;
    let source = match (evidence.load_data, evidence.given_years) {
        (LoadData::Generated, _) => "the estimated load".into(),
        (_, 1) => "your year of load".into(),
        (_, years) => format!("your {years} years of load"),
    };
    let mut lines = vec![
        format!(
            "The battery is run with no foresight through {} plausible years, made from {source}. The likely NPV is \
             their mean, and none of them helped to choose the size.",
            evidence.judging_years
        ),
        "The range is the NPV if every year saved as little as the worst year in ten, or as much as the best in ten. \
         It does not cover changes in prices or in the tariff."
            .into(),
    ];
    let error = percent(evidence.saving_errors.demand, 0);
    match evidence.load_data {
        LoadData::Metered => {}
        LoadData::Hourly => lines.push(format!(
            "The load is hourly, which hides short peaks, so the range allows for an error of {error} in any demand \
             saving. Readings at 15 minutes would narrow it."
        )),
        LoadData::Generated => lines.push(format!(
            "The load is an estimate, so the range allows for an error of {error} in any demand saving. A year of \
             meter readings would narrow it."
        )),
    }
    lines
}

/// The listed products in order; `None` where none is ranked.
pub fn products(advice: &Recommendation) -> Option<Finding> {
    let first = advice.products.first()?;
    let summary = match &advice.product {
        Some(product) => {
            format!("{} × {} is the best of those listed.", product.units, product_name(&product.name))
        }
        None if first.ruled_out.is_some() => "None of those listed fits the limits that are set.".into(),
        None => "None of those listed is likely to pay, so buy none of them.".into(),
    };
    let mut finding = Finding::saying(titles::PRODUCTS, summary);
    let headings = ["Product", "Units", "Size", "Price", "Likely NPV", "Range", "Chance of loss"];
    let mut table = TextTable::new("", &headings);
    for product in &advice.products {
        let name = product_name(&product.name);
        let cells = product.ruled_out.is_none().then(|| product_cells(&advice.currency, product));
        table.push(name.into(), cells, true);
        finding.notes.extend(product.ruled_out.map(|cause| ruled_out(name, cause)));
    }
    finding.tables.push(table);
    finding
        .notes
        .push("Each is at its own best number of units, installed, and run with no foresight.".into());
    finding.note_if(
        advice.added_solar.is_some(),
        "Each NPV includes any added solar, and each price leaves it out.",
    );
    Some(finding)
}

fn product_cells(currency: &str, product: &RankedProduct) -> Vec<String> {
    let [npv, low, high] = rounded_range(currency, product.range);
    vec![
        product.units.to_string(),
        size_text(product.battery),
        money(currency, product.battery.capital_cost),
        npv,
        format!("{low} to {high}"),
        chance_text(product.range.chance_of_loss),
    ]
}

fn ruled_out(name: &str, cause: RuledOut) -> String {
    match cause {
        RuledOut::Duration => format!("{name} is ruled out: its hours of storage are outside the limits."),
        RuledOut::TooSmall => {
            format!("{name} is ruled out: the most units on offer are less than is required.")
        }
        RuledOut::TooLarge => {
            format!("{name} is ruled out: no whole number of units is within the limits on size.")
        }
        RuledOut::Budget => {
            format!("{name} is ruled out: the fewest units that would do are over the budget.")
        }
    }
}
