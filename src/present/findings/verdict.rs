//! The recommendation in words: the verdict, and what stands behind it.

use super::advice_messages::{BasisNote, Chance, PracticeFinding, Purchase, VerdictFinding};
use super::sentences;
use crate::base::message::Message;
use crate::model::size::Size;
use crate::optimise::answer::Answer;
use crate::present::format::{money, significant};
use crate::present::wording::{t, t_in, words};
use crate::study::recommend::{LoadData, NpvRange, PracticeChange, Recommendation, SizeBasis, Verdict};

/// Figures are rounded to the largest power of ten that goes this many times into their range.
const UNITS_IN_RANGE: f64 = 5.0;
/// A price worked out from prices a kW and a kWh is no surer than this many digits, nor a yearly saving.
const SURE_DIGITS: usize = 3;
/// The worth of a change of practice rests on one year's fuel.
const PRACTICE_DIGITS: usize = 2;
/// Chances are rounded to this.
const CHANCE_STEP: f64 = 0.05;

/// The verdict in a word or three.
pub fn verdict_label(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Buy => t_in("verdict", "Buy"),
        Verdict::Marginal => t("Marginal"),
        Verdict::DoNotBuy => t("Do not buy"),
    }
}

/// The one sentence that leads everywhere. It starts with [`verdict_label`].
pub fn verdict(advice: &Recommendation) -> String {
    if advice.size() == Size::default() {
        return words(nothing_pays(advice));
    }
    let (purchase, currency, price) =
        (purchase(advice).into(), advice.currency.clone(), rounded_price(advice));
    let [npv, low, high] = rounded(advice.range);
    words(match (advice.verdict, advice.size_basis) {
        (Verdict::Buy, _) => VerdictFinding::Buy { purchase, currency, price, npv, low, high },
        (Verdict::Marginal, _) => {
            let chance = chance(advice.range.chance_of_loss);
            VerdictFinding::Marginal { purchase, currency, price, npv, low, high, chance }
        }
        (Verdict::DoNotBuy, SizeBasis::Required) => {
            VerdictFinding::RequiredLoses { purchase, currency, price, npv, low, high }
        }
        (Verdict::DoNotBuy, _) => VerdictFinding::DoNotBuy { purchase, currency, price, npv, low, high },
    })
}

fn nothing_pays(advice: &Recommendation) -> VerdictFinding {
    let products = &advice.products;
    match advice.size_basis {
        SizeBasis::Fixed => VerdictFinding::FixedAtZero,
        _ if products.iter().any(|product| product.ruled_out.is_none()) => VerdictFinding::NoProductPays,
        _ if !products.is_empty() => VerdictFinding::NoProductFits,
        SizeBasis::Limited => VerdictFinding::NothingPaysWithinLimits,
        _ => VerdictFinding::NothingPays,
    }
}

/// The line under the verdict.
pub fn best_case(advice: &Recommendation) -> String {
    let best = advice.best_case;
    best_case_line(&advice.currency, best.battery.size_with(best.added_solar, best.added_wind), best.npv)
}

/// The same line, before there is a recommendation.
pub fn best_case_of(answer: &Answer) -> String {
    best_case_line(&answer.currency, answer.size(), answer.npv)
}

fn best_case_line(currency: &str, size: Size, npv: f64) -> String {
    if size == Size::default() {
        return words(VerdictFinding::BestCaseIsNothing);
    }
    words(VerdictFinding::BestCase { purchase: sized(size).into(), currency: currency.into(), npv })
}

/// The saving, the payback and the chance of a loss; `None` where nothing is bought.
pub fn measures(advice: &Recommendation) -> Option<String> {
    let (currency, saving) =
        (advice.currency.clone(), significant(advice.finance.yearly_saving, SURE_DIGITS));
    let payback = match advice.finance.simple_payback_years {
        Some(years) => VerdictFinding::PaysBack { currency, saving, years },
        None => VerdictFinding::NeverPaysBack { currency, saving },
    };
    let loss = VerdictFinding::ChanceOfLoss { chance: chance(advice.range.chance_of_loss) };
    (advice.size() != Size::default()).then(|| words(sentences([Some(payback), Some(loss)])))
}

fn purchase(advice: &Recommendation) -> Purchase {
    let Some(product) = &advice.product else { return sized(advice.size()) };
    let Size { power_kw: kw, energy_kwh: kwh, added_solar_kw: solar_kw, added_wind_kw: wind_kw } =
        advice.size();
    let (units, name) = (product.units, product_name(&product.name));
    match solar_kw > 0.0 {
        true => and_wind(Purchase::ProductAndSolar { units, name, kw, kwh, solar_kw }, wind_kw),
        false => and_wind(Purchase::Product { units, name, kw, kwh }, wind_kw),
    }
}

fn sized(size: Size) -> Purchase {
    let Size { power_kw: kw, energy_kwh: kwh, added_solar_kw: solar_kw, added_wind_kw: wind_kw } = size;
    match (size.has_battery(), solar_kw > 0.0, wind_kw > 0.0) {
        (true, false, _) => and_wind(Purchase::Battery { kw, kwh }, wind_kw),
        (true, true, _) => and_wind(Purchase::BatteryAndSolar { kw, kwh, solar_kw }, wind_kw),
        (false, _, false) => Purchase::Solar { solar_kw },
        (false, false, true) => Purchase::Wind { wind_kw },
        (false, true, true) => Purchase::SolarAndWind { solar_kw, wind_kw },
    }
}

