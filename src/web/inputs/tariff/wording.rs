//! A tariff in words.

use crate::input::scenario::tariff::{
    DatedHours, Day, Demand, Hours, Period, Ratchet, Tariff, TierUnit, When,
};
use crate::present::format;
use crate::present::wording::{later, month_short, plural, t, t_in, tr};
use crate::web::inputs::calendar_names::day_short;
use crate::web::ui::{self, El};

pub const TIER_UNITS: [(TierUnit, &str); 4] = [
    (TierUnit::Kwh, later("kWh a month")),
    (TierUnit::KwhPerDay, later("kWh a day")),
    (TierUnit::KwhPerKw, later("kWh per kW")),
    (TierUnit::KwhPerKwPerDay, later("kWh per kW a day")),
];
const MOST_RULES_SHOWN: usize = 8;

/// A unit price, with the two to five decimals that it needs.
pub fn price(currency: &str, price: f64) -> String {
    let digits = format!("{price:.5}");
    let spare = (digits.len() - digits.trim_end_matches('0').len()).min(3);
    format::money_to(currency, price, 5 - spare)
}

/// Every price of `tariff`, which must not hold a URDB record, with its hours.
pub fn table(tariff: &Tariff, currency: &str) -> El {
    let tariff = in_detail(tariff);
    let energy = tariff.energy_periods.iter().enumerate();
    let energy = energy.map(|(index, period)| {
        [period.name.clone(), period_prices(period, currency), period_hours(&tariff, index)]
    });
    let demand = tariff.demand_charges.iter();
    let demand = demand.map(|charge| {
        let when = charge.dates.as_deref().map_or_else(|| hours(charge.hours()), dates);
        [charge.name.clone(), demand_prices(charge, currency, tariff.demand_unit()), when]
    });
    let fees = tariff.fees().into_iter().filter(|(_, fee)| *fee != 0.0).map(|(field, fee)| {
        let name = if field.starts_with("fixed") { t("Fixed charge") } else { t("Minimum bill") };
        let price = price(currency, fee);
        let fee = match field.rsplit('_').next() {
            Some("day") => tr!("{price} a day", price),
            Some("month") => tr!("{price} a month", price),
            _ => tr!("{price} a year", price),
        };
        [name.into(), fee, String::new()]
    });
    ui::table(
        t("The tariff's prices"),
        [t_in("tariff", "Charge"), t("Price"), t("When")],
        energy.chain(demand).chain(fees),
    )
    .class("prose")
}

/// With its flat prices as a period and a charge, named in the reader's language.
fn in_detail(tariff: &Tariff) -> Tariff {
    let mut detailed = tariff.clone().in_detail();
    if let Some(flat) = detailed.energy_periods.first_mut().filter(|_| tariff.energy_periods.is_empty()) {
        flat.name = t("Energy").into();
    }
    if let Some(flat) = detailed.demand_charges.first_mut().filter(|_| tariff.demand_per_kw.is_some()) {
        flat.name = t("Demand").into();
    }
    detailed
}

fn period_prices(period: &Period, currency: &str) -> String {
    let tiers = period.tiers.iter().map(|tier| {
        let mut limit = format!("{} {}", format::quantity(tier.up_to), t(TIER_UNITS[tier.unit as usize].1));
        if let Some(block) = tier.within_kwh_per_kw {
            limit = tr!("{limit} or {block} kWh per kW", limit, block = format::quantity(block));
        }
        let mut own = price(currency, tier.price_per_kwh);
        if let Some(paid) = tier.export_price_per_kwh {
            own = tr!("{price} (exports {paid})", price = own, paid = price(currency, paid));
        }
        (own, limit)
    });
    let beyond = tr!("{price} a kWh", price = price(currency, period.price_per_kwh));
    let export = period.export_price_per_kwh.filter(|&paid| paid != 0.0);
    let mut terms = vec![in_tiers(tiers, beyond)];
    terms.extend(export.map(|paid| tr!("exports {paid}", paid = price(currency, paid))));
    terms.join("; ")
}

fn demand_prices(charge: &Demand, currency: &str, unit: &str) -> String {
    let demand = |kw: f64| format!("{} {unit}", format::quantity(kw));
    let tiers = charge.tiers.iter().map(|tier| (price(currency, tier.price_per_kw), demand(tier.up_to_kw)));
    let price = price(currency, charge.price_per_kw);
    let beyond = match charge.per_day {
        true => tr!("{price} a {unit} a day", price, unit),
        false => tr!("{price} a {unit}", price, unit),
    };
    let mut terms = vec![in_tiers(tiers, beyond)];
    terms.extend(
        (charge.minimum_kw > 0.0).then(|| tr!("at least {demand}", demand = demand(charge.minimum_kw))),
    );
    terms.extend(charge.ratchet.as_ref().map(ratchet));
    terms.join("; ")
}

/// Each of `tiers` is a price and where it ends.
fn in_tiers(tiers: impl DoubleEndedIterator<Item = (String, String)>, beyond: String) -> String {
    tiers.rfold(beyond, |rest, (price, limit)| tr!("{price} up to {limit}, then {rest}", price, limit, rest))
}

