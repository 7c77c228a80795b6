//! Turns one record into energy periods, demand charges and fees.

use serde_json::Value;

use super::record::{Record, number, quote};
use super::structure::{Structure, Tier, incomplete, monthly_fields};
use super::unbilled;
use crate::check::Check;
use crate::error::{Error, Result};
use crate::format;
use crate::scenario::tariff::{
    Demand, DemandBlock, EnergyBlock, Hours, Period, Ratchet, Tariff, TierUnit, When,
};

const KW_PER_HP: f64 = 0.7457;

pub fn tariff(record: &Record) -> Result<Tariff> {
    let mut reader = Reader { record, notes: Vec::new() };
    let mut tariff = Tariff { name: record.title(), energy_periods: reader.energy()?, ..Tariff::default() };
    let (mut flat, mut timed) = (reader.flat_demand()?, reader.timed_demand()?);
    if tariff.energy_periods.is_empty() {
        if flat.is_empty() && timed.is_empty() {
            return Err(incomplete("it has no energy price (no rate, adj or sell) and no demand price"));
        }
        tariff.energy_periods.push(Period::new("Energy", 0.0));
    }
    if tariff.energy_periods.iter().all(|period| period.price_per_kwh == 0.0 && period.tiers.is_empty()) {
        reader
            .note("The record puts no price on imported energy. Add your supplier's, if it bills you apart.");
    }
    reader.ratchet(&tariff.energy_periods, &mut flat, &mut timed)?;
    tariff.demand_charges = [flat, timed].concat();
    reader.fees(&mut tariff)?;
    let mut check = Check::default();
    tariff.check(&mut check);
    check
        .finish()
        .map_err(|error| Error::new(format!("the record is out of range once restated: {error}")))?;
    Ok(Tariff { notes: [unbilled::notes(record), reader.notes].concat(), ..tariff })
}

struct Reader<'a> {
    record: &'a Record<'a>,
    notes: Vec<String>,
}

