//! Lays a scenario's tariff on its calendar.

use std::iter::repeat_n;

use super::prices;
use super::rates::{
    DemandCharge, DemandTier, EnergyPeriod, EnergyTier, ExportCredit, ExportRates, MonthRates, Rates,
};
use crate::base::calendar::Calendar;
use crate::base::error::{Error, Result};
use crate::base::files::Files;
use crate::base::message::Message;
use crate::base::messages::General;
use crate::input::scenario::Scenario;
use crate::input::scenario::tariff::{
    Credit, Day, Demand, EnergyBlock, Export, HALF_HOURS, Hours, Period, Tariff,
};
use crate::input::urdb;
use crate::model::messages::{SiteFault, SiteNote};

impl Rates {
    /// `scenario` must have passed its checks.
    pub fn new(
        scenario: &Scenario,
        calendar: Calendar,
        files: &Files,
        notes: &mut Vec<Message>,
    ) -> Result<Self> {
        let connected = scenario.grid.connected;
        if !connected && (scenario.tariff.is_some() || scenario.export.is_some()) {
            notes.push(SiteNote::TariffUnused.into());
        }
        let (tariff, record_notes) = match scenario.tariff.as_ref().filter(|_| connected) {
            Some(tariff) => {
                urdb::restate_apart_from_notes(tariff, files).map_err(|error| error.under("tariff"))?
            }
            None => Default::default(),
        };
        let tariff = tariff.in_detail();
        notes.extend(tariff.notes.iter().map(|note| General::Verbatim { text: note.clone() }.into()));
        notes.extend(record_notes);
        let layout = Layout::new(&tariff, calendar);
        let (mut months, energy_period) = layout.energy();
        let demand = layout.demand(&mut months, notes);
        let series = tariff.price_series.as_ref().map(|series| {
            prices::on_calendar(series, calendar, files, notes)
                .map_err(|error| error.under("tariff.price_series"))
        });
        let mut step_price_per_kwh = series.transpose()?;
        step_price_per_kwh
            .iter_mut()
            .flatten()
            .for_each(|price| *price *= tariff.energy_scale.unwrap_or(1.0));
        let export = scenario.export.as_ref().filter(|_| connected);
        let export = export.map(|export| layout.export(export, files, notes)).transpose()?;
        let is_paid = |period: &Period| period.export_price_per_kwh.is_some_and(|price| price != 0.0);
        if export.is_none() && tariff.energy_periods.iter().any(is_paid) {
            notes.push(SiteNote::ExportPricesUnused.into());
        }
        layout.note_assumptions(notes);
        let yearly_minimum = tariff.minimum_per_year;
        let mut step_month = Vec::with_capacity(calendar.steps());
        for month in 0..months.len() {
            step_month.resize(calendar.month_steps(month).end, month as u8);
        }
        Ok(Self {
            calendar,
            step_month,
            energy_period,
            step_price_per_kwh,
            months,
            demand,
            yearly_minimum,
            export,
        })
    }
}

struct Layout<'a> {
    tariff: &'a Tariff,
    calendar: Calendar,
    /// The kind of each day of the year.
    days: Vec<Day>,
    period_hours: Vec<Hours>,
}

impl<'a> Layout<'a> {
    fn new(tariff: &'a Tariff, calendar: Calendar) -> Self {
        let first = calendar.weekday_of_day(0);
        let mut days: Vec<Day> = (0..calendar.days()).map(|day| Day::ALL[(first + day) % 7]).collect();
        for day in tariff.holidays.iter().filter_map(|holiday| holiday.day_of(calendar.year())) {
            days[day] = Day::Holiday;
        }
        Self { tariff, calendar, days, period_hours: tariff.period_hours() }
    }

    /// A value for each step of `month`, by its kind of day and the half hour in which it starts.
    fn steps<T: Copy>(&self, month: usize, value: impl Fn(Day, usize) -> T) -> Vec<T> {
        let per_day = self.calendar.steps_per_day();
        let patterns = Day::ALL.map(|day| -> Vec<T> {
            (0..per_day).map(|step| value(day, step * HALF_HOURS / per_day)).collect()
        });
        let days = self.days[self.calendar.month_days(month)].iter();
        days.map(|&day| &patterns[day as usize][..]).collect::<Vec<_>>().concat()
    }

