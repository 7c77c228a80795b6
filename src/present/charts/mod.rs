//! Charts: described as data, laid out as shapes, and painted on any plotters back end.

mod axis;
mod dates;
mod drawing;
mod frame;
mod heat;
mod legend;
mod paint;
mod palette;
mod reading;
mod series;
mod sketch;
#[cfg(test)]
mod tests;
mod tornado;

pub use axis::Axis;
use dates::day_name;
pub use drawing::Drawing;
use frame::Frame;
pub use heat::{HeatMap, Scale};
use legend::Key;
pub use paint::SUBPIXELS;
pub use palette::{Colour, Ink, Theme};
pub use reading::{Reading, Table};
pub use series::{Domain, Series, SeriesPlot};
use sketch::Sketch;
pub use sketch::{Look, Point, Raster, Rect};
pub use tornado::{Outcome, Swing, Tornado};

#[derive(Clone, Debug, PartialEq)]
pub struct Chart {
    pub title: String,
    /// A sentence under the title that says how to read the chart, or what it shows.
    pub caption: String,
    /// Of the drawing, in ems of its labels.
    pub height_em: f64,
    plot: Plot,
}

#[derive(Clone, Debug, PartialEq)]
enum Plot {
    Series(SeriesPlot),
    Tornado(Tornado),
    Heat(HeatMap),
}

/// A place in a chart: the category, step or point; a tornado's row; or a heat map's cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spot {
    pub column: usize,
    pub row: usize,
}

/// What each kind of plot can do.
trait Figure {
    fn keys(&self, theme: Theme) -> Vec<Key>;
    /// How much of its chart's height the plot needs at this width.
    fn height_share(&self, _sketch: &Sketch, _width: f64) -> f64 {
        1.0
    }
    /// Draws axes and data inside `area`.
    fn draw(&self, sketch: &mut Sketch, area: Rect) -> Frame;
    /// How many columns and rows there are.
    fn extent(&self) -> Spot;
    fn locate(&self, frame: &Frame, point: Point) -> Spot;
    fn outline(&self, frame: &Frame, spot: Spot) -> Rect;
    fn reading(&self, spot: Spot, theme: Theme) -> Reading;
    fn table(&self) -> Table<'_>;
}

impl Chart {
    pub fn series(title: impl Into<String>, plot: SeriesPlot) -> Self {
        Self::new(title.into(), 22.0, Plot::Series(plot))
    }

    pub fn tornado(title: impl Into<String>, plot: Tornado) -> Self {
        Self::new(title.into(), 5.5 + 3.2 * plot.swings.len() as f64, Plot::Tornado(plot))
    }

    pub fn heat_map(title: impl Into<String>, plot: HeatMap) -> Self {
        Self::new(title.into(), 30.0, Plot::Heat(plot))
    }

    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    pub fn height(self, height_em: f64) -> Self {
        Self { height_em, ..self }
    }

    /// The names in the legend.
    pub fn legend(&self) -> Vec<String> {
        self.figure().keys(Theme::Light).into_iter().map(|key| key.name).collect()
    }

    /// The values at `spot`, if the chart has such a place.
    pub fn reading(&self, spot: Spot, theme: Theme) -> Option<Reading> {
        self.has(spot).then(|| self.figure().reading(spot, theme))
    }

    pub fn table(&self) -> Table<'_> {
        self.figure().table()
    }

    /// The spot so many places to the right and up, stopping at the edges.
    pub fn step(&self, from: Spot, right: isize, up: isize) -> Spot {
        let extent = self.figure().extent();
        let (right, up) = match self.plot {
            Plot::Series(_) => (right.saturating_add(up), 0),
            Plot::Tornado(_) => (0, right.saturating_sub(up)),
            Plot::Heat(_) => (right, up),
        };
        let shift = |at: usize, by, count: usize| at.saturating_add_signed(by).min(count.saturating_sub(1));
        Spot { column: shift(from.column, right, extent.column), row: shift(from.row, up, extent.row) }
    }

    /// How many places a long stride covers: a day, a week or a few bars.
    pub fn stride(&self) -> usize {
        match &self.plot {
            Plot::Series(plot) => plot.stride(),
            _ => 7,
        }
    }

    fn has(&self, spot: Spot) -> bool {
        let extent = self.figure().extent();
        spot.column < extent.column && spot.row < extent.row
    }

    fn figure(&self) -> &dyn Figure {
        match &self.plot {
            Plot::Series(plot) => plot,
            Plot::Tornado(plot) => plot,
            Plot::Heat(plot) => plot,
        }
    }

    fn new(title: String, height_em: f64, plot: Plot) -> Self {
        Self { title, caption: String::new(), height_em, plot }
    }
}
