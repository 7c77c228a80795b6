//! What a site's scenario leaves unused, or is taken to mean.

use crate::base::message::Message;
use crate::input::published_prices::PublishedPrices;
use crate::input::scenario::Scenario;
use crate::model::fleet::Fleet;
use crate::model::growth::studied_years;
use crate::model::messages::SiteNote;
use crate::model::size::Size;

pub fn unused_backup_notes(
    scenario: &Scenario,
    fleet: Option<&Fleet>,
) -> impl Iterator<Item = Message> + use<> {
    let runs_islanded =
        scenario.is_ever_islanded() && fleet.is_some_and(|fleet| fleet.most_islanded().total() > 0);
    let has_tank = fleet.is_some() && scenario.backup.fuel_tank.is_some();
    let notes = [
        (has_tank && !scenario.grid.connected, SiteNote::TankUnusedOffGrid),
        (scenario.backup.spinning_reserve.is_some() && !runs_islanded, SiteNote::SpinningReserveUnused),
    ];
    notes.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| note.into())
}

/// Of the load's growth, the battery and the finance.
pub fn project_notes(scenario: &Scenario) -> impl Iterator<Item = Message> + use<> {
    let (studied, finance) = (studied_years(scenario), &scenario.finance);
    let growth = studied[1..].last().map(|last| SiteNote::LoadGrows {
        share: last.load_factor,
        years: studied.iter().map(|studied| studied.year).collect(),
    });
    let existing = Some(Size::existing(&scenario.battery)).filter(|size| size.has_battery());
    let loan = finance.loan.filter(|loan| loan.share > 0.0);
    let notes = [
        growth,
        PublishedPrices::of(scenario)
            .map(|set| SiteNote::PublishedPrices { name: set.name.into(), source: set.source.into() }),
        existing.map(|size| SiteNote::ExistingBattery { kw: size.power_kw, kwh: size.energy_kwh }),
        loan.filter(|loan| loan.rate < finance.discount_rate).map(|_| SiteNote::LoanRaisesNpv),
        loan.filter(|loan| loan.years > finance.years)
            .map(|_| SiteNote::LoanOutlivesProject { year: finance.years }),
        finance.income_tax.map(|_| SiteNote::TaxLossesUsed),
    ];
    notes.into_iter().flatten().map(Message::from)
}
