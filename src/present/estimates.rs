//! The cautions that go with an answer whose load or solar output is generated rather than measured.

use super::messages::EstimateNote;
use super::wording::words;
use crate::optimise::answer::Estimated;

/// For a cell of a table.
pub fn name(estimated: Option<Estimated>) -> String {
    words(match estimated {
        None => EstimateNote::Nothing,
        Some(Estimated::Load) => EstimateNote::Load,
        Some(Estimated::Solar) => EstimateNote::Solar,
        Some(Estimated::Both) => EstimateNote::Both,
    })
}

/// Beside the answer.
pub fn badge(estimated: Estimated) -> String {
    words(match estimated {
        Estimated::Load => EstimateNote::BadgeOfLoad,
        Estimated::Solar => EstimateNote::BadgeOfSolar,
        Estimated::Both => EstimateNote::BadgeOfBoth,
    })
}

/// Under a chart that leaves the page.
pub fn caption(estimated: Estimated) -> String {
    words(match estimated {
        Estimated::Load => EstimateNote::CaptionOfLoad,
        Estimated::Solar => EstimateNote::CaptionOfSolar,
        Estimated::Both => EstimateNote::CaptionOfBoth,
    })
}

/// At the head of the report.
pub fn report_warning(estimated: Estimated) -> String {
    words(match estimated {
        Estimated::Load => EstimateNote::ReportOfLoad,
        Estimated::Solar => EstimateNote::ReportOfSolar,
        Estimated::Both => EstimateNote::ReportOfBoth,
    })
}

/// Among the notes of the command's study.
pub fn study_note(estimated: Estimated) -> String {
    words(match estimated {
        Estimated::Load => EstimateNote::StudyOfLoad,
        Estimated::Solar => EstimateNote::StudyOfSolar,
        Estimated::Both => EstimateNote::StudyOfBoth,
    })
}
