//! A value in colour over two dimensions.

use super::{Axis, Ink};
use crate::calendar::Calendar;

#[derive(Clone, Debug, PartialEq)]
pub struct HeatMap {
    cells: Cells,
    value: Axis,
    scale: Scale,
    /// Column by column, each from its first row.
    values: Vec<f64>,
    zero_contour: Option<String>,
    markers: Vec<(String, f64, f64)>,
}

#[derive(Clone, Debug, PartialEq)]
enum Cells {
    Year(Calendar),
    Grid { x: Axis, xs: Vec<f64>, y: Axis, ys: Vec<f64> },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    /// From the background at zero to this ink at the highest value.
    Rising(Ink),
    /// The background at zero, and one ink for each sign.
    Diverging { below: Ink, above: Ink },
}

impl HeatMap {
    /// A column for each day and a row for each hour, from one value a step. An hour shows its step that is
    /// farthest from zero, so that peaks survive.
    pub fn year(calendar: Calendar, value: Axis, scale: Scale, steps: &[f64]) -> Self {
        let farthest =
            |hour: &[f64]| hour.iter().fold(0.0, |a: f64, &b| if b.abs() > a.abs() { b } else { a });
        let values = steps.chunks(calendar.steps_per_hour()).map(farthest).collect();
        Self { cells: Cells::Year(calendar), value, scale, values, zero_contour: None, markers: Vec::new() }
    }

    /// Cells centred on the rising `xs` and `ys`. `at(column, row)` is `None` until that cell is computed.
    pub fn grid(
        (x, xs): (Axis, Vec<f64>),
        (y, ys): (Axis, Vec<f64>),
        value: Axis,
        scale: Scale,
        at: impl Fn(usize, usize) -> Option<f64>,
    ) -> Self {
        let cell = |index: usize| at(index / ys.len(), index % ys.len()).unwrap_or(f64::NAN);
        let values = (0..xs.len() * ys.len()).map(cell).collect();
        Self {
            cells: Cells::Grid { x, xs, y, ys },
            value,
            scale,
            values,
            zero_contour: None,
            markers: Vec::new(),
        }
    }

    /// Draws a named line where the value crosses zero.
    pub fn zero_contour(self, name: impl Into<String>) -> Self {
        Self { zero_contour: Some(name.into()), ..self }
    }

    /// Marks a point: the first as a dot and others as diamonds. On a year, `x` is the day and `y` the hour.
    pub fn marker(mut self, name: impl Into<String>, x: f64, y: f64) -> Self {
        self.markers.push((name.into(), x, y));
        self
    }
}
