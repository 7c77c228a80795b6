//! Lays the demand charges on the calendar, with the riders by the kW.

use super::Layout;
use crate::base::message::Message;
use crate::input::scenario::tariff::{DatedHours, Demand};
use crate::model::messages::SiteNote;
use crate::model::tariff::names::{ChargeName, demand_name};
use crate::model::tariff::rates::{DemandCharge, DemandTier, MonthRates};

/// Where a charge stands among the year's, in each month that has it.
type Places = [Option<usize>; 12];

impl Layout<'_> {
    /// Every month's demand charges. Ties each month's kWh-per-kW tiers to one of them.
    pub(super) fn demand(&self, months: &mut [MonthRates], notes: &mut Vec<Message>) -> Vec<DemandCharge> {
        let (terms, riders) = (&self.tariff.demand_charges, self.riders(|rider| rider.per_kw));
        let mut charges: Vec<DemandCharge> = Vec::new();
        // The overall charge is the first that covers all hours.
        let (mut own, mut overall) = (vec![Places::default(); terms.len()], Places::default());
        let mut rider_places = Vec::new();
        let ratchets = terms.iter().filter_map(|term| term.ratchet.as_ref());
        let ratchets_need_overall = ratchets.into_iter().any(|ratchet| !ratchet.own_hours);
        for (month, rates) in months.iter_mut().enumerate() {
            for (index, term) in terms.iter().enumerate() {
                let Some(applies) = self.steps_under(term, month) else { continue };
                if !applies.contains(&false) {
                    overall[month].get_or_insert(charges.len());
                }
                own[index][month] = Some(charges.len());
                charges.push(self.demand_charge(term, demand_name(&term.name, index), month, applies));
            }
            let always = || vec![true; self.calendar.month_steps(month).len()];
            for rider in &riders {
                rider_places.push((charges.len(), *overall[month].get_or_insert(charges.len())));
                let term = Demand::new("", rider.rate);
                charges.push(self.demand_charge(&term, rider.name.clone(), month, always()));
            }
            let mut tiers = rates.energy.iter().flat_map(|period| &period.tiers);
            let tiers_need_overall = tiers.any(|tier| tier.up_to_kwh_per_kw > 0.0);
            if overall[month].is_none() && (ratchets_need_overall || tiers_need_overall) {
                overall[month] = Some(charges.len());
                let free = Demand::new("", 0.0);
                charges.push(self.demand_charge(&free, ChargeName::PeakDemand.into(), month, always()));
            }
            rates.tier_demand = overall[month].filter(|_| tiers_need_overall);
        }
        for (term, own) in terms.iter().zip(&own) {
            set_ratchet(&mut charges, term, own, &overall);
        }
        for (rider, overall) in rider_places {
            let DemandCharge { floor_kw, ratchet_share, ratchet_sources, .. } = charges[overall].clone();
            let charge = &mut charges[rider];
            (charge.floor_kw, charge.ratchet_share, charge.ratchet_sources) =
                (floor_kw, ratchet_share, ratchet_sources);
        }
        if self.tariff.minimum_demand_kw > 0.0 && overall == Places::default() {
            notes.push(SiteNote::MinimumDemandUnused.into());
        }
        charges
    }

    /// A flag for each step of `month`; `None` where the charge covers none. A window counts whole or not at all.
    fn steps_under(&self, term: &Demand, month: usize) -> Option<Vec<bool>> {
        let mut applies = match &term.dates {
            Some(dates) => self.dated_steps(dates, month),
            None => {
                let hours = Some(term.hours()).filter(|hours| hours.touches(month))?;
                self.steps(month, |day, half_hour| hours.has(month, day, half_hour))
            }
        };
        for window in applies.chunks_mut(self.window_steps()).filter(|window| window.len() > 1) {
            window.fill(if term.dates.is_some() { window.contains(&true) } else { window[0] });
        }
        applies.contains(&true).then_some(applies)
    }

    fn dated_steps(&self, dates: &[DatedHours], month: usize) -> Vec<bool> {
        let own = self.calendar.month_steps(month);
        let mut applies = vec![false; own.len()];
        for steps in dates.iter().filter_map(|date| date.steps(self.calendar)) {
            if own.contains(&steps.start) {
                applies[steps.start - own.start..steps.end - own.start].fill(true);
            }
        }
        applies
    }

    fn demand_charge(&self, term: &Demand, name: Message, month: usize, applies: Vec<bool>) -> DemandCharge {
        let (days, kw_per_unit) = (if term.per_day { self.days_in(month) } else { 1.0 }, self.kw_per_unit());
        let scale = self.tariff.demand_scale.unwrap_or(1.0) * days * self.markup / kw_per_unit;
        let tiers = term.tiers.iter().map(|tier| (tier.up_to_kw, tier.price_per_kw));
        let tiers = tiers.chain([(f64::INFINITY, term.price_per_kw)]);
        let overall_floor = if applies.contains(&false) { 0.0 } else { self.tariff.minimum_demand_kw };
        DemandCharge {
            name,
            month,
            applies,
            is_dated: term.dates.is_some(),
            tiers: tiers
                .map(|(up_to, price)| DemandTier {
                    up_to_kw: up_to * kw_per_unit,
                    price_per_kw: scale * price,
                })
                .collect(),
            floor_kw: term.minimum_kw.max(overall_floor) * kw_per_unit,
            ratchet_share: 0.0,
            ratchet_sources: Vec::new(),
        }
    }
}

fn set_ratchet(charges: &mut [DemandCharge], term: &Demand, own: &Places, overall: &Places) {
    let Some(ratchet) = &term.ratchet else { return };
    let peaks = if ratchet.own_hours { own } else { overall };
    for &index in own.iter().flatten() {
        let charge = &mut charges[index];
        charge.ratchet_share = ratchet.share;
        charge.ratchet_sources = ratchet.sources(charge.month).filter_map(|month| peaks[month]).collect();
    }
}
