//! The parts of the report that workers fill in after it opens.

use std::rc::Rc;

use super::{block, full_chart};
use crate::present::wording::t;
use crate::web::state::store::Outcome;
use crate::web::ui::{El, Signal, el, help, table};
use crate::web::views::topics::{Illustrated, Topic, heading};

pub struct Findings<'a> {
    pub outcome: &'a Rc<Outcome>,
    pub unfinished: Signal<usize>,
}

/// What follows a finding's words.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    Tables,
    Chart,
}

impl Findings<'_> {
    pub fn start(&self, title: &str, topic: Topic, detail: Detail) -> El {
        let body = el("div.contents").child(help(t("Not yet worked out.")));
        let (slot, unfinished, caption) = (body.slot(), self.unfinished.clone(), title.to_owned());
        unfinished.update(|count| *count += 1);
        let show = move |Illustrated { finding, chart, is_complete }| {
            if !is_complete {
                return;
            }
            let tables = finding.tables.iter().filter(|_| detail == Detail::Tables);
            slot.set(el("p").text(&finding.summary));
            tables.for_each(|shown| {
                if !shown.title.is_empty() {
                    slot.push(el("p").child(el("strong").text(&shown.title)));
                }
                slot.push(table(&format!("{caption} {}", shown.title), &shown.headings, &shown.rows))
            });
            chart.iter().filter(|_| detail == Detail::Chart).for_each(|chart| slot.push(full_chart(chart)));
            slot.push(help(finding.notes.join(" ")));
            unfinished.update(|count| *count = count.saturating_sub(1));
        };
        block(&heading(title)).child(body).keep(topic(self.outcome, Box::new(show)))
    }
}
