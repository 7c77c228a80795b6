//! What the targets in fuzz/ run. Each takes any bytes, and panics only on a fault of ours.

use std::rc::Rc;

use chrono::{NaiveDate, TimeDelta};

use crate::base::calendar::Calendar;
use crate::base::files::Files;
use crate::base::validation::Validator;
use crate::input::examples;
use crate::input::import::{self, Options, Role};
use crate::input::scenario::Scenario;
use crate::input::scenario::tariff::Tariff;
use crate::input::urdb;
use crate::model::site::Site;
use crate::web;

/// One for each bit of an input's last byte.
const ANSWERS: [(&str, &str); 7] = [
    ("unit", "kWh"),
    ("negatives", "flip"),
    ("step_minutes", "60"),
    ("date_order", "day_first"),
    ("utc_offset_hours", "5.75"),
    ("start", "2024-02-29"),
    ("stamps", "end"),
];

/// A load, solar, wind or weather file, followed by one byte that picks its role and the user's answers.
pub fn series(input: &[u8]) {
    let Some((&bits, bytes)) = input.split_last() else { return };
    let answers = ANSWERS.into_iter().enumerate().filter(|(bit, _)| bits >> bit & 1 == 1);
    let options =
        answers.fold(Options::default(), |options, (_, (name, text))| options.with(name, text).unwrap());
    let options = Options { set_aside_lone_peaks: Some(bytes.len() % 2 == 1), ..options };
    // The length picks among the sources, since every bit of that byte is taken.
    let role =
        if bits < 128 { Role::Load } else { [Role::Solar, Role::Wind, Role::WindSpeed][bytes.len() % 3] };
    if let Ok(year) = import::read_year("file", bytes, role, &options, 2024) {
        let mut check = Validator::default();
        year.check(role, None, &mut check);
        check.finish().unwrap();
        let calendar = Calendar::new(2023 + i32::from(bits & 1), 60).unwrap();
        assert_sound(&year.on_calendar(role, calendar, &mut Vec::new()), calendar);
        for other in year.other_years_on_calendar(role, calendar, &[calendar.date(100)]) {
            assert_sound(&other, calendar);
        }
    }
}

/// A dated file of about a year, which is too long to fuzz as text. Two bytes give its first day, and the last
/// goes to [`series`]. Each three between are a run of readings: the leap before it, its length and its value.
pub fn year(input: &[u8]) {
    const MOST_ROWS: usize = 10_000;
    let [year, day, runs @ .., bits] = input else { return };
    let first_day =
        NaiveDate::from_yo_opt(1900 + i32::from(*year) * 300 / 255, 1 + u32::from(*day) * 10 / 7).unwrap();
    let mut time = first_day.and_hms_opt(0, 0, 0).unwrap();
    let zone = if day % 4 == 3 { "Z" } else { "" };
    let row = |(leap_minutes, step_minutes, kw): (i64, i64, f64)| {
        time += TimeDelta::minutes(leap_minutes + step_minutes);
        format!("{time}{zone},{kw}\n")
    };
    let steps = runs.as_chunks().0.iter().flat_map(|&[leap, length, value]| {
        let leap_minutes = 15 * i64::from(leap.cast_signed()).pow(3) / 64;
        let step_minutes = [60, 60, 60, 60, 30, 20, 15, 2][usize::from(value % 8)];
        let step =
            move |index| (if index == 0 { leap_minutes } else { 0 }, step_minutes, f64::from(value) / 200.0);
        (0..usize::from(length).pow(2) / 8).map(step)
    });
    series(&[steps.take(MOST_ROWS).map(row).collect::<String>().as_bytes(), &[*bits]].concat());
}

/// Green Button XML, less its first `<`, so that every input reaches that reader.
pub fn xml(input: &[u8]) {
    series(&[b"<", input, &[0]].concat());
}

/// A URDB file, through to the rates of a site.
pub fn urdb(input: &[u8]) {
    thread_local!(static HOSPITAL: Site = site_of(&examples::hospital()));
    let Some(record) = urdb::records_in_file(input).ok().and_then(|mut records| records.pop()) else {
        return;
    };
    HOSPITAL.with(|site| {
        let tariff = Some(Tariff { urdb: Some(Rc::new(record)), ..Tariff::default() });
        drop(Site::new(&Scenario { tariff, ..site.scenario.clone() }, &Files::None, Some(site)));
    });
}

/// A scenario file. One that opens must open again once saved, and a site made of it must be sound.
pub fn scenario(input: &[u8]) {
    // An example lends its profiles where they are unchanged, since generating them takes most of a run.
    thread_local!(static SITES: Vec<Site> = examples::EXAMPLES.iter().map(|example| site_of(&example.scenario())).collect());
    let Ok(scenario) = Scenario::from_bytes(input) else { return };
    Scenario::from_json(&scenario.to_json()).unwrap();
    scenario.pinned().ok();
    let site = SITES.with(|sites| {
        let lender = sites.iter().find(|site| site.scenario.load_kw == scenario.load_kw);
        Site::new(&scenario, &Files::None, lender)
    });
    if let Ok(site) = site {
        assert_sound(&site.load_kw.values, site.calendar);
        site.output_per_kw.iter().for_each(|profile| assert_sound(&profile.values, site.calendar));
    }
}

/// The fragment of a link.
pub fn link(input: &[u8]) {
    drop(web::state::link::decode(&String::from_utf8_lossy(input)));
}

fn site_of(example: &Scenario) -> Site {
    Site::new(example, &Files::None, None).unwrap()
}

fn assert_sound(values: &[f64], calendar: Calendar) {
    assert_eq!(values.len(), calendar.steps());
    assert!(values.iter().all(|value| value.is_finite() && *value >= 0.0));
}
