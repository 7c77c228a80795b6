//! What a bill calls its charges and its lines. Their words are in `present::wording`.

use crate::base::message::{Message, messages};
use crate::base::messages::General;

messages! {
    /// A period, a charge or a rider that the user has not named.
    pub enum ChargeName {
        Energy,
        Demand,
        PeakDemand,
        DemandForTiers,
        NumberedEnergy { number: usize },
        NumberedDemand { number: usize },
        NumberedRider { number: usize },
        EnergyPeriod { number: u32 },
        DemandPeriod { number: u32 },
    }
}

messages! {
    /// A line of a bill. A `name` is that of its period, charge or rider.
    pub enum LineName {
        Fixed,
        MonthlyTopUp,
        YearlyTopUp,
        PriceSeries,
        ExportCredit,
        CreditCarried,
        CreditUsed,
        CreditLost,
        Tier { name: Message, number: usize },
        OnEnergy { name: Message },
        OnDemand { name: Message },
        OnFixed { name: Message },
    }
}

/// `index` is its place in the tariff.
pub fn period_name(given: &str, index: usize) -> Message {
    name_or(given, ChargeName::NumberedEnergy { number: index + 1 })
}

pub fn demand_name(given: &str, index: usize) -> Message {
    name_or(given, ChargeName::NumberedDemand { number: index + 1 })
}

pub fn rider_name(given: &str, index: usize) -> Message {
    name_or(given, ChargeName::NumberedRider { number: index + 1 })
}

fn name_or(given: &str, unnamed: ChargeName) -> Message {
    if given.trim().is_empty() {
        return unnamed.into();
    }
    stock_name(given).map_or_else(|| General::Verbatim { text: given.into() }.into(), Message::from)
}

/// A flat tariff and a URDB rate are given these names, which a scenario saves as text.
fn stock_name(given: &str) -> Option<ChargeName> {
    let (kind, number) = match given.split_once(", period ") {
        Some((kind, digits)) => {
            (kind, Some(digits.parse().ok().filter(|own: &u32| own.to_string() == digits)?))
        }
        None => (given, None),
    };
    Some(match (kind, number) {
        ("Energy", None) => ChargeName::Energy,
        ("Demand", None) => ChargeName::Demand,
        ("Demand for energy tiers", None) => ChargeName::DemandForTiers,
        ("Energy", Some(number)) => ChargeName::EnergyPeriod { number },
        ("Demand", Some(number)) => ChargeName::DemandPeriod { number },
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_stock_names_are_ours_to_translate_and_all_keep_their_english() {
        for (given, id) in [
            ("Energy", "ChargeName.Energy"),
            ("Demand", "ChargeName.Demand"),
            ("Demand for energy tiers", "ChargeName.DemandForTiers"),
            ("Energy, period 12", "ChargeName.EnergyPeriod"),
            ("Demand, period 1", "ChargeName.DemandPeriod"),
            ("Energy, period 02", "General.Verbatim"),
            ("Energy at night", "General.Verbatim"),
        ] {
            let name = period_name(given, 0);
            assert_eq!((name.id(), name.to_string().as_str()), (id, given));
        }
        assert_eq!(rider_name(" ", 2).to_string(), "Rider 3");
    }
}
