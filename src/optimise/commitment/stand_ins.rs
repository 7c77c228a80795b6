//! Most lineups are too large for most steps. A *stand-in* has one unit fewer, and costs no more up to some output.

use super::open_month::OpenMonth;
use crate::model::fleet::{GeneratorOffer, Lineup};

#[derive(Clone, Copy)]
pub struct StandIn {
    pub lineup: Lineup,
    pub up_to_kw: f64,
}

/// For each of the fleet's lineups, that of its own shape which stands in for it furthest.
pub fn list(open: OpenMonth) -> Vec<Option<StandIn>> {
    let OpenMonth { fleet, pricing, states, .. } = open;
    let offers: Vec<GeneratorOffer> = fleet.lineups().map(|lineup| fleet.offer(pricing, lineup)).collect();
    let best_for = |(index, own): (usize, Lineup)| {
        let running = (0..fleet.groups.len()).filter(|&group| own[group] > 0);
        let stand_ins = running.map(|group| own.with(group, own[group] - 1)).filter_map(|lineup| {
            let other = fleet.index_of(lineup);
            let up_to_kw = no_dearer_up_to_kw(&offers[other], &offers[index]);
            (states.shape_of(other) == states.shape_of(index)).then_some(StandIn { lineup, up_to_kw })
        });
        stand_ins.max_by(|a, b| a.up_to_kw.total_cmp(&b.up_to_kw))
    };
    fleet.lineups().enumerate().map(best_for).collect()
}

/// Both costs are linear between the ends of their pieces, so only those are compared.
fn no_dearer_up_to_kw(smaller: &GeneratorOffer, larger: &GeneratorOffer) -> f64 {
    let capacity_kw = ends_kw(smaller).fold(0.0, f64::max);
    let outputs_kw = || ends_kw(smaller).chain(ends_kw(larger)).filter(|&kw| kw <= capacity_kw);
    let dearer_kw = outputs_kw().filter(|&kw| smaller.cost_per_hour(kw) > larger.cost_per_hour(kw));
    let first_dearer_kw = dearer_kw.fold(f64::INFINITY, f64::min);
    outputs_kw().filter(|&kw| kw < first_dearer_kw).fold(f64::NEG_INFINITY, f64::max)
}

fn ends_kw(offer: &GeneratorOffer) -> impl Iterator<Item = f64> {
    let widths_kw = std::iter::once(offer.must_run_kw()).chain(offer.pieces.iter().map(|piece| piece.kw));
    widths_kw.scan(0.0, |reached_kw, kw| {
        *reached_kw += kw;
        Some(*reached_kw)
    })
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::model::fixtures::{generators, site};
    use crate::model::fleet::Pricing;

    #[test]
    fn one_unit_stands_in_for_two_until_sharing_the_load_is_cheaper() {
        let up_to_kw = |squared: f64| {
            let mut units = generators(2, 80.0, [0, 2]);
            (units["minimum_load"], units["fuel_curve"]) =
                (json!(0), json!({"quadratic": [2, 0.05, squared]}));
            let fleet = site(json!({"generators": units})).fleet.unwrap();
            let [one, two] = [1, 2].map(|count| fleet.offer(Pricing::TODAYS, Lineup::NONE.with(0, count)));
            no_dearer_up_to_kw(&one, &two)
        };
        assert_eq!(up_to_kw(0.0), 80.0);
        // A second unit idles on 2 an hour, and saves half of 0.002 x kW squared, which passes that at 44.7 kW.
        assert_eq!(up_to_kw(0.002), 40.0);
    }
}
