//! The inputs for when the site runs without the grid.

mod log;

pub mod plain;

use serde_json::Value;

use crate::input::scenario::Scenario;
use crate::input::scenario::islanding::{DatedOutage, Islanding, RandomOutages, Weekday, WeeklyRule};
use crate::present::charts::{Axis, Chart, HeatMap, Ink, Scale};
use crate::present::wording::{month_short, plural, t, t_in, tr};
use crate::web::inputs::calendar_names::day_short;
use crate::web::state::registry::{Page, Section};
use crate::web::state::store::{self, Outcome, from_shape};
use crate::web::ui::{El, Signal, Slot, Tone, button, callout, disclosure, el, help, live, select};
use crate::web::widgets::chart::ChartView;
use crate::web::widgets::form::{Field, group};
use crate::web::widgets::lists::{remover, toggles};

/// A year's log of outages would make a page of fields too long and too slow.
const ENTRIES_A_PAGE: usize = 20;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Weekly,
    Dated,
    Random,
}

pub fn install(page: &mut Page) {
    page.inputs(Section::ISLANDING, 10, inputs);
}

fn inputs() -> El {
    let view = ChartView::new();
    let is_editable = |scenario: &Scenario| scenario.grid.connected || !scenario.islanding.is_empty();
    let editor = from_shape(is_editable, |&is_editable| match is_editable {
        true => editor(),
        false => el("p")
            .text(t("This site has no grid, so it is always islanded and there is nothing to enter here.")),
    });
    el("div.stack")
        .child(help(t("When the site is islanded: cut off from the grid, by choice or by an outage.")))
        .child(callout(
            Tone::Info,
            t("The best case sees these outages coming and charges up for them. The verdict does not: its battery \
             knows only the past. For how long an outage can be lasted, see the Backup view."),
        ))
        .child(editor)
        .child(view.element().on_outcome(move |_, outcome| view.show(year_map(outcome))))
}

fn editor() -> El {
    let page = Signal::new(0);
    let add = |(label, kind): (&str, Kind)| {
        let page = page.clone();
        button(label, move || {
            store::edit(|scenario| scenario.islanding.push(new_entry(kind, scenario.year)));
            page.set((store::scenario().islanding.len() - 1) / ENTRIES_A_PAGE);
        })
    };
    let adders = [
        (t("Add a weekly rule"), Kind::Weekly),
        (t("Add a dated outage"), Kind::Dated),
        (t("Add a random year"), Kind::Random),
    ]
    .map(add);
    let next_focus = adders[0].slot();
    let kinds = |scenario: &Scenario| -> Vec<Kind> {
        let kind = |entry: &Islanding| match entry {
            Islanding::Weekly(_) => Kind::Weekly,
            Islanding::Dated(_) => Kind::Dated,
            Islanding::Random(_) => Kind::Random,
        };
        scenario.islanding.iter().map(kind).collect()
    };
    el("div.stack")
        .child(from_shape(kinds, move |kinds| entries(kinds.clone(), &page, next_focus.clone())))
        .child(el("div.actions").children(adders))
        .child(disclosure(t("Paste a log of outages"), log::reader))
}

/// `next_focus` takes the focus from a button that removes its own entry.
fn entries(kinds: Vec<Kind>, page: &Signal<usize>, next_focus: Slot) -> El {
    if kinds.is_empty() {
        return el("p").text(t("The grid is never lost."));
    }
    let (count, turner) = (kinds.len(), page.clone());
    let pages = count.div_ceil(ENTRIES_A_PAGE);
    page.set_if_changed(page.get().min(pages - 1));
    let range = |page: usize| {
        tr!(
            "{first} to {last}",
            first = page * ENTRIES_A_PAGE + 1,
            last = count.min((page + 1) * ENTRIES_A_PAGE)
        )
    };
    let pager = (pages > 1)
        .then(|| select(t("Entries"), (0..pages).map(range), page.get(), move |page| turner.set(page)));
    let list = live(page, move |page| {
        let shown = kinds.iter().enumerate().skip(page * ENTRIES_A_PAGE).take(ENTRIES_A_PAGE);
        el("div.contents").children(shown.map(|(index, &kind)| entry(index, kind, next_focus.clone())))
    });
    el("div.contents").children(pager.map(|pager| el("div.fields").child(pager))).child(list)
}

