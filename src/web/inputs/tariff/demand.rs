//! Demand charges: one flat price, or charges with hours, tiers and ratchets.

use web_sys::HtmlInputElement;

use super::dates;
use super::editing::{edit, from_tariff, group, read, remove_at, remove_button, reshaping_button, rows};
use super::painter::{self, Subject};
use super::wording;
use crate::input::scenario::tariff::{Demand, DemandBlock, MAX_PERIODS, MAX_TIERS, Ratchet, Tariff};
use crate::present::wording::{month_short, t, tr};
use crate::web::ui::{El, button, el, help, nothing};
use crate::web::widgets::form::{self, Field};

pub fn inputs() -> El {
    let prices = from_tariff(
        |tariff| (tariff.demand_per_kw.is_some(), places(tariff, false), has_room(tariff)),
        |(has_flat, places, has_room)| {
            let flat = Field::number("tariff.demand_per_kw", t("Demand charge"))
                .unit("{$}/{kW}")
                .help(t("Paid on each month's highest draw from the grid."));
            let flat = (*has_flat || places.is_empty()).then(|| form::group("", [flat]));
            let label =
                if places.is_empty() { t("Add hours, tiers or a ratchet") } else { t("Add a demand charge") };
            let add = has_room.then(|| reshaping_button(label, add_charge));
            let inputs = el("div.stack")
                .children(flat)
                .children(places.iter().map(|&index| charge(index, false)))
                .children(add);
            if places.is_empty() { inputs } else { inputs.class("tariff-list") }
        },
    );
    group(t("Demand"), [prices])
}

/// The charges on listed dates, which may stand beside an imported rate too.
pub fn dated_inputs() -> El {
    let charges = from_tariff(
        |tariff| (places(tariff, true), has_room(tariff)),
        |(places, has_room)| {
            let add = reshaping_button(t("Add a charge at the utility's peak"), |tariff| {
                tariff
                    .demand_charges
                    .push(Demand { dates: Some(vec![dates::FRESH]), ..Demand::new(t("System peak"), 0.0) });
            });
            let add = has_room.then(|| el("div.actions").child(add));
            el("div.stack").children(places.iter().map(|&index| charge(index, true))).children(add)
        },
    );
    let about = help(t(
        "Some utilities charge for your draw when their own system peaks. List every hour that you would be warned of.",
    ));
    group(t("At the utility's own peak"), [about, charges])
}

/// Where the charges with dates, or those without, stand in the tariff's list.
fn places(tariff: &Tariff, is_dated: bool) -> Vec<usize> {
    let charges = tariff.demand_charges.iter().enumerate().take(MAX_PERIODS);
    charges.filter(|(_, charge)| charge.dates.is_some() == is_dated).map(|(index, _)| index).collect()
}

fn has_room(tariff: &Tariff) -> bool {
    tariff.demand_charges.len() < MAX_PERIODS
}

/// The first charge takes over the flat price.
fn add_charge(tariff: &mut Tariff) {
    let charge = match places(tariff, false).len() {
        0 => Demand::new(t("Demand"), tariff.demand_per_kw.take().unwrap_or(0.0)),
        count => {
            Demand { when: Some(Vec::new()), ..Demand::new(&tr!("Demand {number}", number = count + 1), 0.0) }
        }
    };
    tariff.demand_charges.push(charge);
}

/// Reads part of a charge, which may have just been removed.
fn part<T: Default>(index: usize, part: impl Fn(&Demand) -> T + Copy) -> impl Fn(&Tariff) -> T + Copy {
    move |tariff| tariff.demand_charges.get(index).map(part).unwrap_or_default()
}

fn change(tariff: &mut Tariff, index: usize, change: impl FnOnce(&mut Demand)) {
    tariff.demand_charges.get_mut(index).map(change);
}

fn switch(
    index: usize,
    field: &str,
    words: [&str; 2],
    get: fn(&Demand) -> bool,
    set: fn(&mut Demand, bool),
) -> El {
    form::switch(
        &format!("tariff.demand_charges[{index}].{field}"),
        words[0],
        words[1],
        move |scenario| read(scenario, part(index, get)),
        move |scenario, on| change(scenario.tariff.get_or_insert_default(), index, |charge| set(charge, on)),
    )
}

