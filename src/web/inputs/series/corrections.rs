//! Fields that overrule what was understood of a file.

use std::rc::Rc;

use serde_json::Value;
use web_sys::{HtmlInputElement, HtmlSelectElement};

use super::echo::with_echo;
use super::session::Session;
use crate::base::calendar::STEP_MINUTES;
use crate::input::import::{Dating, DaylightSaving, Kind, Role, SpeedUnit, Summary, Unit};
use crate::present::format::exact;
use crate::present::wording::{plural, t};
use crate::web::inputs::names::choice_name;
use crate::web::ui::{El, el, help, keyed, nothing, unique_id};
use crate::web::widgets::form;
use crate::web::widgets::form::number;

/// One option, and how it is entered.
#[derive(PartialEq)]
struct Control {
    option: String,
    label: &'static str,
    help: &'static str,
    entry: Entry,
}

#[derive(PartialEq)]
enum Entry {
    /// Each value with its label.
    List(Vec<(String, String)>),
    Number,
    Percent,
    Date,
}

fn list<'a>(choices: impl IntoIterator<Item = (&'a str, impl Into<String>)>) -> Entry {
    Entry::List(choices.into_iter().map(|(value, label)| (value.into(), label.into())).collect())
}

fn names(names: &[String], chosen: Option<&String>) -> Entry {
    let added = chosen.filter(|chosen| !names.contains(chosen));
    list(names.iter().chain(added).map(|name| (name.as_str(), name.as_str())))
}

pub fn daylight_saving_choices() -> impl Iterator<Item = (&'static str, String)> {
    DaylightSaving::ALL.into_iter().map(|rule| (rule.id(), rule.name().to_string()))
}

fn controls(summary: &Summary, role: Role) -> Vec<Control> {
    let (options, is_weather) = (&summary.options, summary.kind == Kind::Weather);
    let (has_times, is_utc) = (summary.dating != Dating::Counted, options.times_in_utc == Some(true));
    let mut controls = Vec::new();
    let mut add = |applies: bool, option: &str, label, help, entry| {
        controls.extend(applies.then(|| Control { option: option.into(), label, help, entry }));
    };
    add(summary.sheets.len() > 1, "sheet", t("Sheet"), "", names(&summary.sheets, None));
    add(
        summary.columns.len() > 1,
        "column",
        t("Column"),
        "",
        names(&summary.columns, options.column.as_ref()),
    );
    let speed_units =
        list(SpeedUnit::ALL.map(SpeedUnit::symbol).map(|unit| (unit, choice_name(unit).unwrap_or(unit))));
    add(role == Role::WindSpeed, "speed_unit", t("Unit"), "", speed_units);
    add(
        !is_weather && role != Role::WindSpeed,
        "unit",
        t("Unit"),
        t("kWh, Wh and MWh are the energy in each step."),
        list(Unit::ALL.map(|unit| (unit.symbol(), unit.symbol()))),
    );
    add(
        options.decimal_mark.is_some(),
        "decimal_mark",
        t("Decimal mark"),
        "",
        list([("point", t("Point: 1,234.5")), ("comma", t("Comma: 1.234,5"))]),
    );
    add(
        options.negatives.is_some(),
        "negatives",
        t("Values below zero"),
        "",
        list([("zero", t("Count as zero")), ("flip", t("Turn the sign round"))]),
    );
    add(
        role.is_output() && !is_weather,
        "array_kw",
        if role == Role::Wind {
            t("Rating of the turbines in the file (kW)")
        } else {
            t("Size of the array in the file (kW DC)")
        },
        t("Empty, the values are for 1 kW."),
        Entry::Number,
    );
    let steps = STEP_MINUTES
        .into_iter()
        .chain([1])
        .map(|step| (step.to_string(), plural!("{count} minute", "{count} minutes", step)));
    add(!has_times, "step_minutes", t("Time between values"), "", Entry::List(steps.collect()));
    let orders =
        [("month_first", t("Month first")), ("day_first", t("Day first")), ("year_first", t("Year first"))];
    add(options.date_order.is_some(), "date_order", t("Order of dates"), "", list(orders));
    add(
        has_times && !is_weather,
        "stamps",
        t("Each time marks"),
        "",
        list([("start", t("The start of its step")), ("end", t("The end of its step"))]),
    );
    let first_day = match summary.dating {
        Dating::Dated => t("Picks the best case's twelve months from a longer file."),
        _ => t("Puts the file's weekdays right. Empty, they are taken to be the scenario's."),
    };
    add(
        role == Role::Load || summary.dating == Dating::Dated,
        "start",
        t("First day"),
        first_day,
        Entry::Date,
    );
    add(
        !is_weather,
        "times_in_utc",
        t("The file's clock"),
        "",
        list([("false", t("Local time")), ("true", "UTC")]),
    );
    add(
        is_utc,
        "utc_offset_hours",
        t("Site's hours ahead of UTC"),
        t("In winter. New York is -5."),
        Entry::Number,
    );
    let daylight = if is_utc {
        t("The rule that the site's clocks follow.")
    } else {
        t("The rule that the file's times follow.")
    };
    add(
        role == Role::Load || !is_utc && !is_weather,
        "daylight_saving",
        t("Daylight saving"),
        daylight,
        list([("", t("As the file shows").into())].into_iter().chain(daylight_saving_choices())),
    );
    add(
        is_weather,
        "array.mounting",
        t("Mounting"),
        "",
        list([("fixed", t("Fixed")), ("tracking", t("One-axis trackers"))]),
    );
    add(
        is_weather,
        "array.tilt_degrees",
        t("Tilt (degrees)"),
        t("Empty: 20 if fixed, 0 if tracking."),
        Entry::Number,
    );
    add(
        is_weather,
        "array.azimuth_degrees",
        t("Facing (degrees)"),
        t("90 is east, 180 south. Empty: the equator."),
        Entry::Number,
    );
    add(is_weather, "array.losses", t("Losses (%)"), t("Dirt, shade, wiring and age."), Entry::Percent);
    add(
        is_weather,
        "array.dc_ac_ratio",
        t("DC to AC ratio"),
        t("The panels' rating over the inverter's."),
        Entry::Number,
    );
    controls
}

