//! A month-by-hour grid on which the hours of energy periods and demand charges are painted.

mod canvas;
mod grid;

use std::rc::Rc;

use super::editing::{edit, read};
use crate::input::scenario::tariff::Day;
use crate::present::wording::{later, t};
use crate::web::inputs::calendar_names::day_title;
use crate::web::state::store;
use crate::web::ui::{self, El, Signal, button, el, help, select};
pub use canvas::Subject;
use canvas::{Brush, Part, Stroke};

const DAY_SETS: [(&str, &[Day]); 3] = [
    (later("Weekdays"), &Day::WORKING),
    (later("Weekends and holidays"), &Day::RESTING),
    (later("Every day"), &Day::ALL),
];
const PARTS: [(&str, Part); 3] = [
    (later("Whole hours"), Part::Whole),
    (later("First half hours"), Part::First),
    (later("Second half hours"), Part::Second),
];

/// A layer's mark, in its colour.
pub fn swatch(subject: Subject, layer: usize) -> El {
    let (colour, mark) = subject.look(layer);
    el("span.swatch").attr("aria-hidden", "true").attr("data-paint", colour).text(mark)
}

pub fn open(subject: Subject) {
    let names: Rc<[String]> = read(&store::scenario(), |tariff| subject.layer_names(tariff)).into();
    let brush =
        Signal::new(Brush { layer: names.len().saturating_sub(1), days: &Day::WORKING, part: Part::Whole });
    let title = if subject == Subject::Energy {
        t("Hours of each energy period")
    } else {
        t("Hours of this demand charge")
    };
    ui::dialog(title, |dialog| {
        let how = t(
            "Drag across the grid, or press a cell; 16 is the hour from 16:00. By keyboard, move with the arrows, and paint with Space \
                   or with Shift and the arrows. ± marks hours that differ between the chosen days or half hours.",
        );
        let fill = button(t("Fill every hour of every day"), {
            let brush = brush.clone();
            move || {
                let everywhere = Brush { days: &Day::ALL, part: Part::Whole, ..brush.get() };
                edit(|tariff| subject.paint(tariff, everywhere, Stroke::WHOLE_GRID));
            }
        });
        el("div.stack")
            .child(brushes(subject, &names, &brush))
            .child(settings(&brush))
            .child(grid::grid(subject, names, &brush))
            .child(help(how))
            .child(
                el("div.actions")
                    .child(fill)
                    .child(button(t("Done"), move || dialog.close()).class("primary")),
            )
    });
}

fn brushes(subject: Subject, names: &[String], brush: &Signal<Brush>) -> El {
    let choice = |(layer, name): (usize, &String)| {
        let chosen = brush.clone();
        button("", move || chosen.update(|brush| brush.layer = layer))
            .class("brush")
            .child(swatch(subject, layer))
            .text(name)
            .watch(brush, move |slot, brush| slot.attr("aria-pressed", &(brush.layer == layer).to_string()))
    };
    el("div.actions")
        .attr("role", "group")
        .attr("aria-label", t("Paint with"))
        .children(names.iter().enumerate().map(choice))
}

fn settings(brush: &Signal<Brush>) -> El {
    let single_days = Day::ALL.chunks(1).map(|day| {
        (if day[0] == Day::Holiday { t("Holidays").into() } else { day_title(day[0] as usize) }, day)
    });
    let day_sets: Vec<(String, &[Day])> =
        DAY_SETS.into_iter().map(|(name, days)| (t(name).into(), days)).chain(single_days).collect();
    let (names, for_days, for_part) =
        (day_sets.iter().map(|set| set.0.clone()).collect::<Vec<_>>(), brush.clone(), brush.clone());
    el("div.brush-settings")
        .child(select(t("Days"), names, 0, move |index| {
            for_days.update(|brush| brush.days = day_sets[index].1)
        }))
        .child(select(t("Paint"), PARTS.map(|part| t(part.0)), 0, move |index| {
            for_part.update(|brush| brush.part = PARTS[index].1)
        }))
}
