//! A convex under-estimate of one month's tiered energy charges, over the kWh and the demand that it can reach.
//!
//! With `X` the month's kWh and `D` its billed demand, each period pays a mean price `a[p](X, D)`. Once the periods'
//! [mixes](super::mixes) are taken out, the charges are linear between the tiers' edges, so the hull of their corners
//! lies below them. A tier that the month cannot reach makes no corner.
//!
//! The hull is taken over `X`, with a price on `D`. Where a rising tier ends at `k` kWh for each kW, it may instead be
//! taken over `X - k x D`, which is exact.

use super::area::Area;
use super::estimate::Estimate;
use super::mixes::{Mix, Share};
use super::span::Span;
use super::usage::Usage;
use crate::base::sorting::sort_by;
use crate::model::tariff::rates::{EnergyPeriod, tiered_sum};
use crate::optimise::formulation::{EnergyPrices, slopes};
use crate::optimise::settings::bounding::{CORNERS_WEIGHT, SAME_SLOPE};
use crate::optimise::subproblem::{Corner, Tier, lower_hull};

/// What an estimate may use.
#[derive(Clone, Copy, Default)]
pub struct Terms<'a> {
    /// What it may add to each billed kW.
    pub per_kw: Span,
    /// Whether its edges may move with the billed demand.
    pub may_follow_demand: bool,
    /// The shares that a period is known to be above, or below.
    pub shares: &'a [(Share, bool)],
    /// Whether it is only to match the periods' prices at the usage that it is made for. It is then no bound.
    pub is_tangent: bool,
}

impl Area {
    /// Of several estimates, that which is highest at `near`.
    pub fn estimate(&self, near: &Usage, terms: Terms) -> Estimate {
        let (reached_kwh, kwh) = (self.reached_kwh(), &near.by_period_kwh);
        let centre = (reached_kwh.nearest(near.kwh()), self.billed_kw.nearest(near.billed_kw));
        let is_unsplit = |period: &usize| terms.shares.iter().all(|(share, _)| share.period != *period);
        let unsplit = (0..kwh.len()).filter(is_unsplit);
        let reference = unsplit.max_by(|&a, &b| kwh[a].abs().total_cmp(&kwh[b].abs())).unwrap_or(0);
        let mut judged_at = Usage { by_period_kwh: kwh.clone(), billed_kw: centre.1 };
        judged_at.by_period_kwh[reference] += centre.0 - near.kwh();
        let mixes = (0..kwh.len()).map(|period| self.mix(period, reference, &judged_at, terms)).collect();
        let mixed = Estimate { reference, mixes, ..Estimate::default() };
        let higher = |one: Estimate, other: Estimate| {
            if self.height(&other, &judged_at) > self.height(&one, &judged_at) { other } else { one }
        };

        let (mut best, Span { least: least_kw, most: most_kw }) =
            (self.hull(&mixed, centre, 0.0, 0.0), self.billed_kw);
        let slope_per_kw = |from: (f64, f64), to: (f64, f64)| {
            (self.mixed_cost(&mixed, to) - self.mixed_cost(&mixed, from)) / (to.1 - from.1)
        };
        for kwh in [centre.0, reached_kwh.least, reached_kwh.most] {
            for (from_kw, to_kw) in [(least_kw, most_kw), (least_kw, centre.1), (centre.1, most_kw)] {
                let per_kw = terms.per_kw.nearest(slope_per_kw((kwh, from_kw), (kwh, to_kw)));
                if from_kw < to_kw && per_kw != 0.0 {
                    best = higher(best, self.hull(&mixed, centre, per_kw, 0.0));
                }
            }
        }
        let may_follow = terms.may_follow_demand && least_kw < most_kw;
        for edge in self.crossing_edges().filter(|edge| may_follow && edge.up_to_kwh == 0.0) {
            let [from, to] = [least_kw, most_kw].map(|kw| (edge.edge_kwh(kw), kw));
            let rival = self.hull(&mixed, centre, slope_per_kw(from, to), edge.up_to_kwh_per_kw);
            if !rival.prices.tiers.is_empty() && terms.per_kw.nearest(rival.per_kw) == rival.per_kw {
                best = higher(best, rival);
            }
        }
        higher(self.with_no_false_gains(best, centre, kwh), Estimate { reference, ..self.at_least_prices() })
    }

    /// What `estimate` comes to at `near`. Many are exact there, so the corners count for a little too.
    fn height(&self, estimate: &Estimate, near: &Usage) -> f64 {
        let at_corner = |&(kwh, billed_kw): &(f64, f64)| {
            let mut usage = Usage { billed_kw, ..near.clone() };
            usage.by_period_kwh[estimate.reference] += kwh - near.kwh();
            estimate.at(&usage)
        };
        estimate.at(near)
            + CORNERS_WEIGHT * self.corners.iter().map(at_corner).sum::<f64>() / self.corners.len() as f64
    }

