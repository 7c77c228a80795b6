//! Puts the best candidate into an answer, with what the reader must know about it.

use super::answer::{AddedCapacity, Answer, BatteryPurchase, LaterYear, Provenance, Status};
use super::basis::Basis;
use super::candidate::Lifetime;
use super::messages::SizingNote;
use super::settings::accuracy::SPARE_CONNECTION_SHARE;
use super::warnings;
use crate::base::message::Message;

use crate::model::growth::{StudiedYear, studied_years};
use crate::model::renewables::Renewable;
use crate::model::site::Site;
use crate::model::site::series::Profile;
use crate::model::year::Year;
use crate::model::{backup, finance};

/// `bases` has one for each studied year.
pub fn answer(bases: &[Basis], found: &Lifetime) -> Answer {
    let (basis, best) = (&bases[0], &found.years[0].priced);
    let requirement = basis.requirement.clone();
    let (site, scenario, size) = (basis.site, &basis.site.scenario, best.size);
    let years =
        || bases.iter().zip(&found.years).map(|(basis, year)| (&basis.baseline.year, &year.priced.year));
    let saved: Vec<_> = years().map(|(before, after)| after.saved_from(before)).collect();
    let finance = finance::appraise(scenario, size, &saved);
    let later_years =
        studied_years(scenario).into_iter().zip(years()).skip(1).map(|(studied, (before, after))| {
            let StudiedYear { year, load_factor } = studied;
            LaterYear { year, load_factor, without_battery: before.clone(), with_battery: after.clone() }
        });
    let later_years: Vec<LaterYear> = later_years.collect();
    let provenance =
        |profile: &Profile| Provenance { origin: profile.origin.clone(), estimated: profile.estimated };
    let mut notes = [&site.notes[..], &requirement.notes[..]].concat();
    if size.has_battery() && basis.values.sizes.power_kw.min(basis.values.sizes.energy_kwh) == 0.0 {
        notes.push(SizingNote::SizeIsFree.into());
    }
    notes.extend(raised_peak_note(site, &basis.baseline.year, &best.year));
    let mut answer = Answer {
        name: scenario.name.clone(),
        currency: scenario.currency.clone(),
        battery: BatteryPurchase {
            power_kw: size.power_kw,
            energy_kwh: size.energy_kwh,
            capital_cost: finance.battery_capital_cost,
        },
        added_solar: AddedCapacity::of(Renewable::Solar, scenario, size, &finance),
        added_wind: AddedCapacity::of(Renewable::Wind, scenario, size, &finance),
        npv: finance.npv,
        npv_upper_bound: None,
        status: Status::Unproven,
        solve_seconds: 0.0,
        warnings: warnings::of(basis, best, &finance, later_years.last()),
        without_battery: basis.baseline.year.clone(),
        with_battery: best.year.clone(),
        later_years,
        actual_bills: site.actual_bills(&basis.baseline.year.bill),
        finance,
        requirement,
        shortfall: backup::shortfall(site),
        load: provenance(&site.load_kw),
        solar: scenario.solar.as_ref().map(|_| provenance(&site.output_per_kw[Renewable::Solar])),
        wind: scenario.wind.as_ref().map(|_| provenance(&site.output_per_kw[Renewable::Wind])),
        notes,
    };
    set_bound(&mut answer, bases, found);
    answer
}

/// Gives `answer` the bound of `found`, and the status that follows from it.
pub fn set_bound(answer: &mut Answer, bases: &[Basis], found: &Lifetime) {
    let (npv, tolerance) = (answer.npv, found.npv_tolerance(bases));
    answer.npv_upper_bound = found.sound_bound(bases).map(|bound| bound.max(npv));
    answer.status = match answer.npv_upper_bound {
        Some(bound) if bound - npv <= tolerance => Status::Optimal,
        Some(_) => Status::Bounded,
        None => Status::Unproven,
    };
}

fn raised_peak_note(site: &Site, before: &Year, after: &Year) -> Option<Message> {
    let [before_kw, after_kw] =
        [before, after].map(|year| year.bill.months.iter().map(|month| month.peak_kw).fold(0.0, f64::max));
    (site.import_limit_kw().is_infinite() && after_kw > (1.0 + SPARE_CONNECTION_SHARE) * before_kw)
        .then(|| SizingNote::PeakRaised { before_kw, after_kw }.into())
}
