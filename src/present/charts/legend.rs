//! The names of a chart's colours, in rows above it.

use super::sketch::Align;
use super::{Colour, Point, Rect, Sketch};

pub struct Key {
    pub name: String,
    /// `None` for a remark, which takes a row of its own.
    pub sample: Option<(Symbol, Colour)>,
}

#[derive(Clone, Copy)]
pub enum Symbol {
    Block,
    Line,
    Dashed,
    Dot,
    Diamond,
}

impl Key {
    pub fn new(name: impl Into<String>, symbol: Symbol, colour: Colour) -> Self {
        Self { name: name.into(), sample: Some((symbol, colour)) }
    }
}

impl Symbol {
    pub fn draw(self, sketch: &mut Sketch, (x, y): Point, colour: Colour) {
        let (em, halo) = (sketch.em(), sketch.theme().background());
        let ends = vec![(x - 0.6 * em, y), (x + 0.6 * em, y)];
        match self {
            Self::Block => sketch.rect(Rect::around((x, y), 0.45 * em, 0.45 * em), colour),
            Self::Line => sketch.path(ends, 0.16 * em, colour),
            Self::Dashed => sketch.dashes(&ends, 0.16 * em, colour),
            Self::Dot => {
                sketch.dot((x, y), 0.52 * em, halo);
                sketch.dot((x, y), 0.38 * em, colour);
            }
            Self::Diamond => {
                for (size, colour) in [(0.7 * em, halo), (0.52 * em, colour), (0.26 * em, halo)] {
                    sketch.polygon(vec![(x - size, y), (x, y - size), (x + size, y), (x, y + size)], colour);
                }
            }
        }
    }
}

/// Fills rows from the top of `room`, and returns where they end.
pub fn draw(sketch: &mut Sketch, keys: &[Key], room: Rect) -> f64 {
    if keys.is_empty() {
        return room.top;
    }
    let (em, colour) = (sketch.em(), sketch.theme().text());
    let (mut x, mut y) = (room.left, room.top + 0.8 * em);
    for key in keys {
        let indent = if key.sample.is_some() { 1.6 * em } else { 0.0 };
        for (index, line) in sketch.wrap(&key.name, room.width() - indent).into_iter().enumerate() {
            let width = indent + sketch.width(&line);
            if x > room.left && (index > 0 || key.sample.is_none() || x + width > room.right) {
                (x, y) = (room.left, y + 1.55 * em);
            }
            if let (Some((symbol, colour)), 0) = (key.sample, index) {
                symbol.draw(sketch, (x + 0.6 * em, y), colour);
            }
            sketch.text(line, (x + indent, y), Align::Left, colour);
            x += width + 1.2 * em;
        }
    }
    y + 1.3 * em
}
