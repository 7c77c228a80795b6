//! A record's fixed and minimum charges.

use super::{Reader, unknown_unit};
use crate::base::error::Result;
use crate::input::scenario::tariff::Tariff;
use crate::input::urdb::messages::RateNote;

impl Reader<'_> {
    pub(super) fn fees(&mut self, tariff: &mut Tariff) -> Result<()> {
        let record = self.record;
        let mut fixed = self.by_unit("fixedchargefirstmeter", "fixedchargeunits")?;
        match record.number("fixedmonthlycharge")?.unwrap_or(0.0) {
            older if fixed == [0.0; 3] => fixed[1] = older,
            older if older != 0.0 && older != fixed[1] => {
                self.note(RateNote::FixedChargeReplaced);
            }
            _ => {}
        }
        if fixed.iter().any(|&fee| fee < 0.0) {
            self.note(RateNote::NegativeFixedCharge);
        }
        [tariff.fixed_per_day, tariff.fixed_per_month, tariff.fixed_per_year] = fixed.map(|fee| fee.max(0.0));
        let [daily, monthly, yearly] = self.by_unit("mincharge", "minchargeunits")?;
        tariff.minimum_per_day = daily;
        tariff.minimum_per_month = monthly.max(record.number("minmonthlycharge")?.unwrap_or(0.0));
        tariff.minimum_per_year = yearly.max(record.number("annualmincharge")?.unwrap_or(0.0));
        Ok(())
    }

    /// The amount in `field`, placed as a daily, a monthly or a yearly one.
    fn by_unit(&self, field: &str, unit_field: &str) -> Result<[f64; 3]> {
        let (amount, unit) =
            (self.record.number(field)?.unwrap_or(0.0), self.record.text(unit_field).unwrap_or("$/month"));
        match unit.to_lowercase().rsplit('/').next().map(str::trim) {
            Some("day") => Ok([amount, 0.0, 0.0]),
            Some("month") => Ok([0.0, amount, 0.0]),
            Some("year") => Ok([0.0, 0.0, amount]),
            _ if amount == 0.0 => Ok([0.0; 3]),
            _ => Err(unknown_unit(unit_field, unit)),
        }
    }
}
