//! The Summary tab: what the site pays, in the year and by month.

use super::costs;
use crate::web::state::registry::{Page, View};
use crate::web::state::store::from_outcome;
use crate::web::ui::{El, card, el, help};

pub fn install(page: &mut Page) {
    page.card(View::SUMMARY, 20, yearly_costs);
    page.card(View::SUMMARY, 21, costs::monthly_card);
}

fn yearly_costs() -> El {
    card("What the site pays in a year")
        .child(help("Running costs in the first year, rounded, before the battery's price."))
        .child(from_outcome(|outcome| costs::table(&outcome.answer)))
        .child(el("p").on_outcome(|line, outcome| line.text(&costs::saving_in_words(&outcome.answer))))
}
