//! The Backup tab: generator trips and outages.

use super::topics;
use super::topics::cards::{topic_card, when_it_applies};
use crate::present::findings::titles;
use crate::present::wording::t;
use crate::web::inputs::backup::{
    failure_rates, for_generators, has_generators, hours_alone_field, lasting_fields, outage_fields,
    trip_fields,
};
use crate::web::state::registry::{Page, View};
use crate::web::state::store::from_shape;
use crate::web::ui::{El, el};
use crate::web::widgets::form::group;

pub fn install(page: &mut Page) {
    page.card(View::BACKUP, 10, || when_it_applies(topics::has_trips, trip_card));
    page.card(View::BACKUP, 20, || when_it_applies(topics::has_one_to_stop, stop_one_card));
    page.card(View::BACKUP, 30, outages_card);
    page.card(View::BACKUP, 40, hours_alone_card);
    page.card(View::BACKUP, 50, lasting_card);
    page.card(View::SUMMARY, 15, || when_it_applies(topics::has_weak_connection, connection_card));
}

fn trip_card() -> El {
    topic_card("trip", t(titles::TRIP), topics::trip, Some(group("", trip_fields()))).class("wide")
}

fn stop_one_card() -> El {
    topic_card("stop-one", t(titles::STOP_ONE), topics::stop_one, None).class("wide")
}

fn outages_card() -> El {
    let fields = el("div.stack")
        .child(from_shape(has_generators, |has_generators| group("", outage_fields(*has_generators))))
        .child(for_generators(failure_rates));
    topic_card("outages", t(titles::OUTAGES), topics::outages, Some(el("div").child(fields))).class("wide")
}

fn hours_alone_card() -> El {
    let fields = group("", [hours_alone_field()]);
    topic_card("hours-alone", t(titles::HOURS_ALONE), topics::hours_alone, Some(fields)).class("wide")
}

fn lasting_card() -> El {
    topic_card("lasting", t(titles::LASTING), topics::lasting, Some(group("", lasting_fields())))
        .class("wide")
}

fn connection_card() -> El {
    topic_card("connection", t(titles::CONNECTION), topics::connection, None).class("wide")
}
