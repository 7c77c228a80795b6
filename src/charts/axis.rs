//! What an axis measures.

#[derive(Clone, Debug, PartialEq)]
pub enum Unit {
    /// Such as `kW`; empty for a count.
    Named(String),
    /// With this currency symbol.
    Money(String),
    /// Fractions, shown as percentages.
    Share,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub label: String,
    pub unit: Unit,
    /// The axis spans zero, the data and this value.
    pub reach: f64,
}

impl Axis {
    pub fn new(label: impl Into<String>, unit: impl Into<String>) -> Self {
        Self { label: label.into(), unit: Unit::Named(unit.into()), reach: 0.0 }
    }

    pub fn money(label: impl Into<String>, currency: &str) -> Self {
        Self { label: label.into(), unit: Unit::Money(currency.into()), reach: 0.0 }
    }

    pub fn share(label: impl Into<String>) -> Self {
        Self { label: label.into(), unit: Unit::Share, reach: 1.0 }
    }

    pub fn reaching(self, reach: f64) -> Self {
        Self { reach, ..self }
    }
}
