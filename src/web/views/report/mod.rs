//! The report, a one-page brief and its annex: shown in place of the page, and laid out for printing by www/styles/views/report.css.

mod assumptions;
mod findings;
mod front_page;
mod method;
mod printing;
mod sections;
mod verdict;

use std::cell::RefCell;
use std::rc::Rc;

use gloo::events::EventListener;
use gloo::utils::{body, document, window};
use wasm_bindgen::{JsCast, UnwrapThrowExt};
use web_sys::{Element, HtmlElement, KeyboardEvent};

use crate::present::charts::Chart;
use crate::present::wording::t;
use crate::web::state::current::with_answer;
use crate::web::state::registry::{Menu, Page};
use crate::web::state::store::{self, Outcome};
use crate::web::ui::{El, el};
use crate::web::widgets::chart;
use findings::Findings;
use printing::Progress;

/// The width inside the margins of A4, which US Letter also holds.
const FULL_WIDTH_PX: f64 = 680.0;
const HALF_WIDTH_PX: f64 = 326.0;
const CHART_FONT_PX: f64 = 10.0;

struct Open {
    page: El,
    /// Where the focus and the scroll were.
    opener: Option<Element>,
    scroll_y: f64,
}

thread_local!(static OPEN: RefCell<Option<Open>> = RefCell::default());

pub fn install(page: &mut Page) {
    page.action(Menu::Toolbar, 10, t("Report"), show);
}

/// Opens it on the answer to the inputs as they stand.
pub fn show() {
    with_answer(open);
}

fn open(outcome: &Rc<Outcome>) {
    close();
    let (opener, scroll_y) = (document().active_element(), window().scroll_y().unwrap_or_default());
    let progress = Progress::default();
    let findings = Findings { outcome, unfinished: progress.unfinished.clone() };
    let paper = el("main.report.paper")
        .attr("tabindex", "-1")
        .child(el("p.not-ready").text(t("Parts that were still being worked out are left off. For the whole report, wait a moment and print again.")))
        .child(front_page::page(outcome, &progress.has_brief))
        .child(el("div.annex").children(sections::all(outcome, &findings)));
    let (start, shown) = (paper.slot(), outcome.scenario.clone());
    let page = el("div.report-page")
        .child(printing::toolbar(&progress, close))
        .child(paper)
        .keep(EventListener::new(&document(), "keydown", |event| {
            if event.dyn_ref::<KeyboardEvent>().is_some_and(|event| event.key() == "Escape") {
                close();
            }
        }))
        // Undo, or a link, can change the scenario behind the report.
        .watch(&store::signals().studied, move |_, scenario| {
            if scenario != shown {
                wasm_bindgen_futures::spawn_local(async { close() });
            }
        });
    body().append_child(&page.node()).unwrap_throw();
    start.focus();
    window().scroll_to_with_x_and_y(0.0, 0.0);
    OPEN.set(Some(Open { page, opener, scroll_y }));
}

fn close() {
    let Some(Open { page, opener, scroll_y }) = OPEN.take() else { return };
    page.node::<Element>().remove();
    if let Some(opener) = opener.as_ref().and_then(JsCast::dyn_ref::<HtmlElement>) {
        opener.focus().ok();
    }
    window().scroll_to_with_x_and_y(0.0, scroll_y);
}

fn section(title: &str) -> El {
    el("section").child(el("h2").text(title))
}

fn pair(blocks: impl IntoIterator<Item = El>) -> El {
    el("div.report-pair").children(blocks)
}

/// A part that is kept on one page if it fits.
fn block(title: &str) -> El {
    el("div.report-block").child(el("h3").text(title))
}

fn half_chart(chart: &Chart) -> El {
    titled(chart).child(chart::svg(chart, HALF_WIDTH_PX, CHART_FONT_PX))
}

/// On a phone's screen the page-wide drawing would be too small to read, so there is a narrow one too.
fn full_chart(chart: &Chart) -> El {
    titled(chart)
        .child(chart::svg(chart, FULL_WIDTH_PX, CHART_FONT_PX).class("for-paper"))
        .child(chart::svg(chart, HALF_WIDTH_PX, CHART_FONT_PX).class("for-phone"))
}

fn titled(chart: &Chart) -> El {
    block(&chart.title).child(el("p.help").text(&chart.caption))
}
