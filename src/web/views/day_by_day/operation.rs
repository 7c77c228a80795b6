//! The year's energy, fuel, run hours and emissions.

use crate::model::year::Operation;
use crate::present::fleet_table::fleet_table;
use crate::present::format::{self, KG_PER_TONNE};
use crate::present::names::curtailed_name;
use crate::present::wording::{t, t_in};
use crate::web::state::store::Outcome;
use crate::web::ui::{self, El, el, help};
use crate::web::views::cases::{cases, cases_in_sentence, has_existing_battery};

/// A name, a unit, whether the row applies to this site, and its value.
type Row = (&'static str, &'static str, bool, fn(&Operation) -> f64);

pub fn table(outcome: &Outcome) -> El {
    let (scenario, cases) = (&outcome.scenario, cases(&outcome.answer));
    let fuel = scenario.generators.as_ref().map(|generators| generators.fuel_unit().symbol());
    let (has_fleet, has_solar, has_wind) =
        (fuel.is_some(), scenario.solar.is_some(), scenario.wind.is_some());
    let burns = |is_gas| {
        scenario.generator_groups().iter().any(|own| own.count > 0 && own.fuel_unit.is_gas() == is_gas)
    };
    let burned = if burns(true) && burns(false) { t("Diesel burned") } else { t("Fuel burned") };
    let any = |test: fn(&Operation) -> bool| cases.iter().any(|(_, year)| test(&year.operation));
    let rows: [Row; 15] = [
        (t("Load"), "kWh", true, |year| year.load_kwh),
        (t("Bought from the grid"), "kWh", scenario.grid.connected, |year| year.imported_kwh),
        (t("Exported"), "kWh", any(|year| year.exported_kwh > 0.0), |year| year.exported_kwh),
        (t("Solar used"), "kWh", has_solar, |year| year.solar_used_kwh),
        (t("Wind used"), "kWh", has_wind, |year| year.wind_used_kwh),
        (curtailed_name(scenario), "kWh", has_solar || has_wind, |year| year.curtailed_kwh),
        (
            t("Delivered by the battery"),
            "kWh",
            outcome.answer.size().has_battery() || has_existing_battery(&outcome.answer),
            |year| year.discharged_kwh,
        ),
        (t("Generator output"), "kWh", has_fleet, |year| year.generated_kwh),
        (t("Generator output dumped"), "kWh", has_fleet, |year| year.dumped_kwh),
        (burned, fuel.unwrap_or_default(), has_fleet, |year| year.fuel_burned),
        (t("Generator run time"), t("hours"), has_fleet, |year| year.run_hours),
        (t("Generator starts"), "", has_fleet, |year| year.starts.into()),
        (t("CO₂ from fuel"), t("tonnes"), has_fleet, |year| year.fuel_co2_kg / KG_PER_TONNE),
        (t("CO₂ from the grid"), t("tonnes"), any(|year| year.grid_co2_kg.is_some()), |year| {
            year.grid_co2_kg.unwrap_or_default() / KG_PER_TONNE
        }),
        (t("Lost load"), "kWh", true, |year| year.lost_kwh),
    ];
    let cells = |(name, unit, _, value): Row| {
        let values: Vec<_> = cases.iter().map(|(_, year)| value(&year.operation)).collect();
        let mut cells = vec![if unit.is_empty() { name.into() } else { format!("{name} ({unit})") }];
        cells.extend(values.iter().copied().map(format::quantity));
        if let [before, after] = values[..] {
            let change = format::quantity(after - before);
            cells.push(if after > before && change != "0" { format!("+{change}") } else { change });
        }
        cells
    };
    let headings = [t("In a year")].into_iter().chain(cases.iter().map(|case| case.0));
    let headings = headings.chain((cases.len() > 1).then_some(t_in("difference", "Change")));
    let meanings = [
        (has_solar || has_wind, t("Curtailed output is what nothing could use.")),
        (
            has_fleet,
            t(
                "Dumped output is made only because generators cannot run below their minimum load. Run time is summed over the generators.",
            ),
        ),
        (true, t("Lost load is demand that went unserved.")),
    ];
    let meanings: Vec<_> =
        meanings.into_iter().filter_map(|(applies, meaning)| applies.then_some(meaning)).collect();
    el("div.stack")
        .child(ui::table(
            t("The year's operation"),
            headings,
            rows.into_iter().filter(|row| row.2).map(cells),
        ))
        .children(
            fleet_table(scenario, &cases_in_sentence(&outcome.answer))
                .map(|own| ui::table(t("Each group of generators"), own.headings, own.rows)),
        )
        .child(help(meanings.join(" ")))
}
