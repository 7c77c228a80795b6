//! Files of several years.

use chrono::{Datelike, NaiveDate, Timelike};

use super::*;
use crate::base::calendar::Calendar;
use crate::base::validation::Validator;
use crate::input::import::{Imported, OtherYear};

/// Hourly, from the start of one day until the start of another.
fn hours(from: &str, until: &str) -> impl Iterator<Item = NaiveDateTime> + use<> {
    let first = format!("{from} 00:00");
    times(&first, 60, (at(&format!("{until} 00:00")) - at(&first)).num_hours() as usize)
}

/// A load that spells out its own year, weekday and hour: 22,305 is a Wednesday of 2022 at 05:00.
fn telltale(time: NaiveDateTime) -> f64 {
    f64::from(time.year() as u32 % 100 * 1000 + time.weekday().number_from_monday() * 100 + time.hour())
}

fn dated(times: impl Iterator<Item = NaiveDateTime>, kw: impl Fn(NaiveDateTime) -> f64) -> String {
    times.fold("Start,kW\n".to_owned(), |text, time| text + &format!("{time},{}\n", kw(time)))
}

fn import(file: &str, role: Role, pairs: &[(&str, &str)]) -> Imported {
    let imported = attempt(file, Some(role), pairs).unwrap().year("", role, Some(2023)).unwrap();
    assert_eq!(faults(&imported, role), [""; 0]);
    imported
}

fn faults(imported: &Imported, role: Role) -> Vec<String> {
    let mut check = Validator::default();
    imported.check(role, None, &mut check);
    check.finish().err().into_iter().flat_map(|error| error.faults).map(|fault| fault.field).collect()
}

fn starts(imported: &Imported) -> Vec<String> {
    imported.other_starts().iter().map(NaiveDate::to_string).collect()
}

/// On the calendar of 2023, each further year has that calendar's weekdays and its own readings.
#[track_caller]
fn assert_tells_true(imported: &Imported, years: &[f64]) {
    let laid = imported.other_years_on_calendar(Role::Load, Calendar::new(2023, 60).unwrap(), &[]);
    assert_eq!(laid.len(), years.len());
    for (values, year) in laid.iter().zip(years) {
        let wanted = hours("2023-01-01", "2024-01-01").map(|time| 1000.0 * year + telltale(time) % 1000.0);
        assert!(values.iter().copied().eq(wanted), "year {year}");
    }
}

#[test]
fn years_before_and_after_are_kept_with_their_weekdays_and_their_gaps_filled() {
    let is_read = |time: &NaiveDateTime| (time.year(), time.ordinal(), time.hour()) != (2022, 40, 9);
    let imported =
        import(&dated(hours("2021-10-01", "2025-01-01").filter(is_read), telltale), Role::Load, &[]);
    assert_eq!(starts(&imported), ["2024-01-01", "2022-01-01"]);
    assert_tells_true(&imported, &[24.0, 22.0]);
    assert_eq!(
        imported.notes.iter().filter(|note| note.contains("filled")).count(),
        1,
        "{:?}",
        imported.notes
    );
    assert_noted(&imported.notes, "from 2023-01-01 serve the best case, and 2 more years");

    let alone = import(&dated(hours("2023-01-01", "2024-01-01"), telltale), Role::Load, &[]);
    assert!(imported.values == alone.values && alone.other_years.is_empty());
}

#[test]
fn an_undated_list_keeps_its_weekdays_from_year_to_year() {
    let list: String =
        hours("2023-01-01", "2026-01-01").map(|time| format!("{}\n", telltale(time))).collect();
    let imported = import(&list, Role::Load, &[("step_minutes", "60")]);
    assert_noted(&imported.notes, "the first 365 days serve the best case, and 2 more years");
    let laid = imported.other_years_on_calendar(Role::Load, Calendar::new(2023, 60).unwrap(), &[]);
    assert_eq!(laid.iter().map(|year| (year[4000] / 1000.0).floor()).collect::<Vec<_>>(), [25.0, 24.0]);
    for year in laid {
        assert!(year.iter().map(|kw| kw % 1000.0).eq(imported.values.iter().map(|kw| kw % 1000.0)));
    }

    let given = import(&list, Role::Load, &[("step_minutes", "60"), ("start", "2023-01-01")]);
    assert_tells_true(&given, &[25.0, 24.0]);
}

