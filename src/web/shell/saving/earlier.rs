//! The list of earlier work.

use crate::present::wording::t;
use crate::web::state::storage::Entry;
use crate::web::state::{autosave, store, title};
use crate::web::ui::{Dialog, El, Slot, button, dialog, el, help, locale};

pub fn show() {
    dialog(t("Earlier work"), |dialog| {
        let list = el("div.stack").attr("tabindex", "-1");
        fill(&list.slot(), &dialog);
        list
    });
}

fn fill(list: &Slot, dialog: &Dialog) {
    let entries = autosave::earlier_work();
    list.set(help(if entries.is_empty() {
        t("Nothing yet. When you open an example, a file or a link, the work that you had in hand is kept here.")
    } else {
        t("Kept in this browser only. Save a file of anything that matters.")
    }));
    entries.into_iter().for_each(|entry| list.push(row(entry, list.clone(), dialog.clone())));
}

fn row(Entry { key, saved_at, scenario }: Entry, list: Slot, dialog: Dialog) -> El {
    let time = locale::date_text(saved_at, true);
    let described = format!("{}, {time}", title(&scenario));
    let name = el("div").child(el("strong").text(title(&scenario))).child(help(time));
    let closer = dialog.clone();
    let open = button(t("Open"), move || {
        store::open(scenario.clone());
        closer.close();
    });
    let delete = button(t("Delete"), move || {
        if gloo::utils::window()
            .confirm_with_message(t("Delete this earlier work for good?"))
            .unwrap_or(false)
        {
            autosave::discard(&key);
            fill(&list, &dialog);
            list.focus();
        }
    });
    el("div.row.earlier")
        .attr("role", "group")
        .attr("aria-label", described)
        .child(name)
        .child(delete.class("quiet"))
        .child(open)
}
