//! Paths in the scenario, and their faults, in the words of the page.

use super::labels::{self, Input};
use crate::base::error::Fault;
use crate::web::state::navigation::section_of;
use crate::web::state::registry::Section;
use crate::web::widgets::form::{number, sentence};

/// Keys that would not read well as they are spelt. Those that only nest others are left out.
const WORDS: [(&str, &str); 24] = [
    ("array", ""),
    ("generate", ""),
    ("output_per_kw", ""),
    ("scale_to", ""),
    ("dc_ac_ratio", "DC to AC ratio"),
    ("from_hour", "from"),
    ("generator_counts", "generators running"),
    ("islanding", "outages"),
    ("load_kw", "load"),
    ("max", "most"),
    ("min", "fewest"),
    ("monthly_air_c", "monthly air temperature, °C"),
    ("monthly_kwh", "monthly energy, kWh"),
    ("monthly_output_kwh_per_kw", "monthly output, kWh per kW"),
    ("monthly_peak_kw", "monthly peak, kW"),
    ("monthly_sunshine_kwh_per_m2_day", "monthly sunshine, kWh/m² a day"),
    ("nth", "week"),
    ("online_when_islanded", "running in an outage"),
    ("origin", "source"),
    ("seed", "sample year"),
    ("step_minutes", "time step, minutes"),
    ("to_hour", "until"),
    ("urdb", "imported rate"),
    ("utc_offset_hours", "hours ahead of UTC"),
];

/// For a value with no label at hand: `load_kw.generate.scale_to.annual_kwh` is "Load: annual kWh".
pub fn path_name(path: &str) -> String {
    let reword = |part: &str| {
        let (key, index) = part.split_at(part.find('[').unwrap_or(part.len()));
        let words = WORDS.iter().find(|known| known.0 == key).map_or(key, |known| known.1);
        // One item of a list is singular: "Holiday 2".
        words.strip_suffix('s').filter(|_| !index.is_empty()).unwrap_or(words).to_owned() + index
    };
    let parts: Vec<_> = path.split('.').map(reword).filter(|part| !part.is_empty()).collect();
    spelt_out(&parts.join("."))
}

/// `price_sets[0].cost_per_kw` is "Price sets 1: cost per kW".
fn spelt_out(path: &str) -> String {
    let word = |word: &str| match word {
        "kw" => "kW".into(),
        "kwh" => "kWh".into(),
        "om" => "upkeep".into(),
        "c" => "°C".into(),
        "co2" => "CO₂".into(),
        _ => word.parse().map_or(word.into(), |index: usize| index.saturating_add(1).to_string()),
    };
    let words = |part: &str| {
        part.split(['_', '[', ']']).filter(|word| !word.is_empty()).map(word).collect::<Vec<_>>()
    };
    let name = path.split('.').map(|part| words(part).join(" ")).collect::<Vec<_>>().join(": ");
    sentence(&name).trim_end_matches('.').into()
}

/// Each fault's place and its message, as the field itself words them: "Price of power (Battery)".
pub fn in_words(faults: &[Fault]) -> Vec<[String; 2]> {
    let mut built: Option<(Section, Vec<Input>)> = None;
    let mut words = Vec::new();
    for Fault { field, message } in faults {
        let section = section_of(field);
        built = section.map(|section| {
            built
                .take()
                .filter(|built| built.0 == section)
                .unwrap_or_else(|| (section, labels::inputs(section, "")))
        });
        let input =
            built.iter().flat_map(|built| &built.1).find(|input| input.path == *field && !input.is_switch);
        words.push(match (section, input) {
            (Some(section), Some(Input { label, item, is_percent, .. })) => {
                let comma = if item.is_empty() { "" } else { ", " };
                let message = if *is_percent { number::in_percent(message) } else { message.clone() };
                [format!("{label} ({}{comma}{item})", section.title), message]
            }
            _ => [path_name(field), message.clone()],
        });
    }
    words
}

/// A fault's place and its message as one sentence.
pub fn in_a_sentence([place, message]: &[String; 2]) -> String {
    sentence(format!("{place}: {message}").trim_start_matches([':', ' ']))
}

#[cfg(test)]
mod tests {
    use super::path_name;

    #[test]
    fn paths_lose_their_nesting_and_their_jargon() {
        let paths = [
            "load_kw.generate.scale_to.annual_kwh",
            "solar.output_per_kw.utc_offset_hours",
            "islanding[1].months",
            "battery.om_per_kwh_year",
        ];
        assert_eq!(
            paths.map(path_name),
            [
                "Load: annual kWh",
                "Solar: hours ahead of UTC",
                "Outage 2: months",
                "Battery: upkeep per kWh year"
            ]
        );
    }
}
