//! The shapes that a chart is laid out as, in CSS pixels from its top left.

use super::{Colour, Theme};

pub type Point = (f64, f64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub fn around((x, y): Point, half_width: f64, half_height: f64) -> Self {
        Self { left: x - half_width, top: y - half_height, right: x + half_width, bottom: y + half_height }
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub fn middle(self) -> Point {
        (self.left.midpoint(self.right), self.top.midpoint(self.bottom))
    }
}

/// The surroundings that a chart is drawn to match.
#[derive(Clone, Copy)]
pub struct Look<'a> {
    pub theme: Theme,
    pub font_px: f64,
    /// The width of a label in that font.
    pub measure: &'a dyn Fn(&str) -> f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

/// Equal cells that fill `area`, row by row from the top.
#[derive(Debug)]
pub struct Raster {
    pub area: Rect,
    pub columns: usize,
    pub colours: Vec<Colour>,
}

#[derive(Debug)]
pub enum Shape {
    Rect(Rect, Colour),
    Polygon(Vec<Point>, Colour),
    Path {
        points: Vec<Point>,
        width: f64,
        colour: Colour,
    },
    Dot {
        centre: Point,
        radius: f64,
        colour: Colour,
    },
    /// `at` is level with the middle of the text.
    Text {
        text: String,
        at: Point,
        align: Align,
        colour: Colour,
        heading: bool,
    },
    Raster(Raster),
}

/// How much larger than a label a heading is.
pub const HEADING_SCALE: f64 = 1.25;

pub struct Sketch<'a> {
    pub look: Look<'a>,
    pub shapes: Vec<Shape>,
}

impl Sketch<'_> {
    pub fn em(&self) -> f64 {
        self.look.font_px
    }

    pub fn theme(&self) -> Theme {
        self.look.theme
    }

    pub fn width(&self, text: &str) -> f64 {
        (self.look.measure)(text)
    }

    pub fn widest<'t>(&self, texts: impl Iterator<Item = &'t str>) -> f64 {
        texts.map(|text| self.width(text)).fold(0.0, f64::max)
    }

    /// Cuts `text` short if it is wider than `width`.
    pub fn fit(&self, text: &str, width: f64) -> String {
        let share = width / self.width(text);
        if share >= 1.0 || text.is_empty() {
            return text.into();
        }
        let keep = (text.chars().count() as f64 * share) as usize;
        text.chars().take(keep.saturating_sub(2)).chain(['…']).collect()
    }

    /// Breaks `text` between words into lines no wider than `width`.
    pub fn wrap(&self, text: &str, width: f64) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split(' ').filter(|word| !word.is_empty()) {
            match lines.last_mut() {
                Some(line) if self.width(&format!("{line} {word}")) <= width => {
                    *line = format!("{line} {word}")
                }
                _ => lines.push(self.fit(word, width)),
            }
        }
        lines
    }

    pub fn rect(&mut self, rect: Rect, colour: Colour) {
        self.shapes.push(Shape::Rect(rect, colour));
    }

    pub fn polygon(&mut self, points: Vec<Point>, colour: Colour) {
        self.shapes.push(Shape::Polygon(points, colour));
    }

    pub fn path(&mut self, points: Vec<Point>, width: f64, colour: Colour) {
        self.shapes.push(Shape::Path { points, width, colour });
    }

    pub fn dashes(&mut self, points: &[Point], width: f64, colour: Colour) {
        let (dash, gap) = (0.45 * self.em(), 0.3 * self.em());
        let (mut drawn, mut pen_down, mut left) = (Vec::from_iter(points.first().copied()), true, dash);
        for pair in points.windows(2) {
            let (mut from, to) = (pair[0], pair[1]);
            let mut length = (to.0 - from.0).hypot(to.1 - from.1);
            while length.is_finite() && length > left {
                from = (from.0 + (to.0 - from.0) * left / length, from.1 + (to.1 - from.1) * left / length);
                length -= left;
                drawn.push(from);
                let piece = std::mem::replace(&mut drawn, vec![from]);
                if pen_down {
                    self.path(piece, width, colour);
                }
                (pen_down, left) = (!pen_down, if pen_down { gap } else { dash });
            }
            left -= length;
            drawn.push(to);
        }
        if pen_down {
            self.path(drawn, width, colour);
        }
    }

    pub fn dot(&mut self, centre: Point, radius: f64, colour: Colour) {
        self.shapes.push(Shape::Dot { centre, radius, colour });
    }

    pub fn text(&mut self, text: String, at: Point, align: Align, colour: Colour) {
        self.shapes.push(Shape::Text { text, at, align, colour, heading: false });
    }

    /// Text in the quiet colour of axes.
    pub fn label(&mut self, text: String, at: Point, align: Align) {
        self.text(text, at, align, self.theme().label());
    }
}
