//! What a column's heading says about it.

use super::text::Words;
use super::unit::Unit;

/// What a column or channel holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// The whole site's load, or the whole array's output, in a layout that names it.
    Whole,
    Load,
    Import,
    Export,
    /// Imports less exports.
    Net,
    Generation,
    /// Gas, water and the like.
    NotElectricity,
    /// A price, a temperature, a meter's number and so on.
    Other,
    Unknown,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Heading {
    pub name: String,
    /// From 1, where it is a column of a table.
    pub number: Option<usize>,
    pub meaning: Meaning,
    pub unit: Option<Unit>,
}

pub const NOT_ELECTRICITY: &str = " gas | therm | therms | ccf | mcf | btu | kbtu | mmbtu | gallons | gal | cubic | steam | propane | oil | m³ | m 3 ";
const OTHER: &str = "price| cost| charges | rate | usd | eur | gbp | cents | pence | amount due |kvar| var | varh | mvar| kva | kvah |\
    reactiv| volt| amps | ampere| current | factor | pf | frequency | hz | temp | temperature| humid| wind speed |irradian|\
    albedo| co 2 |emission| carbon | quality | status | flag | duration | length | percent| soc ";
const LABEL: &str = " id | uid | number | no | account | serial | nmi | mpan | mprn | esiid | zip | code | version | weekday | week | holiday ";

impl Heading {
    pub fn new(name: &str, number: Option<usize>) -> Self {
        let (words, unit) = (Words::of(name), unit_in(name).filter(|_| !is_in_thousands(name)));
        let is_electric = words.has("electric");
        let meaning = match () {
            () if words.has(" electricity facility | ac system output ") => Meaning::Whole,
            () if !is_electric && (words.has(NOT_ELECTRICITY) || unit.is_none() && words.has(" water ")) => Meaning::NotElectricity,
            () if name.contains(['$', '€', '£', '%', '°']) || is_per_area(name) => Meaning::Other,
            () if words.has("price| cost") || unit.is_none() && (words.has(OTHER) || words.has(LABEL) || words.is("meter|channel")) => Meaning::Other,
            () if words.has(" net ") => Meaning::Net,
            () if words.has("export| rev | reverse | received | feed in | fed | to grid | surplus | returned |einspeis|inject") => Meaning::Export,
            () if words.has("import| fwd | forward | delivered | from grid | purchased |bezug") => Meaning::Import,
            () if words.has("solar| pv |generat| gen |produc| yield | output | inverter |erzeug") => Meaning::Generation,
            () if is_electric || words.has(" load|demand|usage|consum|consom|verbrauch|verbruik| use | used ") => Meaning::Load,
            () => Meaning::Unknown,
        };
        Self { name: name.into(), number, meaning, unit }
    }
}

fn is_per_area(text: &str) -> bool {
    let text = text.to_lowercase();
    ["/m2", "/m²", "/m^2", "/m\\u00b2", "/ft", "/sq"].iter().any(|area| text.contains(area))
}

fn is_in_thousands(text: &str) -> bool {
    let text = text.to_lowercase().replace([' ', ',', '\''], "");
    ["x1000", "×1000", "*1000", "000s)", "thousand"].iter().any(|scale| text.contains(scale))
}

/// A unit of electricity that cannot be read.
pub enum ForeignUnit {
    /// Of any unit.
    Thousands,
    Symbol(&'static str),
}

/// The first such unit that `text` names.
pub fn foreign_unit_in(text: &str) -> Option<ForeignUnit> {
    if is_in_thousands(text) {
        return Some(ForeignUnit::Thousands);
    }
    let (text, words) = (text.to_lowercase(), Words::of(text));
    let symbol = ["A", "J", "kJ", "MJ", "GJ", "GW", "GWh", "hp"].into_iter().find(|symbol| {
        let symbol = symbol.to_lowercase();
        // A lone letter may as well name a building or a phase.
        let is_bracketed =
            [format!("({symbol})"), format!("[{symbol}]")].iter().any(|unit| text.contains(unit));
        is_bracketed || symbol.len() > 1 && words.iter().any(|word| word == symbol)
    });
    symbol.map(ForeignUnit::Symbol)
}

/// The first unit of power or energy that `text` names.
pub fn unit_in(text: &str) -> Option<Unit> {
    let text = text.to_lowercase();
    if is_per_area(&text) {
        return None;
    }
    let words = Words::of(&text);
    let words: Vec<_> = words.iter().collect();
    let unit_at = |(index, word): (usize, &&str)| {
        let word = word.replace("kilo", "k").replace("mega", "m").replace("watts", "w").replace("watt", "w");
        let word = word.replace("hours", "h").replace("hour", "h").replace("hr", "h");
        // "k Wh" is one unit, however it came apart.
        let prefix = index
            .checked_sub(1)
            .map(|before| words[before])
            .filter(|before| ["k", "m", "kilo", "mega"].contains(before));
        let word = format!("{}{word}", prefix.map_or("", |prefix| &prefix[..1]));
        let joined = [("kwh", Unit::Kwh), ("mwh", Unit::Mwh), ("kw", Unit::Kw)];
        let unit = Unit::from_symbol(&word).or_else(|| {
            let is_joined =
                |symbol: &str| word.ends_with(symbol) || symbol == "kwh" && word.starts_with(symbol);
            joined.into_iter().find(|(symbol, _)| is_joined(symbol)).map(|(_, unit)| unit)
        })?;
        // "kilowatt hours" and "kW h" are energy; "kW, hour ending" and "kWh/h" are not.
        let is_spelt_out = words[index].contains("watt");
        let next = words.get(index + 1).copied().unwrap_or_default();
        let hours_follow = next == "h" || is_spelt_out && next.starts_with("hour");
        match unit.is_energy() {
            true if text.contains("wh/h") && !text.contains("wh/hh") && !text.contains("wh/half") => {
                Unit::from_symbol(unit.symbol().trim_end_matches('h'))
            }
            false if hours_follow => Unit::from_symbol(&format!("{}h", unit.symbol())),
            // "w/" is short for "with".
            false if word == "w" && text.contains("w/ ") => None,
            _ => Some(unit),
        }
    };
    words.iter().enumerate().find_map(unit_at)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_found_however_they_are_written() {
        let cases = [
            ("Usage(Real energy in kilowatt-hours)", Some(Unit::Kwh)),
            ("Electricity:Facility [kW](Hourly)", Some(Unit::Kw)),
            ("USAGEKWH", Some(Unit::Kwh)),
            ("KWH/hh (per half hour)", Some(Unit::Kwh)),
            ("Load (kWh/h)", Some(Unit::Kw)),
            ("power_watts", Some(Unit::W)),
            ("Energy, Watt hours", Some(Unit::Wh)),
            ("MW", Some(Unit::Mw)),
            ("Interval K Wh", Some(Unit::Kwh)),
            ("Kilo Watt Hours", Some(Unit::Kwh)),
            ("Beam (W/m2)", None),
            ("Reactive (kVArh)", None),
            ("Load w/ chiller", None),
            ("Power", None),
        ];
        for (heading, unit) in cases {
            assert_eq!(unit_in(heading), unit, "{heading}");
        }
    }
}
