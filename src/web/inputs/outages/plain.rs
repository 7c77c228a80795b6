//! Outages in two questions, for the guide.

use crate::input::scenario::Scenario;
use crate::input::scenario::islanding::{Islanding, RandomOutages};
use crate::input::scenario::starting::Figure;
use crate::present::wording::t;
use crate::web::state::store::{self, from_shape};
use crate::web::ui::{El, button, el, help};
use crate::web::widgets::form::{Field, Question, group};

/// The US Energy Information Administration gives 4.7 hours a year for the average customer in 2019.
const USUAL_HOURS: f64 = 4.7;
const MOST_A_YEAR: f64 = 4000.0;
const LEAST_HOURS: f64 = 0.01;
const MOST_HOURS: f64 = 8784.0;

pub fn questions() -> El {
    let is_plain = |site: &Scenario| site.islanding.is_empty() || year(site).is_some();
    from_shape(is_plain, |&is_plain| {
        if is_plain { fields() } else { help(t("The outages are entered in detail below.")) }
    })
}

fn year(site: &Scenario) -> Option<&RandomOutages> {
    if let [Islanding::Random(year)] = &site.islanding[..] { Some(year) } else { None }
}

/// A figure that is not given stays as it is, or else starts as the usual one.
fn set(site: &mut Scenario, count: Option<u32>, mean_hours: Option<f64>) {
    let usual =
        RandomOutages { count: 1, mean_hours: USUAL_HOURS, months: Vec::new(), season_share: 1.0, seed: 1 };
    let (is_new, was) = (year(site).is_none(), year(site).cloned().unwrap_or(usual));
    let given = RandomOutages {
        count: count.unwrap_or(was.count),
        mean_hours: mean_hours.unwrap_or(was.mean_hours),
        ..was
    };
    site.islanding = vec![Islanding::Random(given)];
    if is_new && mean_hours.is_none() {
        site.mark_as_starting(Figure::Outages);
    }
}

fn fields() -> El {
    let often = Question {
        path: "islanding[0].random.count",
        label: t("How often does the power go out?"),
        unit: t("times a year"),
        help: t("Once a week is 52."),
        placeholder: t("Never"),
        range: 0.0..=MOST_A_YEAR,
    };
    let often = often.ask(
        |site| year(site).map(|year| f64::from(year.count)),
        |site, count| match count.filter(|&count| count > 0.0) {
            Some(count) => set(site, Some(count.round().max(1.0) as u32), None),
            None => site.islanding.clear(),
        },
    );
    let long = Question {
        path: "islanding[0].random.mean_hours",
        label: t("For how long, on average?"),
        unit: t("hours"),
        help: t("We spread them over the year, some short and a few long."),
        placeholder: "",
        range: LEAST_HOURS..=MOST_HOURS,
    };
    let long = long.ask(
        |site| year(site).map(|year| year.mean_hours),
        |site, hours| hours.into_iter().for_each(|hours| set(site, None, Some(hours))),
    );
    let cost = Field::number("lost_load_per_kwh", t("What does going without cost you?"))
        .unit("{$}/kWh")
        .help(t("Our US$10 is a guess for a site that must not stop. NREL's REopt starts at US$1."));
    let usual = button(t("Not sure: use the US average"), || {
        store::edit(|site| {
            site.islanding.clear();
            set(site, None, None);
        })
    });
    let source = help(t(
        "4.7 hours a year in 2019, by the US Energy Information Administration. We take it as one outage.",
    ));
    let not_sure = el("div.actions")
        .child(usual)
        .child(source)
        .on_scenario(|row, site| row.flag("hidden", !site.islanding.is_empty()));
    el("div.stack").child(group("", [often, long, cost.into()])).child(not_sure)
}