    fn days_in(&self, month: usize) -> f64 {
        self.calendar.month_days(month).len() as f64
    }

    /// Each month's rates, and each step's period.
    fn energy(&self) -> (Vec<MonthRates>, Vec<u8>) {
        let (tariff, mut energy_period) = (self.tariff, Vec::with_capacity(self.calendar.steps()));
        let month_rates = |month: usize| {
            let all = tariff.energy_periods.iter().zip(&self.period_hours).enumerate();
            let used: Vec<_> = all.filter(|(_, (_, hours))| hours.touches(month)).collect();
            energy_period.extend(self.steps(month, |day, half_hour| {
                used.iter().position(|(_, (_, hours))| hours.has(month, day, half_hour)).unwrap_or(0) as u8
            }));
            let (days, scale) = (self.days_in(month), tariff.energy_scale.unwrap_or(1.0));
            MonthRates {
                energy: used
                    .iter()
                    .map(|&(index, (period, _))| energy_period_of(period, index, days, scale))
                    .collect(),
                tier_demand: None,
                fixed: days * tariff.fixed_per_day + tariff.fixed_per_month + tariff.fixed_per_year / 12.0,
                minimum: tariff.minimum_per_month.max(days * tariff.minimum_per_day),
            }
        };
        ((0..12).map(month_rates).collect(), energy_period)
    }

    /// Every month's demand charges. Ties each month's kWh-per-kW tiers to one of them.
    fn demand(&self, months: &mut [MonthRates], notes: &mut Vec<Message>) -> Vec<DemandCharge> {
        let terms = &self.tariff.demand_charges;
        let hours: Vec<Hours> = terms.iter().map(Demand::hours).collect();
        let mut charges: Vec<DemandCharge> = Vec::new();
        // Where each of `terms` stands in `charges` each month, and likewise the peak over all hours.
        let (mut own, mut overall) = (vec![[None; 12]; terms.len()], [None; 12]);
        let ratchets = terms.iter().filter_map(|term| term.ratchet.as_ref());
        let ratchets_need_overall = ratchets.into_iter().any(|ratchet| !ratchet.own_hours);
        for (month, rates) in months.iter_mut().enumerate() {
            for (index, term) in terms.iter().enumerate().filter(|(index, _)| hours[*index].touches(month)) {
                let applies = self.steps(month, |day, half_hour| hours[index].has(month, day, half_hour));
                if !applies.contains(&true) {
                    continue;
                }
                if !applies.contains(&false) {
                    overall[month].get_or_insert(charges.len());
                }
                own[index][month] = Some(charges.len());
                charges.push(self.demand_charge(term, index, month, applies));
            }
            let mut tiers = rates.energy.iter().flat_map(|period| &period.tiers);
            let tiers_need_overall = tiers.any(|tier| tier.up_to_kwh_per_kw > 0.0);
            if overall[month].is_none() && (ratchets_need_overall || tiers_need_overall) {
                overall[month] = Some(charges.len());
                let applies = vec![true; self.calendar.month_steps(month).len()];
                charges.push(self.demand_charge(&Demand::new("Peak demand", 0.0), 0, month, applies));
            }
            rates.tier_demand = overall[month].filter(|_| tiers_need_overall);
        }
        for (term, own) in terms.iter().zip(&own) {
            let Some(ratchet) = &term.ratchet else { continue };
            let peaks = if ratchet.own_hours { own } else { &overall };
            for &index in own.iter().flatten() {
                let charge = &mut charges[index];
                charge.ratchet_share = ratchet.share;
                charge.ratchet_sources =
                    ratchet.sources(charge.month).filter_map(|month| peaks[month]).collect();
            }
        }
        if self.tariff.minimum_demand_kw > 0.0 && overall == [None; 12] {
            notes.push(SiteNote::MinimumDemandUnused.into());
        }
        charges
    }

