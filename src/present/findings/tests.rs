use super::*;
use crate::input::examples::hospital;
use crate::input::scenario::generators::Online;
use crate::study::connection::Remedy;
use crate::study::prices::PriceCase;
use crate::study::stop_one::practices;

fn says(finding: &Finding, phrase: &str) -> bool {
    finding.notes.iter().any(|note| note.contains(phrase))
}

#[test]
fn each_study_says_what_its_npv_is_against() {
    let mut scenario = hospital();
    for finding in [hours_alone(&scenario, &[]), lasting(&scenario, &[])] {
        assert!(says(&finding, &against_today()) && says(&finding, "given up is against the first row"));
    }
    assert!(says(&sensitivity(&scenario, 0.0, &[]), "nothing bought, under the same assumptions"));
    let entries: Vec<_> = practices(&scenario).into_iter().map(Entry::waiting).collect();
    assert!(says(&stop_one(&scenario, &entries), "running while islanded and no battery"));
    scenario.grid.import_limit_kw = Some(100.0);
    let today = Entry::waiting(Remedy { with_battery: false, with_upgrade: false });
    assert!(says(&connection(&scenario, &[today]), "Every NPV is against today"));
}

#[test]
fn an_existing_battery_is_said_to_move_the_baseline_of_a_requirement() {
    let mut scenario = hospital();
    assert!(!says(&hours_alone(&scenario, &[]), "existing battery"));
    scenario.battery.existing = serde_json::from_str(r#"{"power_kw": 100, "energy_kwh": 200}"#).unwrap();
    assert!(says(&hours_alone(&scenario, &[]), "today's site is taken to meet it too"));
}

#[test]
fn prices_are_against_today_only_where_no_count_of_generators_is_set() {
    let scenario = hospital();
    let baselines = |generators_online| {
        let case = PriceCase { generators_online, prices: scenario.study.price_sets[0].clone() };
        let finding = price_study(&scenario, &[Entry::waiting(case)]);
        [&against_today(), "against the same number of generators"].map(|phrase| says(&finding, phrase))
    };
    assert_eq!(baselines(None), [true, false]);
    assert_eq!(baselines(Some(Online { min: 1, max: 1 })), [false, true]);
}
