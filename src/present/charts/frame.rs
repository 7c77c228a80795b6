//! The plot's rectangle, its scales and its axes.

use super::axis::{Span, Tick};
use super::sketch::Align;
use super::{Axis, Rect, Sketch};

/// One axis, ready to draw.
pub struct Ruler {
    pub title: String,
    pub span: Span,
    pub ticks: Vec<Tick>,
    /// Where the axis is marked: at the ticks, or between the periods that they name.
    pub marks: Vec<f64>,
}

impl Ruler {
    pub fn numbers(axis: &Axis, span: Span, count: f64) -> Self {
        Self::marked(axis.title(), span, axis.ticks(span, count))
    }

    pub fn marked(title: String, span: Span, ticks: Vec<Tick>) -> Self {
        Self { title, span, marks: ticks.iter().map(|tick| tick.at).collect(), ticks }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub area: Rect,
    pub x: Span,
    pub y: Span,
}

impl Frame {
    /// Draws both axes inside `room`. The bottom one is made to suit the width that the left one leaves.
    pub fn with_axes(
        sketch: &mut Sketch,
        room: Rect,
        y: &Ruler,
        x: impl FnOnce(&Sketch, f64) -> Ruler,
    ) -> (Self, Ruler) {
        let em = sketch.em();
        // A least width lines up charts that sit one above another.
        let labels = sketch.widest(y.ticks.iter().map(|tick| tick.label.as_str())).max(2.9 * em);
        let left = room.left + (labels + 0.6 * em).min(room.width() / 2.0);
        let x = x(sketch, room.right - left);
        let bottom = room.bottom - if x.title.is_empty() { 1.9 } else { 3.4 } * em;
        let frame =
            Self { area: Rect { left, top: room.top + 2.2 * em, bottom, ..room }, x: x.span, y: y.span };
        sketch.label(sketch.fit(&y.title, room.width()), (room.left, room.top + 0.7 * em), Align::Left);
        for tick in &y.ticks {
            sketch.label(tick.label.clone(), (left - 0.6 * em, frame.y(tick.at)), Align::Right);
        }
        frame.draw_bottom(sketch, &x, room);
        (frame, x)
    }

    /// Labels the bottom axis, keeping every second or third label where all would collide.
    pub fn draw_bottom(&self, sketch: &mut Sketch, x: &Ruler, room: Rect) {
        let (em, bottom) = (sketch.em(), self.area.bottom);
        for &mark in &x.marks {
            let left = self.x(mark).min(self.area.right - 1.0);
            sketch.rect(
                Rect { left, right: left + 1.0, top: bottom, bottom: bottom + 0.35 * em },
                sketch.theme().label(),
            );
        }
        let place = |tick: &Tick| {
            let half = sketch.width(&tick.label) / 2.0;
            (self.x(tick.at).min(room.right - half).max(room.left + half), half)
        };
        let places: Vec<_> = x.ticks.iter().map(place).collect();
        let clear = |every: usize| {
            let kept = || places.iter().step_by(every);
            kept().zip(kept().skip(1)).all(|(a, b)| a.0 + a.1 + 0.4 * em <= b.0 - b.1)
        };
        let every = (1..places.len()).find(|&every| clear(every)).unwrap_or(places.len().max(1));
        for (tick, (middle, _)) in x.ticks.iter().zip(&places).step_by(every) {
            sketch.label(tick.label.clone(), (*middle, bottom + 1.1 * em), Align::Centre);
        }
        if !x.title.is_empty() {
            let title = sketch.fit(&x.title, room.width());
            let middle = self.area.middle().0.min(room.right - sketch.width(&title) / 2.0);
            sketch.label(title, (middle, bottom + 2.7 * em), Align::Centre);
        }
    }

    pub fn draw_uprights(&self, sketch: &mut Sketch, x: &Ruler) {
        for &mark in &x.marks {
            let left = self.x(mark).min(self.area.right - 1.0);
            sketch.rect(Rect { left, right: left + 1.0, ..self.area }, sketch.theme().grid_line());
        }
    }

    /// A hairline across the plot.
    pub fn level(&self, value: f64) -> Rect {
        let y = self.y(value);
        Rect { top: y - 0.5, bottom: y + 0.5, ..self.area }
    }

    pub fn x(&self, value: f64) -> f64 {
        self.area.left + (value - self.x.low) / self.x.length() * self.area.width()
    }

    pub fn y(&self, value: f64) -> f64 {
        self.area.bottom - (value - self.y.low) / self.y.length() * self.area.height()
    }

    pub fn rect(&self, x: Span, y: Span) -> Rect {
        Rect { left: self.x(x.low), right: self.x(x.high), top: self.y(y.high), bottom: self.y(y.low) }
    }

    pub fn value_x(&self, x: f64) -> f64 {
        self.x.low + (x - self.area.left) / self.area.width() * self.x.length()
    }

    pub fn value_y(&self, y: f64) -> f64 {
        self.y.low + (self.area.bottom - y) / self.area.height() * self.y.length()
    }
}

/// The index of the value closest to `target`.
pub fn nearest(values: &[f64], target: f64) -> usize {
    let distance = |index: &usize| (values[*index] - target).abs();
    (0..values.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
}
