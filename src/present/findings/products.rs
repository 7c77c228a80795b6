//! The listed products, ranked.

use super::advice_messages::ProductFinding;
use super::messages::BaselineNote;
use super::verdict::{chance_text, product_name, rounded};
use super::{Finding, TextTable, size_text, titles};
use crate::present::format::money;
use crate::present::wording::{t, words};
use crate::study::recommend::{RankedProduct, Recommendation, RuledOut};

/// `None` where none is ranked.
pub fn products(advice: &Recommendation) -> Option<Finding> {
    let first = advice.products.first()?;
    let summary = match &advice.product {
        Some(product) => ProductFinding::Best { units: product.units, name: product_name(&product.name) },
        None if first.ruled_out.is_some() => ProductFinding::NoneFits,
        None => ProductFinding::NonePays,
    };
    let mut finding = Finding::saying(t(titles::PRODUCTS), summary);
    let headings =
        [t("Product"), t("Units"), t("Size"), t("Price"), t("Likely NPV"), t("Range"), t("Chance of loss")];
    let mut table = TextTable::new("", &headings);
    for product in &advice.products {
        let cells = product.ruled_out.is_none().then(|| cells(&advice.currency, product));
        table.push(product_name(&product.name), cells, true);
        if let Some(cause) = product.ruled_out {
            finding.note(ruled_out(product_name(&product.name), cause));
        }
    }
    finding.tables.push(table);
    finding.note(ProductFinding::Method);
    finding.note(BaselineNote::Today);
    finding.note_if(advice.added_solar.or(advice.added_wind).is_some(), ProductFinding::SolarIncluded);
    Some(finding)
}

fn cells(currency: &str, product: &RankedProduct) -> Vec<String> {
    let [npv, low, high] = rounded(product.range);
    vec![
        product.units.to_string(),
        size_text(product.battery),
        money(currency, product.battery.capital_cost),
        money(currency, npv),
        words(ProductFinding::Range { currency: currency.into(), low, high }),
        chance_text(product.range.chance_of_loss),
    ]
}

fn ruled_out(name: String, cause: RuledOut) -> ProductFinding {
    match cause {
        RuledOut::Duration => ProductFinding::WrongDuration { name },
        RuledOut::TooSmall => ProductFinding::TooSmall { name },
        RuledOut::TooLarge => ProductFinding::TooLarge { name },
        RuledOut::Budget => ProductFinding::OverBudget { name },
    }
}
