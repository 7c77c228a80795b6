//! Supply curves: what each further kW drawn by the battery costs, in rising price.
//!
//! Steps with the same offer share a curve. Its edges move with each step's load and renewables.

use super::flows::Flows;
use super::offer::{GridOffer, Offer, Rebates};
use crate::model::fleet::OutputPiece;
use crate::model::shedding::Sheddable;

/// A draw that ends on an edge may overstep it by rounding, by up to this share of the load.
const OVERSTEP_SHARE: f64 = 1e-11;
/// A surplus below this share of the supply is rounding error.
const SURPLUS_SHARE: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Source {
    Renewables,
    ExportForgone,
    Grid,
    Generators { group: u8 },
    LostLoad,
    Nowhere,
}

impl Source {
    fn supply(self, flows: &mut Flows, kw: f64) {
        match self {
            Self::Grid => flows.grid_kw += kw,
            Self::Generators { group } => {
                flows.generator_kw += kw;
                flows.group_kw[usize::from(group)] += kw;
            }
            Self::LostLoad => flows.lost_kw += kw,
            Self::Nowhere => flows.unmet_kw += kw,
            Self::Renewables | Self::ExportForgone => {}
        }
    }
}

/// A stretch of a curve at one price.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub price_per_kwh: f64,
    /// The piece ends where the battery draws `edge_kw + renewable_share x renewables - load_share x load`.
    pub edge_kw: f64,
    pub renewable_share: f64,
    pub load_share: f64,
    /// The cap that `edge_kw` moves with, if any, and the rest of it.
    pub cap: Option<u8>,
    pub beside_cap_kw: f64,
    source: Source,
}

impl Piece {
    pub fn ends_at_kw(&self, load_kw: f64, renewable_kw: f64) -> f64 {
        self.edge_kw + self.renewable_share * renewable_kw - self.load_share * load_kw
    }
}

/// The first piece has no lower end and the last has no upper end.
#[derive(Clone, Debug, Default)]
pub struct Curve {
    pub pieces: Vec<Piece>,
    /// The cost an hour at the end of the first piece.
    pub base_cost_per_hour: f64,
    /// These are beside the pieces' prices.
    pub rebates: Rebates,
    /// What is supplied at that end, by generators and by shedding.
    base: Flows,
    export_limit_kw: f64,
}

/// A stretch of supply from the site itself: generators, or load that is shed.
#[derive(Clone, Copy)]
struct Own {
    source: Source,
    price_per_kwh: f64,
    kw: f64,
    load_share: f64,
}

/// How far a curve has been built: the edge of the grid's last piece, and all of the site's own supply so far.
#[derive(Clone, Copy)]
struct Reach {
    grid_kw: f64,
    cap: Option<u8>,
    allowance_kw: f64,
    own_kw: f64,
    load_share: f64,
}

impl Curve {
    /// The curve of an offer with no caps.
    pub fn new(offer: &Offer, penalty_per_kwh: f64) -> Self {
        let mut curve = Self::default();
        curve.set(offer, &[], penalty_per_kwh);
        curve
    }

    /// `caps` are in rising order, and `penalty_per_kwh` is the price of what nothing can supply. The curve's
    /// memory is reused.
    pub fn set(&mut self, offer: &Offer, caps: &[Cap], penalty_per_kwh: f64) {
        self.set_with_grid(offer, offer.grid.as_ref(), caps, penalty_per_kwh);
    }

