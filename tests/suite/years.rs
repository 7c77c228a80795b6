//! A file of several years, through the command line.

use serde_json::{Value, json};

use crate::support::{meterside, plain_site, run_on, year_of};

/// The plain site's load from 2021 on, with its noon peak at each of `peaks_kw` in turn.
fn meter_file(peaks_kw: &[f64]) -> String {
    let year = |&peak_kw: &f64| {
        year_of(365, 60, |_, hour| if (12.0..14.0).contains(&hour) { peak_kw } else { 100.0 })
    };
    let new_year = chrono::NaiveDate::from_ymd_opt(2021, 1, 1).unwrap().and_hms_opt(0, 0, 0).unwrap();
    let row = |(kw, hour)| format!("{},{kw}\n", new_year + chrono::TimeDelta::hours(hour));
    "Start,kW\n".to_owned() + &peaks_kw.iter().flat_map(year).zip(0..).map(row).collect::<String>()
}

fn result(command: &str, peaks_kw: &[f64]) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("meter.csv");
    std::fs::write(&path, meter_file(peaks_kw)).unwrap();
    let mut scenario = plain_site(2021, 60);
    scenario["load_kw"] = json!({"file": path});
    serde_json::from_str(&run_on(command, &scenario, &["--json"]).unwrap()).unwrap()
}

#[test]
fn every_year_serves_the_recommendation_and_only_the_first_the_best_case() {
    // The later years have no peak to shave.
    let [one, three] = [&[150.0][..], &[150.0, 100.0, 100.0]].map(|peaks_kw| result("recommend", peaks_kw));
    assert_eq!([&one, &three].map(|advice| advice["evidence"]["given_years"].as_u64()), [Some(1), Some(3)]);
    assert_eq!(one["best_case"], three["best_case"]);
    let [npv_of_one, npv_of_three] = [&one, &three].map(|advice| advice["npv"].as_f64().unwrap());
    assert!(npv_of_one > 0.0 && npv_of_three < 0.5 * npv_of_one, "{npv_of_one} and {npv_of_three}");
    assert!(three["notes"].to_string().contains("2 more years"), "{}", three["notes"]);
}

#[test]
fn a_saved_scenario_brings_its_years_and_its_products() {
    let path = format!("{}/tests/fixtures/products-and-years.json", env!("CARGO_MANIFEST_DIR"));
    let advice: Value = serde_json::from_str(&meterside(&["recommend", &path, "--json"]).unwrap()).unwrap();
    assert_eq!(advice["evidence"]["given_years"], 2);
    assert_eq!(advice["products"].as_array().unwrap().len(), 2);
}
