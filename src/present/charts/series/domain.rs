//! What runs along the bottom of a plot.

use crate::base::calendar::Calendar;
use crate::present::charts::axis::{Span, Tick};
use crate::present::charts::frame::{Ruler, nearest};
use crate::present::charts::{Axis, Sketch, dates};
use crate::present::wording::{month_title, t, t_in};

/// Each series has one value for each place in the domain.
#[derive(Clone, Debug, PartialEq)]
pub enum Domain {
    Months,
    Categories {
        label: String,
        names: Vec<String>,
    },
    Time {
        calendar: Calendar,
        first_step: usize,
    },
    /// In rising order.
    Numbers {
        axis: Axis,
        values: Vec<f64>,
    },
}

impl Domain {
    pub fn months() -> Self {
        Self::Months
    }

    pub fn categories(label: impl Into<String>, names: Vec<String>) -> Self {
        Self::Categories { label: label.into(), names }
    }

    /// Time runs for as long as the series do.
    pub(super) fn count(&self) -> Option<usize> {
        match self {
            Self::Months => Some(12),
            Self::Categories { names, .. } => Some(names.len()),
            Self::Time { .. } => None,
            Self::Numbers { values, .. } => Some(values.len()),
        }
    }

    pub(super) fn label(&self) -> String {
        match self {
            Self::Months => t("Month").into(),
            Self::Categories { label, .. } => label.clone(),
            Self::Time { .. } => t_in("date and time", "Time").into(),
            Self::Numbers { axis, .. } => axis.label.clone(),
        }
    }

    pub(super) fn name(&self, column: usize) -> String {
        match self {
            Self::Months => month_title(column),
            Self::Categories { names, .. } => names[column].clone(),
            Self::Time { calendar, first_step } => dates::step_name(*calendar, first_step + column),
            Self::Numbers { axis, values } => axis.text(values[column]),
        }
    }

    /// The stretch of the axis that `column` takes.
    pub(super) fn place(&self, column: usize) -> Span {
        match self {
            Self::Numbers { values, .. } => Span { low: values[column], high: values[column] },
            _ => Span { low: column as f64, high: column as f64 + 1.0 },
        }
    }

    pub(super) fn nearest(&self, at: f64) -> usize {
        match self {
            Self::Numbers { values, .. } => nearest(values, at),
            _ => at as usize,
        }
    }

    /// `dots` is what points span along the axis.
    pub(super) fn ruler(&self, sketch: &Sketch, columns: usize, dots: Span, width: f64) -> Ruler {
        let room = width / columns.max(1) as f64;
        let named = |title: &str, label: &dyn Fn(usize) -> String| Ruler {
            title: title.into(),
            span: Span::count(columns),
            ticks: (0..columns)
                .map(|column| Tick { at: column as f64 + 0.5, label: label(column) })
                .collect(),
            marks: Vec::new(),
        };
        match self {
            Self::Months => named("", &|month| dates::month_label(sketch, month, room)),
            Self::Categories { label, names } => named(label, &|column| {
                sketch.fit(&names[column], (room - 0.5 * sketch.em()).max(3.5 * sketch.em()))
            }),
            Self::Time { calendar, first_step } => {
                dates::ruler(sketch, *calendar, *first_step..first_step + columns, 1.0, width)
            }
            Self::Numbers { axis, values } => {
                let span = values.iter().copied().fold(dots, Span::with).with(0.0).widened();
                // A dot at the very end would be cut in half.
                let high = span.high.max(dots.high + span.length() * sketch.em() / width);
                Ruler::numbers(axis, Span { high, ..span }, width / (5.0 * sketch.em()))
            }
        }
    }
}
