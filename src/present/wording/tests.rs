use std::collections::BTreeSet;
use std::path::Path;

use super::template::{Filler, Part, parts};
use super::*;
use crate::base::message::Argument;
use crate::base::messages::{General, ValueFault};
use crate::base::validation::Validator;

/// The variants and fields of every enum that `messages!` declares.
const SUBJECTS: &[&[(&str, &[&str])]] = &[
    crate::base::messages::General::ALL,
    crate::base::messages::DiskFault::ALL,
    crate::base::messages::ValueFault::ALL,
    crate::input::scenario::messages::ScenarioFault::ALL,
    crate::input::scenario::messages::TariffFault::ALL,
    crate::input::published_prices::Published::ALL,
    crate::input::published_prices::PriceSource::ALL,
    crate::present::messages::PageFault::ALL,
    crate::input::import::messages::FileFault::ALL,
    crate::input::import::messages::OverLimit::ALL,
    crate::input::import::messages::FileQuestion::ALL,
    crate::input::import::messages::FileNote::ALL,
    crate::input::import::messages::YearNote::ALL,
    crate::input::import::messages::Layout::ALL,
    crate::input::import::messages::Region::ALL,
    crate::input::import::messages::Span::ALL,
    crate::input::import::messages::Place::ALL,
    crate::input::profiles::messages::RecipeFault::ALL,
    crate::input::profiles::messages::RecipeNote::ALL,
    crate::input::profiles::messages::Origin::ALL,
    crate::input::profiles::messages::BillFault::ALL,
    crate::input::profiles::messages::LoadNote::ALL,
    crate::input::profiles::messages::Coordinate::ALL,
    crate::input::profiles::messages::BuildingName::ALL,
    crate::input::urdb::messages::RateFault::ALL,
    crate::input::urdb::messages::RateNote::ALL,
    crate::input::urdb::messages::Unbilled::ALL,
    crate::input::urdb::messages::RateTitle::ALL,
    crate::present::messages::CommandNote::ALL,
    crate::model::messages::SiteFault::ALL,
    crate::model::messages::PriceFault::ALL,
    crate::model::messages::SiteNote::ALL,
    crate::model::messages::BackupFault::ALL,
    crate::model::messages::BackupNote::ALL,
    crate::model::messages::PriceUnit::ALL,
    crate::optimise::messages::InputDoubt::ALL,
    crate::optimise::messages::PriceName::ALL,
    crate::optimise::messages::FigureName::ALL,
    crate::study::messages::Setting::ALL,
    crate::study::messages::RecommendationNote::ALL,
    crate::present::messages::PageNote::ALL,
    crate::present::messages::PasteFault::ALL,
    crate::present::messages::PasteNote::ALL,
    crate::present::findings::messages::FindingNote::ALL,
    crate::present::findings::messages::TripFinding::ALL,
    crate::present::findings::messages::StopOneFinding::ALL,
    crate::present::findings::messages::OutageFinding::ALL,
    crate::present::findings::messages::AloneFinding::ALL,
    crate::present::findings::messages::LastingFinding::ALL,
    crate::present::findings::messages::ConnectionFinding::ALL,
    crate::present::findings::messages::PriceFinding::ALL,
    crate::present::findings::messages::ControllerFinding::ALL,
    crate::present::findings::messages::SensitivityFinding::ALL,
    crate::present::findings::messages::MapFinding::ALL,
    crate::present::findings::advice_messages::VerdictFinding::ALL,
    crate::present::findings::advice_messages::Purchase::ALL,
    crate::present::findings::advice_messages::Chance::ALL,
    crate::present::findings::advice_messages::PracticeFinding::ALL,
    crate::present::findings::advice_messages::BasisNote::ALL,
    crate::present::findings::advice_messages::ProductFinding::ALL,
    crate::present::findings::advice_messages::VendorNote::ALL,
    crate::present::messages::EstimateNote::ALL,
    crate::present::messages::ProofNote::ALL,
    crate::optimise::messages::SizingFault::ALL,
    crate::optimise::messages::SizingNote::ALL,
    crate::model::tariff::names::ChargeName::ALL,
    crate::model::tariff::names::LineName::ALL,
    crate::present::findings::messages::BaselineNote::ALL,
];

