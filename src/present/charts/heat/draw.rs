//! Lays out a heat map under its colour scale.

use super::{Cells, HeatMap, Scale, contour};
use crate::present::charts::axis::{Span, Tick};
use crate::present::charts::frame::Ruler;
use crate::present::charts::legend::Symbol;
use crate::present::charts::sketch::{Align, Shape};
use crate::present::charts::{Colour, Figure, Frame, Raster, Rect, Sketch, Spot, Theme, dates};
use crate::present::wording::{t, tr};

/// Shades on each side of zero.
const SHADES: i32 = 24;
/// How far up a rising scale its ink is at full strength.
const INK_AT: f64 = 0.7;

pub fn map(map: &HeatMap, sketch: &mut Sketch, area: Rect) -> Frame {
    let (em, theme) = (sketch.em(), sketch.theme());
    let ramp = Ramp::new(map, theme);
    ramp.draw_key(map, sketch, area);
    let area = Rect { top: area.top + 4.2 * em, ..area };
    let (across, up) = map.spans();
    let Spot { column: columns, row: rows } = map.extent();
    let frame = match &map.cells {
        Cells::Year(calendar) => {
            let hours =
                [0, 6, 12, 18, 24].map(|hour| Tick { at: hour.into(), label: format!("{hour:02}:00") });
            let y = Ruler::marked(t("Time of day").into(), up, hours.into());
            let per_step = 1.0 / calendar.steps_per_day() as f64;
            let x = |sketch: &Sketch, width| {
                dates::ruler(sketch, *calendar, 0..calendar.steps(), per_step, width)
            };
            let frame = Frame::with_axes(sketch, area, &y, x).0;
            let colour = |index: usize| ramp.colour(map.at(index % columns, rows - 1 - index / columns));
            let colours = (0..columns * rows).map(colour).collect();
            sketch.shapes.push(Shape::Raster(Raster { area: frame.area, columns, colours }));
            frame
        }
        Cells::Grid { x, y, .. } => {
            let y = Ruler::numbers(y, up, area.height() / (3.0 * em));
            let frame =
                Frame::with_axes(sketch, area, &y, |_, width| Ruler::numbers(x, across, width / (5.0 * em)))
                    .0;
            for (index, &value) in map.values.iter().enumerate() {
                let cell = map.outline(&frame, Spot { column: index / rows, row: index % rows });
                if value.is_finite() {
                    sketch.rect(cell, ramp.colour(value));
                } else {
                    sketch.rect(cell, theme.blank());
                    sketch.dot(cell.middle(), 0.09 * em, theme.label());
                }
            }
            frame
        }
    };
    if let Some((_, days)) = map.bracket {
        let (middle, half) =
            (frame.x(days.low.midpoint(days.high)), (frame.x(days.high) - frame.x(days.low)) / 2.0);
        sketch.rect(
            Rect::around((middle, frame.area.top - 0.35 * em), half.max(0.2 * em), 0.15 * em),
            theme.text(),
        );
    }
    if map.zero_contour.is_some() {
        for piece in contour::at_zero(map) {
            let ends = piece.map(|(x, y)| (frame.x(x), frame.y(y)));
            sketch.path(ends.into(), 0.16 * em, theme.text());
            sketch.dot(ends[0], 0.08 * em, theme.text());
        }
    }
    for (index, &(_, x, y)) in map.markers.iter().enumerate().rev() {
        if map.shows(x, y) {
            marker_symbol(index).draw(sketch, (frame.x(x), frame.y(y)), theme.text());
        }
    }
    frame
}

pub fn marker_symbol(index: usize) -> Symbol {
    if index == 0 { Symbol::Dot } else { Symbol::Diamond }
}

/// Each side of zero has its own scale, so that small gains show beside large losses.
struct Ramp {
    span: Span,
    /// From the deepest below zero to the deepest above.
    shades: Vec<Colour>,
}

impl Ramp {
    fn new(map: &HeatMap, theme: Theme) -> Self {
        let shades = (-SHADES..=SHADES).map(|shade| Self::mix(map.scale, theme, shade)).collect();
        Self { span: Span::of(map.values.iter().copied()).with(0.0), shades }
    }

    fn colour(&self, value: f64) -> Colour {
        let share = value / if value < 0.0 { -self.span.low } else { self.span.high };
        self.shade((share * f64::from(SHADES)).round() as i32)
    }

    fn shade(&self, shade: i32) -> Colour {
        self.shades[(shade.clamp(-SHADES, SHADES) + SHADES) as usize]
    }

    fn mix(scale: Scale, theme: Theme, shade: i32) -> Colour {
        let share = f64::from(shade.abs()) / f64::from(SHADES);
        match scale {
            // Going on past the ink, toward the colour of text, makes peaks stand out.
            Scale::Rising(ink) => {
                let past = (share - INK_AT).max(0.0) * 1.5;
                theme.blank().toward(theme.ink(ink), (share / INK_AT).min(1.0)).toward(theme.text(), past)
            }
            Scale::Diverging { below, above } => {
                theme.blank().toward(theme.ink(if shade < 0 { below } else { above }), share)
            }
        }
    }

    fn draw_key(&self, map: &HeatMap, sketch: &mut Sketch, area: Rect) {
        let em = sketch.em();
        let has_gaps = map.values.iter().any(|value| !value.is_finite());
        let title = if has_gaps {
            tr!("{label} (dots: pending or ruled out)", label = map.value.label)
        } else {
            map.value.label.clone()
        };
        sketch.text(
            sketch.fit(&title, area.width()),
            (area.left, area.top + 0.7 * em),
            Align::Left,
            sketch.theme().text(),
        );
        let (below, above) = (self.span.low < 0.0, self.span.high > 0.0);
        let shades = if below { -SHADES } else { 0 }..=if above { SHADES } else { 0 };
        let colours: Vec<_> = shades.map(|shade| self.shade(shade)).collect();
        let right = area.right.min(area.left + 24.0 * em);
        let bar = Rect { top: area.top + 1.5 * em, bottom: area.top + 2.2 * em, right, ..area };
        sketch.shapes.push(Shape::Raster(Raster { area: bar, columns: colours.len(), colours }));
        if map.values.iter().all(|value| !value.is_finite()) {
            return;
        }
        let y = bar.bottom + 0.9 * em;
        let ends = [self.span.low, self.span.high].map(|end| map.value.text(end));
        if below && above && sketch.widest(ends.iter().map(String::as_str)) + em < bar.width() / 2.0 {
            sketch.label("0".into(), (bar.middle().0, y), Align::Centre);
        }
        let [low, high] = ends;
        sketch.label(low, (bar.left, y), Align::Left);
        sketch.label(high, (bar.right, y), Align::Right);
    }
}
