//! How far the meter can be moved by any size within some limits.
//!
//! Where every further kWh costs something, no schedule gains by curtailing in order to import, so those that do
//! are left out, but for the few steps that may raise a peak.

use super::battery::LargestBattery;
use super::span::{Energy, Span};
use super::{marginal, peaks};
use crate::input::scenario::battery::Reset;
use crate::model::site::Site;
use crate::model::tariff::Rates;
use crate::model::tariff::rates::EnergyPeriod;
use crate::optimise::formulation::{ChargesRange, GridReach};
use crate::optimise::limits::Limits;

pub struct Reach {
    /// One for each step of the year.
    pub steps: Vec<GridReach>,
    /// One for each month: its imports, less its exports under net metering.
    pub billed: Vec<Energy>,
    pub exported: Vec<Energy>,
    /// One for each month where its top-up depends on them, and otherwise none.
    pub energy_charges: Vec<Span>,
    /// One for each demand charge.
    pub billed_kw: Vec<Span>,
    /// Likewise, the highest that its peak can be with the battery at rest.
    pub resting_peaks_kw: Vec<f64>,
}

impl Reach {
    /// Every size of `limits` must be finite.
    pub fn new(site: &Site, limits: &Limits) -> Self {
        let (rates, battery) = (&site.rates, LargestBattery::within(site, limits));
        let of_month = |month: usize| {
            let least_per_kwh = marginal::least_per_kwh(rates, month, None);
            let rough = MonthReach::new(site, limits, battery, month, &least_per_kwh);
            // What each period's kWh can reach limits how far the others move its price.
            let closer_per_kwh = marginal::least_per_kwh(rates, month, Some(&rough.billed));
            match rough.may_curtail && closer_per_kwh != least_per_kwh {
                true => MonthReach::new(site, limits, battery, month, &closer_per_kwh),
                false => rough,
            }
        };
        let (mut steps, mut least_import_kw, mut least_net_kw) = (Vec::new(), Vec::new(), Vec::new());
        let (mut billed, mut exported, mut most_net_kw) = (Vec::new(), Vec::new(), Vec::new());
        let mut energy_charges = Vec::new();
        for (number, month) in (0..rates.months.len()).map(of_month).enumerate() {
            energy_charges.extend(ChargesRange::matters(rates).then(|| month.energy_charges(rates, number)));
            steps.extend(month.steps);
            least_import_kw.extend(month.least_import_kw);
            least_net_kw.extend(month.least_net_kw);
            most_net_kw.extend(month.most_net_kw);
            billed.push(month.billed);
            exported.push(month.exported);
        }
        let most_import_kw: Vec<f64> = steps.iter().map(|step| step.import_kw).collect();
        let mut least_kw = rates.measured_demand_kw(&least_import_kw);
        for (index, kw) in least_kw.iter_mut().enumerate() {
            *kw = peaks::least_kw(site, battery, index, &least_net_kw, *kw);
        }
        let most_kw = rates.billed_demand_kw(&most_import_kw).into_iter().enumerate();
        let billed_kw =
            most_kw.map(|(index, most)| Span { least: rates.billed_kw(index, &least_kw).min(most), most });
        let billed_kw = billed_kw.collect();
        Self {
            steps,
            billed,
            exported,
            energy_charges,
            billed_kw,
            resting_peaks_kw: rates.measured_demand_kw(&most_net_kw),
        }
    }
}

/// One month's part of it.
struct MonthReach {
    steps: Vec<GridReach>,
    least_import_kw: Vec<f64>,
    /// The flow with the battery at rest.
    least_net_kw: Vec<f64>,
    /// The import with it at rest.
    most_net_kw: Vec<f64>,
    billed: Energy,
    exported: Energy,
    /// Whether it may pay to curtail in any step.
    may_curtail: bool,
}

