//! Many random years, on every core. `scripts/stress` runs this.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{env, panic, thread};

use super::random_site::is_plain;
use super::{Ending, examine, scenario};

/// A solve that takes longer is named.
const SLOW_SECONDS: f64 = 5.0;
/// One in so many hourly years has a month solved by the reference LP, and one in so many is saved for HiGHS.
const BY_LP_EVERY: u64 = 5;
const BY_HIGHS_EVERY: u64 = 20;
const FAILED: &str = "failed";

/// `SEEDS`, which is a list such as `0..2000,3141`.
pub fn seeds() -> Vec<u64> {
    let range = |part: &str| match part.split_once("..") {
        Some((first, end)) => first.parse::<u64>().unwrap()..end.parse().unwrap(),
        None => part.parse().unwrap()..part.parse::<u64>().unwrap() + 1,
    };
    env::var("SEEDS").unwrap().split(',').flat_map(range).collect()
}

/// Plain scenarios, for HiGHS, and those that fail are written to `FOLDER`. With `RIVALS_EVERY` set, only one seed
/// in so many is held to other sizes.
#[test]
#[ignore = "takes minutes"]
fn stress() {
    let (seeds, folder) = (Mutex::new(seeds().into_iter()), PathBuf::from(env::var("FOLDER").unwrap()));
    let rivals_every = env::var("RIVALS_EVERY").map_or(1, |every| every.parse().unwrap());
    let endings = Mutex::new(Vec::new());
    let next_seed = || seeds.lock().unwrap().next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().unwrap().get() {
            scope.spawn(|| {
                while let Some(seed) = next_seed() {
                    let ending = run(seed, seed.is_multiple_of(rivals_every), &folder);
                    endings.lock().unwrap().push(ending);
                }
            });
        }
    });

    let (mut counts, mut slowest_seconds) = (BTreeMap::<String, usize>::new(), 0.0);
    for Ending { kind, solve_seconds, .. } in endings.into_inner().unwrap() {
        *counts.entry(kind).or_default() += 1;
        slowest_seconds = solve_seconds.max(slowest_seconds);
    }
    println!("{counts:#?}\nThe slowest solve took {slowest_seconds:.1} s.");
    assert!(!counts.contains_key(FAILED));
}

fn run(seed: u64, has_rivals: bool, folder: &Path) -> Ending {
    let scenario = scenario(seed);
    let is_hourly = scenario.step_minutes == 60;
    let save =
        |kind: &str| std::fs::write(folder.join(format!("{kind}-{seed}.json")), scenario.to_json()).unwrap();
    let months_by_lp = usize::from(is_hourly && seed.is_multiple_of(BY_LP_EVERY));
    // A year that never ends leaves this behind.
    let running = folder.join(format!("running-{seed}"));
    std::fs::write(&running, "").unwrap();
    let outcome = panic::catch_unwind(|| examine(seed, months_by_lp, has_rivals));
    std::fs::remove_file(running).unwrap();
    let ending = match outcome.unwrap_or(Err("a panic".into())) {
        Ok(ending) => ending,
        Err(fault) => {
            println!("seed {seed} FAILED: {fault}");
            save(FAILED);
            return Ending { kind: FAILED.into(), ..Ending::default() };
        }
    };
    if ending.solve_seconds > SLOW_SECONDS {
        println!("seed {seed} took {:.1} s to solve", ending.solve_seconds);
        save("slow");
    }
    if let Some(share) = ending.loose_share {
        println!("seed {seed} is {:.1} % from its bound", 100.0 * share);
        save("loose");
    }
    if is_hourly && is_plain(seed) && seed.is_multiple_of(BY_HIGHS_EVERY) {
        save("plain");
    }
    ending
}
