//! The sheet of inputs. Each has a name, by which the formulas refer to it.

use super::purchase::Purchase;
use super::sheet::Content::{self, Aside, Formula, Given, Input};
use super::sheet::{Sheet, Unit};
use super::term::{Range, Term};
use crate::input::scenario::battery::Replacement;
use crate::input::scenario::finance::{Depreciation, Finance, IncomeTax, Loan};
use crate::model::renewables::Renewable;
use crate::present::wording::{t, tr};

const WIDTHS: [f64; 4] = [54.0, 16.0, 18.0, 28.0];
const VALUE: u16 = 1;
const NPV_ROW: u32 = 1;
/// Not every spreadsheet's `SUMIF` takes a name for one cell as a range.
const FEWEST_REPLACEMENT_ROWS: usize = 2;

/// What the other sheets refer to.
pub struct Inputs {
    pub first_year: Saving,
    pub costs: Costs,
    pub rates: Rates,
    pub deal: Deal,
    pub replacement_years: Range,
    pub replacement_costs: Range,
}

/// What a year saves, and the wear that comes with it, at the first year's prices.
#[derive(Clone)]
pub struct Saving {
    pub bill: Term,
    pub fuel: Term,
    pub generator_upkeep: Term,
    pub lost_load: Term,
    pub wear: Term,
}

pub struct Costs {
    pub capital: Term,
    /// In the first year.
    pub upkeep: Term,
    pub fade: Term,
    power_kw: Term,
    energy_kwh: Term,
}

pub struct Rates {
    pub life_years: Term,
    pub discount: Term,
    pub electricity_escalation: Term,
    pub fuel_escalation: Term,
    pub upkeep_escalation: Term,
}

pub struct Deal {
    pub grant_received: Term,
    pub tax_credit: Term,
    pub salvage_share: Term,
    pub borrowed: Term,
    pub loan_rate: Term,
    pub loan_years: Term,
    pub tax_rate: Term,
    /// Zero for MACRS.
    pub depreciation_years: Term,
}

/// The sheet as it is written: a row for each figure.
struct List<'a> {
    sheet: Sheet,
    currency: &'a str,
}

pub fn sheet(title: String, purchase: &Purchase) -> (Sheet, Inputs) {
    let mut list = List { sheet: Sheet::new(title), currency: &purchase.scenario.currency };
    list.sheet.widths = WIDTHS.into();
    list.sheet.line(Content::Title(purchase.title(t("Assumptions"))));
    list.sheet.next_row();
    list.sheet.freeze(0);
    list.sheet
        .paragraph(t("Change the yellow cells. The size and the simulated savings do not follow a change."));
    let rates = list.rates(&purchase.scenario.finance);
    let costs = list.costs(purchase);
    let first_year = list.first_year(purchase);
    let deal = list.deal(&purchase.scenario.finance, &costs.capital);
    let (replacement_years, replacement_costs) = list.replacements(purchase, &costs);
    (list.sheet, Inputs { first_year, costs, rates, deal, replacement_years, replacement_costs })
}

/// Above the inputs, where it stays in view while they are changed.
pub fn show_npv(sheet: &mut Sheet, npv: Term) {
    sheet.row = NPV_ROW;
    sheet.mark_total();
    sheet.text(0, t("NPV, with the figures below"));
    sheet.formula(VALUE, npv, Unit::Cents);
}

