//! Each study in words and tables, for the terminal, the page and the report alike.

pub mod advice_messages;
mod backup;
mod connection;
mod lasting;
pub mod messages;
mod outages;
mod prices;
mod products;
mod risk;
#[cfg(test)]
mod tests;
mod vendor;
mod verdict;

use std::fmt;

use crate::base::error::Error;
use crate::base::message::Message;
use crate::base::messages::General;
use crate::input::scenario::Scenario;
use crate::model::renewables::Renewable;
use crate::model::size::Size;
use crate::optimise::answer::BatteryPurchase;
use crate::present::format::quantity;
use crate::present::wording::{later, t, t_in, words};
use crate::study::{Entry, Piece};
pub use backup::{hours_alone, stop_one, trip};
pub use connection::connection;
pub use lasting::lasting;
use messages::{BaselineNote, FindingNote};
pub use outages::{outages, supply_name};
pub use prices::{beside_paper, monthly_costs, price_study};
pub use products::products;
pub use risk::{assumption_name, controller, map, sensitivity};
pub use vendor::{for_the_vendor, rules};
pub use verdict::{
    basis, best_case, best_case_of, chance_text, measures, practice, price_text, rounded_range, verdict,
    verdict_label,
};

pub mod titles {
    use crate::present::wording::later;

    pub const PRODUCTS: &str = later("Products and quotes");
    pub const VENDOR: &str = later("How to run it: for the vendor");
    pub const PRICES: &str = later("The best battery at each price");
    pub const PAPER: &str = later("Beside the published study");
    pub const TRIP: &str = later("Losing a generator");
    pub const STOP_ONE: &str = later("Stop one generator");
    pub const OUTAGES: &str = later("Lasting through an outage");
    pub const HOURS_ALONE: &str = later("Hours on the battery alone");
    pub const LASTING: &str = later("A chance of lasting");
    pub const CONNECTION: &str = later("A battery or a larger connection");
    pub const CONTROLLER: &str = later("The best-case size, run with no foresight");
    pub const SENSITIVITY: &str = later("What matters most");
    pub const MAP: &str = later("NPV by size");
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Finding {
    pub title: &'static str,
    /// What was found, in a sentence or two.
    pub summary: String,
    pub tables: Vec<TextTable>,
    /// How it was worked out, and what to beware of.
    pub notes: Vec<String>,
}

/// The first column is text, and the rest are numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TextTable {
    pub title: String,
    pub headings: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

const WAITING: &str = "…";
const REFUSED: &str = later("n/a");

impl Finding {
    pub fn failure(error: &Error) -> Self {
        Self::saying(t("Not worked out"), FindingNote::Failed { cause: error.clone().into() })
    }

    fn saying(title: &'static str, summary: impl Into<Message>) -> Self {
        Self { title, summary: words(summary), ..Self::default() }
    }

    /// Adds a table with a row for each entry, and a note for each that was refused.
    fn tabulate<P: Piece>(
        &mut self,
        headings: &[&str],
        entries: &[Entry<P>],
        label: impl Fn(&P) -> String,
        cells: impl Fn(&P::Output) -> Vec<String>,
    ) {
        let mut table = TextTable::new("", headings);
        for entry in entries {
            table.push(label(&entry.piece), entry.result.as_ref().map(&cells), entry.refused.is_some());
            if let Some(cause) = entry.refused.clone() {
                self.note(FindingNote::RowRefused { row: label(&entry.piece), cause });
            }
        }
        self.tables.push(table);
    }

    fn note(&mut self, note: impl Into<Message>) {
        self.notes.push(words(note));
    }

    fn note_if(&mut self, applies: bool, note: impl Into<Message>) {
        if applies {
            self.note(note);
        }
    }

    /// For a table whose rows ask more and more of the battery.
    fn note_baselines_of_requirements(&mut self, scenario: &Scenario) {
        self.note(BaselineNote::Today);
        self.note_if(Size::existing(&scenario.battery).has_battery(), BaselineNote::MetToday);
        self.note(BaselineNote::GivenUp);
    }

    fn note_quote_set_aside(&mut self, scenario: &Scenario) {
        let is_fixed = scenario.battery.power_kw.or(scenario.battery.energy_kwh).is_some();
        self.note_if(is_fixed, FindingNote::QuoteSetAside);
    }
}

impl TextTable {
    fn new(title: &str, headings: &[impl ToString]) -> Self {
        Self {
            title: title.into(),
            headings: headings.iter().map(ToString::to_string).collect(),
            rows: Vec::new(),
        }
    }

    fn push(&mut self, label: String, cells: Option<Vec<String>>, is_refused: bool) {
        let mut row = vec![label];
        row.extend(cells.unwrap_or_default());
        row.resize(self.headings.len(), if is_refused { t(REFUSED) } else { WAITING }.into());
        self.rows.push(row);
    }
}

/// The sentence that goes with any NPV whose baseline is today's site.
pub fn against_today() -> String {
    words(BaselineNote::Today)
}

/// Those of `parts` that apply, one after another.
fn sentences(parts: impl IntoIterator<Item = Option<impl Into<Message>>>) -> General {
    General::Sentences { sentences: parts.into_iter().flatten().map(Into::into).collect() }
}

/// Or wind.
fn may_add_solar(scenario: &Scenario) -> bool {
    Renewable::any_on_offer(scenario)
}

fn size_text(battery: BatteryPurchase) -> String {
    if battery.power_kw > 0.0 || battery.energy_kwh > 0.0 {
        format!("{} kW, {} kWh", quantity(battery.power_kw), quantity(battery.energy_kwh))
    } else {
        t_in("battery", "None").into()
    }
}

impl fmt::Display for TextTable {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if !self.title.is_empty() {
            writeln!(out, "{}", self.title)?;
        }
        let lines = || [&self.headings].into_iter().chain(&self.rows);
        let width = |column: usize| lines().map(|line| line[column].chars().count()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..self.headings.len()).map(width).collect();
        for line in lines() {
            write!(out, "{:<1$}", line[0], widths[0])?;
            for (cell, width) in line.iter().zip(&widths).skip(1) {
                write!(out, "  {cell:>width$}")?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{}\n{}\n{}", self.title, "=".repeat(self.title.chars().count()), self.summary)?;
        self.tables.iter().try_for_each(|table| write!(out, "\n{table}"))?;
        if !self.notes.is_empty() {
            writeln!(out)?;
        }
        self.notes.iter().try_for_each(|note| writeln!(out, "- {note}"))
    }
}
