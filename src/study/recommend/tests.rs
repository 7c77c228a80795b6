use serde_json::json;

use super::life::Life;
use super::spread::{Deviations, SavingErrors};
use super::surface::Surface;
use super::years::plausible_year;
use super::*;
use crate::input::examples;
use crate::input::scenario::Scenario;
use crate::model::finance::{Saved, Savings};
use crate::model::fixtures::{assert_close, site, size, year};
use crate::model::renewables::Renewable;
use crate::optimise::tests::audit::audit_controlled;
use crate::optimise::tests::scenario;
use crate::optimise::{Optimiser, Solved};
use crate::simulate::controller;

#[test]
fn a_plausible_year_has_each_day_once_on_its_weekday_and_in_its_season() {
    // Each step's load and solar name their day.
    let solar = json!({"capacity_kw": 1, "output_per_kw": year(|day, _| (day + 1) as f64 / 1000.0)});
    let own = site(json!({"load_kw": year(|day, _| (day + 1) as f64), "solar": solar}));
    assert_eq!(plausible_year(&own, 0).load_kw.values, own.load_kw.values);
    let mut levels = Vec::new();
    for index in 2..10 {
        let other = plausible_year(&own, index);
        let days_of = |values: &[f64]| {
            let level = values.iter().copied().fold(f64::INFINITY, f64::min);
            (
                level,
                values
                    .iter()
                    .step_by(24)
                    .map(|value| (value / level).round() as usize - 1)
                    .collect::<Vec<_>>(),
            )
        };
        let (level, mut days) = days_of(&other.load_kw.values);
        assert_eq!(
            days,
            days_of(&other.output_per_kw[Renewable::Solar].values).1,
            "solar moves with the load"
        );
        assert!(days.iter().enumerate().all(|(day, from)| day % 7 == from % 7 && day.abs_diff(*from) <= 49));
        assert!(!days.is_sorted());
        days.sort_unstable();
        assert_eq!(days, (0..365).collect::<Vec<_>>());
        levels.push(level);
    }
    assert_close(levels.iter().sum::<f64>(), 8.0);
    assert!(levels.iter().any(|level| (level - 1.0).abs() > 0.02));
}

#[test]
fn random_outages_are_drawn_anew_and_planned_ones_stay() {
    let planned = json!({"months": [6], "weekdays": ["mon"], "from_hour": 8, "to_hour": 9});
    let own = site(json!({"islanding": [planned, {"random": {"count": 20, "mean_hours": 3, "seed": 1}}]}));
    let only_planned = site(json!({"islanding": [planned]}));
    let mut seen = vec![own.islanded.clone()];
    for index in 0..4 {
        let islanded = plausible_year(&own, index).islanded;
        assert!(!seen.contains(&islanded));
        assert!(
            only_planned.islanded.iter().zip(islanded.iter()).all(|(&planned, &drawn)| drawn || !planned)
        );
        seen.push(islanded);
    }
}

#[test]
fn a_recipe_takes_other_seeds_and_keeps_within_the_connection() {
    let mut hospital = examples::hospital();
    hospital.solar = None;
    let own = Site::new(&hospital, &Default::default(), None).unwrap();
    let years: Vec<Site> = (1..9).map(|index| plausible_year(&own, index)).collect();
    let shape = |site: &Site| site.load_kw.values[100] / site.load_kw.values[200];
    assert!(years.iter().all(|year| (shape(year) - shape(&own)).abs() > 1e-6));
    let on_grid_kw = |site: &Site| {
        let steps = site.load_kw.values.iter().zip(site.islanded.iter());
        steps.filter(|(_, islanded)| !**islanded).map(|(kw, _)| *kw).fold(0.0, f64::max)
    };
    assert_eq!(years.iter().map(on_grid_kw).fold(0.0, f64::max), 2000.0);
}

