//! Saves the cash flow and the bills as a workbook. A worker writes it, which keeps the writer out of the page.

use std::cell::RefCell;

use serde::{Deserialize, Serialize};

use crate::base::error::Result;
use crate::optimise::answer::Answer;
use crate::present::messages::PageFault;
use crate::present::wording::{t, words};
use crate::present::workbook;
use crate::study::recommend::Recommendation;
use crate::web::state::current::with_advice;
use crate::web::state::registry::{Menu, Page};
use crate::web::ui::{download, file_name, notice};
use crate::web::workers::{self, Job, Jobs, Lane, Task, Work};

const MEDIA_TYPE: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

thread_local!(static WRITING: RefCell<Option<Task>> = RefCell::default());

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
pub fn save() {
    with_advice(|advised| {
        let outcome = &advised.outcome;
        let estimate = if outcome.answer.estimated().is_some() { "-estimate" } else { "" };
        let name = file_name(&outcome.scenario.name, &format!("-workbook{estimate}.xlsx"));
        let input = (advised.advice.clone(), outcome.answer.clone());
        let task = workers::run::<WriteWorkbook>(&outcome.scenario, &input, drop, move |file| match file {
            Ok(File(bytes)) => download(&name, MEDIA_TYPE, &bytes),
            Err(error) => notice::warn(words(PageFault::ResultNotSaved { cause: error.into() })),
        });
        WRITING.set(Some(task));
    });
}
