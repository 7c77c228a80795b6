//! How the answer was reached, and what it leaves out.

use super::block;
use crate::present::fleet_table::has_upkeep;
use crate::present::format::number;
use crate::present::wording::{later, t, tr};
use crate::web::state::store::Outcome;
use crate::web::ui::{El, el};
use crate::web::views::answer;

const SOURCE: &str = later(
    "The model follows R. D. Trevizan, T. A. Nguyen, S. Atcitty and A. J. Headley, “Valuation of \
                      Behind-the-Meter Energy Storage in Hybrid Energy Systems”, Sandia National Laboratories, 2021.",
);

const YEAR_LIMITS: [&str; 2] = [
    later(
        "Figures marked “best case” take the whole year as known, outages included, so a real battery usually earns less. \
     Those marked “likely” need a controller as good as the one described for the vendor.",
    ),
    later(
        "The plausible years are made from the load and weather given, so they hold no lasting change at the site. The load \
     and prices change only by the yearly rates listed.",
    ),
];
const GENERATOR_LIMIT: &str = later(
    "The running generators of a group share its load equally, and take load at once. Their own purchase is not priced.",
);
const UPKEEP_LIMIT: &str = later(
    "No upkeep or cost of a start is entered for the generators, so only their fuel counts toward the saving.",
);
const WIND_LIMIT: &str = later(
    "The wind is steady within each step, so gusts, and the controls needed to ride them out, are \
                          not seen. Added wind is not rounded to whole turbines.",
);
const SCOPE_LIMITS: [&str; 2] = [
    later(
        "Payments for grid services are left out. So are income tax, a loan and salvage, unless they are listed.",
    ),
    later(
        "This is a planning study. Wiring, protection, permits and the controls needed to island are not assessed: have an \
     engineer confirm the design before you buy.",
    ),
];

/// `likely` says how the recommendation was reached.
pub fn text(outcome: &Outcome, likely: El) -> El {
    let calendar = outcome.calendar;
    let method = tr!(
        "For the best case, the site is run for all {steps} steps of {minutes} minutes in {year}, as it is today and with the purchase, \
         each at the least cost. Both years are priced by the same tariff, fuel curves and upkeep. Their difference, in today's money \
         and less all that the purchase costs, is the net present value (NPV). Any size that is not given is chosen \
         to make it greatest.",
        steps = number(calendar.steps() as f64, 0),
        minutes = calendar.step_minutes(),
        year = calendar.year()
    );
    let steps = tr!("Peaks shorter than {minutes} minutes are not seen.", minutes = calendar.step_minutes());
    let groups = outcome.scenario.generator_groups();
    let equipment = [
        (!groups.is_empty()).then_some(GENERATOR_LIMIT),
        (!groups.is_empty() && !groups.iter().any(has_upkeep)).then_some(UPKEEP_LIMIT),
        outcome.scenario.wind.as_ref().map(|_| WIND_LIMIT),
    ];
    let standing = YEAR_LIMITS.into_iter().chain(equipment.into_iter().flatten()).chain(SCOPE_LIMITS);
    let limits = [steps].into_iter().chain(standing.map(|limit| t(limit).into()));
    el("div.report-pair")
        .child(
            block(t("Method"))
                .child(likely)
                .children(
                    [method.as_str(), &answer::proof(&outcome.scenario, &outcome.answer), t(SOURCE)]
                        .map(|text| el("p").text(text)),
                )
                .child(answer::cross_check_line(outcome)),
        )
        .child(block(t("Limits")).child(el("ul").children(limits.map(|limit| el("li").text(limit)))))
}
