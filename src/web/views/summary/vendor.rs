//! The rules for the vendor, to read, copy or save.

use crate::present::findings::{self, Finding};
use crate::present::wording::t;
use crate::web::state::store::Advised;
use crate::web::ui::{El, button, copy, disclosure, download, el, file_name, notice};
use crate::web::views::advice::{for_the_vendor, vendor_subject};

/// `None` where no battery is bought.
pub fn folded(advised: &Advised) -> Option<El> {
    let brief = findings::for_the_vendor(&advised.outcome.scenario, &advised.advice)?;
    let (text, name) =
        (as_text(advised, &brief), file_name(&advised.outcome.scenario.name, "-for-the-vendor.txt"));
    Some(disclosure(brief.title, move || {
        let (copied, saved, name) = (text.clone(), text.clone(), name.clone());
        let said = |is_copied| match is_copied {
            true => notice::say(t("Copied.")),
            false => notice::say(t("This browser would not copy it. Save it as a file instead.")),
        };
        let actions = el("div.actions")
            .child(button(t("Copy the rules"), move || copy(&copied, said)))
            .child(button(t("Save as text"), move || {
                download(&name, "text/plain;charset=utf-8", saved.as_bytes())
            }));
        el("div.stack").child(actions).child(for_the_vendor(&brief))
    }))
}

/// It leaves out what the battery is worth, which a buyer will not want a seller to know.
fn as_text(advised: &Advised, brief: &Finding) -> String {
    let heading = format!("{}\n{}", brief.title, vendor_subject(advised));
    let rules: Vec<_> = (1..).zip(&brief.notes).map(|(number, rule)| format!("{number}. {rule}")).collect();
    let targets = brief.tables.iter().map(ToString::to_string);
    let parts: Vec<_> =
        [heading, brief.summary.clone(), rules.join("\n")].into_iter().chain(targets).collect();
    parts.join("\n\n").trim_end().to_owned() + "\n"
}
