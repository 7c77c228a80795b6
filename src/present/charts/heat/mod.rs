//! A value in colour over two dimensions.

mod contour;
mod draw;

use std::ops::Range;

use super::axis::Span;
use super::frame::nearest;
use super::legend::Symbol;
use super::{Axis, Figure, Frame, Ink, Key, Point, Reading, Rect, Sketch, Spot, Table, Theme, day_name};
use crate::base::calendar::Calendar;
use crate::present::wording::{t, tr};

#[derive(Clone, Debug, PartialEq)]
pub struct HeatMap {
    cells: Cells,
    /// Heads the first column of the table of values.
    corner: String,
    value: Axis,
    scale: Scale,
    /// Column by column, each from its first row.
    values: Vec<f64>,
    zero_contour: Option<String>,
    markers: Vec<(String, f64, f64)>,
    bracket: Option<(String, Span)>,
}

#[derive(Clone, Debug, PartialEq)]
enum Cells {
    Year(Calendar),
    Grid { x: Axis, xs: Vec<f64>, y: Axis, ys: Vec<f64> },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    /// From the background at zero through this ink to the highest value.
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
        Self::new(t("Day"), Cells::Year(calendar), value, scale, values)
    }

    /// Cells centred on the rising `xs` and `ys`. `at(column, row)` is `None` for a cell with no value.
    /// `corner` heads the table of values: "Energy by power".
    pub fn grid(
        corner: &str,
        (x, xs): (Axis, Vec<f64>),
        (y, ys): (Axis, Vec<f64>),
        value: Axis,
        scale: Scale,
        at: impl Fn(usize, usize) -> Option<f64>,
    ) -> Self {
        let cell = |index: usize| at(index / ys.len(), index % ys.len()).unwrap_or(f64::NAN);
        let values = (0..xs.len() * ys.len()).map(cell).collect();
        Self::new(corner, Cells::Grid { x, xs, y, ys }, value, scale, values)
    }

    /// Draws a named line where the value crosses zero.
    pub fn zero_contour(self, name: impl Into<String>) -> Self {
        Self { zero_contour: Some(name.into()), ..self }
    }

    /// Marks a point: the first as a dot and others as diamonds.
    pub fn marker(mut self, name: impl Into<String>, x: f64, y: f64) -> Self {
        self.markers.push((name.into(), x, y));
        self
    }

    /// Draws a named line above some days of a year.
    pub fn bracket(self, name: impl Into<String>, days: Range<usize>) -> Self {
        Self { bracket: Some((name.into(), Span { low: days.start as f64, high: days.end as f64 })), ..self }
    }

    fn new(corner: &str, cells: Cells, value: Axis, scale: Scale, values: Vec<f64>) -> Self {
        let corner = corner.into();
        Self { cells, corner, value, scale, values, zero_contour: None, markers: Vec::new(), bracket: None }
    }

    fn at(&self, column: usize, row: usize) -> f64 {
        self.values.get(column * self.extent().row + row).copied().unwrap_or(f64::NAN)
    }

    fn text(&self, column: usize, row: usize) -> String {
        let value = self.at(column, row);
        if value.is_finite() { self.value.text(value) } else { t("Pending or ruled out").into() }
    }

    /// What the whole map spans, across and up.
    fn spans(&self) -> (Span, Span) {
        let whole = |centres: &[f64]| {
            let last = centres.len().saturating_sub(1);
            Span::of([cell(centres, 0).low, cell(centres, last).high]).widened()
        };
        match &self.cells {
            Cells::Year(calendar) => (Span::count(calendar.days()), Span::count(24)),
            Cells::Grid { xs, ys, .. } => (whole(xs), whole(ys)),
        }
    }

    fn shows(&self, x: f64, y: f64) -> bool {
        let (across, up) = self.spans();
        across.holds(x) && up.holds(y)
    }
}

/// A cell reaches halfway to its neighbours, and the first does not cross zero.
fn cell(centres: &[f64], index: usize) -> Span {
    let Some(&centre) = centres.get(index) else { return Span::EMPTY };
    let before = index.checked_sub(1).map(|before| centre - centres[before]);
    let after = centres.get(index + 1).map(|after| after - centre);
    let half = |gap: Option<f64>| gap.unwrap_or(1.0) / 2.0;
    let low = centre - half(before.or(after));
    let low = if index == 0 && centre >= 0.0 { low.max(0.0) } else { low };
    Span { low, high: centre + half(after.or(before)) }
}

impl Figure for HeatMap {
    fn keys(&self, theme: Theme) -> Vec<Key> {
        let mut keys = Vec::new();
        for (index, (name, x, y)) in self.markers.iter().enumerate() {
            let name = if self.shows(*x, *y) { name.clone() } else { tr!("{name} (off the map)", name) };
            keys.push(Key::new(name, draw::marker_symbol(index), theme.text()));
        }
        if let Some(name) = self.zero_contour.as_ref().filter(|_| !contour::at_zero(self).is_empty()) {
            keys.push(Key::new(name, Symbol::Line, theme.text()));
        }
        keys.extend(self.bracket.iter().map(|(name, _)| Key::new(name, Symbol::Line, theme.text())));
        keys
    }

    fn draw(&self, sketch: &mut Sketch, area: Rect) -> Frame {
        draw::map(self, sketch, area)
    }

    fn extent(&self) -> Spot {
        match &self.cells {
            Cells::Year(calendar) => Spot { column: calendar.days(), row: 24 },
            Cells::Grid { xs, ys, .. } => Spot { column: xs.len(), row: ys.len() },
        }
    }

    fn locate(&self, frame: &Frame, point: Point) -> Spot {
        let (x, y) = (frame.value_x(point.0), frame.value_y(point.1));
        match &self.cells {
            Cells::Year(calendar) => {
                Spot { column: (x as usize).min(calendar.days() - 1), row: (y as usize).min(23) }
            }
            Cells::Grid { xs, ys, .. } => Spot { column: nearest(xs, x), row: nearest(ys, y) },
        }
    }

    fn outline(&self, frame: &Frame, Spot { column, row }: Spot) -> Rect {
        let unit = |index: usize| Span { low: index as f64, high: index as f64 + 1.0 };
        match &self.cells {
            Cells::Year(_) => frame.rect(unit(column), unit(row)),
            Cells::Grid { xs, ys, .. } => frame.rect(cell(xs, column), cell(ys, row)),
        }
    }

    fn reading(&self, Spot { column, row }: Spot, _: Theme) -> Reading {
        let mut reading = Reading::new(match &self.cells {
            Cells::Year(calendar) => format!("{}, {row:02}:00", day_name(*calendar, column)),
            Cells::Grid { x, xs, y, ys } => format!("{}, {}", x.text(xs[column]), y.text(ys[row])),
        });
        reading.add(None, &self.value.label, self.text(column, row));
        reading
    }

    fn table(&self) -> Table<'_> {
        let Spot { column: columns, row: rows } = self.extent();
        match &self.cells {
            Cells::Year(calendar) => {
                let hours = (0..rows).map(|hour| format!("{hour:02}:00"));
                Table::new(self.corner.clone(), hours, columns, move |day| {
                    (day_name(*calendar, day), (0..rows).map(|hour| self.text(day, hour)).collect())
                })
            }
            Cells::Grid { x, xs, y, ys } => {
                Table::new(self.corner.clone(), xs.iter().map(|&at| x.text(at)), rows, move |row| {
                    (y.text(ys[row]), (0..columns).map(|column| self.text(column, row)).collect())
                })
            }
        }
    }
}