impl MonthReach {
    /// No further kWh in a period adds less than its `least_per_kwh` to the tiered charges.
    fn new(
        site: &Site,
        limits: &Limits,
        battery: LargestBattery,
        month: usize,
        least_per_kwh: &[f64],
    ) -> Self {
        let (rates, hours, nothing) =
            (&site.rates, site.calendar.step_hours(), Energy::new(least_per_kwh.len()));
        let (steps, least_import_kw, least_net_kw, most_net_kw) = Default::default();
        let mut own = Self {
            steps,
            least_import_kw,
            least_net_kw,
            most_net_kw,
            billed: nothing.clone(),
            exported: nothing,
            may_curtail: false,
        };
        let (mut whole, mut first) = (Balance::new(site, battery), site.calendar.month_steps(month).start);
        let (raising_steps, mut curtailed_kw) = (marginal::raising_steps(rates, month), 0.0_f64);
        for stretch in rates.energy_period[site.calendar.month_steps(month)].chunk_by(|a, b| a == b) {
            let (period, mut balance) = (usize::from(stretch[0]), Balance::new(site, battery));
            for step in first..first + stretch.len() {
                let may_curtail = rates.import_price_per_kwh(step, |period| least_per_kwh[period]) < 0.0;
                let reach = StepReach::new(site, limits, battery, step, may_curtail);
                balance.add(&reach);
                whole.add(&reach);
                own.may_curtail |= may_curtail;
                if raising_steps == 0 {
                    own.add(&reach, period, hours);
                } else {
                    own.add(&StepReach::new(site, limits, battery, step, true), period, hours);
                    curtailed_kw = curtailed_kw.max(site.renewable_kw(step, limits.most));
                }
            }
            own.billed.add(period, balance.total_kwh(battery.usable_kwh));
            first += stretch.len();
        }
        let carried_kwh =
            if site.scenario.battery.reset == Reset::Monthly { 0.0 } else { battery.usable_kwh };
        own.billed.total_kwh = whole.total_kwh(carried_kwh).within(own.billed.total_kwh);
        for kwh in own.billed.by_period_kwh.iter_mut().chain([&mut own.billed.total_kwh]) {
            kwh.most += raising_steps as f64 * curtailed_kw * hours;
        }
        own
    }

    /// Under net metering. Any price may be taken off each period's and put on the month's kWh, so several are tried.
    fn energy_charges(&self, rates: &Rates, month: usize) -> Span {
        let (Energy { total_kwh, by_period_kwh }, mut by_steps) = (&self.billed, Span::default());
        for (place, step) in rates.calendar.month_steps(month).enumerate() {
            let per_kwh = rates.step_price_per_kwh.as_ref().map_or(0.0, |prices| prices[step]);
            let GridReach { import_kw, export_kw, .. } = self.steps[place];
            let kw = Span { least: self.least_import_kw[place] - export_kw, most: import_kw };
            let cost = kw.times(Span::at(per_kwh * rates.calendar.step_hours()));
            by_steps.add(cost.least, cost.most);
        }
        let prices = |period: &EnergyPeriod| Span::of(period.tiers.iter().map(|tier| tier.price_per_kwh));
        let periods = || rates.months[month].energy.iter().map(prices);
        let with_shared = |shared_per_kwh: f64| {
            let mut sum = total_kwh.times(Span::at(shared_per_kwh + rates.riders_per_kwh));
            for (Span { least, most }, kwh) in periods().zip(by_period_kwh) {
                let cost = kwh.times(Span { least: least - shared_per_kwh, most: most - shared_per_kwh });
                sum.add(cost.least, cost.most);
            }
            sum
        };
        let mut charges = periods().map(|own| with_shared(own.least)).fold(with_shared(0.0), Span::within);
        charges.add(by_steps.least, by_steps.most);
        charges
    }

