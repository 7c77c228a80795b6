//! The short path from nothing to an answer, in a few plain questions.

mod new_site;
mod steps;

use std::cell::RefCell;
use std::rc::Rc;

use steps::{LAST, STEPS, step_of};

use super::inputs::needs_mending;
use super::{answer, report, warnings};
use crate::input::scenario::Scenario;
use crate::input::scenario::starting::Figure;
use crate::present::findings;
use crate::present::wording::t;
use crate::web::inputs::names;
use crate::web::state::navigation::{self, section_of};
use crate::web::state::registry::{Menu, Page, View};
use crate::web::state::store::{self, Activity, Advice};
use crate::web::ui::{Dialog, El, Signal, Tone, button, callout, dialog, el, help, keyed, live, nothing};

// The site that the guide opened, so that closing it by accident loses neither the site nor the step.
thread_local!(static BEGUN: RefCell<Option<(Rc<Scenario>, Signal<usize>)>> = RefCell::default());

pub fn install(page: &mut Page) {
    page.action(Menu::Toolbar, 0, t("Your own site"), start);
}

/// Opens the guide on a new site, or where it was left if its site is still in hand.
fn start() {
    let in_hand = |(site, _): &(Rc<Scenario>, _)| {
        Rc::ptr_eq(site, &store::signals().opened.get())
            && !crate::input::examples::is_san_carlos(&store::scenario())
    };
    let step = BEGUN.take().filter(in_hand).map_or_else(
        || {
            store::open(new_site::scenario());
            Signal::new(0)
        },
        |(_, step)| step,
    );
    BEGUN.set(Some((store::signals().opened.get(), step.clone())));
    dialog(t("Your own site"), |dialog| {
        let (moves, page) = (step.clone(), dialog.clone());
        el("div.stack.guide")
            .child(el("nav").attr("aria-label", t("Steps")).child(step_list(&step)))
            .child(live(&step, move |index| step_page(index, &moves, &page)))
    });
}

fn step_list(step: &Signal<usize>) -> El {
    let item = |(index, name): (usize, &str)| {
        let mark = needs_mending(move |section| step_of(section) == index);
        let link = go_to(el("button").attr("type", "button").text(name).child(mark), step, index);
        el("li").child(link.watch(step, move |link, shown| {
            link.attr("aria-current", if shown == index { "step" } else { "false" });
        }))
    };
    el("ol.steps").children(STEPS.iter().map(|step| t(step.name)).enumerate().map(item))
}

fn go_to(control: El, step: &Signal<usize>, index: usize) -> El {
    let step = step.clone();
    control.on("click", move |_| step.set_if_changed(index))
}

fn step_page(index: usize, step: &Signal<usize>, dialog: &Dialog) -> El {
    let heading = el("h3.question").attr("tabindex", "-1").text(t(STEPS[index].question));
    let focus = heading.slot();
    wasm_bindgen_futures::spawn_local(async move {
        // A link to one field has already given that the focus.
        if gloo::utils::document().query_selector(".guide input:focus").is_ok_and(|found| found.is_some()) {
            return;
        }
        focus.focus();
        if let Ok(Some(frame)) = focus.node::<web_sys::Element>().closest("dialog") {
            frame.set_scroll_top(0);
        }
    });
    let fields = (STEPS[index].fields)();
    let back = match index.checked_sub(1) {
        Some(before) => go_to(button(t("Back"), || ()), step, before),
        None => button(t("Start again"), || {
            store::open(new_site::scenario());
            BEGUN.with_borrow_mut(|begun| {
                begun.iter_mut().for_each(|begun| begun.0 = store::signals().opened.get())
            });
        })
        .class("quiet"),
    };
    let finish = |label: &str, then: fn()| {
        let closer = dialog.clone();
        button(label, move || {
            closer.close();
            navigation::show(View::SUMMARY);
            then();
        })
    };
    let onward = match STEPS.get(index + 1) {
        Some(next) => vec![go_to(button(t(next.next), || ()), step, index + 1).class("primary")],
        None => vec![
            finish(t("See the full answer"), || ()),
            finish(t("See the brief"), report::show).class("primary"),
        ],
    };
    let intro = (index == 0).then(|| {
        help(t("Four short steps, with a year of bills to hand. Nothing is sent anywhere, and earlier work is kept."))
    });
    el("div.stack")
        .child(heading)
        .children(intro)
        .child(fields)
        .children((index == LAST).then(|| review(step)))
        .child(el("div.actions").child(back).child(el("div.row").children(onward)))
}

/// What is still to be looked at, and the answer.
fn review(step: &Signal<usize>) -> El {
    let to_figure = step.clone();
    let change = move |figure: Figure| {
        to_figure.set_if_changed(section_of(figure.path()).map_or(LAST, step_of));
        navigation::focus_field(figure.path());
    };
    let starting = callout(Tone::Warning, "")
        .class("stack")
        .child(el("strong").text(t("These are still our starting figures")))
        .child(warnings::starting_figures(change))
        .on_scenario(|starting, site| starting.flag("hidden", site.unconfirmed().is_empty()));
    let (step, scenario_step) = (step.clone(), step.clone());
    let doubts = store::from_shape(new_site::doubts, move |doubts| {
        let items = doubts.iter().map(|(section, text)| (step_of(*section), text.clone()));
        to_mend(Tone::Warning, t("Check these before you rely on the answer"), items, &scenario_step)
    });
    let faults = keyed(&store::signals().faults, Vec::clone, move |faults| {
        let steps = faults.iter().map(|fault| section_of(&fault.field).map_or(LAST, step_of));
        let words = names::in_words(faults);
        let items = steps.zip(words.iter().map(names::in_a_sentence));
        to_mend(Tone::Error, t("There is no answer until these are mended"), items, &step)
    });
    el("div.stack").child(faults).child(starting).child(doubts).child(result())
}

/// Sentences, each with a link to the step where it is mended.
fn to_mend(
    tone: Tone,
    title: &str,
    items: impl Iterator<Item = (usize, String)>,
    step: &Signal<usize>,
) -> El {
    let item = |(index, text): (usize, String)| {
        let link = el("button.link").attr("type", "button").text(t(STEPS[index].go_to));
        el("li").text(text).text(" ").children((index != LAST).then(|| go_to(link, step, index)))
    };
    let items: Vec<_> = items.map(item).collect();
    if items.is_empty() {
        return nothing();
    }
    callout(tone, "").child(el("strong").text(title)).child(el("ul").children(items))
}

fn result() -> El {
    let best_case = el("p").watch(&store::signals().activity, |line, activity| {
        line.clear();
        if let (Activity::Solved, Some(outcome)) = (activity, store::outcome()) {
            let caution = outcome.answer.estimated().map(|_| el("span.badge").text(t("Estimate")));
            line.push(el("span").text(findings::best_case_of(&outcome.answer)).text(" ").children(caution));
        }
    });
    let answer = callout(Tone::Info, "").child(answer::headline()).child(best_case);
    el("div.guide-answer")
        .attr("role", "status")
        .child(answer)
        .watch(&store::signals().advice, |result, advice| result.flag("hidden", advice == Advice::Absent))
}
