//! What painting does to a tariff. Each half hour lies in one layer: a period, or in or out of a charge.

use crate::input::scenario::tariff::{Day, Hours, Tariff, When};
use crate::present::wording::{t, tr};

/// As in www/styles/inputs/tariff.css.
const COLOURS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Energy,
    Demand(usize),
}

/// Which part of each hour is painted.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Whole,
    First,
    Second,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Brush {
    pub layer: usize,
    pub days: &'static [Day],
    pub part: Part,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Cell {
    pub month: usize,
    pub hour: usize,
}

/// The rectangle of cells between two corners.
#[derive(Clone, Copy, PartialEq)]
pub struct Stroke(pub Cell, pub Cell);

impl Stroke {
    pub const WHOLE_GRID: Self = Self(Cell { month: 0, hour: 0 }, Cell { month: 11, hour: 23 });

    pub fn covers(self, cell: Cell) -> bool {
        let between =
            |value: usize, one: usize, other: usize| (one.min(other)..=one.max(other)).contains(&value);
        between(cell.month, self.0.month, self.1.month) && between(cell.hour, self.0.hour, self.1.hour)
    }
}

impl Brush {
    fn halves(self) -> std::ops::Range<usize> {
        usize::from(self.part == Part::Second)..2 - usize::from(self.part == Part::First)
    }

    /// The layer that holds all that this brush would paint in `cell`, if one does.
    pub fn layer_at(self, layers: &[Hours], cell: Cell) -> Option<usize> {
        let holds = |hours: &Hours| {
            self.days
                .iter()
                .all(|&day| self.halves().all(|half| hours.has(cell.month, day, 2 * cell.hour + half)))
        };
        layers.iter().position(holds)
    }

    fn hours(self, Stroke(one, other): Stroke) -> Hours {
        let months = (one.month.min(other.month)..=one.month.max(other.month)).map(|month| month as u32 + 1);
        let rule = |hour: usize| When {
            months: Some(months.clone().collect()),
            weekdays: Some(self.days.to_vec()),
            from_hour: (2 * hour + self.halves().start) as f64 / 2.0,
            to_hour: (2 * hour + self.halves().end) as f64 / 2.0,
        };
        Hours::of(&(one.hour.min(other.hour)..=one.hour.max(other.hour)).map(rule).collect::<Vec<_>>())
    }
}

impl Subject {
    pub fn layer_names(self, tariff: &Tariff) -> Vec<String> {
        let name = |(index, name): (usize, &str)| {
            if name.trim().is_empty() { tr!("Period {number}", number = index + 1) } else { name.into() }
        };
        match self {
            Self::Energy => tariff
                .energy_periods
                .iter()
                .map(|period| period.name.as_str())
                .enumerate()
                .map(name)
                .collect(),
            Self::Demand(_) => vec![t("Not charged").into(), t("Charged").into()],
        }
    }

    /// A layer's colour in the style sheet, and the mark that tells it apart without colour.
    pub fn look(self, layer: usize) -> (String, String) {
        let mark = match self {
            Self::Energy => (layer + 1).to_string(),
            Self::Demand(_) => if layer == 0 { "·" } else { "●" }.into(),
        };
        ((layer % COLOURS).to_string(), mark)
    }

    pub fn layers(self, tariff: &Tariff) -> Vec<Hours> {
        match self {
            Self::Energy => tariff.period_hours(),
            Self::Demand(index) => {
                let charged = tariff.demand_charges.get(index).map_or(Hours::NONE, |charge| charge.hours());
                vec![Hours::ALL.without(charged), charged]
            }
        }
    }

    pub fn paint(self, tariff: &mut Tariff, brush: Brush, stroke: Stroke) {
        let painted = brush.hours(stroke);
        let repaint = |(layer, hours): (usize, Hours)| {
            if layer == brush.layer { hours.with(painted) } else { hours.without(painted) }
        };
        let layers: Vec<Hours> = self.layers(tariff).into_iter().enumerate().map(repaint).collect();
        match self {
            // The period that takes all other hours goes on doing so.
            Self::Energy => {
                for (period, hours) in tariff.energy_periods.iter_mut().zip(layers) {
                    period.when = period.when.is_some().then(|| hours.rules());
                }
            }
            Self::Demand(index) => {
                if let Some(charge) = tariff.demand_charges.get_mut(index) {
                    charge.when = (layers[1] != Hours::ALL).then(|| layers[1].rules());
                }
            }
        }
    }
}
