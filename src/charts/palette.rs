//! One colour for each thing that charts show.

/// What a colour stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    /// The load, and totals.
    Load,
    Solar,
    Curtailed,
    /// Imports, and energy charges.
    Grid,
    /// Exports, and their credit.
    Export,
    /// Generators, and their fuel.
    Generator,
    /// The battery, and any figure "with the battery".
    Battery,
    /// The battery while it charges.
    Charging,
    /// Load that is shed or exposed.
    Lost,
    Demand,
    /// Fixed charges, and any figure "without the battery".
    Neutral,
    Gain,
    Loss,
}
