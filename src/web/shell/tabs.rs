//! The views, under the questions that people ask.

use crate::present::wording::{later, t};
use crate::web::state::navigation;
use crate::web::state::registry::View;
use crate::web::ui::{El, el, keyed, nothing};

struct Question {
    asked: &'static str,
    /// For a phone.
    short: &'static str,
    views: &'static [View],
}

const QUESTIONS: [Question; 5] = [
    Question { asked: later("Should we buy?"), short: later("Verdict"), views: &[View::SUMMARY] },
    Question {
        asked: later("What does it save?"),
        short: later("Savings"),
        views: &[View::COSTS, View::FINANCE, View::OPERATION],
    },
    Question { asked: later("Will the lights stay on?"), short: later("Backup"), views: &[View::BACKUP] },
    Question {
        asked: later("How sure is it?"),
        short: later("Risk"),
        views: &[View::EXPLORE, View::STUDY, View::COMPARE],
    },
    Question { asked: later("Inputs"), short: later("Inputs"), views: &[View::INPUTS] },
];

/// A tab for each question, which leads to its first view.
pub fn questions() -> El {
    let tab = |Question { asked, short, views }: &Question| {
        let (views, ids) = (*views, views.iter().map(|view| view.id).collect::<Vec<_>>());
        link(views[0], move |shown| views.contains(&shown))
            .attr("data-views", ids.join(" "))
            .child(el("span.wide-only").text(t(asked)))
            .child(el("span.narrow-only").text(t(short)))
    };
    el("nav.tabs").attr("aria-label", t("Questions")).children(QUESTIONS.iter().map(tab))
}

/// The views of the question on show, where it has several.
pub fn views() -> El {
    let siblings =
        |shown: &View| QUESTIONS.iter().map(|question| question.views).find(|views| views.contains(shown));
    keyed(&navigation::view(), siblings, |views| match views.filter(|views| views.len() > 1) {
        Some(views) => {
            let tab = |&view: &View| {
                link(view, move |shown| shown == view).attr("data-view", view.id).text(t(view.title))
            };
            el("nav.subtabs").attr("aria-label", t("Views")).children(views.iter().map(tab))
        }
        None => nothing(),
    })
}

fn link(view: View, is_current: impl Fn(View) -> bool + 'static) -> El {
    el("button").attr("type", "button").on("click", move |_| navigation::show(view)).watch(
        &navigation::view(),
        move |tab, shown| {
            tab.attr("aria-current", if is_current(shown) { "page" } else { "false" });
        },
    )
}
