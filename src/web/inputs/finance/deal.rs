//! The terms that most buyers leave out: a loan, income tax, salvage and rising upkeep.

use crate::input::scenario::Scenario;
use crate::input::scenario::finance::{Depreciation, IncomeTax, Loan};
use crate::present::wording::{later, t};
use crate::web::inputs::optional::Optional;
use crate::web::state::store::from_shape;
use crate::web::ui::{El, el, nothing};
use crate::web::widgets::form::{self, Field, group};

const FIELDS: [&str; 4] = ["loan", "income_tax", "salvage_share", "upkeep_escalation"];
/// The federal rate on companies in the United States.
const FRESH_TAX_RATE: f64 = 0.21;
const FRESH_LOAN_SHARE: f64 = 0.8;
const METHODS: [(Depreciation, &str); 2] = [
    (Depreciation::Macrs, later("Five-year MACRS (US)")),
    (Depreciation::StraightLine, later("Straight line")),
];

pub fn folded() -> El {
    let is_used = |Scenario { finance, .. }: &Scenario| {
        finance.loan.is_some()
            || finance.income_tax.is_some()
            || finance.salvage_share != 0.0
            || finance.upkeep_escalation != 0.0
    };
    let others = [
        Field::percent("finance.salvage_share", t("Salvage value"))
            .help(t("The share of the price that comes back at the end.")),
        Field::percent("finance.upkeep_escalation", t("Rise in upkeep"))
            .unit(t("% a year"))
            .help(t("For the generators' upkeep too.")),
    ];
    let paths = FIELDS.map(|field| format!("finance.{field}")).into();
    let fields = el("div.stack").children([loan(), income_tax(), group("", others)]);
    form::fold(t("A loan, income tax, salvage and rising upkeep"), paths, is_used, fields)
}

fn loan() -> El {
    let loan = Optional {
        path: "finance.loan",
        label: t("Part of the price is borrowed"),
        help: t("The cash flow then shows each year's cash after the payment."),
        place: |scenario| Some(&mut scenario.finance.loan),
        // At the discount rate, a loan leaves the NPV where it was.
        fresh: |Scenario { finance, .. }| {
            Some(Loan { share: FRESH_LOAN_SHARE, rate: finance.discount_rate, years: finance.years })
        },
    };
    loan.with(|| {
        let fields = [
            Field::percent("finance.loan.share", t("Share borrowed"))
                .help(t("Of what the grant leaves to pay.")),
            Field::percent("finance.loan.rate", t("Interest on the loan"))
                .unit(t("% a year"))
                .help(t("Fixed for the whole term.")),
            Field::number("finance.loan.years", t("Term of the loan"))
                .unit(t("years"))
                .help(t("Repaid in equal yearly sums.")),
        ];
        group("", fields)
    })
}

fn income_tax() -> El {
    let tax = Optional {
        path: "finance.income_tax",
        label: t("The owner pays income tax"),
        help: t("Tribes, governments and non-profits mostly do not."),
        place: |scenario| Some(&mut scenario.finance.income_tax),
        fresh: |_| {
            Some(IncomeTax {
                rate: FRESH_TAX_RATE,
                depreciation: Depreciation::Macrs,
                depreciation_years: None,
            })
        },
    };
    tax.with(|| {
        let rate = Field::percent("finance.income_tax.rate", t("Income tax rate"))
            .help(t("Federal and state together."));
        let method = form::choice(
            "finance.income_tax.depreciation",
            t("Depreciation"),
            t("Of the price, less half of any tax credit."),
            METHODS.map(|method| t(method.1)),
            |scenario| usize::from(is_straight_line(scenario)),
            |scenario, method| {
                if let Some(tax) = &mut scenario.finance.income_tax {
                    (tax.depreciation, tax.depreciation_years) = (METHODS[method].0, None);
                }
            },
        );
        let has_years = |scenario: &Scenario| {
            is_straight_line(scenario)
                || scenario.finance.income_tax.is_some_and(|tax| tax.depreciation_years.is_some())
        };
        let years = from_shape(has_years, |&has_years| {
            let years = Field::number("finance.income_tax.depreciation_years", t("Depreciated over"))
                .unit(t("years"));
            if has_years { years.optional(t("The project's life")).into() } else { nothing() }
        });
        group("", [rate.into(), method, years])
    })
}

fn is_straight_line(scenario: &Scenario) -> bool {
    scenario.finance.income_tax.is_some_and(|tax| tax.depreciation == Depreciation::StraightLine)
}
