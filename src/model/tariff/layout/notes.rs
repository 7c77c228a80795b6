//! What was assumed in laying a tariff on the calendar.

use super::Layout;
use crate::base::message::Message;
use crate::input::scenario::tariff::{Day, Hours, Tariff};
use crate::model::messages::SiteNote;
use crate::model::tariff::names::{demand_name, period_name};

impl Layout<'_> {
    pub(super) fn note_assumptions(&self, notes: &mut Vec<Message>) {
        let Tariff { energy_periods, demand_charges, holidays, demand_scale, energy_scale, .. } = self.tariff;
        let energy = energy_periods.iter().zip(&self.period_hours).enumerate();
        let energy = energy.map(|(index, (period, hours))| (period_name(&period.name, index), *hours));
        let demand = demand_charges.iter().enumerate();
        let demand = demand.map(|(index, charge)| (demand_name(&charge.name, index), charge.hours()));
        let absent = if holidays.is_empty() { Hours::on(&[Day::Holiday]) } else { Hours::NONE };
        let mut splits_an_hour = false;
        for (name, hours) in energy.chain(demand) {
            splits_an_hour |= hours.splits_an_hour();
            if hours.without(absent) == Hours::NONE {
                notes.push(SiteNote::NeverBilled { name }.into());
            }
        }
        if splits_an_hour && self.calendar.steps_per_hour() == 1 {
            notes.push(SiteNote::HalfHoursRounded.into());
        }
        if demand_charges.iter().any(|charge| charge.ratchet.is_some()) {
            notes.push(SiteNote::RatchetRepeats.into());
        }
        let scaled = |scale: &Option<f64>| scale.filter(|&scale| scale != 1.0);
        notes.extend(scaled(energy_scale).map(|scale| SiteNote::EnergyPricesScaled { scale }.into()));
        notes.extend(scaled(demand_scale).map(|scale| SiteNote::DemandPricesScaled { scale }.into()));
    }

    pub(super) fn note_demand(&self, notes: &mut Vec<Message>) {
        for (index, charge) in self.tariff.demand_charges.iter().enumerate() {
            let Some(dates) = &charge.dates else { continue };
            let name = demand_name(&charge.name, index);
            let count = dates.iter().filter(|date| date.steps(self.calendar).is_some()).count();
            if count < dates.len() {
                notes.push(SiteNote::LeapDayUnbilled { name: name.clone() }.into());
            }
            notes.push(
                if count == 0 { SiteNote::NeverBilled { name } } else { SiteNote::DatesKnown { name } }
                    .into(),
            );
        }
        notes.extend(
            self.tariff
                .power_factor
                .map(|factor| SiteNote::PowerFactorHolds { factor, loss: 1.0 - factor * factor }.into()),
        );
        let (step, used) =
            (self.calendar.step_minutes(), self.window_steps() as u32 * self.calendar.step_minutes());
        notes.extend(self.tariff.demand_window_minutes.filter(|&minutes| minutes != used).map(|minutes| {
            if minutes < step {
                SiteNote::WindowUnderStep { minutes, step }
            } else {
                SiteNote::WindowShortened { minutes, used }
            }
            .into()
        }));
    }
}