#[test]
fn the_range_is_that_of_a_normal_error_on_each_side() {
    // $10,000 of battery saves $1,200 a year for ten years.
    let scenario = site(json!({})).scenario;
    let years = [Life(vec![Saved {
        savings: Savings { demand: 1200.0, ..Savings::default() },
        discharged_kwh: 0.0,
    }])];
    let on_demand = |demand| Deviations { demand, energy: 9.0, fuel: 9.0 };
    let errors = SavingErrors { under: on_demand(1.0 / 6.0), over: on_demand(0.5) };
    let range = NpvRange::new(&scenario, size(50.0, 50.0), &years, errors);
    assert_close(range.npv, 2000.0);
    assert_close(range.npv_low, 2000.0 - 1.281_551_6 * 2000.0);
    assert_close(range.npv_high, 2000.0 + 1.281_551_6 * 6000.0);
    assert_close(range.chance_of_loss, 0.158_655_3);
    assert_eq!(Verdict::of(range), Verdict::Marginal);
}

#[test]
fn the_surface_finds_a_quadratic_again() {
    let truth = |size: crate::model::size::Size| {
        let (power, energy) = (size.power_kw.ln(), size.energy_kwh.ln());
        3.0 + power - 2.0 * energy * energy + power * energy
    };
    let sizes = [(10, 20), (14, 28), (7, 14), (10, 28), (10, 14), (14, 20), (7, 20)];
    let samples = sizes.map(|(kw, kwh)| size(kw.into(), kwh.into())).map(|size| (size, truth(size)));
    let surface = Surface::fit(size(10.0, 20.0), &samples);
    assert_close(surface.at(size(12.0, 18.0)), truth(size(12.0, 18.0)));
}

/// Returns the recommendation, and how many years it had to run. Another recommender runs the odd ones.
fn advise(
    recommender: &mut Recommender,
    scenario: &Scenario,
    runs_a_slice: usize,
) -> (Recommendation, usize) {
    let Solved { site, answer, .. } = Optimiser::default().size(scenario, &mut |_| {}).unwrap();
    let (mut helper, mut findings, mut runs, mut progress) = (Recommender::default(), Vec::new(), 0, 0.0);
    loop {
        match recommender.advance(&site, &answer, std::mem::take(&mut findings)).unwrap() {
            Advance::Done(advice) => return (*advice, runs),
            Advance::Wants { trials, done } => {
                assert!((progress..1.0).contains(&done), "progress goes from {progress} to {done}");
                let (even, odd) = trials.into_iter().partition(|trial| trial.year % 2 == 0);
                findings
                    .extend(recommender.run(&site, &answer.requirement, even).unwrap().take(runs_a_slice));
                findings.extend(helper.run(&site, &answer.requirement, odd).unwrap().take(runs_a_slice));
                (progress, runs) = (done, runs + findings.len());
            }
        }
    }
}

#[test]
fn neither_pauses_nor_helpers_nor_kept_runs_change_the_answer() {
    let mut school = examples::EXAMPLES.iter().find(|each| each.id == "school").unwrap().scenario();
    let mut kept = Recommender::default();
    let (first, first_runs) = advise(&mut kept, &school, 3);

    school.battery.cost_per_kwh *= 1.01;
    school.finance.discount_rate += 0.001;
    let (dearer, further_runs) = advise(&mut kept, &school, usize::MAX);
    assert!(
        dearer.range.npv < first.range.npv && further_runs < first_runs / 3,
        "{further_runs} of {first_runs}"
    );
    let Solved { site, answer, .. } = Optimiser::default().size(&school, &mut |_| {}).unwrap();
    let alone = Recommender::default().recommend(&site, &answer).unwrap();
    assert_eq!(dearer, Recommendation { solve_seconds: 0.0, ..alone });

    // Losses change how the battery runs, so nothing may be kept.
    (school.battery.power_kw, school.battery.energy_kwh) =
        (Some(first.battery.power_kw), Some(first.battery.energy_kwh));
    assert_eq!(advise(&mut kept, &school, usize::MAX).1, 0);
    school.battery.charge_efficiency = 0.8;
    assert_eq!(advise(&mut kept, &school, usize::MAX).1, first.evidence.judging_years);
}

