//! The scenario that a newcomer starts from, and what they may have left out of it.

use crate::input::profiles::messages::LoadNote;
use crate::input::scenario::Scenario;
use crate::input::scenario::series::Series;
use crate::input::scenario::starting::Figure;
use crate::model::site::load::is_unasked;
use crate::present::fleet_table::has_upkeep;
use crate::present::messages::PageNote;
use crate::present::wording::{t, words};
use crate::web::state::registry::Section;

/// Nearer the equator than this, clocks seldom change.
const TROPIC_DEGREES: f64 = 23.5;

/// A small office with no solar, generators or outages. Nothing carries over from the scenario before.
pub fn scenario() -> Scenario {
    let mut site = Scenario::from_own_json(include_str!("new_site.json")).expect("the new site is valid");
    site.name = t("Our site").into();
    Figure::ALL.into_iter().for_each(|figure| site.mark_as_starting(figure));
    site
}

/// Things left out that the user may not have meant to leave out.
pub fn doubts(site: &Scenario) -> Vec<(Section, String)> {
    let mut doubts = Vec::new();
    if is_unasked(site) {
        doubts.push((Section::SOLAR, words(LoadNote::UnaskedInGuide)));
    }
    let mut doubt =
        |holds: bool, section, note: PageNote| doubts.extend(holds.then(|| (section, words(note))));
    if let Some(sun) = site.solar.as_ref().and_then(|solar| solar.output_per_kw.recipe()) {
        let keeps_standard_time =
            matches!(site.load_kw, Series::Generated { daylight_saving, .. } if daylight_saving.is_none());
        doubt(
            keeps_standard_time && sun.latitude.abs() > TROPIC_DEGREES,
            Section::LOAD,
            PageNote::NoDaylightSaving,
        );
    }
    let groups = site.generator_groups();
    let may_run = site.is_ever_islanded() || groups.iter().any(|own| own.runs_with_grid);
    doubt(!groups.is_empty() && !may_run, Section::GENERATORS, PageNote::GeneratorsIdle);
    doubt(
        !groups.is_empty() && may_run && !groups.iter().any(has_upkeep),
        Section::GENERATORS,
        PageNote::NoUpkeep,
    );
    doubt(site.generators.is_none() && !site.grid.connected, Section::GENERATORS, PageNote::Unpowered);
    doubts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::published_prices::PublishedPrices;

    #[test]
    fn starting_figures_are_pointed_out_until_they_are_replaced() {
        let mut site = scenario();
        assert_eq!(site.check(), Ok(()));
        PublishedPrices::of(&site).unwrap().apply(&mut site);
        assert_eq!(site, scenario());
        assert_eq!(
            site.unconfirmed(),
            [Figure::Energy, Figure::EnergyPrice, Figure::DemandCharge, Figure::BatteryPrices]
        );
        let bills = site.load_kw.recipe_mut().unwrap().scale_to.monthly_kwh.as_mut().unwrap();
        bills[..11].fill(9000.0);
        assert_eq!(site.unconfirmed()[0], Figure::Energy, "December is still ours");
        site.load_kw = crate::input::examples::hospital().load_kw;
        site.tariff = crate::input::examples::hospital().tariff;
        assert_eq!(site.unconfirmed(), [Figure::BatteryPrices]);
    }
}
