//! The fields of one group of like generators.

use super::{fuel, fuel_curve};
use crate::input::scenario::Scenario;
use crate::input::scenario::generators::{FuelCurve, GeneratorGroup};
use crate::present::fleet_table::has_upkeep;
use crate::present::format::exact;
use crate::present::wording::{t, tr};
use crate::web::state::store::{self, from_shape};
use crate::web::ui::{El, button, el, help, nothing};
use crate::web::widgets::form::number::significant;
use crate::web::widgets::form::{Field, fold, group, switch};

/// In dollars for each rated kW in each run hour, from the HOMER knowledge base.
const USUAL_UPKEEP_PER_KW_HOUR: f64 = 0.03;

/// The group at `index`, whose fields lie under `path`.
pub fn editor(index: usize, path: &str) -> El {
    let at = |name: &str| format!("{path}.{name}");
    let name = path.ends_with(']').then(|| Field::text(at("name"), t("Name")).help(t("If you like.")).into());
    let fields = [
        Field::number(at("count"), t("Number of generators"))
            .help(t("Including any that stand spare."))
            .into(),
        Field::number(at("rated_kw"), t("Rating of each")).unit("kW").into(),
        Field::percent(at("minimum_load"), t("Minimum load"))
            .help(t("The least share of its rating at which one may run."))
            .into(),
        fuel::unit_choice(index, &at("fuel_unit")),
        Field::number(at("fuel_price"), t("Fuel price"))
            .unit(&format!("{{$}}/{{fuel {index}}}"))
            .help(t("Delivered to the site."))
            .into(),
    ];
    let folded = |summary, names: &[&str], is_used: fn(&GeneratorGroup) -> bool, body| {
        fold(summary, names.iter().map(|name| at(name)).collect(), whether(index, is_used), body)
    };
    el("div.stack")
        .child(group("", name.into_iter().chain::<[El; 5]>(fields)))
        .child(folded(
            t("Fuel curve"),
            &["fuel_curve", "co2_kg_per_fuel_unit"],
            |own| own.fuel_curve != FuelCurve::Typical || own.co2_kg_per_fuel_unit.is_some(),
            fuel_curve::editor(index, path),
        ))
        .child(folded(
            t("Upkeep and starts"),
            &["om_per_run_hour", "om_per_kwh", "start_cost", "minimum_run_hours"],
            |own| has_upkeep(own) || own.minimum_run_hours > 0.0,
            upkeep(index, path),
        ))
        .child(folded(
            t("When they run"),
            &["online_when_islanded", "max_hours_with_grid"],
            |own| own.runs_with_grid || own.online().min > 0 || own.online().max != own.count,
            el("div.stack").child(while_islanded(index, path)).child(with_grid(index, path)),
        ))
}

fn whether(index: usize, test: fn(&GeneratorGroup) -> bool) -> impl Fn(&Scenario) -> bool + Copy {
    move |scenario| scenario.generator_groups().get(index).is_some_and(test)
}

fn change(scenario: &mut Scenario, index: usize, change: impl FnOnce(&mut GeneratorGroup)) {
    if let Some(own) = scenario.generator_groups_mut().get_mut(index) {
        change(own);
    }
}

fn upkeep(index: usize, path: &str) -> El {
    let field = |name: &str, label| Field::number(format!("{path}.{name}"), label);
    let fields = [
        field("om_per_run_hour", t("Upkeep by the hour"))
            .unit("{$}/h")
            .help(t("Oil and overhauls, for each one running.")),
        field("om_per_kwh", t("Upkeep by energy"))
            .unit("{$}/kWh")
            .help(t("Where it is charged on what they make.")),
        field("start_cost", t("Cost of a start")).unit("{$}").help(t("The wear and fuel of starting one.")),
        field("minimum_run_hours", t("Least run time"))
            .unit(t("hours"))
            .help(t("Once started, one stays on this long.")),
    ];
    let use_usual = button(t("Use a usual upkeep"), move || {
        let per_kw_hour = store::scenario().in_own_currency(USUAL_UPKEEP_PER_KW_HOUR);
        let usual =
            |own: &mut GeneratorGroup| own.om_per_run_hour = significant(per_kw_hour * own.rated_kw, 4);
        store::edit(|scenario| change(scenario, index, usual));
    });
    let credit = tr!(
        "US${price} an hour for each rated kW, from the HOMER knowledge base.",
        price = exact(USUAL_UPKEEP_PER_KW_HOUR)
    );
    el("div.stack").child(group("", fields)).child(el("div.actions").child(use_usual).child(help(credit)))
}

fn while_islanded(index: usize, path: &str) -> El {
    let (path, is_set) =
        (format!("{path}.online_when_islanded"), whether(index, |own| own.online_when_islanded.is_some()));
    let limit = switch(
        &path,
        t("Set how many run without the grid"),
        t("Otherwise the cheapest number runs in each step, from none to all."),
        is_set,
        move |scenario, on| {
            change(scenario, index, |own| own.online_when_islanded = on.then(|| own.online()))
        },
    );
    let fields = move || {
        [
            Field::number(format!("{path}.min"), t("Fewest running in an outage"))
                .help(t("0 lets solar, wind and the battery carry the site alone.")),
            Field::number(format!("{path}.max"), t("Most running in an outage"))
                .help(t("Between the two, the cheapest number is chosen for each step.")),
        ]
    };
    let fields = from_shape(is_set, move |&is_set| if is_set { group("", fields()) } else { nothing() });
    el("div.stack").child(limit).child(fields)
}

fn with_grid(index: usize, path: &str) -> El {
    let runs = switch(
        &format!("{path}.runs_with_grid"),
        t("They may also run while the grid is up"),
        t("To shave peaks or relieve a small connection. It needs paralleling gear, and often a permit."),
        whether(index, |own| own.runs_with_grid),
        move |scenario, on| change(scenario, index, |own| own.runs_with_grid = on),
    );
    let path = format!("{path}.max_hours_with_grid");
    let hours = move || {
        Field::number(&path, t("Most hours beside the grid"))
            .unit(t("hours a year"))
            .optional(t("No limit"))
            .help(t("For each generator, as its air permit allows."))
    };
    let is_asked = whether(index, |own| own.runs_with_grid || own.max_hours_with_grid.is_some());
    let hours =
        from_shape(is_asked, move |&is_asked| if is_asked { group("", [hours()]) } else { nothing() });
    el("div.stack").child(runs).child(hours)
}