    /// The same, with `grid` in place of the offer's own.
    pub fn set_with_grid(
        &mut self,
        offer: &Offer,
        grid: Option<&GridOffer>,
        caps: &[Cap],
        penalty_per_kwh: f64,
    ) {
        let (generators, mut own) = (&offer.generators, OwnSupply::of(offer));
        let generator_kw = generators.must_run_kw();
        self.pieces.clear();
        self.base = Flows {
            generator_kw,
            group_kw: generators.base_kw,
            lineup: generators.fewest,
            ..Flows::default()
        };
        self.base_cost_per_hour = generators.base_cost_per_hour;
        self.rebates = grid.map_or(Rebates::default(), |grid| grid.rebates);
        self.export_limit_kw = grid.map_or(0.0, |grid| grid.export_limit_kw);
        if let Some(grid) = grid.filter(|grid| grid.export_limit_kw.is_finite()) {
            self.base_cost_per_hour -= grid.export_per_kwh * grid.export_limit_kw;
        }

        let allowance_kw = grid.map_or(0.0, |grid| grid.allowance_kw);
        let mut reach =
            Reach { grid_kw: 0.0, cap: None, allowance_kw, own_kw: generator_kw, load_share: 1.0 };
        utility_pieces(grid, caps, |source, price_per_kwh, grid_kw, cap| {
            self.push_own(&mut own, price_per_kwh, &mut reach);
            reach = Reach { grid_kw, cap, ..reach };
            self.push(source, price_per_kwh, reach);
        });
        if reach.grid_kw.is_finite() {
            self.push_own(&mut own, f64::INFINITY, &mut reach);
            self.push(Source::Nowhere, penalty_per_kwh, Reach { grid_kw: f64::INFINITY, cap: None, ..reach });
        }
    }

    /// Adds all of `supply` that is `below_per_kwh`. What is cheaper than a first piece, which has no lower end, is always
    /// taken in full.
    fn push_own(&mut self, supply: &mut OwnSupply, below_per_kwh: f64, reach: &mut Reach) {
        while let Some(own) = supply.next_below(below_per_kwh) {
            reach.own_kw += own.kw;
            reach.load_share -= own.load_share;
            if self.pieces.is_empty() {
                self.base_cost_per_hour += own.price_per_kwh * own.kw;
                own.source.supply(&mut self.base, own.kw);
            } else {
                self.push(own.source, own.price_per_kwh, *reach);
            }
        }
    }

    #[inline(always)]
    fn push(&mut self, source: Source, price_per_kwh: f64, reach: Reach) {
        // Renewables are free, so they follow the pieces with negative prices.
        if let Some(&last) =
            self.pieces.last().filter(|last| last.price_per_kwh < 0.0 && price_per_kwh >= 0.0)
        {
            self.pieces.push(Piece {
                price_per_kwh: 0.0,
                renewable_share: 1.0,
                source: Source::Renewables,
                ..last
            });
        }
        self.pieces.push(Piece {
            price_per_kwh,
            edge_kw: reach.grid_kw + reach.own_kw,
            renewable_share: if price_per_kwh < 0.0 { 0.0 } else { 1.0 },
            load_share: reach.load_share,
            cap: reach.cap,
            beside_cap_kw: reach.own_kw + reach.allowance_kw,
            source,
        });
    }

    /// The cost an hour when the battery draws `draw_kw`.
    pub fn cost_per_hour(&self, load_kw: f64, renewable_kw: f64, draw_kw: f64) -> f64 {
        let first = &self.pieces[0];
        let mut cost = self.base_cost_per_hour;
        cost += first.price_per_kwh * (draw_kw - first.ends_at_kw(load_kw, renewable_kw)).min(0.0);
        self.take(load_kw, renewable_kw, draw_kw, |piece, kw| cost += piece.price_per_kwh * kw);
        cost
    }

    /// The merit order: who supplies what when the battery draws `draw_kw` [13, 14].
    #[inline]
    pub fn flows(&self, load_kw: f64, renewable_kw: f64, draw_kw: f64) -> Flows {
        let mut flows = Flows { load_kw, battery_kw: 0.0 - draw_kw, ..self.base };
        self.take(load_kw, renewable_kw, draw_kw, |piece, kw| {
            if kw > OVERSTEP_SHARE * load_kw {
                piece.source.supply(&mut flows, kw);
            }
        });
        let supplied_kw = renewable_kw + flows.grid_kw + flows.generator_kw + flows.lost_kw + flows.unmet_kw;
        let spare_kw = supplied_kw - load_kw - draw_kw;
        let spare_kw = if spare_kw > SURPLUS_SHARE * supplied_kw { spare_kw } else { 0.0 };
        flows.export_kw = spare_kw.min(self.export_limit_kw);
        flows.curtailed_kw = (spare_kw - flows.export_kw).min(renewable_kw);
        flows.dumped_kw = spare_kw - flows.export_kw - flows.curtailed_kw;
        flows.solar_kw = renewable_kw - flows.curtailed_kw;
        flows
    }