    fn add(&mut self, step: &StepReach, period: usize, hours: f64) {
        let flow_kw = step.flow_kw();
        let export_kw = (-flow_kw.least).max(0.0);
        self.exported.add(period, Span { least: 0.0, most: export_kw * hours });
        let generator_kw = step.generator_kw.min(step.resting_kw.most + step.charge_kw).max(0.0);
        self.steps.push(GridReach {
            import_kw: flow_kw.most.max(0.0),
            export_kw,
            generator_kw,
            short_kw: Some(step.resting_kw.least + step.generator_kw).filter(|&kw| kw >= 0.0),
            spare_kw: (-step.resting_kw.most).max(0.0),
            charge_kw: step.charge_kw,
            discharge_kw: step.discharge_kw,
            power_kw: step.power_kw,
        });
        self.least_net_kw.push(step.resting_kw.least);
        self.most_net_kw.push(if step.is_islanded { 0.0 } else { step.resting_kw.most.max(0.0) });
        self.least_import_kw.push(flow_kw.least.max(0.0));
    }
}

/// One step. A *flow* is the import less the export.
#[derive(Default)]
struct StepReach {
    /// The flow that the load and the site's own supply ask for, with the battery at rest.
    resting_kw: Span,
    charge_kw: f64,
    discharge_kw: f64,
    power_kw: f64,
    generator_kw: f64,
    import_limit_kw: f64,
    /// What may be exported, and what surely is if there is that much to spare.
    export_limit_kw: Span,
    nets_exports: bool,
    is_islanded: bool,
}

impl StepReach {
    fn new(site: &Site, limits: &Limits, battery: LargestBattery, step: usize, may_curtail: bool) -> Self {
        let (rates, load_kw, is_islanded) = (&site.rates, site.load_kw.values[step], site.islanded[step]);
        let [least_kw, most_kw] = [limits.least, limits.most].map(|size| site.renewable_kw(step, size));
        let generator_kw = site.fleet.as_ref().map_or(0.0, |fleet| {
            fleet.capacity_kw(if is_islanded { fleet.most_islanded() } else { fleet.most_with_grid() })
        });
        let shed_kw = if is_islanded { load_kw } else { site.over_limit_kw(step, least_kw) };
        let resting_kw = Span {
            least: load_kw - most_kw - generator_kw - shed_kw,
            most: if may_curtail { load_kw } else { load_kw - least_kw },
        };
        let charge_kw = battery.storage.most_draw_kw(battery.charge_kw, most_kw);
        let mut reach = Self { resting_kw, charge_kw, generator_kw, is_islanded, ..Self::default() };
        (reach.power_kw, reach.discharge_kw) = (battery.power_kw, battery.discharge_kw.min(load_kw));
        if !is_islanded {
            reach.discharge_kw = battery.discharge_kw.min(load_kw + rates.battery_export_limit_kw(0.0));
            // Nothing is exported while a generator runs.
            let most =
                rates.export_limit_kw(0.0).min((most_kw + shed_kw + reach.discharge_kw - load_kw).max(0.0));
            let is_sure = rates.nets_exports() && !may_curtail && generator_kw == 0.0;
            reach.export_limit_kw = Span { least: if is_sure { most } else { 0.0 }, most };
            (reach.import_limit_kw, reach.nets_exports) = (site.import_limit_kw(), rates.nets_exports());
        }
        reach
    }

    fn flow_kw(&self) -> Span {
        self.metered_kw(self.resting_kw.least - self.discharge_kw, self.resting_kw.most + self.charge_kw)
    }

    fn metered_kw(&self, least_kw: f64, most_kw: f64) -> Span {
        Span {
            least: least_kw.max(-self.export_limit_kw.most).min(self.import_limit_kw),
            most: most_kw.max(-self.export_limit_kw.least).min(self.import_limit_kw),
        }
    }

    fn billed_kw(&self, flow_kw: Span) -> Span {
        if self.nets_exports { flow_kw } else { flow_kw.within(Span { least: 0.0, most: f64::INFINITY }) }
    }
}

