//! What a buyer must not miss about a recommendation.

use crate::base::message::Message;
use crate::input::published_prices::PublishedPrices;
use crate::input::scenario::Scenario;
use crate::model::finance::Appraisal;
use crate::model::size::Size;
use crate::optimise::answer::Answer;
use crate::optimise::doubts_inputs;
use crate::study::messages::RecommendationNote;

/// `finance` is the appraisal of `size`. The best case's doubts about the inputs hold here too.
pub fn of(scenario: &Scenario, best_case: &Answer, size: Size, finance: &Appraisal) -> Vec<Message> {
    let of_inputs = best_case.warnings.iter().filter(|warning| doubts_inputs(warning)).cloned();
    let of_money = [
        lost_load_warning(scenario, finance),
        cash_warning(scenario, finance),
        prices_warning(scenario, size),
    ];
    shed_load_pays_warning(scenario, finance)
        .into_iter()
        .chain(of_inputs)
        .chain(of_money.into_iter().flatten())
        .collect()
}

fn shed_load_pays_warning(scenario: &Scenario, finance: &Appraisal) -> Option<Message> {
    let loss = finance.loss_but_for_shed_load()?;
    Some(RecommendationNote::ShedLoadPays { currency: scenario.currency.clone(), loss }.into())
}

/// Load that is no longer shed saves no cash.
fn lost_load_warning(scenario: &Scenario, finance: &Appraisal) -> Option<Message> {
    const WORTH_SAYING_SHARE: f64 = 0.01;
    let share = finance.savings.lost_load / finance.yearly_saving;
    (finance.savings.lost_load > 0.0 && share >= WORTH_SAYING_SHARE).then(|| {
        let (currency, per_kwh) = (scenario.currency.clone(), scenario.lost_load_per_kwh);
        let share = share.min(1.0);
        match scenario.backup.other_load_per_kwh {
            None => RecommendationNote::SavingIsLostLoad { share, currency, per_kwh },
            Some(other) => {
                RecommendationNote::SavingIsLostLoadAtTwoPrices { share, currency, per_kwh, other }
            }
        }
        .into()
    })
}

fn cash_warning(scenario: &Scenario, finance: &Appraisal) -> Option<Message> {
    let year = finance.first_negative_cash_year?;
    let flow = finance.cash_flow.get(year as usize).filter(|flow| flow.loan < 0.0)?;
    Some(
        RecommendationNote::CashFallsShort { year, loss: -flow.cash, currency: scenario.currency.clone() }
            .into(),
    )
}

/// Listed products have prices of their own.
fn prices_warning(scenario: &Scenario, size: Size) -> Option<Message> {
    let set = PublishedPrices::of(scenario)
        .filter(|_| size.has_battery() && scenario.battery.products.is_empty())?;
    let (name, kw) = (set.name.into(), size.power_kw);
    (!set.power_kw.contains(&kw)).then(|| RecommendationNote::PricesForOtherSizes { name, kw }.into())
}
