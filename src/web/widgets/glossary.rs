//! The terms that the page explains wherever they appear.

use crate::web::ui::{El, term};

pub struct Term {
    pub name: &'static str,
    pub meaning: &'static str,
}

impl Term {
    /// `word`, which shows this term's meaning when pressed.
    pub fn on(&self, word: &str) -> El {
        term(word, self.meaning)
    }
}

pub const POWER: Term = Term {
    name: "Power, kW",
    meaning: "Kilowatts: how fast the battery can charge or discharge, like the width of a pipe.",
};
pub const ENERGY: Term = Term {
    name: "Energy, kWh",
    meaning: "Kilowatt-hours: how much the battery holds, like the size of a tank. 100 kW for two hours is 200 kWh.",
};
pub const NPV: Term = Term {
    name: "Net present value (NPV)",
    meaning: "Everything the purchase saves over its life, less everything it costs, in today's money. Above zero, \
              you are better off buying than not.",
};
pub const PAYBACK: Term = Term {
    name: "Payback",
    meaning: "The time until the savings add up to what was spent, with no allowance for interest.",
};
pub const DISCOUNT_RATE: Term = Term {
    name: "Discount rate",
    meaning: "How much less a saving is worth for each year that you wait for it. Use your cost of borrowing, or \
              what the money would earn elsewhere.",
};
pub const DEMAND_CHARGE: Term = Term {
    name: "Demand charge",
    meaning: "The part of the bill that is set by the month's highest draw from the grid. A battery lowers it by \
              covering those peaks.",
};
pub const AT_BEST: Term = Term {
    name: "At best",
    meaning: "Worked out as if the battery knew the whole year's load, sunshine and outages in advance. No real \
              controller does, so a real battery earns less.",
};
pub const LOST_LOAD: Term = Term {
    name: "Lost load",
    meaning: "Power that the site needs during an outage and cannot get. It is given a price so that avoiding it \
              counts, but that saving is not cash.",
};

pub const ALL: [Term; 8] = [POWER, ENERGY, NPV, PAYBACK, AT_BEST, DISCOUNT_RATE, DEMAND_CHARGE, LOST_LOAD];
