//! Parts of the recommendation that the tabs and the report share.

use std::rc::Rc;

use super::warnings;
use crate::model::size::Size;
use crate::present::findings::{self, Finding, TextTable};
use crate::present::format::{money, number, quantity, significant};
use crate::present::messages::PageFault;
use crate::present::wording::{plural, t, tr, words};
use crate::study::recommend::Recommendation;
use crate::web::state::store::{self, Advice, Advised};
use crate::web::state::title;
use crate::web::ui::{El, Slot, Tone, callout, el, figure, help, table};
use crate::web::widgets::glossary;

/// A mean over plausible years is no surer than this.
const SAVING_DIGITS: usize = 3;

/// What is said while there is no recommendation; empty once there is.
pub fn why_none(advice: &Advice) -> String {
    match advice {
        Advice::Ready(_) => String::new(),
        Advice::Working => t("Working out whether to buy…").into(),
        Advice::Absent => t("There is no verdict for these inputs yet.").into(),
        Advice::Failed(error) => words(PageFault::NoVerdict { cause: (**error).clone().into() }),
    }
}

/// Shows `content` only while there is a recommendation. Meanwhile it keeps its room, so that nothing jumps.
pub fn while_advised(content: El) -> El {
    let reason = el("p.no-advice");
    let reason_slot = reason.slot();
    el("div.advised").child(content).child(reason).watch(&store::signals().advice, move |whole, advice| {
        whole.flag("data-waiting", advice.ready().is_none());
        reason_slot.text(&why_none(&advice));
    })
}

/// Text and tables that are built again for each recommendation.
pub fn from_advice(build: impl Fn(&Rc<Advised>) -> El + 'static) -> El {
    while_advised(el("div").on_advice(move |slot: &Slot, advised| slot.set(build(advised))))
}

/// Whether there is a purchase to value, which there may be even where the verdict is against it.
pub fn has_purchase(advice: &Recommendation) -> bool {
    advice.size() != Size::default()
}

/// The first year's, in an average year.
pub fn likely_saving(advice: &Recommendation) -> String {
    money(&advice.currency, significant(advice.finance.yearly_saving, SAVING_DIGITS))
}

/// The simple payback, at the likely saving.
pub fn likely_payback(advice: &Recommendation) -> String {
    let life = advice.finance.cash_flow.len().saturating_sub(1);
    match advice.finance.simple_payback_years {
        Some(years) => tr!("{years} years", years = number(years, 1)),
        None => plural!("Over {count} year", "Over {count} years", life),
    }
}

/// The figures that stand beside the range; dots while there is no `advice`.
pub fn headline_figures(advice: Option<&Recommendation>) -> El {
    let value = |measure: fn(&Recommendation) -> String| advice.map_or("…".into(), measure);
    let payback = el("div.figure")
        .child(glossary::PAYBACK.within(el("span.label"), t("Likely [payback]")))
        .child(el("strong.value").text(value(likely_payback)));
    el("div.figures").child(figure(t("Likely saving a year"), value(likely_saving))).child(payback).child(
        figure(t("Chance of a loss"), value(|advice| findings::chance_text(advice.range.chance_of_loss))),
    )
}

/// The warnings, and any change of practice that is worth more than the purchase.
pub fn cautions(advised: &Advised) -> Vec<El> {
    let practice =
        advised.advice.practice.map(|change| findings::practice(&advised.advice.currency, &change));
    let practice = practice.map(|text| callout(Tone::Info, text).class("practice"));
    warnings::of_recommendation(advised).into_iter().chain(practice).collect()
}

/// The listed products in order, without a title.
pub fn products(ranking: &Finding) -> El {
    el("div.stack.products")
        .child(el("p").text(&ranking.summary))
        .children(ranking.tables.iter().map(|ranked| text_table(ranking.title, ranked)))
        .child(help(ranking.notes.join(" ")))
}

/// The site and the battery that the vendor's rules are for.
pub fn vendor_subject(Advised { outcome, advice }: &Advised) -> String {
    let [kw, kwh] = [advice.battery.power_kw, advice.battery.energy_kwh].map(quantity);
    tr!("{site}: a battery of {kw} kW and {kwh} kWh", site = title(&outcome.scenario), kw, kwh)
}

/// The controller's rules and monthly targets, without a title.
pub fn for_the_vendor(brief: &Finding) -> El {
    let targets = |targets: &TextTable| {
        el("div.targets")
            .child(el("h3").text(&targets.title))
            .child(text_table(t("Monthly targets"), targets))
    };
    el("div.stack.vendor")
        .child(el("p").text(&brief.summary))
        .child(el("ol").children(brief.notes.iter().map(|rule| el("li").text(rule))))
        .children(brief.tables.iter().map(targets))
}

pub fn text_table(caption: &str, shown: &TextTable) -> El {
    table(caption, &shown.headings, &shown.rows)
}
