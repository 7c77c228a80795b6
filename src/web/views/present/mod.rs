//! Present: the brief and the sliders, in large type. The verdict's own part is the answer that heads every view.

use super::advice::from_advice;
use super::brief;
use crate::present::wording::t;
use crate::web::state::registry::{Page, View};
use crate::web::ui::el;

pub fn install(page: &mut Page) {
    page.card(View::PRESENT, 50, || {
        el("section.card.presented")
            .attr("aria-label", t("Brief"))
            .child(from_advice(|advised| brief::body(advised, || ())))
    });
}
