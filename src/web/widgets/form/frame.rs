//! What surrounds a control: its label, unit, help and error.

use crate::base::error::Fault;
use crate::input::scenario::Scenario;
use crate::input::scenario::tariff::Tariff;
use crate::present::wording::capitalised;
use crate::web::outline::is_within;
use crate::web::state::store;
use crate::web::ui::{El, Slot, el};

/// Fields in a grid, under a heading unless `title` is empty.
pub fn group(title: &str, fields: impl IntoIterator<Item = impl Into<El>>) -> El {
    let fields = el("div.fields").children(fields);
    if title.is_empty() { fields } else { el("fieldset").child(el("legend").text(title)).child(fields) }
}

/// Marks `editor` as the place to edit all that lies at or under `path`, and shows those faults below it.
pub fn custom(path: &str, editor: impl Into<El>) -> El {
    let errors = error_line(path, |fault| sentence(&fault.message.to_string()), |_| ());
    el("div.custom").attr("data-path", path).attr("tabindex", "-1").child(editor).child(errors)
}

/// Fields that are folded away. It opens by itself once they are in use, or one of `paths` has a fault.
pub fn fold(
    summary: &str,
    paths: Vec<String>,
    is_used: impl Fn(&Scenario) -> bool + 'static,
    fields: El,
) -> El {
    let mut was_used = false;
    el("details.disclosure")
        .child(el("summary").text(summary))
        .child(fields)
        .on_scenario(move |fold, scenario| {
            if is_used(scenario) && !was_used {
                fold.flag("open", true);
            }
            was_used = is_used(scenario);
        })
        .watch(&store::signals().faults, move |fold, faults| {
            if faults.iter().any(|fault| paths.iter().any(|path| is_within(&fault.field, path))) {
                fold.flag("open", true);
            }
        })
}

/// Shows the faults at exactly these paths, for a part whose fields show their own.
pub fn own_faults(paths: impl IntoIterator<Item = impl ToString>) -> El {
    let paths: Vec<String> = paths.into_iter().map(|path| path.to_string()).collect();
    el("p.field-error").attr("aria-live", "polite").watch(&store::signals().faults, move |line, faults| {
        let own = faults.iter().filter(|fault| paths.contains(&fault.field));
        line.text(&own.map(|fault| sentence(&fault.message.to_string())).collect::<Vec<_>>().join(" "));
    })
}

/// Shows the faults at or under `path`, and tells `on_change` whether there are any.
pub fn error_line(
    path: &str,
    word: impl Fn(&Fault) -> String + 'static,
    on_change: impl Fn(bool) + 'static,
) -> El {
    let path = path.to_owned();
    el("p.field-error").attr("aria-live", "polite").watch(
        &store::signals().faults,
        move |line: &Slot, faults| {
            let messages: Vec<_> =
                faults.iter().filter(|fault| is_within(&fault.field, &path)).map(&word).collect();
            line.text(&messages.join(" "));
            on_change(!messages.is_empty());
        },
    )
}

/// Capitalised, with a full stop.
pub fn sentence(message: &str) -> String {
    capitalised(message.trim_end_matches('.')) + "."
}

/// Text in which `{$}` follows the scenario's currency, `{fuel}` its unit of fuel and `{fuel 0}` that of the
/// first group of generators. `{kW}` is the unit of billed demand.
pub fn with_units(element: El, template: String) -> El {
    if !template.contains('{') {
        return element.text(template);
    }
    let mut shown = String::new();
    element.on_scenario(move |slot, scenario| {
        let text = fill_units(&template, scenario);
        if text != shown {
            slot.text(&text);
            shown = text;
        }
    })
}

fn fill_units(template: &str, scenario: &Scenario) -> String {
    let fuel = scenario.generators.as_ref().map(|generators| generators.fuel_unit()).unwrap_or_default();
    let groups = scenario.generator_groups().iter().enumerate();
    let template = groups.fold(template.to_owned(), |text, (index, group)| {
        text.replace(&format!("{{fuel {index}}}"), group.fuel_unit.symbol())
    });
    let demand = scenario.tariff.as_ref().map_or("kW", Tariff::demand_unit);
    template.replace("{kW}", demand).replace("{fuel}", fuel.symbol()).replace("{$}", &scenario.currency)
}
