//! Saves the cash flow and the bills as a workbook. A worker writes it, which keeps the writer out of the page.

use serde::{Deserialize, Serialize};

use super::downloads;
use crate::base::error::Result;
use crate::base::messages::General;
use crate::optimise::answer::Answer;
use crate::present::wording::t;
use crate::present::workbook;
use crate::study::recommend::Recommendation;
use crate::web::state::current::with_advice;
use crate::web::state::registry::{Menu, Page};
use crate::web::state::store;
use crate::web::ui::download;
use crate::web::views::what_if;
use crate::web::workers::{self, Job, Jobs, Lane, Work};

const MEDIA_TYPE: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

struct WriteWorkbook;

#[derive(Serialize, Deserialize)]
struct File(#[serde(with = "workers::bytes")] Vec<u8>);

impl Job for WriteWorkbook {
    const NAME: &'static str = "write workbook";
    const LANE: Lane = Lane::Direct;
    type Input = (Recommendation, Answer);
    type Part = ();
    type Output = File;

    fn run((advice, best_case): Self::Input, work: &mut Work<()>) -> Result<File> {
        workbook::write(work.scenario, &advice, &best_case).map(File)
    }
}

pub fn install(page: &mut Page) {
    page.action(Menu::Save, 39, t("Workbook (XLSX)"), save);
}

pub fn jobs(jobs: &mut Jobs) {
    jobs.add::<WriteWorkbook>();
}

/// Waits for the verdict, and saves the workbook.
fn save() {
    with_advice(|advised| {
        let outcome = &advised.outcome;
        let (name, mut advice) = (downloads::name(outcome, "workbook", "xlsx"), advised.advice.clone());
        let caution = what_if::wording::caution(&store::what_if());
        advice.warnings.splice(..0, caution.map(|text| General::Verbatim { text }.into()));
        let input = (advice, outcome.answer.clone());
        downloads::write::<WriteWorkbook>(outcome, "workbook", &input, move |_, _, File(bytes)| {
            download(&name, MEDIA_TYPE, &bytes)
        });
    });
}
