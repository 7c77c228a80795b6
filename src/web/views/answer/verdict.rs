//! The verdict and its range. Each keeps its room while it is worked out, so that nothing jumps when it arrives.

use super::sentence;
use crate::present::findings;
use crate::present::wording::{plural, t, tr};
use crate::web::state::store::{self, Advice};
use crate::web::ui::{El, button, el};
use crate::web::views::advice::{has_purchase, headline_figures, why_none};
use crate::web::widgets::glossary;
use crate::web::widgets::range::range_bar;

/// The sentence, or else why there is none.
pub fn headline() -> El {
    // Unseen, it holds room for the real one, so that nothing moves when that arrives.
    let longest = t(
        "Marginal: buying a battery of 1,000 kW and 2,000 kWh for $1,000,000 has a likely NPV of $100,000, in a range of \
         -$100,000 to $100,000, and the chance of a loss is about 50 %.",
    );
    el("div.verdict").attr("data-longest", longest).watch(&store::signals().advice, |slot, advice| {
        let (state, content) = match &advice {
            Advice::Ready(advised) => {
                let advice = &advised.advice;
                (sentence::verdict_id(advice.verdict), sentence::verdict(el("h2.headline"), advice))
            }
            Advice::Working => ("working", pending(&advice).child(progress())),
            Advice::Absent => ("absent", pending(&advice)),
            Advice::Failed(_) => {
                ("failed", pending(&advice).child(button(t("Try the verdict again"), store::solve)))
            }
        };
        slot.set(content);
        slot.attr("data-verdict", state);
    })
}

fn pending(advice: &Advice) -> El {
    el("div.pending").child(el("h2.headline").text(why_none(advice)))
}

fn progress() -> El {
    el("progress")
        .attr("aria-label", t("Progress towards the verdict"))
        .watch(&store::signals().advice_progress, |bar, share| bar.attr("value", &format!("{share:.2}")))
}

/// The range, and the figures that go with it.
pub fn worth() -> El {
    let caption = el("span.label").on_scenario(|label, scenario| {
        let text = plural!(
            "Likely [net present value] over {count} year",
            "Likely [net present value] over {count} years",
            scenario.finance.years
        );
        label.set(glossary::NPV.within(el("span"), &text));
    });
    let (bar, figures) = (el("div.range-room"), el("div.contents"));
    let (bar_slot, figures_slot) = (bar.slot(), figures.slot());
    let nothing =
        t("Buying nothing has an NPV of zero. To see what one battery would be worth, value a quote.");
    el("div.worth")
        .child(el("div.figure.spread").child(caption).child(bar))
        .child(figures)
        .child(el("p.no-purchase").text(nothing))
        .watch(&store::signals().advice, move |worth, advice| {
            let advice = advice.ready().map(|advised| &advised.advice);
            let purchase = advice.filter(|advice| has_purchase(advice));
            worth.flag("data-nothing", advice.is_some() && purchase.is_none());
            figures_slot.set(headline_figures(purchase));
            match purchase {
                Some(advice) => bar_slot.set(range_bar(&advice.currency, advice.range)),
                None => bar_slot.clear(),
            }
        })
}

/// Tells a screen reader of each new verdict, in few words.
pub fn announcement() -> El {
    el("p.visually-hidden").attr("aria-live", "polite").watch(&store::signals().advice, |line, advice| {
        let said = advice.ready().map(|advised| {
            let advice = &advised.advice;
            let [npv, ..] = findings::rounded_range(&advice.currency, advice.range);
            tr!("{verdict}. Likely NPV {npv}", verdict = findings::verdict_label(advice.verdict), npv)
        });
        line.text(&said.unwrap_or_default());
    })
}
