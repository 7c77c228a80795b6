//! The description of a month that both engines solve.

/// Prices here are first-year money, weighted for escalation.
#[derive(Clone, Debug, PartialEq)]
pub struct Month {
    pub step_hours: f64,
    pub storage: Storage,
    pub steps: Vec<Step>,
    /// A month with islanded steps starts this list with the offers of 0, 1, 2, ... generators online.
    pub offers: Vec<Offer>,
    /// Rising surcharges on the month's kWh from the grid, in order.
    pub tiers: Vec<Tier>,
    /// Whether exports count against those kWh, as under net metering.
    pub nets_exports: bool,
    /// For each cap, the price of a kW above it in one step. It is at least what raising the cap would
    /// cost, so the penalty is exact.
    pub cap_penalties_per_kw: Vec<f64>,
    /// The price of energy from nowhere, which keeps every sweep feasible. An answer never uses any.
    pub penalty_per_kwh: f64,
}

impl Month {
    /// Cuts bound the cost with hard limits, so they hold whatever the penalties.
    pub fn shares_cuts_with(&self, other: &Self) -> bool {
        (self.step_hours, self.storage, self.nets_exports)
            == (other.step_hours, other.storage, other.nets_exports)
            && self.cap_penalties_per_kw.len() == other.cap_penalties_per_kw.len()
            && self.tiers == other.tiers
            && self.offers == other.offers
            && self.steps == other.steps
    }

    pub fn offer(&self, step: &Step) -> &Offer {
        &self.offers[step.offer as usize]
    }

    /// Whether a negative price could make the relaxation charge and discharge at once in this step.
    pub fn may_waste(&self, step: &Step) -> bool {
        step.max_discharge_kw == f64::INFINITY
            && matches!(self.offer(step), Offer::Grid(grid) if grid.price_per_kwh < 0.0)
    }

    /// Whether the number of generators is left open in any step.
    pub fn relaxes_generators(&self) -> bool {
        self.steps
            .iter()
            .any(|step| matches!(self.offer(step), Offer::Island(island) if island.fewest < island.most))
    }

    pub fn relaxes_directions(&self) -> bool {
        self.steps.iter().any(|step| self.may_waste(step))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Storage {
    pub charge_efficiency: f64,
    pub discharge_efficiency: f64,
    /// The share of the stored energy that is left after one step [16].
    pub kept: f64,
    pub wear_per_kwh: f64,
}

impl Storage {
    /// The rise in stored energy an hour when the battery draws `draw_kw`; both are negative in discharge.
    pub fn gain_kw(self, draw_kw: f64) -> f64 {
        if draw_kw > 0.0 { draw_kw * self.charge_efficiency } else { draw_kw / self.discharge_efficiency }
    }

    /// The inverse of [`Self::gain_kw`].
    pub fn draw_kw(self, gain_kw: f64) -> f64 {
        if gain_kw > 0.0 { gain_kw / self.charge_efficiency } else { gain_kw * self.discharge_efficiency }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    pub load_kw: f64,
    pub solar_per_kw: f64,
    /// What the load and exports can take from the battery. Where the price is negative, this is infinite
    /// until the step's direction is chosen; after that it is zero or `can_charge` is false.
    pub max_discharge_kw: f64,
    pub can_charge: bool,
    /// An index into [`Month::offers`].
    pub offer: u32,
}

/// What can supply a step, besides solar and the battery.
#[derive(Clone, Debug, PartialEq)]
pub enum Offer {
    Grid(GridOffer),
    Island(IslandOffer),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GridOffer {
    pub price_per_kwh: f64,
    pub import_limit_kw: f64,
    /// From zero to `price_per_kwh`, wherever `export_limit_kw` is above zero.
    pub export_per_kwh: f64,
    pub export_limit_kw: f64,
    /// One bit for each of the month's caps that applies.
    pub caps: u128,
}

impl GridOffer {
    pub fn cap_indices(&self) -> impl Iterator<Item = usize> {
        let caps = self.caps;
        (0..(u128::BITS - caps.leading_zeros()) as usize).filter(move |index| caps >> index & 1 == 1)
    }
}

/// Generators and load shedding. Where `fewest` is below `most`, the pieces are the lower convex hull over
/// the counts between them.
#[derive(Clone, Debug, PartialEq)]
pub struct IslandOffer {
    pub fewest: u8,
    pub most: u8,
    /// The output at minimum load [11], which is paid for whether it is used or not.
    pub base_kw: f64,
    pub base_cost_per_hour: f64,
    /// Further output as (price a kWh, kW), in rising price.
    pub pieces: Vec<(f64, f64)>,
    pub lost_load_per_kwh: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tier {
    pub above_kwh: f64,
    /// The rise in price from the tier before.
    pub surcharge_per_kwh: f64,
}

/// One value for each quantity that a month is solved at: the quantity itself, a slope, or an expression.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Inputs<T = f64> {
    pub power_kw: T,
    /// The least and the most stored energy [17].
    pub floor_kwh: T,
    pub ceiling_kwh: T,
    /// The stored energy at the month's two ends [18].
    pub start_kwh: T,
    pub end_kwh: T,
    pub solar_kw: T,
    /// The highest import under each demand charge [6].
    pub caps_kw: Vec<T>,
}

impl<T> Inputs<T> {
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        [&self.power_kw, &self.floor_kwh, &self.ceiling_kwh, &self.start_kwh, &self.end_kwh, &self.solar_kw]
            .into_iter()
            .chain(&self.caps_kw)
    }

    pub fn map<U>(&self, convert: impl Fn(&T) -> U) -> Inputs<U> {
        Inputs {
            power_kw: convert(&self.power_kw),
            floor_kwh: convert(&self.floor_kwh),
            ceiling_kwh: convert(&self.ceiling_kwh),
            start_kwh: convert(&self.start_kwh),
            end_kwh: convert(&self.end_kwh),
            solar_kw: convert(&self.solar_kw),
            caps_kw: self.caps_kw.iter().map(convert).collect(),
        }
    }
}

impl Inputs {
    /// Undoes the hair's breadth by which an LP's solution may lie outside its limits.
    pub fn tidied(mut self) -> Self {
        self.ceiling_kwh = self.ceiling_kwh.max(self.floor_kwh);
        self.start_kwh = self.start_kwh.max(self.floor_kwh).min(self.ceiling_kwh);
        self.end_kwh = self.end_kwh.max(self.floor_kwh).min(self.ceiling_kwh);
        self
    }
}