/// Recommends for a random scenario, and tries to fault the result. Returns how it ended, or what is wrong.
fn examine(seed: u64) -> std::result::Result<String, String> {
    let Ok(solved) = Optimiser::default().size(&scenario(seed), &mut |_| {}) else {
        return Ok("refused".into());
    };
    let advice =
        Recommender::default().recommend(&solved.site, &solved.answer).map_err(|error| error.to_string())?;
    let schedule = controller::schedule(&solved.site, advice.size(), &solved.answer.requirement);
    audit_controlled(&solved, advice.size(), advice.price(), &schedule)?;
    let NpvRange { npv, npv_low, npv_high, chance_of_loss } = advice.range;
    let is_forced =
        solved.answer.npv < 0.0 || matches!(advice.size_basis, SizeBasis::Required | SizeBasis::Fixed);
    let mut on_offer =
        Renewable::ALL.into_iter().filter_map(|source| source.expansion(&solved.site.scenario));
    let is_addition_fixed = on_offer.any(|more| more.added_kw.is_some());
    let is_sound = [npv, npv_low, npv_high].iter().all(|npv| npv.is_finite())
        && npv_low <= npv_high
        && (0.0..=1.0).contains(&chance_of_loss)
        && (npv >= 0.0 || is_forced || is_addition_fixed);
    if is_sound { Ok(format!("{:?}", advice.verdict)) } else { Err(format!("{:?}", advice.range)) }
}

#[test]
fn random_scenarios_get_an_allowed_size_and_a_feasible_schedule() {
    let hourly = (0..).filter(|&seed| scenario(seed).step_minutes == 60);
    let endings: Vec<String> = hourly
        .take(6)
        .map(|seed| examine(seed).unwrap_or_else(|fault| panic!("seed {seed}: {fault}")))
        .collect();
    assert!(endings.iter().any(|ending| ending == "Buy"), "{endings:?}");
}

/// `scripts/stress` runs this on every fifth of its seeds, or on one in `ADVICE_EVERY`.
#[test]
#[ignore = "takes minutes"]
fn stress() {
    let every = std::env::var("ADVICE_EVERY").map_or(5, |every| every.parse().unwrap());
    let mut endings = std::collections::BTreeMap::<String, usize>::new();
    for seed in crate::optimise::tests::stress::seeds().into_iter().step_by(every) {
        let started = std::time::Instant::now();
        let outcome = std::panic::catch_unwind(|| examine(seed)).unwrap_or(Err("a panic".into()));
        if started.elapsed().as_secs() >= 30 {
            println!("the recommendation for seed {seed} took {:.0?}", started.elapsed());
        }
        if let Err(fault) = &outcome {
            println!("the recommendation for seed {seed} FAILED: {fault}");
            let folder = std::path::PathBuf::from(std::env::var("FOLDER").unwrap());
            std::fs::write(folder.join(format!("failed-advice-{seed}.json")), scenario(seed).to_json())
                .unwrap();
        }
        *endings.entry(outcome.unwrap_or("failed".into())).or_default() += 1;
    }
    println!("Recommendations: {endings:#?}");
    assert!(!endings.contains_key("failed"));
}

#[test]
fn wind_is_swapped_with_the_load_and_drifts_by_itself() {
    let wind = json!({"capacity_kw": 50, "output_per_kw": year(|day, _| (1 + day) as f64 / 400.0)});
    let measured = site(json!({"load_kw": year(|day, _| (1 + day) as f64), "wind": wind}));
    let ratios = [2, 3, 4].map(|index| {
        let other = plausible_year(&measured, index);
        let wind = &other.output_per_kw[Renewable::Wind].values;
        assert!(!wind.is_sorted());
        let ratio = |step: usize| 400.0 * wind[step] / other.load_kw.values[step];
        assert!((0..8760).all(|step| (ratio(step) - ratio(0)).abs() < 1e-9));
        ratio(0)
    });
    assert!(ratios.iter().all(|ratio| (1e-4..0.4).contains(&(ratio - 1.0).abs())), "{ratios:?}");

    let generated = site(json!({"wind": {"capacity_kw": 50, "speed_m_s": {"generate": {"mean_m_s": 6}}}}));
    let output = |index| plausible_year(&generated, index).output_per_kw[Renewable::Wind].values.clone();
    let [own, second, third] = [0, 2, 3].map(output);
    assert!(own.iter().zip(&*second).any(|(&own, &other)| own == 0.0 && other > 0.5));
    let total = |values: &[f64]| values.iter().sum::<f64>();
    assert!(
        (total(&second) + total(&third) - 2.0 * total(&own)).abs() < 1e-6,
        "a pair of years has no drift"
    );
}

