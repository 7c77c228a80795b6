//! The generators' merit order: what each further kW from them costs.

use super::group::Group;
use super::lineup::Lineup;
use crate::base::sorting::sort_by;
use crate::input::scenario::generators::MAX_GROUPS;

/// One value for each group.
pub type ByGroup = [f64; MAX_GROUPS];

/// What running is charged, beside the scenario's own prices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pricing {
    /// What fuel counts for, beside upkeep.
    pub fuel_weight: f64,
    /// On each unit of fuel from the tank, where that is scarce.
    pub tank_surcharge: f64,
}

impl Pricing {
    pub const TODAYS: Self = Self::weighted(1.0);

    pub const fn weighted(fuel_weight: f64) -> Self {
        Self { fuel_weight, tank_surcharge: 0.0 }
    }
}

/// What the generators offer a step. Where `fewest` is below `most`, the pieces are the lower convex hull over
/// the lineups between them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct GeneratorOffer {
    pub fewest: Lineup,
    pub most: Lineup,
    /// The output at minimum load [11], which is paid for whether it is used or not.
    pub base_kw: ByGroup,
    pub base_cost_per_hour: f64,
    pub base_tank_fuel_per_hour: f64,
    /// Further output, in rising price.
    pub pieces: Vec<OutputPiece>,
}

/// A stretch of one group's output at one price.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OutputPiece {
    pub price_per_kwh: f64,
    pub kw: f64,
    pub tank_fuel_per_kwh: f64,
    pub group: usize,
}

/// One way for a group to run for an hour.
#[derive(Clone, Copy, Default)]
struct Point {
    kw: f64,
    cost: f64,
    tank_fuel: f64,
}

impl GeneratorOffer {
    /// The groups are chosen apart, so the hull over all of them is the merger of each one's.
    pub fn new(groups: &[Group], pricing: Pricing, fewest: Lineup, most: Lineup) -> Self {
        let mut offer = Self { fewest, most, ..Self::default() };
        for (index, group) in groups.iter().enumerate().filter(|&(index, _)| most[index] > 0) {
            let hull = lower_hull(points(group, pricing, fewest[index], most[index]));
            let base = hull.first().copied().unwrap_or_default();
            offer.base_kw[index] = base.kw;
            offer.base_cost_per_hour += base.cost;
            offer.base_tank_fuel_per_hour += base.tank_fuel;
            offer.pieces.extend(hull.windows(2).map(|pair| {
                let kw = pair[1].kw - pair[0].kw;
                let tank_fuel_per_kwh = (pair[1].tank_fuel - pair[0].tank_fuel) / kw;
                OutputPiece {
                    price_per_kwh: price_between(pair[0], pair[1]),
                    kw,
                    tank_fuel_per_kwh,
                    group: index,
                }
            }));
        }
        sort_by(&mut offer.pieces, |a, b| a.price_per_kwh.total_cmp(&b.price_per_kwh));
        offer
    }

    /// Whether the lineup is still to be chosen.
    pub fn is_open(&self) -> bool {
        self.fewest != self.most
    }

    /// What all the groups give at minimum load.
    pub fn must_run_kw(&self) -> f64 {
        self.base_kw.iter().sum()
    }

    /// Each piece, with the kW taken from it when the generators give `output_kw` in all.
    pub fn taken(&self, output_kw: f64) -> impl Iterator<Item = (&OutputPiece, f64)> {
        let mut left_kw = output_kw - self.must_run_kw();
        self.pieces.iter().map_while(move |piece| {
            let kw = left_kw.min(piece.kw);
            left_kw -= kw;
            (kw > 0.0).then_some((piece, kw))
        })
    }

    /// What `output_kw` costs an hour.
    pub fn cost_per_hour(&self, output_kw: f64) -> f64 {
        self.base_cost_per_hour
            + self.taken(output_kw).map(|(piece, kw)| piece.price_per_kwh * kw).sum::<f64>()
    }

    /// What `output_kw` takes from the tank in an hour.
    pub fn tank_fuel_per_hour(&self, output_kw: f64) -> f64 {
        let further: f64 = self.taken(output_kw).map(|(piece, kw)| piece.tank_fuel_per_kwh * kw).sum();
        self.base_tank_fuel_per_hour + further
    }

    /// The same offer in fewer pieces. Neighbours are joined if their bend is worth less than `slight_kw`. What
    /// each group gives is then lost, so this serves only for costs.
    pub fn smoothed(mut self, slight_kw: f64) -> Self {
        self.pieces.dedup_by(|next, kept| {
            let kw = kept.kw + next.kw;
            let rise_per_kwh = (next.price_per_kwh - kept.price_per_kwh) * next.kw / kw;
            let is_slight = rise_per_kwh * kept.kw < slight_kw * kept.price_per_kwh;
            if is_slight {
                (kept.price_per_kwh, kept.kw) = (kept.price_per_kwh + rise_per_kwh, kw);
            }
            is_slight
        });
        self
    }

    /// The same offer, with no group giving more than its entry in `most_kw`, or its minimum load.
    pub fn limited_to(&self, most_kw: ByGroup) -> Self {
        let mut reached_kw = self.base_kw;
        let pieces = self.pieces.iter().filter_map(|&piece| {
            let kw = (most_kw[piece.group] - reached_kw[piece.group]).min(piece.kw);
            reached_kw[piece.group] += piece.kw;
            (kw > 0.0).then_some(OutputPiece { kw, ..piece })
        });
        Self { pieces: pieces.collect(), ..*self }
    }
}

fn points(group: &Group, pricing: Pricing, fewest: u8, most: u8) -> Vec<Point> {
    let of_count = |online: u8| {
        let count = f64::from(online);
        group.knots.map(|[kw, fuel]| {
            let tank_fuel = count * fuel * group.tank_per_fuel_unit;
            let cost = count * fuel * group.fuel_price * pricing.fuel_weight
                + group.upkeep_per_hour(online, count * kw)
                + tank_fuel * pricing.tank_surcharge;
            Point { kw: count * kw, cost, tank_fuel }
        })
    };
    (fewest..=most).flat_map(of_count).collect()
}

fn price_between(from: Point, to: Point) -> f64 {
    ((to.cost - from.cost) / (to.kw - from.kw)).max(0.0)
}

/// The point with the least output must also have the least cost.
fn lower_hull(mut points: Vec<Point>) -> Vec<Point> {
    sort_by(&mut points, |a, b| a.kw.total_cmp(&b.kw).then(a.cost.total_cmp(&b.cost)));
    let mut hull: Vec<Point> = Vec::new();
    for point in points {
        if hull.last().is_some_and(|last| point.kw <= last.kw) {
            continue;
        }
        while let [.., before, last] = hull[..]
            && price_between(before, last) >= price_between(last, point)
        {
            hull.pop();
        }
        hull.push(point);
    }
    hull
}
