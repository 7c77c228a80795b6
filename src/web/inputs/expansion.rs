//! The terms on which more solar or wind may be bought.

use crate::input::scenario::Scenario;
use crate::input::scenario::supply::Expansion;
use crate::present::wording::t;
use crate::web::ui::El;
use crate::web::widgets::form::{Field, group};

/// `source` is "solar" or "wind", and `kw` the unit of its capacity. `price` and `upkeep` are each a label and its help.
pub fn fields(source: &str, kw: &str, price: [&str; 2], upkeep: [&str; 2], most_help: &str) -> El {
    let ([price_label, price_help], [upkeep_label, upkeep_help]) = (price, upkeep);
    let field = |name: &str, label: &str| Field::number(format!("{source}.expansion.{name}"), label);
    group(
        "",
        [
            field("cost_per_kw", price_label).unit("{$}/kW").help(price_help),
            field("om_per_kw_year", upkeep_label).unit(t("{$}/kW a year")).help(upkeep_help),
            field("max_kw", t("Most that fits")).unit(kw).optional(t("No limit")).help(most_help),
            field("added_kw", t("Fixed added size"))
                .unit(kw)
                .optional(t("Find the best"))
                .help(t("Fill this in to value a quote.")),
        ],
    )
}

/// With no limit, at these prices in the scenario's own currency.
pub fn fresh(scenario: &Scenario, dollars_per_kw: f64, dollars_per_kw_year: f64) -> Expansion {
    let [cost_per_kw, om_per_kw_year] =
        [dollars_per_kw, dollars_per_kw_year].map(|dollars| scenario.in_own_currency(dollars));
    Expansion { cost_per_kw, om_per_kw_year, max_kw: None, added_kw: None }
}
