//! The tariff's holidays.

use super::editing::{edit, from_tariff, group, read, remove_at, remove_button, rows};
use crate::input::scenario::tariff::{Day, Holiday, MAX_HOLIDAYS};
use crate::present::wording::{later, t, tr};
use crate::web::inputs::calendar_names::{day_title, month_options};
use crate::web::ui::{El, button, el, help};
use crate::web::widgets::form::{self, Field};

const RULES: [(Option<i32>, &str); 6] = [
    (None, later("A fixed date")),
    (Some(1), later("The first")),
    (Some(2), later("The second")),
    (Some(3), later("The third")),
    (Some(4), later("The fourth")),
    (Some(-1), later("The last")),
];
/// New Year, Memorial Day, Independence Day, Labor Day, Thanksgiving and Christmas.
const UNITED_STATES: [Holiday; 6] =
    [date(1, 1), nth(5, Day::Mon, -1), date(7, 4), nth(9, Day::Mon, 1), nth(11, Day::Thu, 4), date(12, 25)];

const fn date(month: u32, day: u32) -> Holiday {
    Holiday { month, day: Some(day), weekday: None, nth: None }
}

const fn nth(month: u32, weekday: Day, nth: i32) -> Holiday {
    Holiday { month, day: None, weekday: Some(weekday), nth: Some(nth) }
}

pub fn inputs() -> El {
    let add = button(t("Add a holiday"), || edit(|tariff| tariff.holidays.push(date(1, 1))));
    let usual = button(t("Add the six usual US holidays"), || {
        edit(|tariff| {
            tariff.holidays.retain(|holiday| !UNITED_STATES.contains(holiday));
            tariff.holidays.extend(UNITED_STATES);
        });
    });
    let list = rows(|tariff| tariff.holidays.len().min(MAX_HOLIDAYS), row);
    let about =
        help(t("Holidays have hours of their own in the grid. An imported rate bills them as weekends."));
    group(t("Holidays"), [about, list, el("div.actions").children([add, usual])])
}

fn row(index: usize) -> El {
    let path = format!("tariff.holidays[{index}]");
    let rule = form::choice(
        &format!("{path}.nth"),
        &tr!("Holiday {number}", number = index + 1),
        "",
        RULES.map(|(_, name)| t(name)),
        move |scenario| {
            let nth = read(scenario, |tariff| tariff.holidays.get(index)?.nth);
            RULES.iter().position(|rule| rule.0 == nth).unwrap_or(0)
        },
        move |scenario, rule| {
            let Some(holiday) = scenario.tariff.get_or_insert_default().holidays.get_mut(index) else {
                return;
            };
            let weekday = holiday.weekday.unwrap_or(Day::Mon);
            *holiday =
                RULES[rule].0.map_or(date(holiday.month, 1), |count| nth(holiday.month, weekday, count));
        },
    );
    let month = Field::choice(format!("{path}.month"), t("Month"), month_options());
    let day = from_tariff(
        move |tariff| tariff.holidays.get(index).is_some_and(|holiday| holiday.nth.is_some()),
        move |&is_weekday| {
            let weekdays = Day::ALL[..7].iter().map(|day| (serde_json::json!(day), day_title(*day as usize)));
            match is_weekday {
                true => Field::choice(format!("{path}.weekday"), t("Weekday"), weekdays).into(),
                false => Field::number(format!("{path}.day"), t("Day")).into(),
            }
        },
    );
    let remove = remove_button(&tr!("Remove holiday {number}", number = index + 1), move |tariff| {
        remove_at(&mut tariff.holidays, index);
    });
    el("div.tariff-row").children([rule, day, month.into(), remove])
}
