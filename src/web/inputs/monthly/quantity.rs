//! What a column of months holds, and how a pasted heading may name it in English or Spanish.

use crate::present::wording::later;

/// Its names and unit are in English, and go through `t` when shown.
#[derive(Clone, Copy)]
pub struct Quantity {
    pub name: &'static str,
    /// Its name within a sentence.
    pub noun: &'static str,
    pub unit: &'static str,
    pub may_be_unknown: bool,
    /// It has no column on show, so only a heading can pick it.
    pub is_hidden: bool,
    /// Words of a heading, the surest first, each with the factor that brings it to `unit`.
    pub words: &'static [(&'static str, f64)],
}

pub const ENERGY: Quantity = Quantity {
    name: later("Energy"),
    noun: later("energy"),
    unit: "kWh",
    may_be_unknown: false,
    is_hidden: false,
    words: &[
        ("kwh", 1.0),
        ("mwh", 1e3),
        ("energy", 1.0),
        ("usage", 1.0),
        ("consumption", 1.0),
        ("import", 1.0),
        ("imported", 1.0),
        ("delivered", 1.0),
        ("consumo", 1.0),
        ("energia", 1.0),
        ("importada", 1.0),
    ],
};
pub const PEAK: Quantity = Quantity {
    name: later("Peak"),
    noun: later("peak"),
    unit: "kW",
    may_be_unknown: true,
    is_hidden: false,
    words: &[
        ("kw", 1.0),
        ("mw", 1e3),
        ("demand", 1.0),
        ("peak", 1.0),
        ("demanda", 1.0),
        ("potencia", 1.0),
        ("pico", 1.0),
    ],
};
pub const EXPORTS: Quantity = Quantity {
    name: later("Exported"),
    noun: later("exported"),
    unit: "kWh",
    may_be_unknown: true,
    is_hidden: false,
    words: &[("kwh", 1.0), ("mwh", 1e3)],
};
pub const SUNSHINE: Quantity = Quantity {
    name: later("Sunshine"),
    noun: later("sunshine"),
    unit: later("kWh/m² a day"),
    may_be_unknown: false,
    is_hidden: false,
    words: &[("sunshine", 1.0), ("ghi", 1.0), ("radiacion", 1.0), ("irradiacion", 1.0)],
};
pub const OUTPUT: Quantity = Quantity {
    name: later("Output"),
    noun: later("output"),
    unit: later("kWh per kW"),
    may_be_unknown: false,
    is_hidden: false,
    words: &[("output", 1.0), ("produccion", 1.0), ("generacion", 1.0), ("kwh", 1.0)],
};
pub const AIR: Quantity = Quantity {
    name: later("Air"),
    noun: later("air"),
    unit: "°C",
    may_be_unknown: false,
    is_hidden: false,
    words: &[("air", 1.0), ("temperature", 1.0), ("temp", 1.0), ("aire", 1.0), ("temperatura", 1.0)],
};
