//! Valuing a vendor's quote: a size and one price.

use web_sys::HtmlInputElement;

use crate::base::validation::{MAX_KW, MAX_MONEY};
use crate::input::scenario::battery::Battery;
use crate::present::format::exact;
use crate::web::state::store;
use crate::web::ui::{El, Slot, button, dialog, el, help, unique_id};
use crate::web::widgets::form::number::{parse, significant};

pub fn ask() {
    dialog("Value a vendor's quote", |dialog| {
        let scenario = store::scenario();
        let (power_field, power) = entry("Power", "kW", scenario.battery.power_kw, MAX_KW);
        let (energy_field, energy) = entry("Capacity", "kWh", scenario.battery.energy_kwh, MAX_KW);
        let (price_field, price) = entry("Price, installed", &scenario.currency, None, MAX_MONEY);
        price.input.attr("placeholder", "At the present prices");
        let submit = button("Value this battery", || ()).attr("type", "submit").class("primary");
        el("form.stack")
            .child(help(
                "Use the nameplate capacity. The battery prices under Inputs are scaled to add up to the price that \
                 you give; efficiency, upkeep and the rest stay as they are.",
            ))
            .child(el("div.fields").children([power_field, energy_field, price_field]))
            .child(el("div.actions").child(submit))
            .on("submit", move |event| {
                event.prevent_default();
                // Backwards, so that the first field at fault ends up with the focus.
                let price = if price.text().trim().is_empty() { Some(None) } else { price.read().map(Some) };
                if let (Some(price), Some(energy_kwh), Some(power_kw)) = (price, energy.read(), power.read()) {
                    store::edit(|scenario| apply(&mut scenario.battery, power_kw, energy_kwh, price));
                    dialog.close();
                }
            })
    });
}

struct Entry {
    input: Slot,
    error: Slot,
    most: f64,
}

fn entry(label: &str, unit: &str, value: Option<f64>, most: f64) -> (El, Entry) {
    let (id, error_id) = (unique_id(), unique_id());
    let input = el("input").attr("id", &id).attr("inputmode", "decimal").attr("autocomplete", "off");
    let input = input.attr("aria-describedby", &error_id).attr("value", value.map(exact).unwrap_or_default());
    let error = el("p.field-error").attr("id", error_id);
    let entry = Entry { input: input.slot(), error: error.slot(), most };
    let field = el("div.field")
        .child(el("label").attr("for", id).text(label))
        .child(el("div.control").child(input).child(el("span.unit").text(unit)))
        .child(error);
    (field, entry)
}

impl Entry {
    fn text(&self) -> String {
        self.input.node::<HtmlInputElement>().value()
    }

    fn read(&self) -> Option<f64> {
        let value = parse(&self.text()).filter(|&value| value > 0.0 && value <= self.most);
        self.input.attr("aria-invalid", &value.is_none().to_string());
        self.error.text(if value.is_none() { "Must be a number above zero, and not huge." } else { "" });
        if value.is_none() {
            self.input.focus();
        }
        value
    }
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
