//! The day or week that the dispatch charts show.

use std::ops::Range;

use crate::base::calendar::Calendar;
use crate::web::state::store::Outcome;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Period {
    /// `None` until the user chooses one.
    pub day: Option<usize>,
    pub is_one_day: bool,
    pub without_battery: bool,
}

impl Period {
    /// The chosen day or, at first, that of the highest draw from the grid, or of the highest load.
    pub fn day(self, outcome: &Outcome) -> usize {
        let busiest = || {
            let (today, connected) = (&outcome.without_battery, outcome.scenario.grid.connected);
            let draw = if connected { &today.grid_kw } else { &today.load_kw };
            let step = (0..draw.len()).max_by(|&a, &b| draw[a].total_cmp(&draw[b])).unwrap_or(0);
            step / outcome.calendar.steps_per_day()
        };
        self.day.unwrap_or_else(busiest).min(outcome.calendar.days() - 1)
    }

    pub fn days(self, outcome: &Outcome) -> Range<usize> {
        let day = self.day(outcome);
        if self.is_one_day { day..day + 1 } else { week_of(outcome.calendar, day) }
    }

    pub fn steps(self, outcome: &Outcome) -> Range<usize> {
        let (days, per_day) = (self.days(outcome), outcome.calendar.steps_per_day());
        days.start * per_day..days.end * per_day
    }

    /// The period after this one, or before it. The ends of the year stay put.
    pub fn turned(self, outcome: &Outcome, forward: bool) -> Self {
        let days = self.days(outcome);
        let day = if forward { days.end } else { days.start.saturating_sub(1) };
        Self { day: Some(day.min(outcome.calendar.days() - 1)), ..self }
    }
}

/// Monday to Sunday, or the first or last seven days where that would leave the year.
fn week_of(calendar: Calendar, day: usize) -> Range<usize> {
    let first = day.saturating_sub(calendar.weekday_of_day(day)).min(calendar.days() - 7);
    first..first + 7
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weeks_run_from_monday_and_stay_inside_the_year() {
        let calendar = Calendar::new(2020, 60).unwrap();
        assert_eq!(
            [0, 4, 5, 59, 365].map(|day| week_of(calendar, day)),
            [0..7, 0..7, 5..12, 54..61, 359..366]
        );
    }
}