impl Reader<'_> {
    fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    fn energy(&mut self) -> Result<Vec<Period>> {
        let record = self.record;
        let mut structure = Structure::read(record, "energyratestructure")?;
        if structure.periods.is_empty()
            && let Some(price) = record.number("flatratebuy")?
        {
            let price = Some(price + record.number("flatratefueladj")?.unwrap_or(0.0));
            let tier = Tier { price, sell: record.number("flatratesell")?, ..Tier::default() };
            return Ok(vec![self.period("Energy".into(), &Structure::single("flatratebuy", tier), 0)?]);
        }
        if structure.tiers().all(|tier| tier.price.is_none() && tier.sell.is_none()) {
            return Ok(Vec::new());
        }
        let unit = record.text("energyrateunit").map(String::from);
        structure.periods.iter_mut().flatten().for_each(|tier| tier.unit = tier.unit.take().or(unit.clone()));
        let used = in_use(structure.hours(record, "energy")?);
        let period = |(index, hours): &(usize, Hours)| {
            let name = self.period_name("Energy", *index, *hours);
            Ok(Period { when: rules(*hours), ..self.period(name, &structure, *index)? })
        };
        used.iter().map(period).collect()
    }

    fn period(&mut self, name: String, structure: &Structure, index: usize) -> Result<Period> {
        let all = &structure.periods[index];
        let (bounded, price_per_kwh) = self.tiers(structure, index)?;
        let mut tiers: Vec<EnergyBlock> = Vec::new();
        for (max, tier) in bounded {
            let text = tier.unit.as_deref().unwrap_or("kWh");
            let (base, per_day) = split_daily(text);
            let (unit, kw) = match (base.strip_prefix("kwh"), per_day) {
                (Some(""), false) => (TierUnit::Kwh, 1.0),
                (Some(""), true) => (TierUnit::KwhPerDay, 1.0),
                (per, daily) => {
                    let kw = per.and_then(|per| self.kw_in(per.strip_prefix('/')?));
                    let unit = if daily { TierUnit::KwhPerKwPerDay } else { TierUnit::KwhPerKw };
                    (unit, kw.ok_or_else(|| unknown_unit(structure.field, text))?)
                }
            };
            if !unit.is_per_kw() && tiers.iter().any(|earlier| earlier.unit.is_per_kw()) {
                return Err(Error::new(
                    "energyratestructure nests kWh tiers inside kWh/kW blocks, which cannot be billed",
                ));
            }
            tiers.push(EnergyBlock { up_to: max / kw, unit, price_per_kwh: tier.price.unwrap_or(0.0) });
        }
        let export_price_per_kwh = all.first().and_then(|tier| tier.sell);
        if all.iter().any(|tier| tier.sell.is_some_and(|sell| sell != export_price_per_kwh.unwrap_or(0.0))) {
            self.note("Not billed: `sell` prices beyond the first tier.");
        }
        Ok(Period { name, price_per_kwh, tiers, export_price_per_kwh, when: None })
    }

    /// A period's bounded tiers, each with its edge, and the price beyond them.
    fn tiers<'s>(&mut self, structure: &'s Structure, index: usize) -> Result<(Vec<(f64, &'s Tier)>, f64)> {
        let (field, tiers) = (structure.field, &structure.periods[index]);
        let mut bounded: Vec<(f64, &Tier)> = Vec::new();
        for (position, tier) in tiers.iter().enumerate() {
            let is_last = position + 1 == tiers.len();
            match (tier.max, bounded.last().filter(|(_, earlier)| earlier.unit == tier.unit)) {
                (Some(max), Some(&(edge, _))) if !is_last && max < edge => {
                    return Err(Error::new(format!(
                        "{field} has a tier that ends at {max}, after one that ends at {edge}"
                    )));
                }
                (Some(max), Some(&(edge, _))) if !is_last && max == edge => {}
                (Some(max), _) if !is_last => bounded.push((max, tier)),
                (max, _) => {
                    if max.is_some() {
                        self.note(format!(
                            "The last tier of {field} has an upper edge; its price is used beyond it."
                        ));
                    } else if !is_last {
                        self.note(format!(
                            "Not billed: tiers of {field} that follow one with no upper edge."
                        ));
                    }
                    return Ok((bounded, tier.price.unwrap_or(0.0)));
                }
            }
        }
        Ok((bounded, 0.0))
    }

    fn flat_demand(&mut self) -> Result<Vec<Demand>> {
        let mut structure = Structure::read(self.record, "flatdemandstructure")?;
        let months = if structure.charges_anything() {
            structure.months(self.record)?
        } else if structure.periods.is_empty() {
            // With no periods to point at, the early layout's monthly fields are prices.
            let prices = monthly_fields(self.record)?.into_iter();
            structure.periods = prices.map(|price| vec![Tier { price, ..Tier::default() }]).collect();
            (0..12).collect()
        } else {
            Vec::new()
        };
        let mut seasons: Vec<(Demand, Vec<u32>)> = Vec::new();
        for (month, period) in (1..).zip(months) {
            let Some(charge) = self.demand("Demand".into(), &structure, period, "flatdemandunit")? else {
                continue;
            };
            match seasons.iter_mut().find(|(other, _)| *other == charge) {
                Some((_, months)) => months.push(month),
                None => seasons.push((charge, vec![month])),
            }
        }
        let in_season = |(charge, months): (Demand, Vec<u32>)| Demand {
            when: (months.len() < 12).then(|| vec![When { months: Some(months), ..When::default() }]),
            ..charge
        };
        Ok(seasons.into_iter().map(in_season).collect())
    }

    fn timed_demand(&mut self) -> Result<Vec<Demand>> {
        let structure = Structure::read(self.record, "demandratestructure")?;
        if !structure.charges_anything() {
            return Ok(Vec::new());
        }
        let mut charges = Vec::new();
        for (index, hours) in in_use(structure.hours(self.record, "demand")?) {
            let name = self.period_name("Demand", index, Hours::NONE);
            let charge = self.demand(name, &structure, index, "demandrateunit")?;
            charges.extend(charge.map(|charge| Demand { when: rules(hours), ..charge }));
        }
        Ok(charges)
    }

    /// `None` for a period that costs nothing.
    fn demand(
        &mut self,
        name: String,
        structure: &Structure,
        index: usize,
        unit: &str,
    ) -> Result<Option<Demand>> {
        let prices = || structure.periods[index].iter().filter_map(|tier| tier.price);
        if prices().any(|price| price < 0.0) {
            self.note(format!("Not billed: negative prices in {}, which are taken as 0.", structure.field));
        }
        if !prices().any(|price| price > 0.0) {
            return Ok(None);
        }
        let text = self.record.text(unit).or(self.record.text("demandunits")).unwrap_or("kW");
        let (base, per_day) = split_daily(text);
        let kw = self.kw_in(&base).ok_or_else(|| unknown_unit(unit, text))?;
        let (bounded, price) = self.tiers(structure, index)?;
        let block = |(max, tier): (f64, &Tier)| DemandBlock {
            up_to_kw: max * kw,
            price_per_kw: tier.price.unwrap_or(0.0).max(0.0) / kw,
        };
        let tiers = bounded.into_iter().map(block).collect();
        Ok(Some(Demand { name, price_per_kw: price.max(0.0) / kw, tiers, per_day, ..Demand::default() }))
    }

    /// The kW in one of `unit`.
    fn kw_in(&mut self, unit: &str) -> Option<f64> {
        if unit == "kva" {
            self.note(
                "The record bills demand in kVA. A power factor of 1 is assumed, so your bill may be higher.",
            );
        }
        [("kw", 1.0), ("kva", 1.0), ("hp", KW_PER_HP)]
            .iter()
            .find(|(name, _)| *name == unit)
            .map(|(_, kw)| *kw)
    }

    fn period_name(&self, kind: &str, index: usize, hours: Hours) -> String {
        let labels = self.record.get(&format!("{}toulabels", kind.to_lowercase()));
        match labels.and_then(|labels| labels.get(index)?.as_str()) {
            Some(label) => format!("{kind}, {}", quote(label)),
            None if hours == Hours::ALL => kind.into(),
            None => format!("{kind}, period {}", index + 1),
        }
    }

    /// The lookback falls on flat demand and kWh/kW tiers, or failing flat demand, on each timed charge.
    fn ratchet(&mut self, energy: &[Period], flat: &mut Vec<Demand>, timed: &mut [Demand]) -> Result<()> {
        let (stated, range) = (self.record.number("lookbackpercent")?, self.record.number("lookbackrange")?);
        let flags = self.record.get("lookbackmonths").and_then(Value::as_array);
        let Some(stated) = stated.filter(|&share| share != 0.0) else { return Ok(()) };
        if flags.is_some_and(|flags| flags.len() != 12) {
            return Err(incomplete("lookbackmonths is not 12 flags"));
        }
        let is_set =
            |flag: &Value| flag.as_bool().unwrap_or_else(|| number(flag).is_some_and(|flag| flag != 0.0));
        let flagged = (1..).zip(flags.into_iter().flatten()).filter(|(_, flag)| is_set(flag));
        let months =
            Some(flagged.map(|(month, _)| month).collect::<Vec<u32>>()).filter(|months| !months.is_empty());
        let months_back = range.filter(|&range| range >= 1.0).map(|range| range.min(12.0) as u32);
        if months.is_none() && months_back.is_none() {
            self.note(
                "Not billed: `lookbackpercent`, as the record does not say which months it looks back on.",
            );
            return Ok(());
        }
        let share = if stated > 1.0 { stated / 100.0 } else { stated };
        let ratchet = Ratchet { share, months_back, months, own_hours: flat.is_empty() };
        let (charges, scope) =
            if flat.is_empty() { (timed, "each demand charge") } else { (&mut flat[..], "flat demand") };
        charges.iter_mut().for_each(|charge| charge.ratchet = Some(ratchet.clone()));
        self.note(format!("The record's {} ratchet is applied to {scope}.", format::percent(share, 0)));
        let uncharged = flat.iter().map(Demand::hours).fold(Hours::ALL, Hours::without);
        if uncharged != Hours::NONE
            && energy.iter().flat_map(|period| &period.tiers).any(|tier| tier.unit.is_per_kw())
        {
            let ratchet = Some(Ratchet { own_hours: false, ..ratchet });
            flat.push(Demand {
                ratchet,
                when: rules(uncharged),
                ..Demand::new("Demand for energy tiers", 0.0)
            });
        }
        Ok(())
    }

    fn fees(&mut self, tariff: &mut Tariff) -> Result<()> {
        let record = self.record;
        let mut fixed = self.by_unit("fixedchargefirstmeter", "fixedchargeunits")?;
        match record.number("fixedmonthlycharge")?.unwrap_or(0.0) {
            older if fixed == [0.0; 3] => fixed[1] = older,
            older if older != 0.0 && older != fixed[1] => {
                self.note("Not billed: `fixedmonthlycharge`, which `fixedchargefirstmeter` replaces.");
            }
            _ => {}
        }
        if fixed.iter().any(|&fee| fee < 0.0) {
            self.note(
                "Not billed: the record's negative fixed charge. It does not change what a battery saves.",
            );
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

fn in_use(hours: Vec<Hours>) -> Vec<(usize, Hours)> {
    hours.into_iter().enumerate().filter(|(_, hours)| *hours != Hours::NONE).collect()
}

fn rules(hours: Hours) -> Option<Vec<When>> {
    (hours != Hours::ALL).then(|| hours.rules())
}

/// A unit in lower case and without spaces, and whether it ended in "daily".
fn split_daily(unit: &str) -> (String, bool) {
    let unit = unit.to_lowercase().replace(' ', "");
    unit.strip_suffix("daily").map_or_else(|| (unit.clone(), false), |base| (base.into(), true))
}

fn unknown_unit(field: &str, unit: &str) -> Error {
    Error::new(format!("{field} has the unknown unit \"{}\"", quote(unit)))
}
