//! Supply curves: what each further kW drawn by the battery costs, in rising price.
//!
//! Steps with the same offer share a curve. Its edges move with each step's load and solar.

use super::{GridOffer, IslandOffer, Month, Offer};
use crate::model::schedule::Flows;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Source {
    Solar,
    ExportForgone,
    Grid,
    Generators,
    LostLoad,
    Nowhere,
}

#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub price_per_kwh: f64,
    /// The piece ends where the battery draws `edge_kw + solar_share x solar - load_share x load`.
    pub edge_kw: f64,
    pub solar_share: f64,
    pub load_share: f64,
    /// The cap that `edge_kw` equals, if any.
    pub cap: Option<u8>,
    source: Source,
}

impl Piece {
    pub fn ends_at_kw(&self, load_kw: f64, solar_kw: f64) -> f64 {
        self.edge_kw + self.solar_share * solar_kw - self.load_share * load_kw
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
    /// Builds each offer's curve in `curves`, reusing its memory. `surcharge_per_kwh` is the tier in force.
    pub fn build_all(month: &Month, caps_kw: &[f64], surcharge_per_kwh: f64, curves: &mut Vec<Self>) {
        let mut caps: Vec<Cap> = (caps_kw.iter().zip(&month.cap_penalties_per_kw).zip(0..))
            .map(|((&kw, penalty), index)| Cap {
                kw: kw.max(0.0),
                penalty_per_kwh: penalty / month.step_hours,
                index,
            })
            .collect();
        caps.sort_by(|a, b| a.kw.total_cmp(&b.kw));
        if curves.len() < month.offers.len() {
            curves.resize_with(month.offers.len(), Self::default);
        }
        for (curve, offer) in curves.iter_mut().zip(&month.offers) {
            match offer {
                Offer::Island(island) => curve.set_island(island, month.penalty_per_kwh),
                Offer::Grid(grid) => {
                    let mut grid = *grid;
                    grid.price_per_kwh += surcharge_per_kwh;
                    grid.export_per_kwh += if month.nets_exports { surcharge_per_kwh } else { 0.0 };
                    curve.set_grid(&grid, &caps, month.penalty_per_kwh);
                }
            }
        }
    }

    pub fn set_island(&mut self, offer: &IslandOffer, penalty_per_kwh: f64) {
        self.reset(offer.base_cost_per_hour);
        (self.base_generator_kw, self.generators_online) = (offer.base_kw, offer.fewest);
        let mut edge_kw = offer.base_kw;
        self.push(Source::Solar, 0.0, edge_kw, None);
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
            self.push(Source::Solar, 0.0, -exports_kw, None);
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
        // Solar is free, so it follows the pieces with negative prices.
        if let Some(last) = last.filter(|last| last.price_per_kwh < 0.0 && price_per_kwh >= 0.0) {
            self.pieces.push(Piece { price_per_kwh: 0.0, solar_share: 1.0, source: Source::Solar, ..last });
        }
        let solar_share = if price_per_kwh < 0.0 { 0.0 } else { 1.0 };
        let load_share =
            if source == Source::LostLoad { 0.0 } else { last.map_or(1.0, |last| last.load_share) };
        self.pieces.push(Piece { price_per_kwh, edge_kw, solar_share, load_share, cap, source });
    }

    /// The cost an hour when the battery draws `draw_kw`.
    pub fn cost_per_hour(&self, load_kw: f64, solar_kw: f64, draw_kw: f64) -> f64 {
        let first = &self.pieces[0];
        let mut cost = self.base_cost_per_hour;
        cost += first.price_per_kwh * (draw_kw - first.ends_at_kw(load_kw, solar_kw)).min(0.0);
        self.take(load_kw, solar_kw, draw_kw, |piece, kw| cost += piece.price_per_kwh * kw);
        cost
    }

    /// The merit order: who supplies what when the battery draws `draw_kw` [13, 14].
    pub fn flows(&self, load_kw: f64, solar_kw: f64, draw_kw: f64) -> Flows {
        let (generator_kw, generators_online) = (self.base_generator_kw, self.generators_online);
        let mut flows =
            Flows { load_kw, generator_kw, generators_online, battery_kw: 0.0 - draw_kw, ..Flows::default() };
        self.take(load_kw, solar_kw, draw_kw, |piece, kw| match piece.source {
            // A draw that ends on an edge may overstep it by rounding.
            _ if kw <= 1e-11 * load_kw => {}
            Source::Grid => flows.grid_kw += kw,
            Source::Generators => flows.generator_kw += kw,
            Source::LostLoad => flows.lost_kw += kw,
            Source::Nowhere => flows.unmet_kw += kw,
            Source::Solar | Source::ExportForgone => {}
        });
        let supplied_kw = solar_kw + flows.grid_kw + flows.generator_kw + flows.lost_kw + flows.unmet_kw;
        let spare_kw = supplied_kw - load_kw - draw_kw;
        let spare_kw = if spare_kw > 1e-12 * supplied_kw { spare_kw } else { 0.0 };
        flows.export_kw = spare_kw.min(self.export_limit_kw);
        flows.curtailed_kw = (spare_kw - flows.export_kw).min(solar_kw);
        flows.dumped_kw = spare_kw - flows.export_kw - flows.curtailed_kw;
        flows.solar_kw = solar_kw - flows.curtailed_kw;
        flows
    }

    /// Visits each piece after the first with the kW taken from it.
    fn take(&self, load_kw: f64, solar_kw: f64, draw_kw: f64, mut visit: impl FnMut(&Piece, f64)) {
        let mut reached_kw = self.pieces[0].ends_at_kw(load_kw, solar_kw);
        for piece in &self.pieces[1..] {
            if reached_kw >= draw_kw {
                break;
            }
            let end_kw = piece.ends_at_kw(load_kw, solar_kw).min(draw_kw);
            visit(piece, end_kw - reached_kw);
            reached_kw = end_kw;
        }
    }
}

#[derive(Clone, Copy)]
pub struct Cap {
    kw: f64,
    penalty_per_kwh: f64,
    index: u8,
}
