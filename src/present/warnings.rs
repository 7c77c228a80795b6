//! Warnings in order of what is at stake, so that a small sum is never the loudest thing on the page.

use crate::base::message::{Argument, Message};
use crate::base::sorting::sort_by;
use crate::input::scenario::Scenario;
use crate::optimise::answer::Answer;

/// A warning with less than this share of the answer at stake is said quietly.
const MINOR_SHARE: f64 = 0.02;
/// A wrong price puts more in doubt than the whole answer, since it also sets the size.
const WRONG_PRICE: f64 = 2.0;
const WHOLE_ANSWER: f64 = 1.0;
/// For warnings that have no sum, such as a reserve that falls short. They are never minor.
const UNPRICED: f64 = 0.25;
/// Where nothing is bought, sums are held against this share of what the site pays in a year.
const USUAL_SAVING_SHARE: f64 = 0.1;

pub struct Ranked<'a> {
    pub warning: &'a Message,
    /// Roughly the share of the answer that it puts in doubt.
    stake: f64,
}

impl Ranked<'_> {
    pub fn is_minor(&self) -> bool {
        self.stake < MINOR_SHARE
    }

    /// Whether it is only about the best case's own purchase, and says nothing of the one that is recommended.
    pub fn is_beside_the_verdict(&self) -> bool {
        matches!(
            self.warning.id(),
            "SizingNote.ShedLoadPays"
                | "SizingNote.ResetMatters"
                | "SizingNote.BaselineCutShort"
                | "SizingNote.PeakRaisedOnPurpose"
        )
    }

    /// Whether the answer means nothing until it is looked into.
    pub fn is_grave(&self) -> bool {
        self.stake >= WRONG_PRICE
    }
}

/// `warnings`, of the best case `answer` or of its recommendation, with the largest stake first.
pub fn ranked<'a>(
    scenario: &Scenario,
    answer: &Answer,
    warnings: impl IntoIterator<Item = &'a Message>,
) -> Vec<Ranked<'a>> {
    let rank = |warning| Ranked { warning, stake: stake(scenario, answer, warning) };
    let mut ranked: Vec<_> = warnings.into_iter().map(rank).collect();
    sort_by(&mut ranked, |one, other| other.stake.total_cmp(&one.stake));
    ranked
}

/// Whether a yearly `sum` is too small a part of `answer` to stand out.
pub fn is_minor(answer: &Answer, sum: f64) -> bool {
    share_of_saving(answer, sum) < MINOR_SHARE
}

fn share_of_saving(answer: &Answer, sum: f64) -> f64 {
    let saving = match answer.finance.yearly_saving {
        saving if saving > 0.0 => saving,
        _ => USUAL_SAVING_SHARE * answer.without_battery.costs.total_cost.abs(),
    };
    (sum.abs() / saving.max(f64::MIN_POSITIVE)).min(WHOLE_ANSWER)
}

fn stake(scenario: &Scenario, answer: &Answer, warning: &Message) -> f64 {
    let field =
        |name| if let Some(Argument::Number(number)) = warning.argument(name) { *number } else { 0.0 };
    match warning.id() {
        "InputDoubt.LostLoadIsCheap"
        | "InputDoubt.PriceIsHigh"
        | "InputDoubt.PriceIsLow"
        | "InputDoubt.PricesOutOfStep" => WRONG_PRICE,
        "InputDoubt.StartingFigures" | "SizingNote.ShedLoadPays" | "RecommendationNote.ShedLoadPays" => {
            WHOLE_ANSWER
        }
        "SizingNote.LoadUnserved"
        | "SizingNote.LoadUnservedAtTwoPrices"
        | "SizingNote.LoadUnservedLater"
        | "SizingNote.LoadOverLimit" => {
            let shed_kwh = field("before_kwh").max(field("after_kwh"));
            // Load that is priced low is still missed.
            let of_load = shed_kwh / answer.without_battery.operation.load_kwh.max(f64::MIN_POSITIVE);
            share_of_saving(answer, shed_kwh * scenario.lost_load_per_kwh).max(of_load)
        }
        "SizingNote.BillsBelowZero" | "SizingNote.CreditPaysEarlierMonths" => {
            share_of_saving(answer, field("sum"))
        }
        "SizingNote.BillsFarFromActual" => share_of_saving(answer, field("modelled") - field("actual")),
        "RecommendationNote.CashFallsShort" => share_of_saving(answer, field("loss")),
        "SizingNote.PeaksCarrySaving"
        | "RecommendationNote.SavingIsLostLoad"
        | "RecommendationNote.SavingIsLostLoadAtTwoPrices" => field("share"),
        _ => UNPRICED,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::optimise::messages::{InputDoubt, SizingNote};

    #[test]
    fn sixteen_dollars_come_last_and_a_wrong_price_first() {
        let mut answer = Answer::default();
        (answer.finance.yearly_saving, answer.without_battery.operation.load_kwh) = (40_000.0, 1e6);
        let currency = || "$".to_owned();
        let unserved = |before_kwh| SizingNote::LoadUnserved {
            before_kwh,
            after_kwh: 0.0,
            price: 10.0,
            currency: currency(),
        };
        let warnings: [Message; 4] = [
            unserved(1.6).into(),
            SizingNote::SpinningReserveShort { hours: 1.0 }.into(),
            unserved(2000.0).into(),
            InputDoubt::LostLoadIsCheap { lost: 1.0, fuel: 2.0, currency: currency() }.into(),
        ];
        let ranked = ranked(&crate::input::examples::hospital(), &answer, &warnings);
        assert!(ranked.iter().map(|each| each.warning).eq(warnings.iter().rev()));
        assert_eq!(
            ranked.iter().map(|each| (each.is_grave(), each.is_minor())).collect::<Vec<_>>(),
            [(true, false), (false, false), (false, false), (false, true)]
        );
    }
}