impl List<'_> {
    fn section(&mut self, title: &str) {
        self.sheet.next_row();
        self.sheet.headings([title, t("Value"), t("Unit"), t("Name in formulas")]);
    }

    fn row(&mut self, label: &str, name: &'static str, content: Content, unit: &str) -> Term {
        self.sheet.text(0, label);
        let term = self.sheet.named(VALUE, name, content);
        self.sheet.put(VALUE + 1, Aside(unit.into()));
        self.sheet.put(VALUE + 2, Aside(name.into()));
        self.sheet.next_row();
        term
    }

    fn money(&mut self, label: &str, name: &'static str, amount: f64) -> Term {
        self.row(label, name, Input(amount, Unit::Cents), self.currency)
    }

    fn price(&mut self, label: &str, name: &'static str, price: f64, per: &str) -> Term {
        self.row(label, name, Input(price, Unit::Price), &format!("{}/{per}", self.currency))
    }

    fn share(&mut self, label: &str, name: &'static str, share: f64) -> Term {
        self.row(label, name, Input(share, Unit::Share), "")
    }

    fn worked_out(&mut self, label: &str, name: &'static str, amount: Term) -> Term {
        self.row(label, name, Formula(amount, Unit::Cents), self.currency)
    }

    fn rates(&mut self, finance: &Finance) -> Rates {
        self.section(t("Finance"));
        let life = Given(finance.years.into(), Unit::Years(1));
        let life_years = self.row(t("Project life"), "life_years", life, t("years"));
        let discount = self.share(t("Discount rate"), "discount_rate", finance.discount_rate);
        let [electricity_escalation, fuel_escalation, upkeep_escalation] = [
            (t("Yearly rise in the bill"), "electricity_escalation", finance.electricity_escalation),
            (t("Yearly rise in the price of fuel"), "fuel_escalation", finance.fuel_escalation),
            (t("Yearly rise in upkeep and wear"), "upkeep_escalation", finance.upkeep_escalation),
        ]
        .map(|(label, name, rise)| self.row(label, name, Input(rise, Unit::Escalation), ""));
        Rates { life_years, discount, electricity_escalation, fuel_escalation, upkeep_escalation }
    }

    fn costs(&mut self, purchase: &Purchase) -> Costs {
        let (battery, size) = (&purchase.scenario.battery, purchase.size);
        self.section(t("Battery"));
        let power_kw = self.row(t("Power"), "power_kw", Given(size.power_kw, Unit::Quantity), "kW");
        let energy_kwh = self.row(t("Capacity"), "energy_kwh", Given(size.energy_kwh, Unit::Quantity), "kWh");
        let (mut capital, fade_price) = self.battery_price(purchase, &power_kw, &energy_kwh);
        let mut upkeep = &power_kw
            * self.price(t("Yearly upkeep of the power"), "om_per_kw_year", battery.om_per_kw_year, "kW")
            + &energy_kwh
                * self.price(
                    t("Yearly upkeep of the capacity"),
                    "om_per_kwh_year",
                    battery.om_per_kwh_year,
                    "kWh",
                );
        let fade = self.share(t("Capacity that fades each year"), "fade_per_year", battery.fade_per_year);
        for source in Renewable::ALL {
            if let Some((own_capital, own_upkeep)) = self.added(purchase, source) {
                (capital, upkeep) = (capital + own_capital, upkeep + own_upkeep);
            }
        }
        self.section(t("Costs"));
        Costs {
            capital: self.worked_out(t("Capital cost"), "capital_cost", capital),
            upkeep: self.worked_out(t("Upkeep in the first year"), "first_upkeep", upkeep),
            fade: self.worked_out(
                t("Making up fade, each year"),
                "fade_cost",
                &energy_kwh * fade * fade_price,
            ),
            power_kw,
            energy_kwh,
        }
    }

    /// With its installation, and the price of a kWh that makes up fade.
    fn battery_price(&mut self, purchase: &Purchase, power_kw: &Term, energy_kwh: &Term) -> (Term, Term) {
        let battery = &purchase.scenario.battery;
        let (price, fade_price) = match purchase.product {
            Some((product, units)) => {
                let label = tr!("Units of {name}", name = product.name);
                let units = self.row(&label, "unit_count", Given(units.into(), Unit::Money), "");
                let price = units * self.money(t("Price of one unit"), "unit_price", product.price);
                let label = t("The most paid for capacity that makes up fade");
                let most = self.price(label, "cost_per_kwh", battery.cost_per_kwh, "kWh");
                let fade_price = most.min(&(&price / energy_kwh));
                (price, fade_price)
            }
            None => {
                let per_kw = self.price(t("Price of power"), "cost_per_kw", battery.cost_per_kw, "kW");
                let per_kwh = self.price(t("Price of capacity"), "cost_per_kwh", battery.cost_per_kwh, "kWh");
                (power_kw * per_kw + energy_kwh * &per_kwh, per_kwh)
            }
        };
        let own = purchase.product.and_then(|(product, _)| product.installation_cost);
        let installation = own.unwrap_or(purchase.size.installation_cost(purchase.scenario));
        (price + self.money(t("Installation"), "installation_cost", installation), fade_price)
    }

    /// The price and the upkeep of what is added to `source`, if anything is.
    fn added(&mut self, purchase: &Purchase, source: Renewable) -> Option<(Term, Term)> {
        let added_kw = *purchase.size.added_kw(source);
        let offer = source.expansion(purchase.scenario).filter(|_| added_kw > 0.0)?;
        let (title, [size, price, upkeep]) = match source {
            Renewable::Solar => (t("Added solar"), ["solar_kw", "solar_cost_per_kw", "solar_om_per_kw_year"]),
            Renewable::Wind => (t("Added wind"), ["wind_kw", "wind_cost_per_kw", "wind_om_per_kw_year"]),
        };
        self.section(title);
        let size = self.row(t("Size"), size, Given(added_kw, Unit::Quantity), "kW");
        let price = self.price(t("Price"), price, offer.cost_per_kw, "kW");
        let upkeep = self.price(t("Yearly upkeep"), upkeep, offer.om_per_kw_year, "kW");
        Some((&size * price, &size * upkeep))
    }

    fn first_year(&mut self, purchase: &Purchase) -> Saving {
        let savings = purchase.appraisal.savings;
        let wear = purchase.appraisal.cash_flow.get(1).map_or(0.0, |first| -first.wear);
        self.section(t("The first year, as simulated"));
        let bill = self.money(t("Demand charges saved"), "demand_saving", savings.demand)
            + self.money(t("Energy charges saved, with export credit"), "energy_saving", savings.energy)
            + self.money(t("Minimum charges saved"), "minimum_saving", savings.fixed);
        Saving {
            bill: self.worked_out(t("Bill saving"), "bill_saving", bill),
            fuel: self.money(t("Fuel saving"), "fuel_saving", savings.fuel),
            generator_upkeep: self.money(
                t("Generator upkeep saved"),
                "generator_saving",
                savings.generator_upkeep,
            ),
            lost_load: self.money(t("Lost load avoided (not cash)"), "lost_load_saving", savings.lost_load),
            wear: self.money(t("Cost of the battery's wear"), "wear_cost", wear),
        }
    }

    fn deal(&mut self, finance: &Finance, capital: &Term) -> Deal {
        self.section(t("Incentives and salvage"));
        let grant = self.money(t("Grant on offer"), "grant_offered", finance.grant);
        let tax_credit =
            self.share(t("Tax credit, as a share of the capital cost"), "tax_credit", finance.tax_credit);
        let usable = grant.min(&((Term::from(1.0) - &tax_credit) * capital));
        let grant_received =
            self.worked_out(t("Grant, up to what the tax credit leaves"), "grant_received", usable);
        let salvage_share =
            self.share(t("Salvage, as a share of the capital cost"), "salvage_share", finance.salvage_share);

        self.section(t("Loan"));
        let loan =
            finance.loan.unwrap_or(Loan { share: 0.0, rate: finance.discount_rate, years: finance.years });
        let share =
            self.share(t("Share borrowed, of the cost that the grant leaves"), "loan_share", loan.share);
        let loan_rate = self.share(t("Interest rate"), "loan_rate", loan.rate);
        let loan_years =
            self.row(t("Repaid over"), "loan_years", Input(loan.years.into(), Unit::Years(1)), t("years"));
        let borrowed = self.worked_out(t("Borrowed"), "borrowed", share * (capital - &grant_received));

        self.section(t("Income tax"));
        let tax_rate = self.share(t("Tax rate"), "tax_rate", finance.income_tax.map_or(0.0, |tax| tax.rate));
        let years = match finance.income_tax {
            Some(IncomeTax { depreciation: Depreciation::Macrs, .. }) => 0,
            tax => tax.and_then(|tax| tax.depreciation_years).unwrap_or(finance.years),
        };
        let label = t("Straight-line depreciation, or 0 for five-year MACRS");
        let depreciation_years =
            self.row(label, "depreciation_years", Input(years.into(), Unit::Years(0)), t("years"));
        Deal {
            grant_received,
            tax_credit,
            salvage_share,
            borrowed,
            loan_rate,
            loan_years,
            tax_rate,
            depreciation_years,
        }
    }

    /// Their years and their costs. Spare rows cost nothing.
    fn replacements(&mut self, purchase: &Purchase, costs: &Costs) -> (Range, Range) {
        const COST: u16 = 0;
        let year = purchase.scenario.finance.years.div_ceil(2);
        let spare = Replacement { year, cost_per_kw: 0.0, cost_per_kwh: 0.0 };
        let mut replacements: Vec<_> = purchase.scenario.battery.replacements().cloned().collect();
        replacements.resize(replacements.len().max(FEWEST_REPLACEMENT_ROWS), spare);
        let (sheet, currency) = (&mut self.sheet, self.currency);
        sheet.next_row();
        sheet.headings([
            t("Cost of each replacement"),
            t("Year"),
            &format!("{currency}/kW"),
            &format!("{currency}/kWh"),
        ]);
        let first = sheet.row;
        for replacement in replacements {
            sheet.put(VALUE, Input(replacement.year.into(), Unit::Years(1)));
            let per_kw = sheet.put(VALUE + 1, Input(replacement.cost_per_kw, Unit::Price));
            let per_kwh = sheet.put(VALUE + 2, Input(replacement.cost_per_kwh, Unit::Price));
            sheet.formula(COST, &costs.power_kw * per_kw + &costs.energy_kwh * per_kwh, Unit::Cents);
            sheet.next_row();
        }
        let last = sheet.row - 1;
        (
            sheet.named_range("replacement_years", (first, VALUE), (last, VALUE)),
            sheet.named_range("replacement_costs", (first, COST), (last, COST)),
        )
    }
}
