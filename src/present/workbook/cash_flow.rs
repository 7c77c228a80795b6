//! The sheet of the project's money, year by year. It follows `model::finance::cash_flow`.

use super::assumptions::{Inputs, Saving};
use super::loan_and_tax::Financing;
use super::purchase::Purchase;
use super::sheet::{Content, Sheet, Unit};
use super::term::{Range, Term, Test, compounded};
use crate::present::wording::{later, t, tr};

const YEAR_WIDTH: f64 = 7.0;
/// A running total has paid back once it is short by less than this, which is rounding.
const HALF_A_CENT: f64 = 0.005;

#[derive(Clone, Copy)]
pub enum Column {
    Year,
    Capital,
    Incentives,
    BillSaving,
    FuelSaving,
    GeneratorUpkeepSaving,
    Upkeep,
    Wear,
    Fade,
    Replacement,
    Salvage,
    Loan,
    IncomeTax,
    Cash,
    LostLoadSaving,
    Net,
    Cumulative,
    Discounted,
    CumulativeDiscounted,
    Unborrowed,
    PaidBack,
}

/// In the order of [`Column`].
const HEADINGS: [&str; Column::PaidBack as usize + 1] = [
    later("Year"),
    later("Purchase"),
    later("Grant and tax credit"),
    later("Bill saving"),
    later("Fuel saving"),
    later("Generator upkeep saved"),
    later("Upkeep"),
    later("Wear"),
    later("Making up fade"),
    later("Replacement"),
    later("Salvage"),
    later("Loan"),
    later("Income tax"),
    later("Cash"),
    later("Lost load avoided (not cash)"),
    later("Net"),
    later("Running total"),
    later("Net in today's money"),
    later("Running total in today's money"),
    later("Running total with no loan"),
    later("Years until that turns positive"),
];

/// What the measures are read from, as another sheet refers to it.
pub struct Totals {
    pub net: Range,
    pub net_at_purchase: Term,
    pub net_later: Range,
    /// The running total with no loan, in the last year.
    pub unborrowed: Term,
    pub paid_back: Range,
}

/// `savings` and `financing` have an entry for each year from 1.
pub fn sheet(
    title: String,
    purchase: &Purchase,
    inputs: &Inputs,
    savings: &[Saving],
    financing: &[Financing],
) -> (Sheet, Totals) {
    let mut sheet = Sheet::new(title);
    sheet.widths = vec![YEAR_WIDTH];
    sheet.line(Content::Title(purchase.title(t("Cash flow, year by year"))));
    sheet.paragraph(tr!(
        "Money is in {currency}, and costs are negative. Year 0 is the day of purchase. All else falls at the end of its year.",
        currency = purchase.scenario.currency
    ));
    sheet.headings(HEADINGS.map(t));
    sheet.freeze(1);
    let first = sheet.row;
    Row::start(&mut sheet, inputs, 0).purchase();
    for (year, (saving, financing)) in (1..).zip(savings.iter().zip(financing)) {
        sheet.next_row();
        Row::start(&mut sheet, inputs, year).later_year(saving, financing);
    }
    let last = sheet.row;
    let column = |column: Column, from: u32| sheet.export_range((from, column as u16), (last, column as u16));
    let totals = Totals {
        net: column(Column::Net, first),
        net_at_purchase: sheet.export(&sheet.cell((first, Column::Net as u16))),
        net_later: column(Column::Net, first + 1),
        unborrowed: sheet.export(&sheet.cell((last, Column::Unborrowed as u16))),
        paid_back: column(Column::PaidBack, first + 1),
    };
    (sheet, totals)
}

pub fn is_short(total: &Term) -> Test {
    total.below(-HALF_A_CENT)
}

/// One year, as it is written.
struct Row<'a> {
    sheet: &'a mut Sheet,
    inputs: &'a Inputs,
    year: Term,
}

impl<'a> Row<'a> {
    fn start(sheet: &'a mut Sheet, inputs: &'a Inputs, year: u32) -> Self {
        let year = sheet.put(Column::Year as u16, Content::Given(year.into(), Unit::Years(0)));
        Self { sheet, inputs, year }
    }

