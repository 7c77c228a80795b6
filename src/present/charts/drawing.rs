//! A chart laid out at one size.

use super::sketch::{Align, HEADING_SCALE, Shape};
use super::{Chart, Frame, Look, Point, Rect, Sketch, Spot, legend};

/// Narrower than this, in ems, labels would leave no room for data.
const LEAST_WIDTH_EM: f64 = 12.0;

pub struct Drawing {
    pub width: f64,
    pub height: f64,
    /// What the height would be with no room to spare.
    pub least_height: f64,
    pub(super) font_px: f64,
    pub(super) shapes: Vec<Shape>,
    pub(super) frame: Frame,
}

impl Drawing {
    /// The legend and the plot, on a clear background. The plot grows to fill `height`, but never shrinks.
    pub fn new(chart: &Chart, look: Look, width: f64, height: f64) -> Self {
        Self::finish(chart, Sketch { look, shapes: Vec::new() }, (width, height), 0.0, 0.0)
    }

    /// A picture that stands alone, with its background, title and caption.
    pub fn titled(chart: &Chart, look: Look, width: f64) -> Self {
        let mut sketch = Sketch { look, shapes: Vec::new() };
        let (em, theme) = (look.font_px, look.theme);
        let (margin, mut top) = (1.5 * em, 1.5 * em);
        let room = width - 2.0 * margin;
        // Bold type is about an eighth wider.
        for text in sketch.wrap(&chart.title, room / (1.125 * HEADING_SCALE)) {
            let at = (margin, top + 0.7 * em);
            sketch.shapes.push(Shape::Text {
                text,
                at,
                align: Align::Left,
                colour: theme.text(),
                heading: true,
            });
            top += 1.8 * em;
        }
        for line in sketch.wrap(&chart.caption, room) {
            sketch.label(line, (margin, top + 0.7 * em), Align::Left);
            top += 1.4 * em;
        }
        let mut drawing = Self::finish(chart, sketch, (width, 0.0), top + 0.6 * em, margin);
        let whole = Rect { left: 0.0, top: 0.0, right: drawing.width, bottom: drawing.height };
        drawing.shapes.insert(0, Shape::Rect(whole, theme.background()));
        drawing
    }

    /// The spot under `point`, or `None` if that is well outside the plot.
    pub fn locate(&self, chart: &Chart, point: Point) -> Option<Spot> {
        let (area, slack) = (self.frame.area, 0.5 * self.font_px);
        let inside = (area.left - slack..area.right + slack).contains(&point.0)
            && (area.top - slack..area.bottom + slack).contains(&point.1);
        inside.then(|| chart.figure().locate(&self.frame, point)).filter(|&spot| chart.has(spot))
    }

    pub fn outline(&self, chart: &Chart, spot: Spot) -> Option<Rect> {
        chart.has(spot).then(|| chart.figure().outline(&self.frame, spot))
    }

    fn finish(chart: &Chart, mut sketch: Sketch, (width, height): (f64, f64), top: f64, margin: f64) -> Self {
        let font_px = sketch.em();
        let width = width.max(LEAST_WIDTH_EM * font_px);
        let room = Rect { left: margin, top, right: width - margin, bottom: top };
        let keys = chart.figure().keys(sketch.theme());
        let top = legend::draw(&mut sketch, &keys, room);
        let plot_height = chart.height_em * font_px * chart.figure().height_share(&sketch, room.width());
        let least_height = (top + plot_height + margin).ceil();
        let height = height.max(least_height);
        let area = Rect { top, bottom: height - margin, ..room };
        let frame = chart.figure().draw(&mut sketch, area);
        Self { width, height, least_height, font_px, shapes: sketch.shapes, frame }
    }
}
