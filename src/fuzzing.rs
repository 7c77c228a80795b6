//! What the targets in fuzz/ run. Each takes any bytes, and panics only on a fault of ours.

use std::rc::Rc;

use crate::check::Check;
use crate::files::Files;
use crate::import::{self, Options, Role};
use crate::scenario::Scenario;
use crate::scenario::tariff::Tariff;
use crate::site::Site;
use crate::tariff::urdb;
use crate::{examples, web};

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

/// A load, solar or weather file, followed by one byte that picks its role and the user's answers.
pub fn series(input: &[u8]) {
    let Some((&bits, bytes)) = input.split_last() else { return };
    let answers = ANSWERS.into_iter().enumerate().filter(|(bit, _)| bits >> bit & 1 == 1);
    let options =
        answers.fold(Options::default(), |options, (_, (name, text))| options.with(name, text).unwrap());
    let role = if bits < 128 { Role::Load } else { Role::Solar };
    if let Ok(year) = import::read_year("file", bytes, role, &options, 2024) {
        let mut check = Check::default();
        year.check(role, None, &mut check);
        check.finish().unwrap();
    }
}

/// Green Button XML, less its first `<`, so that every input reaches that reader.
pub fn xml(input: &[u8]) {
    series(&[b"<", input, &[0]].concat());
}

/// A URDB file, through to the rates of a site.
pub fn urdb(input: &[u8]) {
    thread_local!(static HOSPITAL: Site = Site::new(&examples::hospital(), &Files::None, None).unwrap());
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
    let Ok(scenario) = Scenario::from_bytes(input) else { return };
    Scenario::from_json(&scenario.to_json()).unwrap();
    if let Ok(site) = Site::new(&scenario, &Files::None, None) {
        for values in [&site.load_kw.values, &site.solar_per_kw.values] {
            assert!(
                values.len() == site.calendar.steps()
                    && values.iter().all(|value| value.is_finite() && *value >= 0.0)
            );
        }
    }
}

/// The fragment of a link.
pub fn link(input: &[u8]) {
    drop(web::link::decode(&String::from_utf8_lossy(input)));
}
