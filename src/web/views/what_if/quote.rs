//! Valuing a vendor's quote: a size and one price.

use crate::base::validation::{MAX_KW, MAX_MONEY};
use crate::input::scenario::battery::Battery;
use crate::present::wording::t;
use crate::web::state::store;
use crate::web::ui::{button, dialog, el, help};
use crate::web::widgets::form::Entry;
use crate::web::widgets::form::number::significant;

/// The least size or price that a quote may have.
const LEAST: f64 = 0.01;

pub fn ask() {
    dialog(t("Value a vendor's quote"), |dialog| {
        let scenario = store::scenario();
        let (power_field, power) = Entry::new(t("Power"), "kW", "");
        let (energy_field, energy) = Entry::new(t("Capacity"), "kWh", "");
        let (price_field, price) = Entry::new(t("Price, installed"), "{$}", "");
        power.show(scenario.battery.power_kw);
        energy.show(scenario.battery.energy_kwh);
        price.input.attr("placeholder", t("At the present prices"));
        let submit = button(t("Value this battery"), || ()).attr("type", "submit").class("primary");
        el("form.stack")
            .child(help(t(
                "Use the nameplate capacity. The battery prices under Inputs are scaled to add up to the price that \
                 you give; efficiency, upkeep and the rest stay as they are.",
            )))
            .child(el("div.fields").children([power_field, energy_field, price_field]))
            .child(el("div.actions").child(submit))
            .on("submit", move |event| {
                event.prevent_default();
                // Backwards, so that the first field at fault ends up with the focus.
                let price = if price.text().is_empty() { Some(None) } else { price.required(LEAST..=MAX_MONEY).map(Some) };
                let (energy_kwh, power_kw) = (energy.required(LEAST..=MAX_KW), power.required(LEAST..=MAX_KW));
                if let (Some(price), Some(energy_kwh), Some(power_kw)) = (price, energy_kwh, power_kw) {
                    store::edit(|scenario| apply(&mut scenario.battery, power_kw, energy_kwh, price));
                    dialog.close();
                }
            })
    });
}

fn apply(battery: &mut Battery, power_kw: f64, energy_kwh: f64, price: Option<f64>) {
    (battery.power_kw, battery.energy_kwh) = (Some(power_kw), Some(energy_kwh));
    let Some(price) = price else { return };
    let listed =
        battery.installation_cost + power_kw * battery.cost_per_kw + energy_kwh * battery.cost_per_kwh;
    if listed > 0.0 {
        for cost in [&mut battery.installation_cost, &mut battery.cost_per_kw, &mut battery.cost_per_kwh] {
            *cost = significant(*cost * price / listed, 10);
        }
    } else {
        battery.cost_per_kwh = price / energy_kwh;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_prices_add_up_to_the_quote() {
        for (per_kw, per_kwh, installation) in [(156.0, 408.0, 20_000.0), (0.0, 0.0, 0.0)] {
            let mut battery = crate::input::examples::hospital().battery;
            (battery.cost_per_kw, battery.cost_per_kwh, battery.installation_cost) =
                (per_kw, per_kwh, installation);
            super::apply(&mut battery, 250.0, 700.0, Some(333_333.0));
            let total =
                battery.installation_cost + 250.0 * battery.cost_per_kw + 700.0 * battery.cost_per_kwh;
            assert!((total - 333_333.0).abs() < 0.01, "{total}");
        }
    }
}