fn and_wind(rest: Purchase, wind_kw: f64) -> Purchase {
    if wind_kw > 0.0 { Purchase::AndWind { rest: rest.into(), wind_kw } } else { rest }
}

pub(super) fn product_name(name: &str) -> String {
    if name.trim().is_empty() { words(Purchase::Unnamed) } else { name.into() }
}

/// The price of all that is bought, as the verdict gives it.
pub fn price_text(advice: &Recommendation) -> String {
    money(&advice.currency, rounded_price(advice))
}

/// A product's price is known to the last digit.
fn rounded_price(advice: &Recommendation) -> f64 {
    if advice.product.is_some() { advice.price() } else { significant(advice.price(), SURE_DIGITS) }
}

/// The likely NPV, and the low and the high end, as the verdict gives them.
pub fn rounded_range(currency: &str, range: NpvRange) -> [String; 3] {
    rounded(range).map(|npv| money(currency, npv))
}

/// With no more digits than the range warrants.
pub(super) fn rounded(range: NpvRange) -> [f64; 3] {
    let unit = leading_unit((range.npv_high - range.npv_low) / UNITS_IN_RANGE);
    // The verdict turns on their signs, so a small figure keeps one digit.
    [range.npv, range.npv_low, range.npv_high].map(|npv| round_to(npv, unit.min(leading_unit(npv))))
}

/// The power of ten of a sum's first digit, and at least 1.
fn leading_unit(sum: f64) -> f64 {
    10_f64.powi(sum.abs().max(1.0).log10().floor() as i32)
}

fn round_to(sum: f64, unit: f64) -> f64 {
    (sum / unit).round() * unit
}

/// A chance, no finer than it is known: `about 35 %`.
pub fn chance_text(share: f64) -> String {
    words(chance(share))
}

fn chance(share: f64) -> Message {
    if share < CHANCE_STEP {
        Chance::Under { share: CHANCE_STEP }.into()
    } else if share > 1.0 - CHANCE_STEP {
        Chance::Over { share: 1.0 - CHANCE_STEP }.into()
    } else {
        Chance::About { share: round_to(share, CHANCE_STEP) }.into()
    }
}

/// A change of practice that is worth more than the purchase.
pub fn practice(currency: &str, change: &PracticeChange) -> String {
    let (fewer, baseline) = (change.generators_online, change.baseline_generators_online);
    let (currency, npv) = (currency.to_owned(), significant(change.npv, PRACTICE_DIGITS));
    let worth = match fewer {
        1 => PracticeFinding::RunOne { currency, npv },
        _ => PracticeFinding::RunFewer { fewer, baseline, currency, npv },
    };
    let in_verdict = match change.is_assumed {
        true => PracticeFinding::Assumed { fewer },
        false => PracticeFinding::NotAssumed { baseline },
    };
    let hours = change.hours_exposed.ceil();
    let risk = (hours > 0.0).then_some(PracticeFinding::Exposed { fewer, hours });
    words(sentences([Some(worth), Some(in_verdict), risk]))
}

/// How the likely NPV and its range were worked out.
pub fn basis(advice: &Recommendation) -> Vec<String> {
    let evidence = advice.evidence;
    if advice.size() == Size::default() && advice.products.is_empty() {
        return vec![words(BasisNote::NothingBought { years: evidence.choosing_years })];
    }
    let (judging, errors) = (evidence.judging_years, evidence.saving_errors);
    let (under, over) = (errors.under.demand, errors.over.demand);
    let source = match (evidence.load_data, evidence.given_years) {
        (LoadData::Generated, _) => BasisNote::FromEstimate { judging },
        (LoadData::PartYear, _) => BasisNote::FromPartYear { judging },
        (_, 1) => BasisNote::FromOneYear { judging },
        (_, given) => BasisNote::FromYears { judging, given },
    };
    let widened = match evidence.load_data {
        LoadData::Metered => None,
        LoadData::Hourly => Some(BasisNote::Hourly { over }),
        LoadData::RaggedHourly | LoadData::Generated | LoadData::PartYear => {
            Some(BasisNote::Estimated { under, over })
        }
    };
    let is_on_demand = advice.finance.savings.demand > 0.0;
    [source, BasisNote::Range].into_iter().chain(widened.filter(|_| is_on_demand)).map(words).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_are_as_round_as_their_range_and_keep_their_sign() {
        let round =
            |npv, npv_low, npv_high| rounded(NpvRange { npv, npv_low, npv_high, chance_of_loss: 0.0 });
        assert_eq!(round(46_394.0, 21_700.0, 83_210.0), [50_000.0, 20_000.0, 80_000.0]);
        assert_eq!(round(46_394.0, 45_720.0, 47_110.0), [46_400.0, 45_700.0, 47_100.0]);
        assert_eq!(round(3_120.0, -240.0, 61_000.0), [3_000.0, -200.0, 60_000.0]);
        assert_eq!(
            [0.001, 0.33, 0.99].map(|share| chance_text(share).replace('\u{a0}', " ")),
            ["under 5 %", "about 35 %", "over 95 %"]
        );
    }
}