    fn put(&mut self, column: Column, amount: Term) -> Term {
        self.sheet.formula(column as u16, amount, Unit::Money)
    }

    fn sum(&self, from: Column, to: Column) -> Term {
        self.sheet.range((self.sheet.row, from as u16), (self.sheet.row, to as u16)).sum()
    }

    fn year_before(&self, column: Column) -> Term {
        self.sheet.cell((self.sheet.row - 1, column as u16))
    }

    fn purchase(mut self) {
        let Inputs { costs, deal, .. } = self.inputs;
        self.put(Column::Capital, -&costs.capital);
        self.put(Column::Incentives, deal.grant_received.clone());
        let loan = self.put(Column::Loan, deal.borrowed.clone());
        let (net, discounted) = self.net();
        self.put(Column::Unborrowed, &net - loan);
        self.put(Column::Cumulative, net);
        self.put(Column::CumulativeDiscounted, discounted);
    }

    fn later_year(mut self, saving: &Saving, financing: &Financing) {
        let (deal, year) = (&self.inputs.deal, self.year.clone());
        self.items(saving);
        let loan = self.put(Column::Loan, -&financing.paid);
        let taxable = self.sum(Column::BillSaving, Column::Salvage)
            + year.equals(1.0).choose(&deal.grant_received, 0.0)
            - &financing.interest
            - &financing.depreciation;
        self.put(Column::IncomeTax, -&deal.tax_rate * taxable);
        let (net, discounted) = self.net();
        self.put(Column::Cumulative, self.year_before(Column::Cumulative) + &net);
        self.put(Column::CumulativeDiscounted, self.year_before(Column::CumulativeDiscounted) + discounted);

        // A loan puts the price off, and does not pay it back. With none, there is no interest to deduct either.
        let before = self.year_before(Column::Unborrowed);
        let after = self.put(Column::Unborrowed, &before + net - loan - &deal.tax_rate * &financing.interest);
        let turns = is_short(&before).and(after.at_least(-HALF_A_CENT));
        let years = year - 1.0 + &before / (&before - after);
        self.sheet.formula(Column::PaidBack as u16, turns.choose(years, 0.0), Unit::Quantity);
    }

    fn items(&mut self, saving: &Saving) {
        let Inputs { costs, rates, deal, replacement_years, replacement_costs, .. } = self.inputs;
        let year = self.year.clone();
        let risen = |escalation: &Term| compounded(escalation, &year - 1.0);
        self.put(Column::Incentives, year.equals(1.0).choose(&deal.tax_credit * &costs.capital, 0.0));
        self.put(Column::BillSaving, &saving.bill * risen(&rates.electricity_escalation));
        self.put(Column::FuelSaving, &saving.fuel * risen(&rates.fuel_escalation));
        self.put(Column::GeneratorUpkeepSaving, &saving.generator_upkeep * risen(&rates.upkeep_escalation));
        self.put(Column::Upkeep, -&costs.upkeep * risen(&rates.upkeep_escalation));
        self.put(Column::Wear, -&saving.wear * risen(&rates.upkeep_escalation));
        self.put(Column::Fade, -&costs.fade);
        self.put(Column::Replacement, -&replacement_costs.sum_where(replacement_years, &year));
        self.put(
            Column::Salvage,
            year.equals(&rates.life_years).choose(&deal.salvage_share * &costs.capital, 0.0),
        );
        self.put(Column::LostLoadSaving, saving.lost_load.clone());
    }

    /// Adds up the items, and gives the net, plain and discounted.
    fn net(&mut self) -> (Term, Term) {
        self.put(Column::Cash, self.sum(Column::Capital, Column::IncomeTax));
        let net = self.put(Column::Net, self.sum(Column::Cash, Column::LostLoadSaving));
        let discounted =
            self.put(Column::Discounted, &net / compounded(&self.inputs.rates.discount, &self.year));
        (net, discounted)
    }
}
