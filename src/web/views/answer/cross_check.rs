//! The cross-check by a second method: each month of the best case is solved again as a plain linear program.

use serde::{Deserialize, Serialize};

use crate::base::calendar::MONTH_NAMES;
use crate::base::error::Result;
use crate::optimise::MonthCrossCheck;
use crate::optimise::answer::Answer;
use crate::present::format::money;
use crate::present::wording::{later, month_name, t, tr};
use crate::web::state::store::Outcome;
use crate::web::ui::{El, el, term};
use crate::web::workers::{self, Job, Lane, Work};

const METHOD: &str = later(
    "Each month is solved again, in the background, by a slower and separate method (a linear \
                      program), and the two costs are compared.",
);
/// Where each sentence of the line has the term that explains the method.
const METHOD_FIELD: &str = "{method}";

pub struct CrossCheckJob;

#[derive(Serialize, Deserialize)]
pub struct Checked {
    month: MonthCrossCheck,
    /// Of the solve that was checked, which this worker made for itself.
    npv: f64,
    gap: Option<f64>,
}

impl Job for CrossCheckJob {
    const NAME: &'static str = "check";
    const LANE: Lane = Lane::CrossCheck;
    type Input = usize;
    type Part = ();
    type Output = Checked;

    fn run(month: usize, work: &mut Work<()>) -> Result<Checked> {
        let solved = work.solved()?;
        Ok(Checked { month: solved.cross_check(month)?, npv: solved.answer.npv, gap: gap(&solved.answer) })
    }
}

/// How much better than its NPV an answer might be.
fn gap(answer: &Answer) -> Option<f64> {
    answer.npv_upper_bound.map(|bound| bound - answer.npv)
}

/// A line that checks `outcome` for as long as it is shown.
pub fn line(outcome: &Outcome) -> El {
    let (before, after) = (el("span"), el("span"));
    let (before_slot, after_slot) = (before.slot(), after.slot());
    let say = move |sentence: &str| {
        let (start, end) = sentence.split_once(METHOD_FIELD).unwrap_or(("", sentence));
        before_slot.text(start);
        after_slot.text(end);
    };
    say(t("{method} is checking the best case…"));
    let line = el("p.check")
        .attr("data-check", "running")
        .child(before)
        .child(term(t("A second method"), t(METHOD)));
    let (line_slot, mut results) = (line.slot(), Vec::new());
    let (shown, currency) = (Shown::of(outcome), outcome.answer.currency.clone());
    let task =
        workers::run_each::<CrossCheckJob>(&outcome.scenario, 0..MONTH_NAMES.len(), move |_, result| {
            results.push(result);
            let (state, words) = judge(&results, shown, &currency);
            line_slot.attr("data-check", state);
            say(&words);
        });
    line.child(after).keep(task)
}

#[derive(Clone, Copy)]
struct Shown {
    npv: f64,
    /// How far another solve of the same scenario may fairly differ.
    tolerance: f64,
}

impl Shown {
    fn of(Outcome { answer, .. }: &Outcome) -> Self {
        let gap = gap(answer).unwrap_or(f64::INFINITY);
        Self { npv: answer.npv, tolerance: gap + (1e-4 * answer.npv.abs()).max(10.0) }
    }
}

fn judge(results: &[Result<Checked>], shown: Shown, currency: &str) -> (&'static str, String) {
    for result in results {
        let dispute = match result {
            Err(error) => return ("failed", tr!("{method} could not check the best case: {error}", error)),
            Ok(Checked { month, .. }) if !month.agrees => {
                let gap = money(currency, (month.lp_cost - month.sweep_cost).abs());
                tr!("{method} disagrees about {month} by {gap}.", month = month_name(month.month), gap)
            }
            Ok(Checked { npv, gap, .. })
                if (npv - shown.npv).abs() > shown.tolerance + gap.unwrap_or(0.0) =>
            {
                tr!(
                    "{method} disagrees and puts the net present value at {npv}.",
                    npv = money(currency, *npv)
                )
            }
            Ok(_) => continue,
        };
        return ("disagrees", format!("{dispute} {}", t("Do not rely on this answer.")));
    }
    match results.len() {
        12 => ("agrees", t("{method} agrees with the best case in all 12 months.").into()),
        done => {
            ("running", tr!("{method} is checking the best case: {done} of 12 months agree so far…", done))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_bad_month_or_another_npv_is_a_disagreement() {
        let month = |month, agrees, npv| {
            Ok(Checked {
                month: MonthCrossCheck { month, sweep_cost: 100.0, lp_cost: 60.0, agrees },
                npv,
                gap: Some(0.0),
            })
        };
        let verdict = |results: &[_]| judge(results, Shown { npv: 500.0, tolerance: 10.0 }, "$");
        let mut results: Vec<_> = (0..12).map(|index| month(index, true, 505.0)).collect();
        assert_eq!((verdict(&results[..11]).0, verdict(&results).0), ("running", "agrees"));
        results[2] = month(2, false, 500.0);
        assert!(verdict(&results).1.contains("disagrees about March by $40"));
        results[2] = month(2, true, 520.0);
        assert_eq!(verdict(&results).0, "disagrees");
    }
}
