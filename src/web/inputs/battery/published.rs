//! The choice among published prices, for a buyer with no quote yet.

use crate::input::published_prices::{ALL, PublishedPrices};
use crate::input::scenario::Scenario;
use crate::input::scenario::starting::Figure;
use crate::present::wording::{t, tr, words};
use crate::web::ui::{El, el, help};
use crate::web::widgets::form;

/// Typing any price makes them the user's own.
pub fn choice() -> El {
    let chosen = |scenario: &Scenario| {
        let set = PublishedPrices::of(scenario);
        ALL.iter().position(|each| Some(each) == set).map_or(0, |index| index + 1)
    };
    let choose = |scenario: &mut Scenario, option: usize| {
        if let Some(set) = option.checked_sub(1).and_then(|index| ALL.get(index)) {
            set.apply(scenario);
            scenario.mark_as_starting(Figure::BatteryPrices);
        }
    };
    let options = [t("As typed below").into()].into_iter().chain(ALL.iter().map(|set| words(set.name)));
    let source = help("").on_scenario(|line, scenario| {
        line.text(&match PublishedPrices::of(scenario) {
            Some(set) => {
                tr!("From {source}. Upkeep is set with them. A quote is better.", source = words(set.source))
            }
            None => t("With no quote yet, choose published US prices for the size that you expect.").into(),
        });
    });
    el("div.published-prices")
        .child(form::choice(
            "battery.published_prices",
            t("Source of the prices"),
            "",
            options,
            chosen,
            choose,
        ))
        .child(source)
}
