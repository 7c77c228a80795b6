//! The verdict and the best case as sentences, with their terms explained.

use crate::input::scenario::Scenario;
use crate::input::scenario::battery::Reset;
use crate::optimise::answer::{Answer, Status};
use crate::present::findings;
use crate::present::format::{Conventions, money};
use crate::present::wording::{later, t, tr};
use crate::study::recommend::{Recommendation, Verdict};
use crate::web::ui::{El, el};
use crate::web::widgets::glossary::{self, Term};

/// The words of the verdict that are explained, in the order that they come, and whether each is a number's unit.
const EXPLAINED: [(&str, &Term, bool); 4] = [
    ("kW", &glossary::POWER, true),
    ("kWh", &glossary::ENERGY, true),
    (later("likely NPV"), &glossary::LIKELY_NPV, false),
    (later("range"), &glossary::RANGE, false),
];

/// Whether the size was given, in whole or in part, rather than found.
pub fn is_quote(scenario: &Scenario) -> bool {
    scenario.battery.power_kw.is_some() || scenario.battery.energy_kwh.is_some()
}

/// As in the JSON. Style sheets and tests read it.
pub fn verdict_id(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Buy => "buy",
        Verdict::Marginal => "marginal",
        Verdict::DoNotBuy => "do_not_buy",
    }
}

/// The verdict's label, to stand out, and the rest of its sentence.
pub fn verdict_parts(advice: &Recommendation) -> (El, String) {
    let (sentence, label) = (findings::verdict(advice), findings::verdict_label(advice.verdict));
    let (label, rest) = sentence.strip_prefix(label).map_or(("", sentence.as_str()), |rest| (label, rest));
    (el("strong.verdict-label").class(verdict_id(advice.verdict)).text(label), rest.into())
}

/// Writes the verdict in `line`.
pub fn verdict(line: El, advice: &Recommendation) -> El {
    let (label, sentence) = verdict_parts(advice);
    let (mut line, mut rest) = (line.child(label), sentence.as_str());
    for (word, term, is_unit) in EXPLAINED {
        if let Some([before, explained, stop, after]) = split_around(rest, t(word), is_unit) {
            // A line may break after a button, which would strand a comma or a bracket.
            line = line.text(before).child(term.on(explained).text(stop));
            rest = after;
        }
    }
    line.text(rest)
}

/// Writes `text` in `line`, with no break between a size and its unit.
pub fn with_sizes_whole(mut line: El, mut text: &str) -> El {
    let next = |text| {
        ["kW", "kWh"]
            .into_iter()
            .filter_map(|unit| split_around(text, unit, true))
            .min_by_key(|parts| parts[0].len())
    };
    while let Some([before, size, stop, after]) = next(text) {
        (line, text) = (line.text(before).child(el("span.whole").text(size).text(stop)), after);
    }
    line.text(text)
}

/// What is before `word`; the word, with its number if it is a unit; any punctuation after it; and the rest.
fn split_around<'a>(text: &'a str, word: &str, is_unit: bool) -> Option<[&'a str; 4]> {
    let (before, after) = text.split_once(word)?;
    let end = before.len() + word.len();
    let in_number = |letter: char| {
        letter.is_ascii_digit()
            || matches!(letter, ',' | '.')
            || letter == Conventions::in_use().thousands_mark
    };
    let before = if is_unit { before.trim_end().trim_end_matches(in_number) } else { before };
    let rest = after.trim_start_matches(|letter: char| letter.is_ascii_punctuation());
    let is_whole_word = !after.starts_with(char::is_alphanumeric);
    is_whole_word.then(|| [before, &text[before.len()..end], &after[..after.len() - rest.len()], rest])
}

/// Writes the best case in `line`.
pub fn best_case(line: El, answer: &Answer) -> El {
    let (sentence, name) = (findings::best_case_of(answer), t(glossary::BEST_CASE.name));
    let (line, rest) = match sentence.strip_prefix(name) {
        Some(rest) => (line.child(glossary::BEST_CASE.on(name)), rest),
        None => (line, sentence.as_str()),
    };
    let npv = money(&answer.currency, answer.npv);
    match rest.rsplit_once(&npv) {
        Some((before, after)) => with_sizes_whole(
            line.text(before).child(el("strong").attr("data-testid", "npv").text(&npv)),
            after,
        ),
        None => line.text(rest),
    }
}

/// A short label for how far the best case may be from the best, unless it is proven.
pub fn gap(answer: &Answer) -> Option<String> {
    // A gap that is larger than all the sums in question tells a buyer nothing.
    let at_stake =
        (answer.battery.capital_cost + answer.npv.abs()).max(answer.without_battery.costs.total_cost);
    match answer.npv_upper_bound.map(|bound| bound - answer.npv) {
        _ if answer.status == Status::Optimal => None,
        Some(gap) if gap <= at_stake => {
            Some(tr!("Best case found to within {gap}", gap = money(&answer.currency, gap)))
        }
        _ => Some(t("Best case not proven").into()),
    }
}

/// What is proven about the best case's NPV.
pub fn proof(scenario: &Scenario, answer: &Answer) -> String {
    let among = match scenario.battery.reset {
        Reset::Monthly => t("Of the schedules that return to their starting charge each month"),
        Reset::Yearly | Reset::Cyclic => t("Of the schedules that return to their starting charge each year"),
    };
    let caveat = t("A real controller need not return to it, so this is no limit on what one can earn.");
    match (answer.status, answer.npv_upper_bound.map(|bound| money(&answer.currency, bound))) {
        (Status::Optimal, _) => tr!(
            "{among}, none at any allowed size has a higher NPV than the best case. {caveat}",
            among,
            caveat
        ),
        (Status::Bounded, Some(bound)) => {
            tr!("{among}, none at any allowed size has an NPV above {bound}. {caveat}", among, bound, caveat)
        }
        _ => t("The best case is the best that was found. No bound is proven, so a better one may exist.")
            .into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_takes_its_number_and_a_word_its_punctuation() {
        let text = "2 × Été (1,250.5 kW, 300 kWh): a range";
        assert_eq!(
            split_around(text, "kW", true),
            Some(["2 × Été (", "1,250.5 kW", ",", " 300 kWh): a range"])
        );
        assert_eq!(split_around(text, "range", false).map(|parts| parts.concat()).as_deref(), Some(text));
        assert_eq!(split_around("a 13 kWh box", "kW", true), None);
    }

    #[test]
    fn a_bound_that_is_too_far_off_to_be_of_use_is_not_called_near() {
        let label = |bound: f64| {
            gap(&Answer {
                status: Status::Bounded,
                npv: 500.0,
                npv_upper_bound: Some(bound),
                ..Answer::default()
            })
        };
        assert_eq!(label(900.0).as_deref(), Some("Best case found to within 400"));
        assert_eq!(label(9e9).as_deref(), Some("Best case not proven"));
    }

    #[test]
    fn the_proof_names_the_schedules_that_it_holds_for() {
        let mut scenario = crate::input::examples::hospital();
        assert!(proof(&scenario, &Answer::default()).contains("starting charge each month"));
        scenario.battery.reset = Reset::Yearly;
        let bounded = Answer { status: Status::Bounded, npv_upper_bound: Some(900.0), ..Answer::default() };
        assert!(
            proof(&scenario, &bounded).contains("each year, none at any allowed size has an NPV above 900")
        );
    }
}
