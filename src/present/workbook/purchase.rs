//! Which purchase the workbook values, and what it calls the two cases of a bill.

use crate::input::scenario::Scenario;
use crate::input::scenario::products::Product;
use crate::model::finance::Appraisal;
use crate::model::size::Size;
use crate::optimise::answer::Answer;
use crate::present::wording::{t, tr};
use crate::study::purchase;
use crate::study::recommend::Recommendation;

#[derive(Clone, Copy)]
pub struct Purchase<'a> {
    pub scenario: &'a Scenario,
    pub size: Size,
    /// What the battery is made of, and how many of it.
    pub product: Option<(&'a Product, u32)>,
    pub appraisal: &'a Appraisal,
    pub is_best_case: bool,
}

impl<'a> Purchase<'a> {
    /// That of the verdict, or else that of the best case. `None` where neither buys anything.
    pub fn choose(scenario: &'a Scenario, advice: &'a Recommendation, best_case: &'a Answer) -> Option<Self> {
        let product = product(scenario, advice);
        let likely =
            Self { scenario, size: advice.size(), product, appraisal: &advice.finance, is_best_case: false };
        let best = Self {
            size: best_case.size(),
            product: None,
            appraisal: &best_case.finance,
            is_best_case: true,
            ..likely
        };
        [likely, best].into_iter().find(|purchase| purchase.size != Size::default())
    }

    /// `title`, saying which case it shows.
    pub fn title(&self, title: &str) -> String {
        if self.is_best_case { best_case_title(title) } else { tr!("{title} (likely)", title) }
    }
}

pub fn best_case_title(title: &str) -> String {
    tr!("{title} (best case)", title)
}

/// The listed product that `advice` chose, and how many of it.
fn product<'a>(scenario: &'a Scenario, advice: &Recommendation) -> Option<(&'a Product, u32)> {
    let index = purchase::Purchase::of(scenario, advice).product?;
    Some((scenario.battery.products.get(index)?, advice.product.as_ref()?.units))
}

/// The year before the best case's purchase, and the year after it.
pub fn case_names(best_case: &Answer) -> [&'static str; 2] {
    let has_a_battery_today = best_case.without_battery.operation.discharged_kwh > 0.0;
    if has_a_battery_today || best_case.size().adds_renewables() {
        [t("As today"), t("With the purchase")]
    } else {
        [t("Without battery"), t("With battery")]
    }
}
