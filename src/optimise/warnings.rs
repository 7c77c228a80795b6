//! What a buyer must not miss about an answer.

use super::answer::LaterYear;
use super::basis::Basis;
use super::bill_warnings;
use super::candidate::Priced;
use super::doubts;
use super::lone_peaks;
use super::messages::SizingNote;
use super::settings::accuracy::{CLEARLY_ABOVE, UNSERVED_SHARE};
use crate::base::message::Message;
use crate::model::finance::Appraisal;
use crate::model::schedule::Schedule;
use crate::model::size::Size;
use crate::model::spinning::Spinning;

/// `finance` is the appraisal of `best`, and `last` the project's last year, where the load changes.
pub fn of(basis: &Basis, best: &Priced, finance: &Appraisal, last: Option<&LaterYear>) -> Vec<Message> {
    let warnings = [
        lone_peaks::warning(basis, best),
        peak_raised_on_purpose(basis, best),
        load_unserved(basis, best),
        last.and_then(|last| load_unserved_later(basis, last)),
        shed_load_pays(basis, finance),
        load_over_limit(basis, best),
        tank_limits(basis),
        spinning_reserve_short(basis, best),
    ];
    let of_bills = bill_warnings::of(basis.site, &basis.baseline.year.bill, &best.year.bill);
    let of_answer = warnings.into_iter().flatten().map(Message::from);
    doubts::of(basis.site, &basis.baseline.year).into_iter().chain(of_answer).chain(of_bills).collect()
}

fn peak_raised_on_purpose(basis: &Basis, best: &Priced) -> Option<SizingNote> {
    let (rates, schedule) = (&basis.site.rates, &best.schedule);
    let is_raised = |&month: &usize| {
        let net_kw = rates.calendar.month_steps(month).map(|step| schedule.net_load_kw(step));
        rates.may_pay_to_raise_peak(&rates.months[month])
            && best.year.bill.months[month].peak_kw > CLEARLY_ABOVE * net_kw.fold(0.0, f64::max)
    };
    let count = (0..rates.months.len()).filter(is_raised).count();
    (count > 0).then_some(SizingNote::PeakRaisedOnPurpose { count })
}

fn load_unserved(basis: &Basis, best: &Priced) -> Option<SizingNote> {
    let (scenario, before) = (&basis.site.scenario, &basis.baseline.year.operation);
    let (before_kwh, after_kwh) = (before.lost_kwh, best.year.operation.lost_kwh);
    let (price, currency) = (scenario.lost_load_per_kwh, scenario.currency.clone());
    (before_kwh.max(after_kwh) > UNSERVED_SHARE * before.load_kwh).then_some(
        match scenario.backup.other_load_per_kwh {
            None => SizingNote::LoadUnserved { before_kwh, after_kwh, price, currency },
            Some(other_price) => {
                SizingNote::LoadUnservedAtTwoPrices { before_kwh, after_kwh, price, other_price, currency }
            }
        },
    )
}

/// Where the load that is shed grows faster than the load itself.
fn load_unserved_later(basis: &Basis, last: &LaterYear) -> Option<SizingNote> {
    let (today, before) = (&basis.baseline.year.operation, &last.without_battery.operation);
    let expected_kwh = today.lost_kwh * last.load_factor + UNSERVED_SHARE * before.load_kwh;
    (before.lost_kwh > expected_kwh).then_some(SizingNote::LoadUnservedLater {
        year: last.year,
        before_kwh: before.lost_kwh,
        after_kwh: last.with_battery.operation.lost_kwh,
    })
}

fn shed_load_pays(basis: &Basis, finance: &Appraisal) -> Option<SizingNote> {
    let (loss, currency) = (finance.loss_but_for_shed_load()?, basis.site.scenario.currency.clone());
    Some(SizingNote::ShedLoadPays { npv: finance.npv, without: -loss, currency })
}

fn load_over_limit(basis: &Basis, best: &Priced) -> Option<SizingNote> {
    let (site, hours) = (basis.site, basis.site.calendar.step_hours());
    let limit_kw = site.scenario.grid.import_limit_kw?;
    let on_grid = || (0..site.calendar.steps()).filter(|&step| !site.islanded[step]);
    let excesses =
        on_grid().map(|step| (step, site.over_limit_kw(step, site.renewable_kw(step, Size::default()))));
    let over: Vec<_> =
        excesses.filter(|&(step, kw)| kw > UNSERVED_SHARE * site.load_kw.values[step]).collect();
    let &(worst_step, worst_kw) = over.iter().rev().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let shed_kwh = |schedule: &Schedule| on_grid().map(|step| schedule.lost_kw[step]).sum::<f64>() * hours;
    Some(SizingNote::LoadOverLimit {
        limit_kw,
        hours: over.len() as f64 * hours,
        worst_kw,
        time: site.calendar.label(worst_step),
        before_kwh: shed_kwh(&basis.baseline.schedule),
        after_kwh: shed_kwh(&best.schedule),
    })
}

fn tank_limits(basis: &Basis) -> Option<SizingNote> {
    let count = basis.tank_outages.iter().filter(|outage| outage.runs_dry).count();
    let (fuel, generators) = basis.site.fuel_tank().zip(basis.site.scenario.generators.as_ref())?;
    (count > 0).then(|| SizingNote::TankLimits { count, fuel, unit: generators.fuel_unit().symbol().into() })
}

fn spinning_reserve_short(basis: &Basis, best: &Priced) -> Option<SizingNote> {
    let steps = Spinning::new(basis.site, best.size)?.steps_short();
    (steps > 0)
        .then(|| SizingNote::SpinningReserveShort { hours: steps as f64 * basis.site.calendar.step_hours() })
}

/// Whether `warning` is about what was entered, and so holds for any battery.
pub fn doubts_inputs(warning: &Message) -> bool {
    doubts::is_one(warning) || lone_peaks::ratio_of(warning).is_some() || bill_warnings::is_one(warning)
}
