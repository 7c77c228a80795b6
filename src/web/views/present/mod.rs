//! Present: the answer and the sliders in large type, with one chart.

use super::costs;
use crate::web::state::registry::{Page, View};
use crate::web::widgets::chart::outcome_card;

pub fn install(page: &mut Page) {
    page.card(View::PRESENT, 50, || outcome_card(|outcome| costs::yearly_chart(&outcome.answer)));
}
