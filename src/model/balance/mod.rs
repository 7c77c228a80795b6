//! A step's power balance [13, 14]: once the battery's power is decided, the rest follows by merit order.

mod curve;
mod flows;
mod offer;
mod operator;

pub use curve::{Cap, Curve};
pub use flows::Flows;
pub use offer::{GridOffer, Offer, Rebates};
pub use operator::{Operator, Setpoints, UNMET_PER_KWH};
