//! The brief: what a board needs, on one page. The report prints it, and Present shows the same parts.

use std::rc::Rc;

use super::advice::{has_purchase, likely_payback, text_table};
use crate::base::error::Result;
use crate::input::profiles::highest;
use crate::present::wording::{t, tr};
use crate::present::{brief as words, findings};
use crate::study::brief::Brief;
use crate::study::recommend::Recommendation;
use crate::web::state::store::{Advised, Outcome};
use crate::web::ui::{El, Tone, callout, el, figure, help};
use crate::web::workers::{self, Job, Jobs, Lane, Work};

/// Someone is waiting for it, so it does not queue behind the annex's studies.
struct BriefJob;

impl Job for BriefJob {
    const NAME: &'static str = "brief";
    const LANE: Lane = Lane::Direct;
    type Input = Recommendation;
    type Part = ();
    type Output = Brief;

    fn run(advice: Recommendation, work: &mut Work<()>) -> Result<Brief> {
        Brief::new(work.optimiser, work.scenario, &advice)
    }
}

pub fn jobs(jobs: &mut Jobs) {
    jobs.add::<BriefJob>();
}

/// The site, in two lines.
pub fn site(outcome: &Outcome) -> El {
    let peak_kw = highest(&outcome.without_battery.load_kw);
    let islanded_steps = outcome.islanded.iter().filter(|&&is_islanded| is_islanded).count();
    let lines = words::site(
        &outcome.scenario,
        &outcome.answer,
        peak_kw,
        islanded_steps as f64 * outcome.calendar.step_hours(),
    );
    el("div.brief-site").children(lines.map(|line| el("p").text(line)))
}

/// All that follows the verdict. It calls `on_complete` once a worker has filled it in.
pub fn body(advised: &Rc<Advised>, on_complete: impl Fn() + 'static) -> El {
    let body =
        el("div.brief-body").attr("aria-busy", "true").child(help(t("Working out the rest of the brief…")));
    let (slot, shown) = (body.slot(), advised.clone());
    body.keep(workers::run::<BriefJob>(&advised.outcome.scenario, &advised.advice, drop, move |brief| {
        slot.clear();
        match brief {
            Ok(brief) => parts(&shown, &brief).into_iter().for_each(|part| slot.push(part)),
            Err(error) => slot.push(callout(
                Tone::Error,
                tr!("The rest of the brief could not be worked out: {error}", error),
            )),
        }
        slot.attr("aria-busy", "false");
        on_complete();
    }))
}

fn parts(Advised { outcome, advice }: &Advised, brief: &Brief) -> Vec<El> {
    let scenario = &outcome.scenario;
    let mut figures = words::money_figures(advice);
    if has_purchase(advice) {
        figures.push((t("Likely payback"), likely_payback(advice)));
        figures.push((t("Chance of a loss"), findings::chance_text(advice.range.chance_of_loss)));
    }
    figures.extend(words::fuel_figures(scenario, brief));
    let figures = el("div.figures").children(figures.into_iter().map(|(label, value)| figure(label, value)));
    let part = |class: &str, title: &str| el("div.brief-part").class(class).child(el("h3").text(title));
    let (lights, risks) = (words::lights(scenario, brief), words::risks(scenario, brief));
    let steps = words::next_steps(scenario, &outcome.answer, advice);
    vec![
        el("div.brief-part.brief-figures")
            .children(words::subject(brief).map(|text| el("p").text(text)))
            .child(figures),
        part("brief-lights", &lights.title)
            .child(text_table(&lights.title, &lights))
            .child(help(words::lights_note(scenario, brief))),
        part("brief-risks", &risks.title).child(text_table(&risks.title, &risks)),
        part("brief-next", t("What to do next"))
            .child(el("ol").children(steps.into_iter().map(|step| el("li").text(step)))),
    ]
}
