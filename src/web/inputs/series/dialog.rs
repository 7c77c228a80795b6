//! The import dialog. Nothing reaches the scenario until its last button is pressed.

use std::rc::Rc;

use gloo::file::File;
use web_sys::HtmlInputElement;

use super::adopt::Changes;
use super::corrections::corrections;
use super::echo::with_echo;
use super::picker::{picker, taking_drops};
use super::preview;
use super::session::{Session, Stage};
use crate::input::import::{Kind, Question, Role, Stop, Summary};
use crate::present::file_facts::file_facts;
use crate::present::format;
use crate::present::messages::PageFault;
use crate::present::wording::{t, tr, words};
use crate::web::inputs::names::choice_name;
use crate::web::ui::{
    Dialog, El, Signal, Tone, button, callout, dialog, el, keyed, live, nothing, notice, unique_id,
};
use crate::web::widgets::chart::ChartView;
use crate::web::widgets::form::number;

pub fn open(role: Role, file: Option<File>) {
    let session = Session::new(role);
    let (pages, drops) = (session.clone(), session.clone());
    dialog(wording(role).title, |dialog| {
        let page = live(&session.name, move |name| match name {
            None => picker(&pages),
            Some(name) => file_page(&name, &pages, &dialog),
        });
        taking_drops(el("div.stack.import").child(page), move |file| drops.open_file(file))
    });
    if let Some(file) = file {
        session.open_file(file);
    }
}

/// What the dialog says of the series that it imports.
struct Wording {
    title: &'static str,
    accept: &'static str,
    done: &'static str,
}

fn wording(role: Role) -> Wording {
    match role {
        Role::Load => Wording {
            title: t("Import the load"),
            accept: t("Use this load"),
            done: t("The load is imported. Undo brings back the one before."),
        },
        Role::Solar => Wording {
            title: t("Import the solar output"),
            accept: t("Use this solar output"),
            done: t("The solar output is imported. Undo brings back the one before."),
        },
        Role::Wind => Wording {
            title: t("Import the wind output"),
            accept: t("Use this wind output"),
            done: t("The wind output is imported. Undo brings back the one before."),
        },
        Role::WindSpeed => Wording {
            title: t("Import the wind record"),
            accept: t("Use this wind record"),
            done: t("The wind record is imported. Undo brings back the one before."),
        },
    }
}

fn file_page(name: &str, session: &Rc<Session>, dialog: &Dialog) -> El {
    let (resets, stages) = (session.clone(), session.clone());
    let title = el("h3").attr("tabindex", "-1").text(name);
    focus_soon(&title);
    let head = el("div.import-head")
        .child(title)
        .child(button(t("Use another file"), move || resets.reset(None)).class("quiet"));
    let status = el("p.visually-hidden").attr("role", "status").watch(&session.stage, |line, stage| {
        line.text(match stage {
            Stage::Ready(_) => t("The file is read."),
            Stage::Reading => t("Reading the file."),
            _ => "",
        });
    });
    let heading = head.slot();
    let stop = live(&session.stage, move |stage| match stage {
        Stage::Stopped(Stop::Ask(asked)) => question(&asked, &stages),
        Stage::Stopped(Stop::Refuse(cause)) => {
            callout(Tone::Error, words(PageFault::ImportRefused { cause })).attr("role", "alert")
        }
        Stage::Reading if stages.summary.get().is_none() => el("p.muted").text(t("Reading…")),
        _ => nothing(),
    });
    // An answered question takes its button, and so the focus, away with it.
    let stop = stop.watch(&session.stage, move |_, _| {
        let has_lost_focus =
            gloo::utils::document().active_element().is_none_or(|active| active.tag_name() == "BODY");
        if has_lost_focus && let Ok(Some(title)) = heading.node::<web_sys::Element>().query_selector("h3") {
            let _ = wasm_bindgen::JsCast::unchecked_into::<web_sys::HtmlElement>(title).focus();
        }
    });
    let details =
        el("details").child(el("summary").text(t("Correct what was understood"))).child(corrections(session));
    let details = details.watch(&session.summary, |details, summary| {
        details.flag("hidden", summary.is_none());
        if summary.is_some_and(|summary| summary.kind == Kind::Weather) {
            details.flag("open", true);
        }
    });
    el("div.stack")
        .child(head)
        .child(status)
        .child(stop)
        .child(lone_peaks(session))
        .child(live(&session.summary, |summary| summary.map_or_else(nothing, |summary| facts(&summary))))
        .child(details)
        .child(suggestions(session))
        .child(preview::view(session.role, &session.preview, nothing()))
        .child(actions(session, dialog))
        .watch(&session.stage, |page, stage| page.class("reading", matches!(stage, Stage::Reading)))
}

