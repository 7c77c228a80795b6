//! Shares the generators' yearly hours among the months, by choosing one of the commitments tried for each.

use super::pass::{Chosen, cheapest};
use crate::model::fleet::ByGroup;
use crate::optimise::settings::hour_limit::{PRICE_HALVINGS, PRICE_ROUNDS};

pub struct Rations<'a> {
    /// For each month. None is empty.
    pub tried: &'a [Vec<Chosen>],
    /// For each group; infinite where it has no limit.
    pub most_hours: ByGroup,
}

impl Rations<'_> {
    /// The least price on each group's hours at which the months' cheapest commitments keep to the limits.
    pub fn prices(&self) -> ByGroup {
        let mut per_hour = ByGroup::default();
        let limited = || (0..per_hour.len()).filter(|&group| self.most_hours[group].is_finite());
        for group in limited().collect::<Vec<_>>().repeat(PRICE_ROUNDS) {
            let fits = |price: f64| {
                let mut prices = per_hour;
                prices[group] = price;
                self.hours(&self.cheapest(prices))[group] <= self.most_hours[group]
            };
            let (mut over, mut under) = (0.0, if fits(0.0) { 0.0 } else { self.dearest_hour(group) });
            for _ in 0..PRICE_HALVINGS {
                let middle = 0.5 * (over + under);
                *if fits(middle) { &mut under } else { &mut over } = middle;
            }
            per_hour[group] = under;
        }
        per_hour
    }

    /// The cheapest at those prices, and then whatever swaps gain most from the hours that they leave.
    pub fn best(&self) -> Vec<Chosen> {
        let mut places = self.cheapest(self.prices());
        if !self.fits(self.hours(&places)) {
            let fewest = |tried: &Vec<Chosen>| {
                let hours = |place: &usize| self.limited_hours(&tried[*place]);
                (0..tried.len()).min_by(|a, b| hours(a).total_cmp(&hours(b))).unwrap_or(0)
            };
            places = self.tried.iter().map(fewest).collect();
        }
        while let Some((month, place)) = self.best_swap(&places) {
            places[month] = place;
        }
        self.tried.iter().zip(places).map(|(tried, place)| tried[place].clone()).collect()
    }

    fn best_swap(&self, places: &[usize]) -> Option<(usize, usize)> {
        let (used, mut best, mut most_gain) = (self.hours(places), None, 0.0);
        for (month, tried) in self.tried.iter().enumerate() {
            let own = &tried[places[month]];
            for (place, other) in tried.iter().enumerate() {
                let hours =
                    |group: usize| used[group] - own.hours_with_grid[group] + other.hours_with_grid[group];
                if own.cost - other.cost > most_gain && self.fits(std::array::from_fn(hours)) {
                    (best, most_gain) = (Some((month, place)), own.cost - other.cost);
                }
            }
        }
        best
    }

    fn cheapest(&self, per_hour: ByGroup) -> Vec<usize> {
        self.tried.iter().map(|tried| cheapest(tried, per_hour)).collect()
    }

    fn hours(&self, places: &[usize]) -> ByGroup {
        let months = || self.tried.iter().zip(places);
        std::array::from_fn(|group| months().map(|(tried, &place)| tried[place].hours_with_grid[group]).sum())
    }

    fn fits(&self, hours: ByGroup) -> bool {
        hours.iter().zip(self.most_hours).all(|(&hours, most)| hours <= most)
    }

    fn limited_hours(&self, chosen: &Chosen) -> f64 {
        let groups = chosen.hours_with_grid.iter().zip(self.most_hours);
        groups.filter(|(_, most)| most.is_finite()).map(|(hours, _)| hours).sum()
    }

    /// At this price, no commitment that uses the group is cheaper than one that does not.
    fn dearest_hour(&self, group: usize) -> f64 {
        let of_month = |tried: &Vec<Chosen>| {
            let dearest =
                tried.iter().map(|own| own.cost).filter(|cost| cost.is_finite()).fold(f64::MIN, f64::max);
            let users = tried.iter().filter(|own| own.hours_with_grid[group] > 0.0);
            users.map(|own| 2.0 * (dearest - own.cost) / own.hours_with_grid[group]).fold(0.0, f64::max)
        };
        self.tried.iter().map(of_month).fold(0.0, f64::max)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::model::fixtures::{generators, site};
    use crate::optimise::commitment::{Committed, FleetState};

    /// Each month's commitments, as the first group's hours and the month's cost.
    fn tried(months: &[&[(f64, f64)]]) -> Vec<Vec<Chosen>> {
        let fleet = site(json!({"generators": generators(1, 100.0, [0, 1])})).fleet.unwrap();
        let chosen = |&(hours, cost): &(f64, f64)| Chosen {
            committed: Committed::none_yet(FleetState::new(&fleet), 0),
            caps_kw: Vec::new(),
            peaks_kw: Vec::new(),
            hours_with_grid: std::array::from_fn(|group| if group == 0 { hours } else { 0.0 }),
            cost,
        };
        months.iter().map(|month| month.iter().map(chosen).collect()).collect()
    }

    /// The price of an hour, and the hours that each month gets.
    fn share(tried: &[Vec<Chosen>], hours: f64) -> (f64, Vec<f64>) {
        let most_hours = std::array::from_fn(|group| if group == 0 { hours } else { f64::INFINITY });
        let rations = Rations { tried, most_hours };
        (rations.prices()[0], rations.best().iter().map(Chosen::hours).collect())
    }

    #[test]
    fn hours_go_where_they_save_most_and_those_left_over_are_used_too() {
        // An hour saves 10 in the first month, 5 in the second and 1 in the third.
        let tried =
            tried(&[&[(0.0, 100.0), (10.0, 0.0)], &[(0.0, 50.0), (10.0, 0.0)], &[(0.0, 2.0), (2.0, 0.0)]]);
        assert_eq!(share(&tried, 22.0), (0.0, vec![10.0, 10.0, 2.0]));
        let (price, hours) = share(&tried, 15.0);
        assert!((price - 5.0).abs() < 1e-6, "{price}");
        assert_eq!(hours, [10.0, 0.0, 2.0]);
    }

    #[test]
    fn where_nothing_fits_each_month_takes_its_fewest_hours() {
        let tried = tried(&[&[(9.0, 0.0), (4.0, 10.0)], &[(3.0, 5.0), (8.0, 0.0)]]);
        assert_eq!(share(&tried, 5.0).1, [4.0, 3.0]);
    }
}
