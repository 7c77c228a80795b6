//! Supply curves: what each further kW drawn by the battery costs, in rising price.
//!
//! Steps with the same offer share a curve. Its edges move with each step's load and renewables.

use super::flows::Flows;
use super::offer::{GridOffer, IslandOffer};

/// A draw that ends on an edge may overstep it by rounding, by up to this share of the load.
const OVERSTEP_SHARE: f64 = 1e-11;
/// A surplus below this share of the supply is rounding error.
const SURPLUS_SHARE: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Source {
    Renewables,
    ExportForgone,
    Grid,
    Generators,
    LostLoad,
    Nowhere,
}

/// A stretch of a curve at one price.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub price_per_kwh: f64,
    /// The piece ends where the battery draws `edge_kw + renewable_share x renewables - load_share x load`.
    pub edge_kw: f64,
    pub renewable_share: f64,
    pub load_share: f64,
    /// The cap that `edge_kw` equals, if any.
    pub cap: Option<u8>,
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
    base_generator_kw: f64,
    generators_online: u8,
    export_limit_kw: f64,
}

impl Curve {
    /// `penalty_per_kwh` is the price of what nothing can supply. The curve's memory is reused.
    pub fn set_island(&mut self, offer: &IslandOffer, penalty_per_kwh: f64) {
        self.reset(offer.base_cost_per_hour);
        (self.base_generator_kw, self.generators_online) = (offer.base_kw, offer.fewest);
        let mut edge_kw = offer.base_kw;
        self.push(Source::Renewables, 0.0, edge_kw, None);
        let cheap = offer.pieces.partition_point(|piece| piece.0 <= offer.lost_load_per_kwh);
        for index in 0..=offer.pieces.len() {
            if index == cheap {
                self.push(Source::LostLoad, offer.lost_load_per_kwh, edge_kw, None);
            }
            if let Some(&(price_per_kwh, kw)) = offer.pieces.get(index) {
                edge_kw += kw;
                self.push(Source::Generators, price_per_kwh, edge_kw, None);
            }
        }
        self.push(Source::Nowhere, penalty_per_kwh, f64::INFINITY, None);
    }

    /// `caps` are in rising order.
    pub fn set_grid(&mut self, offer: &GridOffer, caps: &[Cap], penalty_per_kwh: f64) {
        let exports_kw = offer.export_limit_kw;
        self.reset(if exports_kw.is_finite() { -offer.export_per_kwh * exports_kw } else { 0.0 });
        self.export_limit_kw = exports_kw;
        let mut price_per_kwh = offer.price_per_kwh;
        if price_per_kwh < 0.0 {
            self.push(Source::Grid, price_per_kwh, 0.0, None);
        } else if exports_kw.is_finite() {
            self.push(Source::Renewables, 0.0, -exports_kw, None);
        }
        if exports_kw > 0.0 {
            self.push(Source::ExportForgone, offer.export_per_kwh, 0.0, None);
        }
        for cap in
            caps.iter().filter(|cap| offer.caps >> cap.index & 1 == 1 && cap.kw < offer.import_limit_kw)
        {
            self.push(Source::Grid, price_per_kwh, cap.kw, Some(cap.index));
            price_per_kwh += cap.penalty_per_kwh;
        }
        self.push(Source::Grid, price_per_kwh, offer.import_limit_kw, None);
        if offer.import_limit_kw.is_finite() {
            self.push(Source::Nowhere, penalty_per_kwh, f64::INFINITY, None);
        }
    }

    fn reset(&mut self, base_cost_per_hour: f64) {
        self.pieces.clear();
        (self.base_cost_per_hour, self.base_generator_kw) = (base_cost_per_hour, 0.0);
        (self.generators_online, self.export_limit_kw) = (0, 0.0);
    }

    fn push(&mut self, source: Source, price_per_kwh: f64, edge_kw: f64, cap: Option<u8>) {
        let last = self.pieces.last().copied();
        // Renewables are free, so they follow the pieces with negative prices.
        if let Some(last) = last.filter(|last| last.price_per_kwh < 0.0 && price_per_kwh >= 0.0) {
            self.pieces.push(Piece {
                price_per_kwh: 0.0,
                renewable_share: 1.0,
                source: Source::Renewables,
                ..last
            });
        }
        let renewable_share = if price_per_kwh < 0.0 { 0.0 } else { 1.0 };
        let load_share =
            if source == Source::LostLoad { 0.0 } else { last.map_or(1.0, |last| last.load_share) };
        self.pieces.push(Piece { price_per_kwh, edge_kw, renewable_share, load_share, cap, source });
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
    pub fn flows(&self, load_kw: f64, renewable_kw: f64, draw_kw: f64) -> Flows {
        let (generator_kw, generators_online) = (self.base_generator_kw, self.generators_online);
        let mut flows =
            Flows { load_kw, generator_kw, generators_online, battery_kw: 0.0 - draw_kw, ..Flows::default() };
        self.take(load_kw, renewable_kw, draw_kw, |piece, kw| match piece.source {
            _ if kw <= OVERSTEP_SHARE * load_kw => {}
            Source::Grid => flows.grid_kw += kw,
            Source::Generators => flows.generator_kw += kw,
            Source::LostLoad => flows.lost_kw += kw,
            Source::Nowhere => flows.unmet_kw += kw,
            Source::Renewables | Source::ExportForgone => {}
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

/// An import above which each kWh pays a penalty: how the optimiser holds a demand charge's peak down.
#[derive(Clone, Copy)]
pub struct Cap {
    pub kw: f64,
    pub penalty_per_kwh: f64,
    /// Its bit in [`GridOffer::caps`].
    pub index: u8,
}
