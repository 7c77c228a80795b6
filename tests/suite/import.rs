//! `meterside read`, and the kinds of series in a scenario.

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{assert_near, meterside, plain_site, refusal, size, year_of};

/// Writes a file that lasts as long as its folder.
fn file(name: &str, text: &str) -> (TempDir, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, text).unwrap();
    (folder, path.to_str().unwrap().into())
}

/// The plain site's load in kWh each half hour, beside another meter's.
fn two_meters() -> String {
    let kwh = year_of(365, 30, |_, hour| if (12.0..14.0).contains(&hour) { 75.0 } else { 50.0 });
    kwh.iter().fold("Clinic usage;Pump usage\n".to_owned(), |text, kwh| text + &format!("{kwh},0;1,5\n"))
}

fn with_load(load: Value) -> Value {
    let mut scenario = plain_site(2023, 60);
    scenario["load_kw"] = load;
    scenario
}

#[test]
fn read_asks_for_the_column_then_the_unit_and_then_describes_the_file() {
    let (_folder, path) = file("meters.csv", &two_meters());
    let asked = meterside(&["read", &path, "--json"]).unwrap_err();
    assert!(
        ["meters.csv", "--column", "Clinic usage", "Pump usage"].iter().all(|part| asked.contains(part)),
        "{asked}"
    );
    assert!(meterside(&["read", &path, "--column", "clinic"]).unwrap_err().contains("--unit"));
    assert!(meterside(&["read", &path, "--unit", "amps"]).unwrap_err().contains("--unit: must be kW"));

    let answered = ["read", &path, "--column", "clinic", "--unit", "kwh"];
    assert!(meterside(&answered).unwrap().contains("912,500 kWh"));
    let read: Value =
        serde_json::from_str(&meterside(&[&answered[..], &["--json"]].concat()).unwrap()).unwrap();
    let figures =
        ["step_minutes", "readings", "total_kwh", "peak_kw"].map(|field| read[field].as_f64().unwrap());
    assert_eq!(figures, [30.0, 17_520.0, 912_500.0, 150.0]);
    assert_eq!(read["notes"], json!(["The file has no dates; its values are taken as 30 minutes apart."]));
}

#[test]
fn a_file_an_import_and_a_list_give_one_answer() {
    let (_folder, path) = file("meters.csv", &two_meters());
    let expected = size(&plain_site(2023, 60))["npv"].as_f64().unwrap();
    let imported =
        json!({"values": plain_site(2024, 15)["load_kw"], "step_minutes": 15, "start": "2024-01-01"});
    for load in [json!({"file": path, "column": "Clinic usage", "unit": "kWh"}), imported] {
        let answer = size(&with_load(load));
        assert_near(&answer["npv"], expected, 0.01);
        assert!(answer["notes"].to_string().contains("hides peaks"));
    }
    let asked = refusal(&with_load(json!({"file": path})));
    assert!(asked.contains("load_kw.column") && asked.contains("Pump usage"), "{asked}");
}

#[test]
fn an_uploaded_shape_is_scaled_to_its_bills() {
    let shape = plain_site(2023, 60)["load_kw"].clone();
    let answer = size(&with_load(json!({"values": shape, "scale_to": {"annual_kwh": 500_000}})));
    assert_near(&answer["without_battery"]["energy_cost"], 50_000.0, 0.01);
}

#[test]
fn a_bad_series_is_refused_by_name() {
    let with_value = |value: Value| {
        let mut values = vec![json!(1); 8760];
        values[7] = value;
        Value::from(values)
    };
    let loads = [
        (json!([1, 2, 3]), "load_kw: has 3 values; 2023 has 8760 steps"),
        (with_value(json!(-1)), "load_kw[7]: must be at least 0"),
        (with_value(json!(1e12)), "load_kw[7]: must be at most"),
        (with_value(json!("5")), "load_kw[7]: invalid type"),
        (json!("load.csv"), "load_kw: invalid type"),
        (json!({}), "needs one of `file`, `values` or `generate`"),
        (json!({"file": "a.csv", "colum": "A"}), "unknown field `colum`"),
        (json!({"file": "a.csv", "unit": "amps"}), "load_kw.unit: must be kW"),
        (json!({"file": "a.csv", "start": "July"}), "load_kw.start: must be a date"),
        (json!({"file": "a.csv", "array_kw": 5}), "load_kw.array_kw: applies only to solar"),
        (json!({"file": "a.csv", "values": []}), "`values` cannot be given together with `file`"),
        (json!({"file": "absent.csv"}), "load_kw.file: cannot read"),
        (json!({"values": [1], "step_minutes": 15}), "load_kw.values: has 1 value;"),
        (json!({"values": [1], "step_minutes": 0}), "load_kw.step_minutes: must be 60"),
    ];
    for (load, cause) in loads {
        let said = refusal(&with_load(load));
        assert!(said.contains(cause), "{said:?} does not say {cause:?}");
    }
    let mut scenario = plain_site(2023, 60);
    scenario["solar"] = json!({"capacity_kw": 100, "output_per_kw": with_value(json!(83))});
    assert!(refusal(&scenario).contains("solar.output_per_kw[7]: 83 is too much for 1 kW of panels"));
}
