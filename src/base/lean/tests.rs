use std::collections::BTreeMap;

use serde::Deserialize;

use super::Lean;

#[derive(Debug, PartialEq, Deserialize)]
enum Shape {
    Unit,
    One(Option<f64>),
    Pair(i32, bool),
    Named { letter: char },
}

#[derive(Debug, PartialEq, Deserialize)]
struct Flattened {
    #[serde(flatten)]
    rest: BTreeMap<String, (u8, ())>,
}

fn both<T: serde::de::DeserializeOwned>(text: &str) -> [Result<T, String>; 2] {
    [serde_json::from_str(text), serde_json::from_str(text).map(|Lean(value)| value)]
        .map(|read| read.map_err(|error| error.to_string()))
}

#[test]
fn every_kind_of_value_and_fault_is_the_formats_own() {
    let good = r#"["Unit", {"One": null}, {"One": 1.5}, {"Pair": [-3, true]}, {"Named": {"letter": "ñ", "x": [1]}}]"#;
    let [plain, lean] = both::<Vec<Shape>>(good);
    assert_eq!((plain.as_ref().map(Vec::len), &plain), (Ok(5), &lean));
    let [plain, lean] = both::<Flattened>(r#"{"a": [1, null]}"#);
    assert_eq!((plain.is_ok(), &plain), (true, &lean));
    for bad in [
        r#""Other""#,
        r#""One""#,
        "3",
        r#"{"Pair": [1]}"#,
        r#"{"Pair": [1, true, 2]}"#,
        r#"{"Named": {}}"#,
        "{",
    ] {
        let [plain, lean] = both::<Shape>(bad);
        assert_eq!((plain.is_err(), &plain), (true, &lean), "{bad}");
    }
}

#[test]
fn a_list_does_not_stand_for_a_struct() {
    let [_, lean] = both::<Shape>(r#"{"Named": ["a"]}"#);
    assert!(lean.unwrap_err().starts_with("invalid type: sequence, expected struct variant"));
}
