//! Bars, areas, lines and points over categories, time or numbers.

use super::{Axis, Ink};
use crate::calendar::{Calendar, MONTH_NAMES};

#[derive(Clone, Debug, PartialEq)]
pub struct SeriesPlot {
    x: Domain,
    y: Axis,
    series: Vec<Series>,
    rules: Vec<(String, f64)>,
    shading: Option<(String, Vec<bool>)>,
}

/// What runs along the bottom. Each series has one value for each place in it.
#[derive(Clone, Debug, PartialEq)]
pub enum Domain {
    Categories {
        label: String,
        names: Vec<String>,
    },
    Time {
        calendar: Calendar,
        first_step: usize,
    },
    /// In rising order.
    Numbers {
        axis: Axis,
        values: Vec<f64>,
    },
}

/// A value that is not finite is left out.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    name: String,
    ink: Ink,
    mark: Mark,
    values: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq)]
enum Mark {
    Bar { stack: String },
    Area,
    Line,
    Dashed,
    Points { x: Vec<f64> },
}

impl Domain {
    pub fn months() -> Self {
        Self::categories("Month", MONTH_NAMES.map(|name| name[..3].into()).into())
    }

    pub fn categories(label: impl Into<String>, names: Vec<String>) -> Self {
        Self::Categories { label: label.into(), names }
    }
}

impl Series {
    /// Bars stack, upward from zero if positive and downward if negative.
    pub fn bars(name: impl Into<String>, ink: Ink, values: Vec<f64>) -> Self {
        Self { name: name.into(), ink, mark: Mark::Bar { stack: String::new() }, values }
    }

    /// Moves bars to the stack named `stack`. Stacks stand side by side, and the legend lists each name once.
    pub fn stack(self, stack: impl Into<String>) -> Self {
        Self { mark: Mark::Bar { stack: stack.into() }, ..self }
    }

    /// Areas stack as bars do.
    pub fn area(name: impl Into<String>, ink: Ink, values: Vec<f64>) -> Self {
        Self { name: name.into(), ink, mark: Mark::Area, values }
    }

    pub fn line(name: impl Into<String>, ink: Ink, values: Vec<f64>) -> Self {
        Self { name: name.into(), ink, mark: Mark::Line, values }
    }

    pub fn dashed(name: impl Into<String>, ink: Ink, values: Vec<f64>) -> Self {
        Self { name: name.into(), ink, mark: Mark::Dashed, values }
    }

    /// Dots at their own `(x, y)`, over [`Domain::Numbers`].
    pub fn points(name: impl Into<String>, ink: Ink, points: &[(f64, f64)]) -> Self {
        let (x, values) = points.iter().copied().unzip();
        Self { name: name.into(), ink, mark: Mark::Points { x }, values }
    }
}

impl SeriesPlot {
    pub fn new(x: Domain, y: Axis, series: Vec<Series>) -> Self {
        Self { x, y, series, rules: Vec::new(), shading: None }
    }

    /// Adds a named horizontal line, such as a limit.
    pub fn rule(mut self, name: impl Into<String>, value: f64) -> Self {
        self.rules.push((name.into(), value));
        self
    }

    /// Shades the places where `shaded` is true, such as islanded steps.
    pub fn shade(self, name: impl Into<String>, shaded: Vec<bool>) -> Self {
        Self { shading: shaded.contains(&true).then(|| (name.into(), shaded)), ..self }
    }
}
