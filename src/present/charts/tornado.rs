//! Horizontal bars that show how far each assumption moves a result.

use super::axis::Span;
use super::frame::Ruler;
use super::legend::Symbol;
use super::sketch::Align;
use super::{Axis, Figure, Frame, Ink, Key, Point, Reading, Rect, Sketch, Spot, Table, Theme};
use crate::present::wording::{t, tr};

const SIDE_INKS: [Ink; 2] = [Ink::Neutral, Ink::Demand];

#[derive(Clone, Debug, PartialEq)]
pub struct Tornado {
    pub axis: Axis,
    /// The result as things stand, from which the bars start.
    pub base: f64,
    /// Legend entries for the `low` and the `high` bars.
    pub sides: [String; 2],
    /// Drawn from the top down.
    pub swings: Vec<Swing>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Swing {
    pub name: String,
    pub low: Outcome,
    pub high: Outcome,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// What the assumption was set to, such as `$2.10`.
    pub setting: String,
    /// Not finite if unknown.
    pub value: f64,
}

impl Swing {
    fn outcomes(&self) -> [&Outcome; 2] {
        [&self.low, &self.high]
    }
}

impl Tornado {
    /// The width of the names, or `None` if they must go above their bars.
    fn name_column(&self, sketch: &Sketch, width: f64) -> Option<f64> {
        let names = sketch.widest(self.swings.iter().map(|swing| swing.name.as_str())) + sketch.em();
        (names < 0.36 * width).then_some(names)
    }

    /// The bars' span, with room at each end for a setting's label.
    fn span(&self, sketch: &Sketch, width: f64) -> Span {
        let outcomes = || self.swings.iter().flat_map(Swing::outcomes);
        let span = Span::of(outcomes().map(|outcome| outcome.value)).with(self.base).widened();
        let label = sketch.widest(outcomes().map(|outcome| outcome.setting.as_str())) + 0.6 * sketch.em();
        let share = (label / width).min(0.3);
        let room = span.length() * share / (1.0 - 2.0 * share);
        Span { low: span.low - room, high: span.high + room }
    }

    fn draw_bars(&self, sketch: &mut Sketch, frame: &Frame, swing: &Swing, middle: f64) {
        let (em, theme, base) = (sketch.em(), sketch.theme(), frame.x(self.base));
        let ends = swing.outcomes().map(|outcome| frame.x(outcome.value));
        let reach = ends.map(|end| end - base);
        let same_side = reach[0] * reach[1] > 0.0;
        for side in (0..2).filter(|&side| ends[side].is_finite()) {
            let (top, height) = if same_side { (0.6 * side as f64 - 0.6, 0.6) } else { (-0.6, 1.2) };
            let (left, right) = (base.min(ends[side]), base.max(ends[side]));
            let bar = Rect { left, right, top: middle + top * em, bottom: middle + (top + height) * em };
            sketch.rect(bar, theme.ink(SIDE_INKS[side]));
            // A bar of no length is labelled on the side that the other leaves free.
            let lean =
                [reach[side], -reach[1 - side], side as f64 - 0.5].into_iter().find(|lean| lean.abs() > 0.0);
            if !same_side || (reach[side].abs(), side) > (reach[1 - side].abs(), 1 - side) {
                let (x, align) = if lean > Some(0.0) {
                    (right + 0.4 * em, Align::Left)
                } else {
                    (left - 0.4 * em, Align::Right)
                };
                let setting = sketch.fit(&swing.outcomes()[side].setting, 0.3 * frame.area.width());
                sketch.label(setting, (x, middle), align);
            }
        }
    }

    fn outcome_text(&self, outcome: &Outcome) -> String {
        tr!("{value} at {setting}", value = self.axis.text(outcome.value), setting = outcome.setting)
    }
}

impl Figure for Tornado {
    fn keys(&self, theme: Theme) -> Vec<Key> {
        let side = |side: usize| Key::new(&self.sides[side], Symbol::Block, theme.ink(SIDE_INKS[side]));
        let base = tr!("As things stand: {value}", value = self.axis.text(self.base));
        vec![side(0), side(1), Key::new(base, Symbol::Line, theme.text())]
    }

    fn height_share(&self, sketch: &Sketch, width: f64) -> f64 {
        if self.name_column(sketch, width).is_some() { 0.72 } else { 1.0 }
    }

    fn draw(&self, sketch: &mut Sketch, area: Rect) -> Frame {
        let (em, theme) = (sketch.em(), sketch.theme());
        let names = self.name_column(sketch, area.width());
        let (names_beside, left) = (names.is_some(), area.left + names.unwrap_or(0.0));
        let plot = Rect { left, bottom: area.bottom - 3.4 * em, ..area };
        let x = Ruler::numbers(&self.axis, self.span(sketch, plot.width()), plot.width() / (6.0 * em));
        let frame = Frame { area: plot, x: x.span, y: Span::count(self.swings.len()) };
        frame.draw_bottom(sketch, &x, area);
        frame.draw_uprights(sketch, &x);
        let base = frame.x(self.base);
        sketch.rect(Rect { left: base - 0.75, right: base + 0.75, ..plot }, theme.text());
        for (row, swing) in self.swings.iter().enumerate() {
            let middle = self.outline(&frame, Spot { column: 0, row }).middle().1;
            let name = sketch.fit(&swing.name, area.width());
            if names_beside {
                sketch.text(name, (left - em, middle), Align::Right, theme.text());
            } else {
                let (top, right) = (middle - 1.35 * em, left + sketch.width(&name) + 0.3 * em);
                sketch.rect(Rect { left, right, top, bottom: top + 1.3 * em }, theme.background());
                sketch.text(name, (left, middle - 0.7 * em), Align::Left, theme.text());
            }
            self.draw_bars(sketch, &frame, swing, middle + if names_beside { 0.0 } else { 0.65 * em });
        }
        frame
    }

    fn extent(&self) -> Spot {
        Spot { column: 1, row: self.swings.len() }
    }

    fn locate(&self, frame: &Frame, (_, y): Point) -> Spot {
        Spot {
            column: 0,
            row: self.swings.len().saturating_sub((frame.value_y(y) as usize).saturating_add(1)),
        }
    }

    fn outline(&self, frame: &Frame, spot: Spot) -> Rect {
        let high = (self.swings.len() - spot.row) as f64;
        frame.rect(frame.x, Span { low: high - 1.0, high })
    }

    fn reading(&self, spot: Spot, theme: Theme) -> Reading {
        let swing = &self.swings[spot.row];
        let mut reading = Reading::new(swing.name.clone());
        for (outcome, ink) in swing.outcomes().into_iter().zip(SIDE_INKS) {
            reading.add(
                Some(theme.ink(ink)),
                tr!("At {setting}", setting = outcome.setting),
                self.axis.text(outcome.value),
            );
        }
        reading
    }

    fn table(&self) -> Table<'_> {
        Table::new(t("Assumption").into(), self.sides.clone(), self.swings.len(), |row| {
            let swing = &self.swings[row];
            (swing.name.clone(), swing.outcomes().map(|outcome| self.outcome_text(outcome)).into())
        })
    }
}