fn ratchet(ratchet: &Ratchet) -> String {
    let share = format::percent(ratchet.share, 0);
    let floor = match ratchet.months_back {
        None => tr!("at least {share} of the peak of the past year", share),
        Some(count) => plural!(
            "at least {share} of the peak of the past {count} month",
            "at least {share} of the peak of the past {count} months",
            count,
            share
        ),
    };
    floor + &ratchet.months.as_deref().map(|chosen| format!(" ({})", months(chosen))).unwrap_or_default()
}

pub fn period_hours(tariff: &Tariff, index: usize) -> String {
    match tariff.energy_periods.get(index).map(|period| period.when.as_deref()) {
        Some(Some(rules)) => hours(Hours::of(rules)),
        _ if tariff.energy_periods.len() > 1 => t("All other hours.").into(),
        _ => hours(Hours::ALL),
    }
}

pub fn hours(hours: Hours) -> String {
    if hours == Hours::ALL {
        return t("All hours.").into();
    }
    let rules = hours.rules();
    let groups = rules.chunk_by(|one, next| one.months == next.months && one.weekdays == next.weekdays);
    let mut parts: Vec<String> = groups.take(MOST_RULES_SHOWN + 1).map(rule_group).collect();
    if let Some(last) = parts.get_mut(MOST_RULES_SHOWN) {
        *last = t("and more").into();
    }
    if parts.is_empty() { t("No hours yet: paint some.").into() } else { parts.join("; ") + "." }
}

fn clock(hour: f64) -> String {
    format!("{:02}:{:02}", hour.trunc(), 60.0 * hour.fract())
}

fn dates(dates: &[DatedHours]) -> String {
    let date = |date: &DatedHours| {
        let month = month_short((date.month as usize).clamp(1, 12) - 1);
        let day = tr!("{day} {month}", day = date.day, month);
        format!("{day}, {}–{}", clock(date.from_hour), clock(date.to_hour))
    };
    dates.iter().map(date).collect::<Vec<_>>().join("; ") + "."
}

/// Rules that differ only in their hours.
fn rule_group(rules: &[When]) -> String {
    let partial = rules.iter().filter(|rule| rule.to_hour - rule.from_hour < 24.0);
    let times: Vec<String> =
        partial.map(|rule| format!("{}–{}", clock(rule.from_hour), clock(rule.to_hour))).collect();
    let days = rules[0].weekdays.as_deref().map(|days| {
        let weekdays = days.iter().filter(|&&day| day != Day::Holiday).map(|&day| day as usize);
        let mut names = runs(weekdays, day_short);
        names.extend(days.contains(&Day::Holiday).then(|| t("holidays").into()));
        with_and(names)
    });
    let parts = [
        rules[0].months.as_deref().map(months),
        days,
        Some(if times.is_empty() { t("all day").into() } else { with_and(times) }),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn months(months: &[u32]) -> String {
    with_and(runs((0..12).filter(|&month| months.contains(&(month as u32 + 1))), month_short))
}

fn with_and(items: Vec<String>) -> String {
    items.into_iter().reduce(|one, other| tr!("{one} and {other}", one, other)).unwrap_or_default()
}

/// Names rising indices, with neighbours joined: "Jun–Sep".
fn runs(indices: impl Iterator<Item = usize>, name: fn(usize) -> String) -> Vec<String> {
    let indices: Vec<usize> = indices.collect();
    let describe = |run: &[usize]| match *run {
        [first, .., last] => format!("{}–{}", name(first), name(last)),
        _ => name(run[0]),
    };
    indices.chunk_by(|one, next| one + 1 == *next).map(describe).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::scenario::tariff::DemandBlock;

    #[test]
    fn tiers_are_worded_in_order_and_terms_follow_them() {
        let tier = |up_to_kw, price_per_kw| DemandBlock { up_to_kw, price_per_kw };
        let charge = Demand {
            tiers: vec![tier(100.0, 9.0), tier(200.0, 8.0)],
            per_day: true,
            minimum_kw: 50.0,
            ratchet: Some(Ratchet {
                share: 0.8,
                months_back: Some(6),
                months: Some(vec![6, 7]),
                ..Ratchet::default()
            }),
            ..Demand::new("", 7.0)
        };
        assert_eq!(
            demand_prices(&charge, "$", "kW"),
            "$9.00 up to 100 kW, then $8.00 up to 200 kW, then $7.00 a kW a day; at least 50 kW; \
             at least 80\u{a0}% of the peak of the past 6 months (Jun–Jul)"
        );
    }

    #[test]
    fn hours_and_prices_read_as_on_a_bill() {
        let (months, weekdays) = (Some(vec![1, 6, 7, 8]), Some(Day::RESTING.to_vec()));
        let night = Hours::of(&[When { months, weekdays, from_hour: 22.0, to_hour: 8.5 }]);
        assert_eq!(hours(night), "Jan and Jun–Aug, Sat–Sun and holidays, 00:00–08:30 and 22:00–24:00.");
        assert_eq!(
            [7.0, 0.0621, -0.123456].map(|value| price("$", value)),
            ["$7.00", "$0.0621", "-$0.12346"]
        );
    }
}