/// The kWh billed in a run of steps. A battery makes no energy: it lowers them only by what it carries in or stores
/// unbilled, and raises them only by what it carries out, loses or gives unbilled.
struct Balance {
    hours: f64,
    battery: LargestBattery,
    /// With the battery at rest, and with it at full power in every step.
    resting_kwh: Span,
    by_steps_kwh: Span,
    /// What it could draw from the grid, and deliver, if it did nothing else.
    charged_kwh: f64,
    discharged_kwh: f64,
    steps: usize,
    leaked_kwh: f64,
    unbilled_charge_kwh: f64,
    unbilled_discharge_kwh: f64,
    /// The unbilled charge since the battery could last give any to a billed load, which cannot more than fill it.
    latest_charge_kwh: f64,
}

impl Balance {
    fn new(site: &Site, battery: LargestBattery) -> Self {
        Self {
            hours: site.calendar.step_hours(),
            battery,
            resting_kwh: Span::default(),
            by_steps_kwh: Span::default(),
            charged_kwh: 0.0,
            discharged_kwh: 0.0,
            steps: 0,
            leaked_kwh: 0.0,
            unbilled_charge_kwh: 0.0,
            unbilled_discharge_kwh: 0.0,
            latest_charge_kwh: 0.0,
        }
    }

    fn add(&mut self, step: &StepReach) {
        let (hours, resting_kw) = (self.hours, step.resting_kw);
        let resting = step.billed_kw(step.metered_kw(resting_kw.least, resting_kw.most));
        let moving = step.billed_kw(step.flow_kw());
        self.resting_kwh.add(resting.least * hours, resting.most * hours);
        self.by_steps_kwh.add(moving.least * hours, moving.most * hours);
        self.leaked_kwh += self.battery.leak_kwh;

        if moving.least < resting.least {
            self.latest_charge_kwh = 0.0;
        }
        let spare_kw = (resting.least - resting_kw.least).max(0.0).min(step.charge_kw);
        let room_kwh = self.battery.storage.draw_kw(self.battery.usable_kwh) - self.latest_charge_kwh;
        let charge_kwh = (spare_kw * hours).min(room_kwh);
        self.latest_charge_kwh += charge_kwh;
        self.unbilled_charge_kwh += charge_kwh;

        let discharged = step.billed_kw(step.metered_kw(0.0, resting_kw.most - step.discharge_kw));
        self.unbilled_discharge_kwh += (step.discharge_kw - (resting.most - discharged.most)) * hours;
        self.charged_kwh += if step.is_islanded { 0.0 } else { step.charge_kw * hours };
        self.discharged_kwh += step.discharge_kw * hours;
        self.steps += 1;
    }

    /// The most that it can draw. All but `kept_kwh` of what that gives back is delivered, in other steps.
    fn most_charged_kwh(&self, round_trip: f64, kept_kwh: f64) -> f64 {
        let LargestBattery { charge_kw, discharge_kw, .. } = self.battery;
        let by_time_kwh = charge_kw * (discharge_kw * self.hours * self.steps as f64 + kept_kwh)
            / (discharge_kw + round_trip * charge_kw);
        self.charged_kwh.min(by_time_kwh).min((self.discharged_kwh + kept_kwh) / round_trip)
    }

    /// The charge at the run's end differs from that at its start by at most `carried_kwh`.
    fn total_kwh(&self, carried_kwh: f64) -> Span {
        let storage = self.battery.storage;
        let round_trip = storage.deliverable_kwh(storage.gain_kw(1.0));
        let saved_kwh = storage.deliverable_kwh(storage.gain_kw(self.unbilled_charge_kwh) + carried_kwh);
        let kept_kwh = storage.deliverable_kwh(carried_kwh + self.leaked_kwh);
        let cycled_kwh = (1.0 - round_trip) * self.most_charged_kwh(round_trip, kept_kwh);
        let lost_kwh = cycled_kwh + self.unbilled_discharge_kwh + kept_kwh;
        let Span { least, most } = self.resting_kwh;
        Span { least: least - saved_kwh, most: most + lost_kwh }.within(self.by_steps_kwh)
    }
}