    /// Visits each piece after the first with the kW taken from it.
    fn take(&self, load_kw: f64, renewable_kw: f64, draw_kw: f64, mut visit: impl FnMut(&Piece, f64)) {
        let mut reached_kw = self.pieces[0].ends_at_kw(load_kw, renewable_kw);
        for piece in &self.pieces[1..] {
            if reached_kw >= draw_kw {
                break;
            }
            let end_kw = piece.ends_at_kw(load_kw, renewable_kw).min(draw_kw);
            visit(piece, end_kw - reached_kw);
            reached_kw = end_kw;
        }
    }
}

/// Visits what the utility offers, in rising price: each piece's source and price, the import at its end, and the
/// cap that this equals. While islanded, there are only the renewables.
fn utility_pieces(
    grid: Option<&GridOffer>,
    caps: &[Cap],
    mut visit: impl FnMut(Source, f64, f64, Option<u8>),
) {
    let Some(grid) = grid else { return visit(Source::Renewables, 0.0, 0.0, None) };
    let mut price_per_kwh = grid.price_per_kwh;
    if price_per_kwh < 0.0 {
        visit(Source::Grid, price_per_kwh, 0.0, None);
    } else if grid.export_limit_kw.is_finite() {
        visit(Source::Renewables, 0.0, -grid.export_limit_kw, None);
    }
    if grid.export_limit_kw > 0.0 {
        visit(Source::ExportForgone, grid.export_per_kwh, 0.0, None);
    }
    for cap in caps.iter().filter(|cap| grid.caps >> cap.index & 1 == 1) {
        let most_kw = (cap.kw + grid.allowance_kw).max(0.0);
        if most_kw < grid.import_limit_kw {
            visit(Source::Grid, price_per_kwh, most_kw, Some(cap.index));
            price_per_kwh += cap.penalty_per_kwh;
        }
    }
    visit(Source::Grid, price_per_kwh, grid.import_limit_kw, None);
}

/// The generators' pieces and the load that may be shed, as far as they are not yet in a curve.
struct OwnSupply<'a> {
    output: &'a [OutputPiece],
    shedding: &'a [Sheddable],
}

impl<'a> OwnSupply<'a> {
    fn of(offer: &'a Offer) -> Self {
        Self { output: &offer.generators.pieces, shedding: offer.shedding.on_offer() }
    }

    /// The cheapest, if it is below that price. Of equals, generators go first.
    #[inline(always)]
    fn next_below(&mut self, per_kwh: f64) -> Option<Own> {
        let shed_per_kwh = self.shedding.first().map_or(f64::INFINITY, |part| part.price_per_kwh);
        if let [piece, rest @ ..] = self.output
            && piece.price_per_kwh <= shed_per_kwh
            && piece.price_per_kwh < per_kwh
        {
            self.output = rest;
            let source = Source::Generators { group: piece.group as u8 };
            return Some(Own { source, price_per_kwh: piece.price_per_kwh, kw: piece.kw, load_share: 0.0 });
        }
        let (&Sheddable { price_per_kwh, kw, load_share }, rest) =
            self.shedding.split_first().filter(|_| shed_per_kwh < per_kwh)?;
        self.shedding = rest;
        Some(Own { source: Source::LostLoad, price_per_kwh, kw, load_share })
    }
}

/// An import above which each kWh pays a penalty: how the optimiser holds a demand charge's peak down.
#[derive(Clone, Copy)]
pub struct Cap {
    pub kw: f64,
    pub penalty_per_kwh: f64,
    /// Its bit in [`GridOffer::caps`].
    pub index: u8,
}