#[test]
fn a_weak_connection_is_as_weak_in_other_years() {
    let load_kw = year(|_, hour| if hour == 18 { 200.0 } else { 100.0 });
    let own = site(json!({"load_kw": load_kw, "grid": {"import_limit_kw": 150}}));
    assert!((0..6).all(|index| plausible_year(&own, index).load_kw.values[18] > 160.0));
}

#[test]
fn an_answer_from_another_worker_keeps_its_hourly_reserve() {
    let load_kw = year(|_, hour| if hour == 8 { 300.0 } else { 100.0 });
    let evening = json!([{"from_hour": 17, "to_hour": 21}]);
    let periods = json!([{"price_per_kwh": 0.1}, {"price_per_kwh": 0.3, "when": evening}]);
    let own = site(json!({"load_kw": load_kw, "backup": {"battery_alone_hours": 1},
        "tariff": {"energy_per_kwh": null, "energy_periods": periods}, "battery": {"power_kw": 300, "energy_kwh": 300}}));
    let answer = Optimiser::default().size(&own.scenario, &mut |_| {}).unwrap().answer;
    let sent: Answer = serde_json::from_value(serde_json::to_value(&answer).unwrap()).unwrap();
    let [direct, posted] =
        [answer, sent].map(|answer| Recommender::default().recommend(&own, &answer).unwrap());
    assert_eq!(direct.range, posted.range);
    // The 200 kWh that only the morning needs earn $0.20 each evening, less the last refill.
    assert!((direct.finance.yearly_saving - 365.0 * 40.0).abs() < 25.0, "{}", direct.finance.yearly_saving);
}

#[test]
fn runs_are_kept_only_while_the_site_would_run_alike() {
    let group = crate::model::fixtures::generators(1, 100.0, [0, 1]);
    let own = site(json!({"generators": [group], "grid": {"import_limit_kw": 150},
        "wind": {"capacity_kw": 50, "speed_m_s": {"generate": {"mean_m_s": 6}}}}));
    let needed = crate::model::backup::Requirement::default();
    let runs = Runs::new(&own, &needed).unwrap();
    let serves = |section: &str, field: &str, value: serde_json::Value| {
        let mut fields = serde_json::to_value(&own.scenario).unwrap();
        fields.pointer_mut(section).unwrap()[field] = value;
        let scenario = Scenario::from_json(&fields.to_string()).unwrap();
        runs.serve(&Site { scenario, ..own.clone() }, &needed)
    };
    assert!(serves("/battery", "reset", json!("cyclic")));
    assert!(serves("/grid", "upgrade", json!({"import_limit_kw": 300, "cost": 1000})));
    assert!(serves("/wind", "expansion", json!({"cost_per_kw": 1000})));
    for field in ["om_per_run_hour", "om_per_kwh", "start_cost", "minimum_run_hours", "max_hours_with_grid"] {
        assert!(!serves("/generators/0", field, json!(2)), "{field}");
    }
    for field in ["fuel_tank", "other_load_per_kwh", "battery_alone_hours"] {
        assert!(!serves("/backup", field, json!(2)), "{field}");
    }
    assert!(!serves("/generators/0", "runs_with_grid", json!(true)));
    assert!(!serves("/backup", "spinning_reserve", json!({"load_share": 0.1})));
    assert!(!serves("/grid", "import_limit_kw", json!(90)) && !serves("/wind", "capacity_kw", json!(60)));
    assert!(!runs.serve(&own, &crate::model::backup::Requirement { reserve_kwh: 1.0, ..needed.clone() }));
}
