//! The terms that the page explains wherever they appear.

use crate::present::wording::{later, t};
use crate::web::ui::{El, term};

pub struct Term {
    pub name: &'static str,
    pub meaning: &'static str,
}

impl Term {
    /// `word`, which shows this term's meaning when pressed.
    pub fn on(&self, word: &str) -> El {
        term(word, t(self.meaning))
    }

    /// Writes `text` in `line`, with the words in square brackets showing this term's meaning.
    pub fn within(&self, line: El, text: &str) -> El {
        match text.split_once('[').and_then(|(before, rest)| Some((before, rest.split_once(']')?))) {
            Some((before, (word, after))) => line.text(before).child(self.on(word)).text(after),
            None => line.text(text),
        }
    }
}

pub const POWER: Term = Term {
    name: later("Power, kW"),
    meaning: later("Kilowatts: how fast the battery can charge or discharge, like the width of a pipe."),
};
pub const ENERGY: Term = Term {
    name: later("Energy, kWh"),
    meaning: later(
        "Kilowatt-hours: how much the battery holds, like the size of a tank. 100 kW for two hours is 200 kWh.",
    ),
};
pub const NPV: Term = Term {
    name: later("Net present value (NPV)"),
    meaning: later(
        "Everything the purchase saves over its life, less everything it costs, in today's money. Above zero, \
              you are better off buying than not.",
    ),
};
pub const PAYBACK: Term = Term {
    name: later("Payback"),
    meaning: later("The time until the savings add up to what was spent, with no allowance for interest."),
};
pub const DISCOUNT_RATE: Term = Term {
    name: later("Discount rate"),
    meaning: later(
        "How much less a saving is worth for each year that you wait for it. Use your cost of borrowing, or \
              what the money would earn elsewhere.",
    ),
};
pub const DEMAND_CHARGE: Term = Term {
    name: later("Demand charge"),
    meaning: later(
        "The part of the bill that is set by the month's highest draw from the grid. A battery lowers it by \
              covering those peaks.",
    ),
};
pub const LIKELY_NPV: Term = Term {
    name: later("Likely NPV"),
    meaning: later(
        "The net present value to expect: the average over many plausible years, with the battery run by a \
              controller that cannot see ahead. The verdict rests on it.",
    ),
};
pub const RANGE: Term = Term {
    name: later("Range"),
    meaning: later(
        "The NPV if every year were as poor as the worst in ten, and as good as the best in ten. The verdict is \
              Buy if even the low end pays, Marginal if only the likely NPV does, and otherwise Do not buy.",
    ),
};
pub const BEST_CASE: Term = Term {
    name: later("Best case"),
    meaning: later(
        "The size and the NPV if the battery knew the whole year's load, weather and outages in advance. A real \
              one cannot, and usually earns much less, so do not buy on this figure.",
    ),
};
pub const LOST_LOAD: Term = Term {
    name: later("Lost load"),
    meaning: later(
        "Power that the site needs during an outage and cannot get. It is given a price so that avoiding it \
              counts, but that saving is not cash.",
    ),
};

pub const ALL: [Term; 10] =
    [POWER, ENERGY, NPV, LIKELY_NPV, RANGE, BEST_CASE, PAYBACK, DISCOUNT_RATE, DEMAND_CHARGE, LOST_LOAD];
