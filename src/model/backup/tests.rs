//! Cases worked out on paper.

use serde_json::json;

use super::*;
use crate::model::fixtures::{generators, rising_noons, site};

#[test]
fn the_cover_share_is_of_the_steps_that_fall_short() {
    let found = shortfall(&rising_noons(json!({}))).unwrap();
    assert_eq!((found.worst_kw, found.reserve_kwh), (100.0, 25.0));
    assert_eq!(found.worst_time.as_deref(), Some("2017-04-10 12:00"));
    assert_eq!((found.steps_counted, found.steps_short), (8760, 100));
    assert_eq!((found.partial_kw, found.partial_steps_exposed), (95.0, 5));
    for (share, kw) in [(0.0, 0.0), (0.55, 55.0), (0.551, 56.0), (1.0, 100.0)] {
        assert_eq!(shortfall(&rising_noons(json!({"cover_share": share}))).unwrap().partial_kw, kw);
    }
}

#[test]
fn islanded_steps_can_be_counted_alone() {
    // The last of January's five Tuesdays is the 31st.
    let found = shortfall(&rising_noons(json!({"trip_steps": "islanded", "start_up_minutes": 30}))).unwrap();
    assert_eq!(
        (found.worst_kw, found.reserve_kwh, found.steps_counted, found.steps_short),
        (31.0, 15.5, 120, 5)
    );
}

#[test]
fn there_is_no_shortfall_without_a_running_generator() {
    assert_eq!(shortfall(&site(json!({}))), None);
    let idle = site(json!({"generators": generators(2, 100.0, [0, 0]), "backup": {"trip_cover": "full"}}));
    assert_eq!(shortfall(&idle), None);
    assert_eq!(requirement(&idle).unwrap().min_power_kw, 0.0);
}

#[test]
fn a_quote_too_small_for_the_requirement_is_refused_by_name() {
    let mut site = rising_noons(json!({"trip_cover": "full"}));
    site.scenario.battery.power_kw = Some(60.0);
    let message = requirement(&site).unwrap_err().to_string();
    assert!(
        message.starts_with("backup.trip_cover") && message.contains("100 kW, but battery.power_kw is 60")
    );
}
