//! The year without a battery.

use crate::model::balance::Operator;
use crate::model::finance::Weights;
use crate::model::fleet::ByGroup;
use crate::model::schedule::Schedule;
use crate::model::site::Site;
use crate::model::size::Size;
use crate::model::year::Year;

/// What every saving is measured from.
#[derive(Clone)]
pub struct Baseline {
    pub schedule: Schedule,
    pub year: Year,
    /// What an hour of each group beside the grid is worth in it.
    pub hour_prices: ByGroup,
}

impl Baseline {
    pub fn by_merit_order(site: &Site, weights: Weights) -> Self {
        let schedule = schedule(site, weights, Size::default());
        Self { year: Year::new(site, &schedule), schedule, hour_prices: ByGroup::default() }
    }
}

/// Each step by merit order, with its own best lineup and the renewables that `bought` adds. Unless the site gains by
/// foresight today, no year without a new battery is cheaper.
pub fn schedule(site: &Site, weights: Weights, bought: Size) -> Schedule {
    Schedule::new(
        site,
        bought,
        Operator::new(site, weights).without_battery(bought).map(|flows| (flows, 0.0)),
    )
}

/// Whether merit order gives the best year without a new battery, so that it takes no search.
pub fn is_best(site: &Site) -> bool {
    !site.gains_by_foresight_today() && !may_gain_by_curtailing(site)
}

/// It pays to curtail renewables and import instead at a negative price, and where a higher peak lowers the bill.
fn may_gain_by_curtailing(site: &Site) -> bool {
    let rates = &site.rates;
    let tiers = rates.months.iter().flat_map(|month| &month.energy).flat_map(|period| &period.tiers);
    let lowest_per_kwh = tiers.map(|tier| tier.price_per_kwh).fold(f64::INFINITY, f64::min)
        + rates.step_price_per_kwh.iter().flatten().copied().fold(0.0, f64::min)
        + rates.riders_per_kwh;
    let may_raise_peak = rates.months.iter().any(|month| rates.may_pay_to_raise_peak(month));
    (lowest_per_kwh < 0.0 || may_raise_peak) && site.renewables_kw.iter().any(|&kw| kw > 0.0)
}
