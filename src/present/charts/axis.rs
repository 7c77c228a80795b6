//! What an axis measures, and where its ticks fall.

use crate::present::format;
use crate::present::wording::tr;

#[derive(Clone, Debug, PartialEq)]
enum Unit {
    /// Such as `kW`; empty for a count.
    Named(String),
    /// With this currency symbol.
    Money(String),
    /// Fractions, shown as percentages.
    Share,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub(super) label: String,
    unit: Unit,
    /// The axis spans zero, the data and this.
    reach: Span,
}

impl Axis {
    pub fn new(label: impl Into<String>, unit: impl Into<String>) -> Self {
        Self { label: label.into(), unit: Unit::Named(unit.into()), reach: Span::EMPTY }
    }

    pub fn money(label: impl Into<String>, currency: &str) -> Self {
        Self { label: label.into(), unit: Unit::Money(currency.into()), reach: Span::EMPTY }
    }

    pub fn share(label: impl Into<String>) -> Self {
        Self { label: label.into(), unit: Unit::Share, reach: Span::of([1.0]) }
    }

    /// Stretches the axis to hold `value`.
    pub fn reaching(self, value: f64) -> Self {
        Self { reach: self.reach.with(value), ..self }
    }

    /// The label with its unit: `Power (kW)`.
    pub(super) fn title(&self) -> String {
        match &self.unit {
            Unit::Named(unit) | Unit::Money(unit) if unit.is_empty() => self.label.clone(),
            Unit::Named(unit) | Unit::Money(unit) => format!("{} ({unit})", self.label),
            Unit::Share => format!("{} (%)", self.label),
        }
    }

    /// A value with its unit.
    pub(super) fn text(&self, value: f64) -> String {
        match &self.unit {
            _ if !value.is_finite() => "–".into(),
            Unit::Named(unit) if unit.is_empty() => format::quantity(value),
            Unit::Named(unit) => format!("{}\u{a0}{unit}", format::quantity(value)),
            Unit::Money(currency) => {
                format::money_to(currency, value, if value != 0.0 && value.abs() < 10.0 { 2 } else { 0 })
            }
            Unit::Share => format::percent(value, 1),
        }
    }

    /// A span that holds zero and `span` and ends on a tick, of which it has about `count`.
    pub(super) fn rounded(&self, span: Span, count: f64) -> (Span, Vec<Tick>) {
        let span = span.with(0.0).with(self.reach.low).with(self.reach.high).widened();
        let step = round_step(span.length() / count.max(2.0));
        let (low, high) =
            ((span.low / step + SLACK).floor() * step, (span.high / step - SLACK).ceil() * step);
        // A small dip below zero is not worth a whole step.
        let low = if span.low > -0.4 * step { low.max(1.25 * span.low) } else { low };
        (Span { low, high }, self.ticks_every(step, Span { low, high }))
    }

    /// At most about `count` round values inside `span`, with short labels.
    pub(super) fn ticks(&self, span: Span, count: f64) -> Vec<Tick> {
        self.ticks_every(round_step(span.length() / count.max(2.0)), span)
    }

    fn ticks_every(&self, step: f64, span: Span) -> Vec<Tick> {
        let first = (span.low / step - SLACK).ceil();
        let values = (0..MOST_TICKS).map(|index| (first + f64::from(index)) * step);
        let largest = span.low.abs().max(span.high.abs());
        let tick = |at: f64| Tick { at, label: self.tick_label(at, step, largest) };
        values.take_while(|at| *at <= span.high + SLACK * step).map(tick).collect()
    }

    fn tick_label(&self, value: f64, step: f64, largest: f64) -> String {
        let (divisor, with_suffix): (f64, fn(String) -> String) = match (&self.unit, largest) {
            (Unit::Share, _) => (0.01, |number| number + "\u{a0}%"),
            _ if value == 0.0 => (step, |number| number),
            (_, 1e15..) => return format::with_decimal_mark(format!("{value:.1e}")),
            (_, 1e9..) => (1e9, |billions| tr!("{billions}bn", billions)),
            (_, 1e6..) => (1e6, |millions| tr!("{millions}M", millions)),
            (_, 1e4..) => (1e3, |thousands| tr!("{thousands}k", thousands)),
            _ => (1.0, |number| number),
        };
        let decimals = (-(step / divisor).log10() - SLACK).ceil().clamp(0.0, 9.0) as usize;
        let text = with_suffix(format::number(value / divisor, decimals));
        match &self.unit {
            Unit::Money(currency) => format::with_currency(currency, text),
            _ => text,
        }
    }
}

/// The share of a step that is put down to rounding.
const SLACK: f64 = 1e-4;
const MOST_TICKS: u32 = 40;

/// The least of 1, 2, 5, 10, 20 and so on that is at least `rough`.
fn round_step(rough: f64) -> f64 {
    let power = 10_f64.powf(rough.log10().floor());
    power * [1.0, 2.0, 5.0].into_iter().find(|size| size * power >= rough * (1.0 - SLACK)).unwrap_or(10.0)
}

pub struct Tick {
    pub at: f64,
    pub label: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub low: f64,
    pub high: f64,
}

impl Span {
    pub const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };

    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        values.into_iter().fold(Self::EMPTY, Self::with)
    }

    pub fn count(count: usize) -> Self {
        Self { low: 0.0, high: count.max(1) as f64 }
    }

    pub fn with(self, value: f64) -> Self {
        if value.is_finite() { Self { low: self.low.min(value), high: self.high.max(value) } } else { self }
    }

    pub fn length(self) -> f64 {
        self.high - self.low
    }

    pub fn holds(self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// Gives a length to a span that has none, or none beyond rounding error.
    pub fn widened(self) -> Self {
        let low = if self.low.is_finite() { self.low } else { 0.0 };
        let size = low.abs().max(1.0);
        if self.length() > 1e-7 * size { self } else { Self { low, high: low + size } }
    }
}