    fn demand_charge(&self, term: &Demand, index: usize, month: usize, applies: Vec<bool>) -> DemandCharge {
        let scale =
            self.tariff.demand_scale.unwrap_or(1.0) * if term.per_day { self.days_in(month) } else { 1.0 };
        let tiers = term.tiers.iter().map(|tier| (tier.up_to_kw, tier.price_per_kw));
        let tiers = tiers.chain([(f64::INFINITY, term.price_per_kw)]);
        let overall_floor_kw = if applies.contains(&false) { 0.0 } else { self.tariff.minimum_demand_kw };
        DemandCharge {
            name: name_or(&term.name, "Demand", index),
            month,
            applies,
            tiers: tiers
                .map(|(up_to_kw, price)| DemandTier { up_to_kw, price_per_kw: scale * price })
                .collect(),
            floor_kw: term.minimum_kw.max(overall_floor_kw),
            ratchet_share: 0.0,
            ratchet_sources: Vec::new(),
        }
    }

    fn export(&self, export: &Export, files: &Files, notes: &mut Vec<Message>) -> Result<ExportRates> {
        let credit = match (export.credit, export.price_per_kwh, &export.price_series) {
            (Credit::NetMetering, ..) => ExportCredit::NetMetering,
            (_, None, None) => ExportCredit::NetBilling { price_per_kwh: self.own_export_prices()? },
            (_, Some(price), None) => {
                ExportCredit::NetBilling { price_per_kwh: repeat_n(price, self.calendar.steps()).collect() }
            }
            (_, price, Some(series)) => {
                let mut price_per_kwh = prices::on_calendar(series, self.calendar, files, notes)
                    .map_err(|error| error.under("export.price_series"))?;
                price_per_kwh.iter_mut().for_each(|step| *step += price.unwrap_or(0.0));
                ExportCredit::NetBilling { price_per_kwh }
            }
        };
        let limit_kw = export.limit_kw.unwrap_or(f64::INFINITY);
        Ok(ExportRates { credit, limit_kw, from_battery: export.from_battery })
    }

    fn own_export_prices(&self) -> Result<Vec<f64>> {
        let periods = self.tariff.energy_periods.iter().zip(&self.period_hours);
        let paid: Vec<_> =
            periods.filter_map(|(period, hours)| Some((period.export_price_per_kwh?, hours))).collect();
        if paid.is_empty() {
            return Err(Error::at("export.price_per_kwh", SiteFault::NoExportPrice));
        }
        let month_prices = |month: usize| {
            self.steps(month, |day, half_hour| {
                paid.iter()
                    .find(|(_, hours)| hours.has(month, day, half_hour))
                    .map_or(0.0, |(price, _)| *price)
            })
        };
        Ok((0..12).flat_map(month_prices).collect())
    }

    fn note_assumptions(&self, notes: &mut Vec<Message>) {
        let Tariff { energy_periods, demand_charges, holidays, demand_scale, energy_scale, .. } = self.tariff;
        let energy = energy_periods.iter().zip(&self.period_hours).enumerate();
        let energy = energy.map(|(index, (period, hours))| (name_or(&period.name, "Energy", index), *hours));
        let demand = demand_charges.iter().enumerate();
        let demand = demand.map(|(index, charge)| (name_or(&charge.name, "Demand", index), charge.hours()));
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
}

fn energy_period_of(period: &Period, index: usize, days: f64, scale: f64) -> EnergyPeriod {
    let tier = |block: &EnergyBlock| {
        let edge = block.up_to * if block.unit.is_per_day() { days } else { 1.0 };
        let (up_to_kwh, up_to_kwh_per_kw) = if block.unit.is_per_kw() {
            (0.0, edge)
        } else {
            (edge, block.within_kwh_per_kw.filter(|_| edge > 0.0).unwrap_or(0.0))
        };
        EnergyTier { up_to_kwh, up_to_kwh_per_kw, price_per_kwh: scale * block.price_per_kwh }
    };
    let last = EnergyTier {
        up_to_kwh: f64::INFINITY,
        up_to_kwh_per_kw: 0.0,
        price_per_kwh: scale * period.price_per_kwh,
    };
    EnergyPeriod {
        name: name_or(&period.name, "Energy", index),
        tiers: period.tiers.iter().map(tier).chain([last]).collect(),
    }
}

fn name_or(name: &str, kind: &str, index: usize) -> String {
    if name.trim().is_empty() { format!("{kind} {}", index + 1) } else { name.into() }
}
