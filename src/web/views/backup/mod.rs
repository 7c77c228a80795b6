//! The Backup tab: generator trips and outages.

use super::topics;
use super::topics::cards::topic_card;
use crate::present::findings::titles;
use crate::web::inputs::backup::{
    for_generators, has_generators, hours_alone_field, outage_fields, trip_fields,
};
use crate::web::state::registry::{Page, View};
use crate::web::state::store::from_shape;
use crate::web::ui::El;
use crate::web::widgets::form::group;

pub fn install(page: &mut Page) {
    page.card(View::BACKUP, 10, trip_card);
    page.card(View::BACKUP, 20, stop_one_card);
    page.card(View::BACKUP, 30, outages_card);
    page.card(View::BACKUP, 40, hours_alone_card);
}

fn trip_card() -> El {
    for_generators(|| {
        topic_card("trip", titles::TRIP, topics::trip, Some(group("", trip_fields()))).class("wide")
    })
}

fn stop_one_card() -> El {
    for_generators(|| topic_card("stop-one", titles::STOP_ONE, topics::stop_one, None).class("wide"))
}

fn outages_card() -> El {
    let fields = from_shape(has_generators, |has_generators| group("", outage_fields(*has_generators)));
    topic_card("outages", titles::OUTAGES, topics::outages, Some(fields)).class("wide")
}

fn hours_alone_card() -> El {
    let fields = group("", [hours_alone_field()]);
    topic_card("hours-alone", titles::HOURS_ALONE, topics::hours_alone, Some(fields)).class("wide")
}