    /// The period whose mix leaves most off the charges for `usage`, and what all of them leave off.
    pub fn left_by_mixes(&self, estimate: &Estimate, usage: &Usage) -> Option<(usize, f64)> {
        let left_out = |period: usize| {
            let above_per_kwh =
                self.above_per_kwh(period, estimate.reference, (usage.kwh(), usage.billed_kw));
            let mix = estimate.mixes[period];
            (period, mix.left_out(usage.by_period_kwh[period], usage.kwh(), above_per_kwh))
        };
        let is_open = |period: &usize| self.steps_unequally(*period, estimate.reference).is_some();
        let each = || (0..estimate.mixes.len()).filter(is_open).map(left_out);
        let (worst, _) = each().max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some((worst, each().map(|(_, amount)| amount).sum()))
    }

    /// The charges at (kWh, kW), with the mixes of `mixed` taken out.
    fn mixed_cost(&self, mixed: &Estimate, use_at: (f64, f64)) -> f64 {
        let others = mixed.mixes.iter().enumerate().map(|(period, mix)| {
            mix.share * (self.above_per_kwh(period, mixed.reference, use_at) - mix.per_kwh)
        });
        use_at.0 * (price_at(&self.periods[mixed.reference], use_at) + others.sum::<f64>())
    }

    /// The hull of that cost less `per_kw` on each kW, over the kWh less `kwh_per_kw` for each kW.
    fn hull(&self, mixed: &Estimate, centre: (f64, f64), per_kw: f64, kwh_per_kw: f64) -> Estimate {
        let point = |&(kwh, kw): &(f64, f64)| Corner {
            gain: kwh - kwh_per_kw * kw,
            cost: self.mixed_cost(mixed, (kwh, kw)) - per_kw * kw,
        };
        let mut hull: Vec<Corner> = self.corners.iter().map(point).collect();
        sort_by(&mut hull, |a, b| a.gain.total_cmp(&b.gain));
        lower_hull(&mut hull);
        let (first_per_kwh, rises) = slope_and_rises(&hull, price_at(&self.periods[mixed.reference], centre));
        let tier = |(above_kwh, surcharge_per_kwh)| Tier { above_kwh, surcharge_per_kwh };
        let prices = EnergyPrices {
            per_kwh: mixed.mixes.iter().map(|mix| first_per_kwh + mix.per_kwh).collect(),
            tiers: rises.into_iter().map(tier).collect(),
            edge_kwh_per_kw: kwh_per_kw,
        };
        let lumps: f64 = mixed.mixes.iter().map(|mix| mix.lump).sum();
        Estimate {
            prices,
            per_kw: per_kw - first_per_kwh * kwh_per_kw,
            lump: hull[0].cost - first_per_kwh * hull[0].gain + lumps,
            ..mixed.clone()
        }
    }

    /// A price that only the estimate puts below zero would pay the relaxation to waste energy, so it is raised.
    fn with_no_false_gains(&self, mut estimate: Estimate, centre: (f64, f64), near_kwh: &[f64]) -> Estimate {
        let charges = |kwh: &[f64]| tiered_sum(&self.periods, kwh, centre.1);
        let periods = estimate.prices.per_kwh.iter_mut().zip(&self.energy.by_period_kwh);
        let room_kwh =
            self.reached_kwh().most - self.energy.by_period_kwh.iter().map(|own| own.least).sum::<f64>();
        for ((per_kwh, reach), true_per_kwh) in periods.zip(slopes(near_kwh, charges)) {
            if *per_kwh < 0.0 && true_per_kwh >= 0.0 {
                estimate.lump += std::mem::take(per_kwh) * reach.most.min(reach.least + room_kwh);
            }
        }
        estimate
    }

    /// Each period at the lowest mean price that it can pay.
    fn at_least_prices(&self) -> Estimate {
        let (mut per_kwh, mut lump) = (Vec::new(), 0.0);
        for (period, own) in self.periods.iter().zip(&self.energy.by_period_kwh) {
            let prices = Span::of(self.corners.iter().map(|&corner| price_at(period, corner)));
            per_kwh.push(prices.least);
            lump += own.least.min(0.0) * (prices.most - prices.least);
        }
        Estimate { prices: EnergyPrices { per_kwh, ..EnergyPrices::default() }, lump, ..Estimate::default() }
    }

    /// Of the forms that hold, that which leaves out least at `near`.
    fn mix(&self, period: usize, reference: usize, near: &Usage, terms: Terms) -> Mix {
        let per_kwh = self.above_per_kwh(period, reference, (near.kwh(), near.billed_kw));
        let Some(above_per_kwh) = self.steps_unequally(period, reference) else {
            return Mix { per_kwh, ..Mix::default() };
        };
        if terms.is_tangent {
            return Mix { share: Share::of(period, near).share, per_kwh, lump: 0.0 };
        }
        let own = terms.shares.iter().filter(|(share, _)| share.period == period);
        let known = own.map(|&(Share { share, .. }, is_above)| Mix::beside(share, is_above, above_per_kwh));
        let left_out = |mix: &Mix| mix.left_out(near.by_period_kwh[period], near.kwh(), per_kwh);
        let forms = known.chain(Mix::within_reach(&self.energy, period, self.reached_kwh(), above_per_kwh));
        forms.min_by(|a, b| left_out(a).total_cmp(&left_out(b))).unwrap_or_default()
    }

