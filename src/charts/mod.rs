//! Charts: described as data, laid out as shapes, and painted on any plotters back end.

mod axis;
mod heat;
mod palette;
mod series;
mod tornado;

pub use axis::{Axis, Unit};
pub use heat::{HeatMap, Scale};
pub use palette::Ink;
pub use series::{Domain, Series, SeriesPlot};
pub use tornado::{Outcome, Swing, Tornado};

#[derive(Clone, Debug, PartialEq)]
pub struct Chart {
    pub title: String,
    /// A sentence under the title that says how to read the chart, or what it shows.
    pub caption: String,
    /// Of the drawing, in ems of its labels.
    pub height_em: f64,
    pub plot: Plot,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Plot {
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

impl Chart {
    pub fn series(title: impl Into<String>, plot: SeriesPlot) -> Self {
        Self::new(title.into(), 22.0, Plot::Series(plot))
    }

    pub fn tornado(title: impl Into<String>, plot: Tornado) -> Self {
        Self::new(title.into(), 5.5 + 3.2 * plot.swings.len() as f64, Plot::Tornado(plot))
    }

    pub fn heat_map(title: impl Into<String>, plot: HeatMap) -> Self {
        Self::new(title.into(), 26.0, Plot::Heat(plot))
    }

    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    pub fn height(self, height_em: f64) -> Self {
        Self { height_em, ..self }
    }

    fn new(title: String, height_em: f64, plot: Plot) -> Self {
        Self { title, caption: String::new(), height_em, plot }
    }
}
