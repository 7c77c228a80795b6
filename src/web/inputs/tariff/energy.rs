//! Energy prices: one flat price, or periods with tiers.

use super::editing::{edit, from_tariff, group, read, remove_at, remove_button, reshaping_button, rows};
use super::painter::{self, Subject};
use super::wording;
use crate::input::scenario::tariff::{EnergyBlock, MAX_PERIODS, MAX_TIERS, Period, Tariff, TierUnit};
use crate::present::wording::{t, tr};
use crate::web::state::store;
use crate::web::ui::{El, button, el, help, nothing};
use crate::web::widgets::form::{self, Field};

pub fn inputs() -> El {
    let prices = from_tariff(
        |tariff| tariff.energy_periods.len(),
        |&count| if count == 0 { flat() } else { periods(count) },
    );
    group(t("Energy"), [prices])
}

fn flat() -> El {
    let price = Field::number("tariff.energy_per_kwh", t("Energy price"))
        .unit("{$}/kWh")
        .help(t("All that the bill charges for each kWh, surcharges included."));
    let detail = reshaping_button(t("Add time of use or tiers"), |tariff| {
        tariff.energy_periods.push(Period::new(t("Standard"), tariff.energy_per_kwh.take().unwrap_or(0.0)));
    });
    el("div.stack").child(form::group("", [price])).child(detail)
}

fn periods(count: usize) -> El {
    let add = reshaping_button(t("Add a period"), |tariff| {
        let price = tariff.energy_periods.last().map_or(0.0, |period| period.price_per_kwh);
        let name = tr!("Period {number}", number = tariff.energy_periods.len() + 1);
        tariff.energy_periods.push(Period { when: Some(Vec::new()), ..Period::new(&name, price) });
    });
    let paint = button(t("Paint the periods' hours…"), || painter::open(Subject::Energy)).class("primary");
    let actions = el("div.actions")
        .children((count > 1).then_some(paint))
        .children((count < MAX_PERIODS).then_some(add));
    el("div.stack.tariff-list")
        .children((0..count.min(MAX_PERIODS)).map(period))
        .child(form::own_faults(["tariff.energy_periods"]))
        .child(actions)
}

fn period(index: usize) -> El {
    let path = format!("tariff.energy_periods[{index}]");
    let tier_count = move |tariff: &Tariff| {
        tariff.energy_periods.get(index).map_or(0, |period| period.tiers.len().min(MAX_TIERS))
    };
    let hours = el("p.tariff-hours").on_scenario(move |line, scenario| {
        line.text(&read(scenario, |tariff| wording::period_hours(tariff, index)));
    });
    let name = Field::text(format!("{path}.name"), t("Name")).help(t("As on your bill."));
    let price = from_tariff(move |tariff| tier_count(tariff) > 0, {
        let path = format!("{path}.price_per_kwh");
        move |&tiered| {
            Field::number(&path, if tiered { t("Price beyond the tiers") } else { t("Price") })
                .unit("{$}/kWh")
                .help(t("For each kWh in these hours."))
                .into()
        }
    });
    let export = store::from_shape(|scenario| scenario.export.is_some(), {
        let path = format!("{path}.export_price_per_kwh");
        move |&exports| match exports {
            true => Field::number(&path, t("Export price"))
                .unit("{$}/kWh")
                .optional(t("None"))
                .help(t("Under net billing."))
                .into(),
            false => nothing(),
        }
    });
    let add_tier = button(t("Add a tier"), move || edit(|tariff| add_tier(tariff, index)));
    let remove = remove_button(&tr!("Remove period {number}", number = index + 1), move |tariff| {
        remove_period(tariff, index)
    });
    el("div.tariff-item.stack")
        .attr("role", "group")
        .attr("aria-label", tr!("Period {number}", number = index + 1))
        .child(painter::swatch(Subject::Energy, index))
        .child(form::group("", [name.into(), price, export]))
        .child(form::custom(&format!("{path}.when"), hours))
        .child(rows(tier_count, move |tier| tier_row(index, tier)))
        .child(el("div.actions").children([add_tier, remove]))
}

fn tier_row(index: usize, tier: usize) -> El {
    let path = format!("tariff.energy_periods[{index}].tiers[{tier}]");
    let units = wording::TIER_UNITS.map(|(unit, name)| (serde_json::json!(unit), t(name)));
    let fields = [
        Field::number(format!("{path}.up_to"), &tr!("Tier {number} ends at", number = tier + 1))
            .help(t("From the month's first kWh.")),
        Field::choice(format!("{path}.unit"), t("Unit"), units).help(t("Per kW is of billed demand.")),
        Field::number(format!("{path}.price_per_kwh"), &tr!("Tier {number} price", number = tier + 1))
            .unit("{$}/kWh")
            .help(t("For the kWh in this tier.")),
    ];
    let may_nest = move |tariff: &Tariff| {
        let tiers = tariff.energy_periods.get(index).map_or(&[][..], |period| &period.tiers);
        let precedes_a_block = tiers.iter().skip(tier).any(|later| later.unit.is_per_kw());
        tiers
            .get(tier)
            .is_some_and(|own| own.within_kwh_per_kw.is_some() || precedes_a_block && !own.unit.is_per_kw())
    };
    let export = store::from_shape(|scenario| scenario.export.is_some(), {
        let path = format!("{path}.export_price_per_kwh");
        move |&exports| {
            let field = Field::number(&path, &tr!("Tier {number} exports", number = tier + 1))
                .unit("{$}/kWh")
                .help(t("For as many kWh sent."));
            if exports { field.optional(t("The same")).into() } else { nothing() }
        }
    });
    let within = from_tariff(may_nest, move |&may_nest| {
        let field = Field::number(format!("{path}.within_kwh_per_kw"), t("Or sooner, at"))
            .unit("kWh/kW")
            .help(t("For a step inside a block."));
        if may_nest { field.optional(t("Never")).into() } else { nothing() }
    });
    let remove = remove_button(&tr!("Remove tier {number}", number = tier + 1), move |tariff| {
        tariff.energy_periods.get_mut(index).and_then(|period| remove_at(&mut period.tiers, tier));
    });
    let how = (tier == 0).then(|| help(t("The month's total use, in all periods, picks the tiers.")));
    el("div.contents")
        .children(how)
        .child(el("div.tariff-row").children(fields).child(export).child(within).child(remove))
}

fn add_tier(tariff: &mut Tariff, index: usize) {
    let Some(period) = tariff.energy_periods.get_mut(index).filter(|period| period.tiers.len() < MAX_TIERS)
    else {
        return;
    };
    let (up_to, unit) =
        period.tiers.last().map_or((1000.0, TierUnit::Kwh), |last| (2.0 * last.up_to, last.unit));
    period.tiers.push(EnergyBlock {
        up_to,
        unit,
        within_kwh_per_kw: None,
        price_per_kwh: period.price_per_kwh,
        export_price_per_kwh: None,
    });
}

/// Its hours go to the period that takes the rest. The last period to go leaves its price as the flat one.
fn remove_period(tariff: &mut Tariff, index: usize) {
    let Some(removed) = remove_at(&mut tariff.energy_periods, index) else { return };
    let periods = &mut tariff.energy_periods;
    if periods.is_empty() {
        tariff.energy_per_kwh = Some(removed.price_per_kwh);
    } else if periods.iter().all(|period| period.when.is_some()) {
        periods[0].when = None;
    }
}