fn declared() -> impl Iterator<Item = (&'static str, &'static [&'static str])> {
    SUBJECTS.iter().copied().flatten().copied()
}

fn fields_in(template: &str) -> Vec<(&str, &str)> {
    let field = |part| if let Part::Field { name, style } = part { Some((name, style)) } else { None };
    parts(template).into_iter().filter_map(field).collect()
}

fn declarations_in(path: &Path) -> usize {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| declarations_in(&entry.unwrap().path())).sum(),
        Err(_) => {
            std::fs::read_to_string(path).unwrap().lines().filter(|line| *line == "messages! {").count()
        }
    }
}

#[test]
fn every_subject_is_listed_here() {
    assert_eq!(declarations_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src")), SUBJECTS.len());
}

#[test]
fn every_message_has_a_sentence_that_uses_all_its_fields_and_no_others() {
    for (id, fields) in declared() {
        let used = fields_in(ENGLISH.get(id).unwrap_or_else(|| panic!("{id} has no sentence")));
        let currency = used
            .iter()
            .any(|(_, style)| style.starts_with("money") || *style == "price")
            .then_some("currency");
        let used: BTreeSet<_> = used.iter().map(|(name, _)| *name).chain(currency).collect();
        assert_eq!(used, fields.iter().copied().collect(), "{id}");
    }
}

#[test]
fn every_sentence_is_the_only_one_of_a_message_and_its_styles_exist() {
    let message = Message::new(" currency", [Argument::Text("$".into())]);
    let filler = Filler { catalogue: &ENGLISH, message: &message, form: Form::Plain };
    let samples =
        [Argument::Number(1.0), Argument::Text("a".into()), vec![1.0].into(), message.clone().into()];
    let mut keys = BTreeSet::new();
    for (key, template) in &ENGLISH.entries {
        assert!(keys.insert(key), "{key} is given twice");
        if key.starts_with("Names.") || key.starts_with("Serde.") {
            continue;
        }
        let id = key.split(".one.").next().unwrap().trim_end_matches(".percent").trim_end_matches(".alone");
        let (_, fields) = declared().find(|(own, _)| *own == id).unwrap_or_else(|| panic!("{key} is unused"));
        for (name, style) in fields_in(template) {
            assert!(fields.contains(&name), "{key} has no field {name}");
            assert!(samples.iter().any(|sample| filler.argument(sample, style).is_some()), "{key}: {style}");
        }
    }
}

#[test]
fn a_fault_about_a_fraction_is_restated_in_percent() {
    let mut check = Validator::default();
    check.fraction("efficiency", 92.7, 0.1..=1.0);
    let fault = &check.finish().unwrap_err().faults[0].message;
    assert_eq!(fault.to_string(), "must be from 0.1 to 1, not 92.7 (a fraction: write 92.7 % as 0.927)");
    assert_eq!(worded(fault, Form::Percent).replace('\u{a0}', " "), "must be from 10 % to 100 %, not 9270 %");
}

#[test]
fn a_fault_stays_typed_through_serde_and_is_a_sentence_in_the_users_json() {
    let error = Error::at("load", ValueFault::AboveMost { most: 0.1, given: f64::INFINITY });
    let error = error.in_file(Path::new("site.json"));
    assert_eq!(serde_json::from_str::<Error>(&serde_json::to_string(&error).unwrap()).unwrap(), error);
    let sentences = to_json(&[Message::from(error)]).unwrap();
    assert_eq!(sentences, serde_json::json!(["site.json: load: must be at most 0.1, not inf"]));
}

#[test]
fn a_users_text_is_never_taken_for_a_template() {
    let fault = General::Verbatim { text: "{text}".into() }.into();
    let message = Message::from(General::AtField { field: "{fault}".into(), fault });
    assert_eq!(message.to_string(), "{fault}: {text}");
}