fn charge(index: usize, is_dated: bool) -> El {
    let path = format!("tariff.demand_charges[{index}]");
    let tier_count = part(index, |charge| charge.tiers.len().min(MAX_TIERS));
    let price = from_tariff(move |tariff| tier_count(tariff) > 0, {
        let path = format!("{path}.price_per_kw");
        move |&tiered| {
            Field::number(&path, if tiered { t("Price beyond the tiers") } else { t("Price") })
                .unit("{$}/{kW}")
                .help(if is_dated {
                    t("In each month that has a date.")
                } else {
                    t("On the peak of these hours.")
                })
                .into()
        }
    });
    let fields = [
        Field::text(format!("{path}.name"), t("Name")).help(t("As on your bill.")).into(),
        price,
        Field::number(format!("{path}.minimum_kw"), t("Least billed"))
            .unit("{kW}")
            .help(t("Even if the peak is lower."))
            .into(),
    ];
    let hours = el("p.tariff-hours").on_scenario(move |line, scenario| {
        line.text(&read(scenario, part(index, |charge| wording::hours(charge.hours()))));
    });
    let per_day = [t("Priced by the day"), t("The price is paid for each day of the month.")];
    let per_day =
        switch(index, "per_day", per_day, |charge| charge.per_day, |charge, on| charge.per_day = on);
    let has_ratchet = switch(
        index,
        "ratchet",
        [t("Ratchet"), t("A high peak raises the billed demand of later months.")],
        |charge| charge.ratchet.is_some(),
        |charge, on| charge.ratchet = on.then(|| Ratchet { share: 0.8, ..Ratchet::default() }),
    );
    let terms = from_tariff(part(index, |charge| charge.ratchet.is_some()), move |&on| {
        if on { ratchet(index) } else { nothing() }
    });
    let actions = [
        match is_dated {
            true => dates::add_button(index),
            false => button(t("Paint its hours…"), move || painter::open(Subject::Demand(index))),
        },
        button(t("Add a tier"), move || edit(|tariff| change(tariff, index, add_tier))),
        remove_button(&tr!("Remove demand charge {number}", number = index + 1), move |tariff| {
            remove_at(&mut tariff.demand_charges, index);
        }),
    ];
    el("div.tariff-item.stack")
        .attr("role", "group")
        .attr("aria-label", tr!("Demand charge {number}", number = index + 1))
        .child(form::group("", fields))
        .child(if is_dated { dates::list(index) } else { form::custom(&format!("{path}.when"), hours) })
        .child(rows(tier_count, move |tier| tier_row(index, tier)))
        .child(el("div.tariff-switches").children([per_day, has_ratchet]))
        .child(terms)
        .child(el("div.actions").children(actions))
}

fn add_tier(charge: &mut Demand) {
    if charge.tiers.len() < MAX_TIERS {
        let up_to_kw = charge.tiers.last().map_or(100.0, |last| 2.0 * last.up_to_kw);
        charge.tiers.push(DemandBlock { up_to_kw, price_per_kw: charge.price_per_kw });
    }
}

fn tier_row(index: usize, tier: usize) -> El {
    let path = format!("tariff.demand_charges[{index}].tiers[{tier}]");
    let fields = [
        Field::number(format!("{path}.up_to_kw"), &tr!("Tier {number} ends at", number = tier + 1))
            .unit("{kW}")
            .help(t("Of billed demand.")),
        Field::number(format!("{path}.price_per_kw"), &tr!("Tier {number} price", number = tier + 1))
            .unit("{$}/{kW}")
            .help(t("For the kW in this tier.")),
    ];
    let remove = remove_button(&tr!("Remove tier {number}", number = tier + 1), move |tariff| {
        change(tariff, index, |charge| _ = remove_at(&mut charge.tiers, tier));
    });
    el("div.tariff-row").children(fields).child(remove)
}

fn ratchet(index: usize) -> El {
    let path = format!("tariff.demand_charges[{index}].ratchet");
    let own_hours = switch(
        index,
        "ratchet.own_hours",
        [t("Only peaks in this charge's hours"), t("Otherwise a peak at any hour sets the ratchet.")],
        |charge| charge.ratchet.as_ref().is_some_and(|ratchet| ratchet.own_hours),
        |charge, on| charge.ratchet.iter_mut().for_each(|ratchet| ratchet.own_hours = on),
    );
    let fields = [
        Field::percent(format!("{path}.share"), t("Ratchet share"))
            .help(t("Of the highest earlier peak."))
            .into(),
        Field::number(format!("{path}.months_back"), t("Looks back"))
            .unit(t("months"))
            .optional(t("A year"))
            .help(t("How long a peak counts."))
            .into(),
        own_hours,
    ];
    let months = el("div.month-choices").children((0..12).map(|month| month_choice(index, month)));
    let months = el("fieldset").child(el("legend").child(help(t("Months whose peaks count")))).child(months);
    el("div.stack").child(form::group("", fields)).child(form::custom(&format!("{path}.months"), months))
}

fn month_choice(index: usize, month: usize) -> El {
    let number = month as u32 + 1;
    let counts = |ratchet: &Ratchet, number: u32| {
        ratchet.months.as_ref().is_none_or(|months| months.contains(&number))
    };
    let is_chosen =
        part(index, move |charge| charge.ratchet.as_ref().is_some_and(|ratchet| counts(ratchet, number)));
    let toggle = move |charge: &mut Demand| {
        let Some(ratchet) = &mut charge.ratchet else { return };
        let months: Vec<u32> =
            (1..=12).filter(|&other| counts(ratchet, other) != (other == number)).collect();
        ratchet.months = (months.len() < 12).then_some(months);
    };
    let input = el("input")
        .attr("type", "checkbox")
        .on_scenario(move |input, scenario| {
            input.node::<HtmlInputElement>().set_checked(read(scenario, is_chosen))
        })
        .on("change", move |_| edit(|tariff| change(tariff, index, toggle)));
    el("label").child(input).text(month_short(month))
}
