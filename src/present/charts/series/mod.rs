//! Bars, areas, lines and points over categories, time or numbers.

mod domain;
mod draw;
mod read;

use super::{Axis, Colour, Figure, Frame, Ink, Key, Point, Reading, Rect, Sketch, Spot, Table, Theme};
pub use domain::Domain;

#[derive(Clone, Debug, PartialEq)]
pub struct SeriesPlot {
    x: Domain,
    y: Axis,
    series: Vec<Series>,
    sloped: bool,
    rules: Vec<(String, f64)>,
    shading: Option<(String, Vec<bool>)>,
}

/// A value that is not finite is left out.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    name: String,
    ink: Ink,
    faded: bool,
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

impl Series {
    /// Bars stack, upward from zero if positive and downward if negative.
    pub fn bars(name: impl Into<String>, ink: Ink, values: Vec<f64>) -> Self {
        Self::new(name.into(), ink, Mark::Bar { stack: String::new() }, values)
    }

    /// Moves bars to the stack named `stack`. Stacks stand side by side, and the legend lists each name once.
    pub fn stack(self, stack: impl Into<String>) -> Self {
        Self { mark: Mark::Bar { stack: stack.into() }, ..self }
    }

    /// Areas stack as bars do.
    pub fn area(name: impl Into<String>, ink: Ink, values: Vec<f64>) -> Self {
        Self::new(name.into(), ink, Mark::Area, values)
    }

    pub fn line(name: impl Into<String>, ink: Ink, values: Vec<f64>) -> Self {
        Self::new(name.into(), ink, Mark::Line, values)
    }

    pub fn dashed(name: impl Into<String>, ink: Ink, values: Vec<f64>) -> Self {
        Self::new(name.into(), ink, Mark::Dashed, values)
    }

    /// Dots at their own `(x, y)`, over [`Domain::Numbers`].
    pub fn points(name: impl Into<String>, ink: Ink, points: &[(f64, f64)]) -> Self {
        let (x, values) = points.iter().copied().unzip();
        Self::new(name.into(), ink, Mark::Points { x }, values)
    }

    /// Pales the colour, to set "before" apart from "after".
    pub fn faded(self) -> Self {
        Self { faded: true, ..self }
    }

    fn new(name: String, ink: Ink, mark: Mark, values: Vec<f64>) -> Self {
        Self { name, ink, faded: false, mark, values }
    }

    fn at(&self, column: usize) -> f64 {
        self.values.get(column).copied().unwrap_or(f64::NAN)
    }

    fn colour(&self, theme: Theme) -> Colour {
        theme.ink(self.ink).toward(theme.background(), if self.faded { 0.45 } else { 0.0 })
    }

    fn stack_name(&self) -> Option<&str> {
        if let Mark::Bar { stack } = &self.mark { Some(stack) } else { None }
    }

    fn dots(&self) -> Option<impl Iterator<Item = Point>> {
        let Mark::Points { x } = &self.mark else { return None };
        let dots = x.iter().copied().zip(self.values.iter().copied());
        Some(dots.filter(|(x, y)| x.is_finite() && y.is_finite()))
    }
}

impl SeriesPlot {
    pub fn new(x: Domain, y: Axis, series: Vec<Series>) -> Self {
        Self { x, y, series, sloped: false, rules: Vec::new(), shading: None }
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

    /// Over time, takes each value as the state at the start of its step, not the mean through it.
    pub fn sloped(self) -> Self {
        Self { sloped: true, ..self }
    }

    pub(super) fn stride(&self) -> usize {
        match self.x {
            Domain::Time { calendar, .. } => calendar.steps_per_day(),
            _ => (self.columns() / 10).max(3),
        }
    }

    fn columns(&self) -> usize {
        let longest = || self.series.iter().map(|series| series.values.len()).max().unwrap_or(0);
        self.x.count().unwrap_or_else(longest)
    }

    /// The stacks of bars, from the left.
    fn stacks(&self) -> Vec<(&str, Vec<&Series>)> {
        let mut stacks: Vec<(&str, Vec<&Series>)> = Vec::new();
        for series in &self.series {
            let Some(name) = series.stack_name() else { continue };
            match stacks.iter_mut().find(|stack| stack.0 == name) {
                Some(stack) => stack.1.push(series),
                None => stacks.push((name, vec![series])),
            }
        }
        stacks
    }

    /// Whether several stacks share series names, so that a name alone does not tell the bars apart.
    fn stacks_need_names(&self) -> bool {
        let stacks = self.stacks();
        stacks.len() > 1
            && stacks.iter().any(|(name, bars)| {
                bars.len() > 1 || bars[0].name == stacks[0].1[0].name && *name != stacks[0].0
            })
    }
}

impl Figure for SeriesPlot {
    fn keys(&self, theme: Theme) -> Vec<Key> {
        self.legend(theme)
    }

    fn draw(&self, sketch: &mut Sketch, area: Rect) -> Frame {
        draw::plot(self, sketch, area)
    }

    fn extent(&self) -> Spot {
        Spot { column: self.columns(), row: 1 }
    }

    fn locate(&self, frame: &Frame, (x, _): Point) -> Spot {
        let column = self.x.nearest(frame.value_x(x)).min(self.columns().saturating_sub(1));
        // Where steps are drawn as one, the one that shows is their peak.
        let group = draw::steps_per_group(self, frame);
        let first = column - column % group;
        let height =
            |column: usize| self.series.iter().map(|series| series.at(column).abs().max(0.0)).sum::<f64>();
        let sharing = first..(first + group).min(self.columns());
        Spot { column: sharing.max_by(|&a, &b| height(a).total_cmp(&height(b))).unwrap_or(0), row: 0 }
    }

    fn outline(&self, frame: &Frame, spot: Spot) -> Rect {
        let place = self.x.place(spot.column);
        Rect { left: frame.x(place.low), right: frame.x(place.high), ..frame.area }
    }

    fn reading(&self, spot: Spot, theme: Theme) -> Reading {
        self.read_column(spot.column, theme)
    }

    fn table(&self) -> Table<'_> {
        self.tabulate()
    }
}