fn new_entry(kind: Kind, year: i32) -> Islanding {
    let months = vec![6, 7, 8, 9];
    match kind {
        Kind::Weekly => Islanding::Weekly(WeeklyRule {
            months,
            weekdays: vec![Weekday::Mon],
            from_hour: 8.0,
            to_hour: 17.0,
        }),
        Kind::Dated => Islanding::Dated(DatedOutage { start: format!("{year}-07-01 14:00"), hours: 4.0 }),
        Kind::Random => Islanding::Random(RandomOutages {
            count: 100,
            mean_hours: 2.0,
            months,
            season_share: 0.8,
            seed: 1,
        }),
    }
}

fn entry(index: usize, kind: Kind, next_focus: Slot) -> El {
    let path = format!("islanding[{index}]");
    let (name, fields) = match kind {
        Kind::Weekly => (t("Weekly rule"), weekly(&path)),
        Kind::Dated => (t("Dated outage"), dated(&format!("{path}.outage"))),
        Kind::Random => (t("Random year"), random(&format!("{path}.random"))),
    };

    let title = format!("{}. {name}", index + 1);
    let head = el("div.entry-head").child(el("h3").text(&title)).child(remover(
        &title,
        index,
        next_focus,
        |scenario| &mut scenario.islanding,
    ));
    el("div.list-entry").attr("role", "group").attr("aria-label", title).child(head).children(fields)
}

fn weekly(path: &str) -> Vec<El> {
    let weekdays = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
        .into_iter()
        .map(Value::from)
        .zip((0..).map(day_short));
    let hours = [
        Field::number(format!("{path}.from_hour"), t("From"))
            .unit(t("o'clock"))
            .help(t("0 to 24; 8.5 is half past eight.")),
        Field::number(format!("{path}.to_hour"), t("Until"))
            .unit(t("o'clock"))
            .help(t("A night takes two rules, split at 24.")),
    ];
    vec![
        months(path, t("Months")),
        list(format!("{path}.weekdays"), t("Days"), weekdays.collect()),
        group("", hours),
    ]
}

fn dated(path: &str) -> Vec<El> {
    let start = Field::text(format!("{path}.start"), t("Start"))
        .help(t("Year-month-day, then the time: 2017-07-04 13:30."));
    let length = Field::number(format!("{path}.hours"), t_in("outage", "Length"))
        .unit(t("hours"))
        .help(t("Rounded to whole steps."));
    vec![group("", [start, length])]
}

fn random(path: &str) -> Vec<El> {
    let fields = [
        Field::number(format!("{path}.count"), t("Outages"))
            .unit(t("a year"))
            .help(t("How many times the grid fails.")),
        Field::number(format!("{path}.mean_hours"), t("Mean length"))
            .unit(t("hours"))
            .help(t("Most are shorter, a few far longer.")),
        Field::percent(format!("{path}.season_share"), t("In the season"))
            .help(t("The rest fall in the other months.")),
        Field::number(format!("{path}.seed"), t("Seed"))
            .help(t("Any whole number. Try a few: each gives another year.")),
    ];
    vec![group("", fields), months(path, t("Outage season (none for all year)"))]
}

fn months(path: &str, legend: &str) -> El {
    let options = (0..12).map(|month| (Value::from(month + 1), month_short(month)));
    list(format!("{path}.months"), legend, options.collect())
}

fn list(path: String, legend: &str, options: Vec<(Value, String)>) -> El {
    toggles(&path.clone(), legend, options, move |_| {
        store::value(&path).as_array().cloned().unwrap_or_default()
    })
}

fn year_map(outcome: &Outcome) -> Option<Chart> {
    let calendar = outcome.calendar;
    let minutes = |hour: &[bool]| (hour.iter().filter(|&&flag| flag).count() * 60 / hour.len()) as f64;
    let by_hour = outcome.islanded.chunks(calendar.steps_per_hour());
    let by_step: Vec<f64> = by_hour.clone().flat_map(|hour| vec![minutes(hour); hour.len()]).collect();
    let hours = by_hour.map(minutes).sum::<f64>() / 60.0;
    let map =
        HeatMap::year(calendar, Axis::new(t("Islanded"), "min"), Scale::Rising(Ink::Generator), &by_step);
    let chart = Chart::heat_map(t("The islanded hours of the year"), map).caption(plural!(
        "{count} hour in all.",
        "{count} hours in all.",
        hours
    ));
    (hours > 0.0 && outcome.scenario.grid.connected).then(|| chart.height(21.0))
}
