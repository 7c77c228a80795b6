//! Which steps are islanded.

use crate::calendar::Calendar;
use crate::scenario::Scenario;

pub fn steps(scenario: &Scenario, calendar: Calendar, _notes: &mut Vec<String>) -> Vec<bool> {
    let mut islanded = vec![!scenario.grid.connected; calendar.steps()];
    for rule in &scenario.islanding {
        for day in 0..calendar.days() {
            if rule.months.contains(&(calendar.month_of_day(day) as u32 + 1))
                && rule.weekdays.iter().any(|&weekday| weekday as usize == calendar.weekday_of_day(day))
            {
                let at =
                    |hour: u32| calendar.day_steps(day).start + hour as usize * calendar.steps_per_hour();
                islanded[at(rule.from_hour)..at(rule.to_hour)].fill(true);
            }
        }
    }
    islanded
}