    /// What the mean price of `period` may be above that of `reference`, unless that holds still.
    fn steps_unequally(&self, period: usize, reference: usize) -> Option<Span> {
        let above =
            Span::of(self.corners.iter().map(|&corner| self.above_per_kwh(period, reference, corner)));
        let rounding = SAME_SLOPE * price_at(&self.periods[reference], self.corners[0]).abs();
        (above.most - above.least > rounding).then_some(above)
    }

    fn above_per_kwh(&self, period: usize, reference: usize, use_at: (f64, f64)) -> f64 {
        price_at(&self.periods[period], use_at) - price_at(&self.periods[reference], use_at)
    }
}

/// A convex `hull` as its first slope, and where that rises and by how much. One point takes `otherwise`.
pub fn slope_and_rises(hull: &[Corner], otherwise: f64) -> (f64, Vec<(f64, f64)>) {
    let first = hull.get(1).map_or(otherwise, |&next| hull[0].slope_to(next));
    let (mut reached, mut rises) = (first, Vec::new());
    for piece in hull.windows(2) {
        let slope = piece[0].slope_to(piece[1]);
        // To leave out a rise only lowers the estimate.
        if slope - reached > SAME_SLOPE * slope.abs() {
            rises.push((piece[0].gain, slope - std::mem::replace(&mut reached, slope)));
        }
    }
    (first, rises)
}

fn price_at(period: &EnergyPeriod, (kwh, kw): (f64, f64)) -> f64 {
    period.tier_shares(kwh, kw).map(|(share, price)| share * price).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::dice::Dice;
    use crate::model::tariff::names::LineName;
    use crate::model::tariff::rates::EnergyTier;
    use crate::optimise::bounding::span::Energy;

    const ANY_PER_KW: Span = Span { least: f64::NEG_INFINITY, most: f64::INFINITY };
    const BILLED_KW: Span = Span { least: 5.0, most: 15.0 };

    /// Each period has from 100 to 900 kWh, and its first tier ends at 100 kWh for each kW.
    fn area(prices: &[[f64; 2]]) -> Area {
        let period = |&[first, rest]: &[f64; 2]| EnergyPeriod {
            name: LineName::Fixed.into(),
            tiers: vec![
                EnergyTier { up_to_kwh: 0.0, up_to_kwh_per_kw: 100.0, price_per_kwh: first },
                EnergyTier { up_to_kwh: f64::INFINITY, up_to_kwh_per_kw: 0.0, price_per_kwh: rest },
            ],
        };
        let mut energy = Energy::new(prices.len());
        (0..prices.len()).for_each(|period| energy.add(period, Span { least: 100.0, most: 900.0 }));
        Area::new(prices.iter().map(period).collect(), energy, BILLED_KW, &[]).unwrap()
    }

    fn usage(area: &Area, dice: &mut Dice) -> Usage {
        let by_period_kwh = area.periods.iter().map(|_| dice.between(100.0, 900.0)).collect();
        Usage { by_period_kwh, billed_kw: dice.between(BILLED_KW.least, BILLED_KW.most) }
    }

    fn left_off(area: &Area, estimate: &Estimate, usage: &Usage) -> f64 {
        tiered_sum(&area.periods, &usage.by_period_kwh, usage.billed_kw) - estimate.at(usage)
    }

    #[test]
    fn a_rising_tier_that_ends_by_the_kw_is_followed_exactly() {
        let (area, dice) = (area(&[[0.1, 0.3]]), &mut Dice::new(0));
        let terms = Terms { per_kw: ANY_PER_KW, may_follow_demand: true, ..Terms::default() };
        for _ in 0..20 {
            let estimate = area.estimate(&usage(&area, dice), terms);
            assert!(left_off(&area, &estimate, &usage(&area, dice)).abs() < 1e-9);
        }
    }

    #[test]
    fn on_each_side_of_a_share_it_is_never_too_high_and_its_mixes_are_exact_at_that_share() {
        for seed in 0..100 {
            let dice = &mut Dice::new(seed);
            let area = area(&[(); 2].map(|()| [dice.between(0.1, 0.3), dice.between(0.1, 0.3)]));
            let (near, is_above) = (usage(&area, dice), dice.chance(0.5));
            let share = Share::of(1, &near);
            let shares = &[(share, is_above)];
            let terms = Terms { per_kw: ANY_PER_KW, may_follow_demand: true, shares, is_tangent: false };
            let estimate = area.estimate(&near, terms);
            assert!(
                area.left_by_mixes(&estimate, &near).is_none_or(|(_, amount)| amount.abs() < 1e-9),
                "seed {seed}"
            );
            for usage in
                (0..40).map(|_| usage(&area, dice)).filter(|own| share.is_passed_by(own) == Some(is_above))
            {
                assert!(left_off(&area, &estimate, &usage) > -1e-9, "seed {seed}");
            }
        }
    }
}
