//! The answer in words.

use crate::input::scenario::Scenario;
use crate::optimise::answer::{Answer, Status};
use crate::present::format::{money, number, quantity};
use crate::web::widgets::glossary::{self, Term};

pub enum Phrase {
    Plain(String),
    Figure(String),
    Npv(String),
    Explained(String, &'static Term),
}

use Phrase::{Explained, Figure, Npv, Plain};

/// Whether the size was given, in whole or in part, rather than found.
pub fn is_quote(scenario: &Scenario) -> bool {
    scenario.battery.power_kw.is_some() || scenario.battery.energy_kwh.is_some()
}

pub fn headline(scenario: &Scenario, answer: &Answer) -> Vec<Phrase> {
    let size = answer.size();
    let solar = format!("{}\u{a0}kW more solar", quantity(size.added_solar_kw));
    if !size.has_battery() {
        let verdict = match answer.status {
            _ if is_ruled_out(scenario) => "Your limits allow no battery",
            Status::Unproven => "No battery that pays was found",
            _ => "No battery pays at these prices",
        };
        let solar =
            if size.added_solar_kw > 0.0 { format!(". The answer is {solar}") } else { String::new() };
        return vec![Plain(format!("{verdict}{solar}."))];
    }
    let (start, end) = match (is_quote(scenario), answer.npv >= 0.0) {
        (true, true) => ("Your battery of ", " pays."),
        (true, false) => ("Your battery of ", " does not pay."),
        (false, true) if answer.status == Status::Unproven => ("The best battery found is ", "."),
        (false, true) => ("The best battery is ", "."),
        (false, false) => ("The best battery that meets your needs is ", ", and it does not pay."),
    };
    vec![
        Plain(start.into()),
        Explained(format!("{}\u{a0}kW", quantity(size.power_kw)), &glossary::POWER),
        Plain(" and ".into()),
        Explained(format!("{}\u{a0}kWh", quantity(size.energy_kwh)), &glossary::ENERGY),
        Plain(if size.added_solar_kw > 0.0 { format!(" with {solar}{end}") } else { end.into() }),
    ]
}

fn is_ruled_out(scenario: &Scenario) -> bool {
    let battery = &scenario.battery;
    [
        battery.power_kw,
        battery.energy_kwh,
        battery.max_power_kw,
        battery.max_energy_kwh,
        scenario.finance.budget,
    ]
    .contains(&Some(0.0))
}

pub fn worth(scenario: &Scenario, answer: &Answer) -> Vec<Phrase> {
    let (finance, terms) = (&answer.finance, &scenario.finance);
    let money = |value| money(&answer.currency, value);
    let life = if terms.years == 1 { "1\u{a0}year".into() } else { format!("{}\u{a0}years", terms.years) };
    let npv =
        [Explained("net present value".into(), &glossary::NPV), Plain(" of ".into()), Npv(money(answer.npv))];
    let mut phrases = Vec::new();
    if answer.size() == Default::default() {
        phrases.push(Plain(format!("Over {life}, the best choice is to buy nothing, for a ")));
    } else {
        let has_help = terms.grant > 0.0 || terms.tax_credit > 0.0;
        let is_level = terms.electricity_escalation == 0.0 && terms.fuel_escalation == 0.0;
        phrases.extend([
            Plain("It costs ".into()),
            Figure(money(finance.battery_capital_cost + finance.solar_capital_cost)),
            Plain(if has_help { " before grants and credits, " } else { ", " }.into()),
            Plain(if finance.yearly_saving < 0.0 { "raises running costs by " } else { "saves " }.into()),
            Figure(money(finance.yearly_saving.abs())),
            Plain(if is_level { " a year and " } else { " in its first year and " }.into()),
        ]);
        phrases.extend(match finance.simple_payback_years {
            Some(years) => vec![
                Explained("pays back".into(), &glossary::PAYBACK),
                Plain(" in ".into()),
                Figure(format!("{}\u{a0}years", number(years, 1))),
                Plain(format!(". Over {life}, it has a ")),
            ],
            None => vec![
                Plain("does not ".into()),
                Explained("pay back".into(), &glossary::PAYBACK),
                Plain(format!(" within {life}. It has a ")),
            ],
        });
    }
    phrases.extend(npv);
    if answer.size() != Default::default() {
        phrases.extend([Plain(" ".into()), Explained("at best".into(), &glossary::AT_BEST)]);
    }
    phrases.push(Plain(".".into()));
    phrases
}

pub fn in_words(scenario: &Scenario, answer: &Answer) -> [String; 2] {
    let text = |(Plain(text) | Figure(text) | Npv(text) | Explained(text, _))| text;
    [headline(scenario, answer), worth(scenario, answer)]
        .map(|phrases| phrases.into_iter().map(text).collect())
}

/// What is proven about the NPV.
pub fn proof(answer: &Answer) -> String {
    match (answer.status, answer.npv_upper_bound.map(|bound| money(&answer.currency, bound))) {
        (Status::Optimal, _) => {
            "Proven best: no other allowed size or schedule has a higher net present value.".into()
        }
        (Status::Bounded, Some(bound)) => {
            format!(
                "Close to the best: no allowed size or schedule can have a net present value above {bound}."
            )
        }
        _ => {
            "The best answer found, but not proven best: with a tariff of this shape, a better one may exist."
                .into()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::optimise::answer::BatteryPurchase;

    fn words(scenario: &Scenario, answer: &Answer) -> String {
        in_words(scenario, answer).join(" ").replace('\u{a0}', " ")
    }

    #[test]
    fn says_whether_a_battery_pays() {
        let mut scenario = crate::input::examples::hospital();
        let mut answer = Answer { currency: "$".into(), ..Answer::default() };
        assert_eq!(
            words(&scenario, &answer),
            "No battery pays at these prices. Over 10 years, the best choice is to buy nothing, for a net present \
             value of $0."
        );
        answer.battery = BatteryPurchase { power_kw: 200.0, energy_kwh: 300.0, capital_cost: 150_000.0 };
        (answer.finance.battery_capital_cost, answer.finance.yearly_saving) = (150_000.0, 20_000.0);
        (answer.finance.simple_payback_years, answer.npv) = (Some(7.5), 20_604.0);
        assert_eq!(
            words(&scenario, &answer),
            "The best battery is 200 kW and 300 kWh. It costs $150,000, saves $20,000 a year and pays back in 7.5 \
             years. Over 10 years, it has a net present value of $20,604 at best."
        );
        (answer.finance.simple_payback_years, answer.npv, scenario.battery.power_kw) =
            (None, -5.0, Some(200.0));
        let quoted = words(&scenario, &answer);
        assert!(quoted.starts_with("Your battery of 200 kW and 300 kWh does not pay."), "{quoted}");
        assert!(
            quoted.ends_with("does not pay back within 10 years. It has a net present value of -$5 at best."),
            "{quoted}"
        );
    }
}