#[test]
fn twelve_months_that_start_on_another_date_are_found_and_a_part_year_is_noted() {
    let times = hours("2020-07-01", "2021-07-01").chain(hours("2022-03-01", "2024-01-01"));
    let imported = import(&dated(times, telltale), Role::Load, &[]);
    assert_eq!(starts(&imported), ["2020-07-01"]);
    assert_noted(&imported.notes, "are left out. Days of them: 306.");
}

#[test]
fn a_year_that_cannot_be_used_is_left_out_and_refuses_nothing() {
    let kw = |time: NaiveDateTime| match (time.year(), time.hour()) {
        (2020, _) if time.month() < 7 => 0.0,
        (2021, 12) => 40.0,
        (year, 12) => f64::from(year - 2015),
        _ => 0.0,
    };
    let imported = import(&dated(hours("2020-01-01", "2024-01-01"), kw), Role::Solar, &[("array_kw", "10")]);
    assert_eq!((starts(&imported), imported.other_years[0].values[12]), (vec!["2022-01-01".into()], 0.7));
    assert_noted(&imported.notes, "from 2021-01-01. The output then is more than an array");
    assert_noted(&imported.notes, "from 2020-01-01. The file then reads zero for 182 whole days");
}

#[test]
fn only_the_most_recent_years_are_kept() {
    let imported = import(&dated(hours("2012-01-01", "2024-01-01"), |_| 5.0), Role::Load, &[]);
    assert_eq!(starts(&imported), (2014..2023).rev().map(|year| format!("{year}-01-01")).collect::<Vec<_>>());
    assert_noted(&imported.notes, "Older years left out: 2.");
}

#[test]
fn further_years_are_checked_like_the_first() {
    let year = |start: Option<&str>, kw, count| OtherYear {
        start: start.map(Into::into),
        values: vec![kw; count].into(),
    };
    let first = Imported {
        step_minutes: Some(60),
        start: Some("2023-01-01".into()),
        values: vec![1.0; 8760].into(),
        ..Imported::default()
    };
    let with = |other_years| faults(&Imported { other_years, ..first.clone() }, Role::Load);
    let good = year(Some("2022-01-01"), 1.0, 8760);
    assert_eq!(with(vec![good.clone(), year(Some("2021-01-01"), 1.0, 100)]), ["other_years[1].values"]);
    assert_eq!(with(vec![year(Some("2021-01-01"), -1.0, 8760)]), ["other_years[0].values[0]"]);
    assert_eq!(with(vec![year(Some("soon"), 1.0, 8760)]), ["other_years[0].start"]);
    assert_eq!(with(vec![year(None, 1.0, 8760)]), ["other_years[0].start"]);
    assert_eq!(with(vec![good; 10]), ["other_years"]);
    let other_years = vec![year(None, 1.0, 8760)];
    let stepless = Imported { step_minutes: None, start: None, other_years, ..first.clone() };
    assert_eq!(faults(&stepless, Role::Load), ["step_minutes"]);
}

#[test]
fn two_hourly_years_in_spreadsheet_days_are_not_one_half_hourly_year() {
    let row = |time: NaiveDateTime| {
        format!("{:.10},{}\n", time.and_utc().timestamp() as f64 / 86_400.0 + 25_569.0, telltale(time))
    };
    let file = "Start,kW\n".to_owned() + &hours("2022-01-01", "2024-01-01").map(row).collect::<String>();
    assert_tells_true(&import(&file, Role::Load, &[]), &[22.0]);
}
