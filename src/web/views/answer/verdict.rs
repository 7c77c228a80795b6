//! The verdict and its range. Each keeps its room while it is worked out, so that nothing jumps when it arrives.

use super::sentence;
use crate::present::findings;
use crate::web::state::store::{self, Advice};
use crate::web::ui::{El, button, el};
use crate::web::views::advice::{has_purchase, headline_figures, why_none};
use crate::web::widgets::glossary;
use crate::web::widgets::range::range_bar;

/// The sentence, or else why there is none.
pub fn headline() -> El {
    el("div.verdict").watch(&store::signals().advice, |slot, advice| {
        let (state, content) = match &advice {
            Advice::Ready(advised) => {
                let advice = &advised.advice;
                (sentence::verdict_id(advice.verdict), sentence::verdict(el("h2.headline"), advice))
            }
            Advice::Working => ("working", pending(&advice).child(progress())),
            Advice::Absent => ("absent", pending(&advice)),
            Advice::Failed(_) => {
                ("failed", pending(&advice).child(button("Try the verdict again", store::solve)))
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
        .attr("aria-label", "Progress towards the verdict")
        .watch(&store::signals().advice_progress, |bar, share| bar.attr("value", &format!("{share:.2}")))
}

/// The range, and the figures that go with it.
pub fn worth() -> El {
    let life = el("span").on_scenario(|life, scenario| match scenario.finance.years {
        1 => life.text(" over 1 year"),
        years => life.text(&format!(" over {years} years")),
    });
    let caption = el("span.label").text("Likely ").child(glossary::NPV.on("net present value")).child(life);
    let (bar, figures) = (el("div.range-room"), el("div.contents"));
    let (bar_slot, figures_slot) = (bar.slot(), figures.slot());
    let nothing = "Buying nothing has an NPV of zero. To see what one battery would be worth, value a quote.";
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
            format!("{}. Likely NPV {npv}", findings::verdict_label(advice.verdict))
        });
        line.text(&said.unwrap_or_default());
    })
}
