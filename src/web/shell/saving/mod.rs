//! Keeping and sharing scenarios: browser storage, files and links.

mod earlier;
mod exchange;

use gloo::events::EventListener;

use crate::present::wording::t;
use crate::web::state::registry::{Menu, Page};
use crate::web::state::{autosave, storage, store};
use crate::web::workers::Jobs;

const THEME: &str = "meterside.1.theme";

pub fn install(page: &mut Page) {
    page.action(Menu::Open, 10, t("Scenario file…"), exchange::open_file);
    page.action(Menu::Open, 20, t("Earlier work…"), earlier::show);
    page.action(Menu::Save, 1, t("Scenario file (JSON)"), exchange::save_file);
    page.action(Menu::Save, 2, t("Link to this scenario…"), exchange::share_link);
}

pub fn jobs(jobs: &mut Jobs) {
    jobs.add::<exchange::ReadJob>();
    jobs.add::<exchange::WriteJob>();
    jobs.add::<exchange::LinkJob>();
}

/// Starts the store on the last work or the first example, and then opens the link if there is one.
pub fn start() {
    store::start(autosave::restore().unwrap_or_else(|| crate::input::examples::hospital().into()));
    autosave::start();
    let follow_link = || exchange::take_link().into_iter().for_each(store::open);
    follow_link();
    EventListener::new(&gloo::utils::window(), "hashchange", move |_| follow_link()).forget();
}

/// Whether the user last chose dark.
pub fn chosen_theme() -> Option<bool> {
    storage::get(storage::local(), THEME).map(|theme| theme == "dark")
}

pub fn choose_theme(dark: bool) {
    storage::local().and_then(|storage| storage.set_item(THEME, if dark { "dark" } else { "light" }).ok());
}
