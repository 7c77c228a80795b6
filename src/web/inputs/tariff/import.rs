//! Importing a rate from the Utility Rate Database, and showing one that is in use.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::editing::{edit, from_tariff, group, reshaping_button};
use super::wording;
use crate::base::error::{Error, Result};
use crate::base::files::Files;
use crate::input::scenario::tariff::Tariff;
use crate::input::urdb::{self, Record};
use crate::present::messages::PageFault;
use crate::present::wording::{t, words};
use crate::web::state::store;
use crate::web::ui::{self, El, Signal, Tone, button, callout, el, help, live, select};
use crate::web::widgets::form::{self, Contents, Field};
use crate::web::workers::{Job, Lane, Work};

/// The chosen record is kept in the scenario, which is copied at every edit.
const MAX_RECORD_BYTES: usize = 500_000;

pub struct ReadRates;

#[derive(Serialize, Deserialize)]
pub struct Versions {
    titles: Vec<String>,
    /// As JSON, so that only the chosen one is parsed on the page.
    records: Vec<String>,
    latest: usize,
}

impl Job for ReadRates {
    const NAME: &'static str = "read rates";
    const LANE: Lane = Lane::Direct;
    type Input = Contents;
    type Part = ();
    type Output = Versions;

    fn run(Contents(bytes): Contents, _: &mut Work<()>) -> Result<Versions> {
        let values = urdb::records_in_file(&bytes)?;
        let parsed: Vec<Record> = values.iter().map(Record::new).collect();
        let records: Vec<String> = values.iter().map(ToString::to_string).collect();
        if records.iter().any(|record| record.len() > MAX_RECORD_BYTES) {
            return Err(Error::new(PageFault::RecordTooLarge { most_kb: MAX_RECORD_BYTES / 1000 }));
        }
        Ok(Versions {
            titles: parsed.iter().map(|record| record.version().to_string()).collect(),
            records,
            latest: urdb::choose(&parsed, None)?,
        })
    }
}

pub fn offer() -> El {
    let upload = button(t("Import a URDB rate…"), || {
        form::upload::<ReadRates>(
            ".json,.txt",
            urdb::MAX_BYTES as u64,
            |file, cause| PageFault::NotImported { file, cause },
            confirm,
        )
    });
    let about = t("Type the prices from a bill, or import a JSON file from OpenEI's rate database (URDB).");
    el("div.row").child(upload).child(help(about))
}

/// Shows what was understood of each version before anything changes.
fn confirm(Versions { titles, records, latest }: Versions) {
    ui::dialog(t("Import this rate?"), |dialog| {
        let chosen = Signal::new(latest);
        let versions = (titles.len() > 1).then(|| {
            let chosen = chosen.clone();
            select(t("Version"), &titles, latest, move |index| chosen.set(index))
        });
        let preview = live(&chosen, move |index: usize| {
            let record = records.get(index).and_then(|record| serde_json::from_str(record).ok());
            let imported = Tariff { urdb: Some(Rc::new(record.unwrap_or_default())), ..Tariff::default() };
            let restated = match urdb::restate(&imported, &Files::None) {
                Ok(restated) => restated,
                Err(error) => return refusal(error),
            };
            let dialog = dialog.clone();
            let accept = button(t("Use this rate"), move || {
                edit(|tariff| *tariff = imported.clone());
                dialog.close();
            });
            let actions = el("div.actions").child(accept.class("primary"));
            let warning = help(t("It replaces the whole tariff. Undo brings the old one back."));
            prices(&restated, &store::scenario().currency).child(warning).child(actions)
        });
        el("div.stack").children(versions).child(preview)
    });
}

fn refusal(error: Error) -> El {
    let causes = error.faults.into_iter().map(|fault| fault.message).collect();
    callout(Tone::Error, words(PageFault::RateUnusable { causes })).attr("role", "alert")
}

fn prices(restated: &Tariff, currency: &str) -> El {
    let title = el("h3").text(&restated.name);
    el("div.stack").child(title).child(wording::table(restated, currency)).children(notes(&restated.notes))
}

fn notes(notes: &[String]) -> Option<El> {
    let list = el("ul").children(notes.iter().map(|note| el("li").text(note.replace('`', ""))));
    (!notes.is_empty()).then(|| callout(Tone::Warning, "").class("tariff-notes").child(list))
}

/// The imported rate, which is read-only until it is turned into the user's own.
pub fn summary() -> El {
    let source = |tariff: &Tariff| Tariff {
        urdb: tariff.urdb.clone(),
        urdb_version: tariff.urdb_version.clone(),
        ..Tariff::default()
    };
    let details = store::from_shape(
        move |scenario| (scenario.tariff.as_ref().map(source).unwrap_or_default(), scenario.currency.clone()),
        |(tariff, currency)| {
            urdb::restate(tariff, &Files::None)
                .map_or_else(|_| ui::nothing(), |restated| prices(&restated, currency))
        },
    );
    let has_versions = |tariff: &Tariff| {
        tariff.urdb_version.is_some()
            || tariff
                .urdb
                .as_deref()
                .is_some_and(|source| urdb::records(source).is_ok_and(|records| records.len() > 1))
    };
    let version = from_tariff(has_versions, |&has_versions| {
        let field = Field::text("tariff.urdb_version", t("Version"))
            .optional(t("The latest"))
            .help(t("A record's label or name, or a date on which it was in force, as 2018-06-01."));
        if has_versions { form::group("", [field]) } else { ui::nothing() }
    });
    let actions = [
        reshaping_button(t("Edit these prices"), |tariff| {
            if let Ok(restated) = urdb::restate(tariff, &Files::None) {
                *tariff = restated;
            }
        }),
        reshaping_button(t("Start again with flat prices"), |tariff| *tariff = Tariff::default())
            .class("quiet"),
    ];
    group(
        t("Imported rate"),
        [version, form::custom("tariff.urdb", details), el("div.actions").children(actions)],
    )
}

/// The remarks that an edited import brought with it.
pub fn remarks() -> El {
    from_tariff(
        |tariff| tariff.notes.clone(),
        |remarks| {
            let clear =
                reshaping_button(t("Clear these remarks"), |tariff| tariff.notes.clear()).class("quiet");
            notes(remarks).map_or_else(ui::nothing, |notes| {
                form::custom("tariff.notes", el("div.stack").children([notes, clear]))
            })
        },
    )
}
