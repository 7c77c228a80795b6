//! What was understood of a load, solar, wind or weather file, as a list of facts.

use crate::input::import::{Dating, Kind, SpeedUnit, Summary};
use crate::present::format;
use crate::present::wording::{plural, t, tr};

/// Each fact with its name.
pub fn file_facts(summary: &Summary) -> Vec<(&'static str, String)> {
    let is_metered = summary.kind != Kind::Weather;
    let dates = match (&summary.period, summary.dating) {
        (Some((start, end)), _) => tr!("{start} to {end}", start, end),
        (None, Dating::NoYear) => t("months and days, with no year").into(),
        (None, _) => tr!(
            "none; taken from {start}",
            start = summary.options.start.as_deref().unwrap_or(t("1 January"))
        ),
    };
    let unit = summary.options.unit.map(|unit| {
        if unit.is_energy() { tr!("{unit} in each step", unit = unit.symbol()) } else { unit.symbol().into() }
    });
    let unit = unit.or(summary.options.speed_unit.map(|unit| speed_unit_name(unit).into()));
    let is_speed = summary.kind == Kind::WindSpeed;
    let speed = |m_s: f64| is_speed.then(|| format!("{} m/s", format::number(m_s, 1)));
    let is_wind = summary.kind == Kind::Wind;
    let capacity = |kw: String| if is_wind { tr!("{kw} kW rated", kw) } else { tr!("{kw} kW DC", kw) };
    let metered = |text: Option<String>| text.filter(|_| is_metered);
    let facts = [
        (t("Layout"), Some(summary.layout.to_string())),
        (t("Sheet"), summary.options.sheet.clone()),
        (t("Column"), metered(summary.options.column.clone())),
        (t("Unit"), metered(unit)),
        (
            t("Readings"),
            Some(plural!(
                "{readings}, every minute",
                "{readings}, every {minutes} minutes",
                summary.step_minutes,
                readings = format::number(summary.readings as f64, 0),
                minutes = summary.step_minutes
            )),
        ),
        (t("Dates"), Some(dates)),
        (
            t("File total"),
            metered((!is_speed).then(|| format!("{} kWh", format::quantity(summary.total_kwh)))),
        ),
        (t("File peak"), metered((!is_speed).then(|| format!("{} kW", format::quantity(summary.peak_kw))))),
        (t("Mean speed"), speed(summary.mean())),
        (t("Top speed"), speed(summary.peak_kw)),
        (
            if is_wind { t("Turbines") } else { t("Array") },
            metered(summary.options.array_kw.map(format::exact).map(capacity)),
        ),
    ];
    facts.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

fn speed_unit_name(unit: SpeedUnit) -> &'static str {
    if unit == SpeedUnit::Knots { t("knots") } else { unit.symbol() }
}