/// The fields are built again only when there are different ones to show, so they keep their focus.
pub fn corrections(session: &Rc<Session>) -> El {
    let (role, fields) = (session.role, session.clone());
    let key = move |summary: &Option<Rc<Summary>>| {
        summary.as_ref().map(|summary| controls(summary, role)).unwrap_or_default()
    };
    keyed(&session.summary, key, move |controls| match controls.is_empty() {
        true => nothing(),
        false => form::group("", controls.iter().map(|control| field(control, &fields))),
    })
}

fn field(control: &Control, session: &Rc<Session>) -> El {
    let (id, option, answers) = (unique_id(), control.option.clone(), session.clone());
    let pointer = format!("/{}", option.replace('.', "/"));
    let value = move |summary: Option<Rc<Summary>>| {
        let options =
            summary.and_then(|summary| serde_json::to_value(&summary.options).ok()).unwrap_or_default();
        options.pointer(&pointer).cloned().unwrap_or_default()
    };
    let text = |value: Value| match value {
        Value::String(text) => text,
        Value::Null => String::new(),
        other => other.to_string(),
    };
    let input = match &control.entry {
        Entry::List(choices) => {
            let list = el("select")
                .children(choices.iter().map(|(value, label)| el("option").attr("value", value).text(label)));
            let (node, shown) = (list.node::<HtmlSelectElement>(), list.node::<HtmlSelectElement>());
            list.watch(&session.summary, move |_, summary| shown.set_value(&text(value(summary))))
                .on("change", move |_| answers.answer(&option, &node.value()))
        }
        entry => {
            let scale = if *entry == Entry::Percent { 100.0 } else { 1.0 };
            let input = el("input")
                .attr("type", if *entry == Entry::Date { "date" } else { "text" })
                .attr("autocomplete", "off");
            let (node, shown) = (input.node::<HtmlInputElement>(), input.node::<HtmlInputElement>());
            let as_typed = move |value: Value| {
                value.as_f64().map_or_else(|| text(value), |value| exact(number::tidy(value * scale)))
            };
            let is_date = *entry == Entry::Date;
            input.watch(&session.summary, move |_, summary| shown.set_value(&as_typed(value(summary)))).on(
                "change",
                move |_| {
                    let typed = node.value();
                    let number = number::parse(&typed)
                        .filter(|_| !is_date)
                        .map(|value| number::tidy(value / scale).to_string());
                    answers.answer(&option, &number.unwrap_or(typed));
                },
            )
        }
    };
    let (input, echo) = match control.entry {
        Entry::Number | Entry::Percent => with_echo(input),
        Entry::List(_) | Entry::Date => (input, nothing()),
    };
    let help_id = unique_id();
    el("div.field")
        .child(el("label").attr("for", &id).text(control.label))
        .child(input.attr("id", id).attr("aria-describedby", &help_id))
        .child(echo)
        .child(help(control.help).attr("id", help_id))
}