/// Points out lone peaks on a chart, with one button that sets them aside or puts them back.
fn lone_peaks(session: &Rc<Session>) -> El {
    let (text, chart, toggler) = (el("p").attr("role", "status"), ChartView::new(), session.clone());
    let is_set_aside = |summary: &Summary| summary.options.set_aside_lone_peaks == Some(true);
    let toggle = button("", move || {
        let was = toggler.summary.get().is_some_and(|summary| is_set_aside(&summary));
        toggler.answer("set_aside_lone_peaks", if was { "" } else { "true" });
    });
    let (words_slot, toggle_slot) = (text.slot(), toggle.slot());
    let plot = el("div").child(chart.element()).watch(&session.preview, move |frame, preview| {
        let marked = preview.and_then(|preview| {
            preview::lone_peaks_chart(&preview.values, preview.calendar, &preview.lone_steps)
        });
        frame.flag("hidden", marked.is_none());
        chart.show(marked);
    });
    let frame = el("div.lone-peaks").child(callout(Tone::Warning, "").child(text).child(toggle)).child(plot);
    frame.watch(&session.summary, move |frame, summary| {
        let summary = summary.filter(|summary| !summary.lone_peaks.is_empty());
        frame.flag("hidden", summary.is_none());
        let Some(summary) = summary else { return };
        let warning = summary.lone_peaks_warning().map(words);
        words_slot.text(warning.as_deref().unwrap_or(t("The lone readings are set aside.")));
        toggle_slot.text(if is_set_aside(&summary) { t("Put them back") } else { t("Set them aside") });
    })
}

fn focus_soon(element: &El) {
    let slot = element.slot();
    wasm_bindgen_futures::spawn_local(async move { slot.focus() });
}

fn facts(summary: &Summary) -> El {
    let fact =
        |(name, value): (&str, String)| el("div").child(el("dt").text(name)).child(el("dd").text(value));
    el("dl.import-facts").children(file_facts(summary).into_iter().map(fact))
}

fn question(question: &Question, session: &Rc<Session>) -> El {
    let id = unique_id();
    let answer = |text: Box<dyn Fn() -> String>| {
        let (session, option) = (session.clone(), question.option.clone());
        move || session.answer(&option, &text())
    };
    let answers = if question.choices.is_empty() {
        let input = el("input").attr("type", "text").attr("autocomplete", "off").attr("aria-labelledby", &id);
        let node = input.node::<HtmlInputElement>();
        let typed =
            move || number::parse(&node.value()).map_or_else(|| node.value(), |value| value.to_string());
        let send = answer(Box::new(typed));
        let submit = el("button.button.primary").attr("type", "submit").text(t("Continue"));
        let (input, echo) = with_echo(input);
        let form = el("form.import-answer").child(input).child(submit).on("submit", move |event| {
            event.prevent_default();
            send();
        });
        el("div").child(form).child(echo)
    } else {
        el("div.import-choices").children(question.choices.iter().map(|choice| {
            let value = choice.value.clone();
            let label = if ["column", "sheet", "unit"].contains(&question.option.as_str()) {
                value.clone()
            } else {
                choice_name(&value).unwrap_or(&value).replace('_', " ")
            };
            button("", answer(Box::new(move || value.clone())))
                .child(el("strong").text(label))
                .children(choice.meaning.as_ref().map(|meaning| el("span").text(format!(" {meaning}"))))
        }))
    };
    let frame = el("div.callout.import-question")
        .attr("role", "group")
        .attr("aria-labelledby", &id)
        .attr("tabindex", "-1");
    focus_soon(&frame);
    frame.child(el("p").attr("id", id).text(question.text.to_string())).child(answers)
}

/// Changes to the rest of the scenario, each of which the user may turn down.
fn suggestions(session: &Rc<Session>) -> El {
    let (suggested, keeper) = (Signal::new(Changes::default()), session.clone());
    let boxes = keyed(
        &suggested,
        |changes| *changes,
        move |changes| {
            let labels = [
                changes.step_minutes.map(|step| {
                    tr!(
                        "Solve in {step}-minute steps, as the file has. Longer steps would hide its peaks.",
                        step
                    )
                }),
                changes.year.map(|year| tr!("Set the scenario's year to {year}, as the file has.", year)),
                changes.capacity_kw.map(format::exact).map(|kw| match keeper.role {
                    Role::Solar => tr!("Set the site's solar to {kw} kW DC, the size in the file.", kw),
                    _ => tr!("Set the site's wind to {kw} kW, the size in the file.", kw),
                }),
            ];
            let tick_box = |(index, label): (usize, Option<String>)| {
                let (input, session) = (el("input").attr("type", "checkbox"), keeper.clone());
                let node = input.node::<HtmlInputElement>();
                node.set_checked(session.keeps(index));
                Some(
                    el("label.import-change")
                        .child(input.on("change", move |_| session.keep(index, node.checked())))
                        .text(label?),
                )
            };
            el("div.contents").children(labels.into_iter().enumerate().filter_map(tick_box))
        },
    );
    boxes.watch(&session.stage, move |_, stage| match stage {
        Stage::Ready(ready) => suggested.set(ready.suggested),
        Stage::Reading => {}
        _ => suggested.set(Changes::default()),
    })
}

fn actions(session: &Rc<Session>, dialog: &Dialog) -> El {
    let (finisher, closer, canceller) = (session.clone(), dialog.clone(), dialog.clone());
    let Wording { accept, done, .. } = wording(session.role);
    let accept = button(accept, move || {
        if finisher.finish() {
            closer.close();
            notice::say(done);
        }
    });
    let accept = accept
        .class("primary")
        .watch(&session.stage, |button, stage| button.flag("disabled", !matches!(stage, Stage::Ready(_))));
    el("div.actions.import-actions").child(button(t("Cancel"), move || canceller.close())).child(accept)
}
