//! The decimal mark of pasted numbers, which are judged all together.

use crate::base::message::Message;
use crate::base::messages::General;
use crate::input::import::NumberStyle;
use crate::input::import::messages::FileNote;
use crate::present::format::Conventions;
use crate::present::messages::PasteNote;
use crate::present::wording::t;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    /// The mark that the cells show, or where they leave it open, that of the reader's country.
    pub fn of<'a>(cells: impl IntoIterator<Item = &'a str>) -> Self {
        let own = if Conventions::in_use().decimal_mark == ',' { Self::Comma } else { Self::Point };
        // `NumberStyle` favours the point, so it is shown the reader's own mark as one.
        let exchanged = |letter: char| match (own, letter) {
            (Self::Comma, ',') => '.',
            (Self::Comma, '.') => ',',
            _ => letter,
        };
        let cells: Vec<String> =
            cells.into_iter().map(|cell| cell.chars().map(exchanged).collect()).collect();
        let is_own = NumberStyle::of(cells.iter().map(String::as_str)).read("0.5").is_some();
        if is_own { own } else { own.other() }
    }

    pub fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    /// A unit after the number is left out.
    pub fn read(self, cell: &str) -> Option<f64> {
        NumberStyle::of([if self == Self::Point { "0.5" } else { "0,5" }]).read(cell)
    }

    /// Says how the first of `cells` that has two readings was read. Empty if none has.
    pub fn notes<'a>(self, cells: impl IntoIterator<Item = &'a str>) -> Vec<Message> {
        let in_doubt = |cell: &'a str| {
            let number = self.read(cell)?;
            (self.other().read(cell)? != number).then_some((cell, number))
        };
        let Some((cell, number)) = cells.into_iter().find_map(in_doubt) else { return Vec::new() };
        let said = |text: &str| Message::from(General::Verbatim { text: text.into() });
        let rule = match (self, cell.contains('.')) {
            (Self::Comma, true) => PasteNote::PointsAreThousands.into(),
            (Self::Comma, false) => said(t("Commas are read as decimal marks.")),
            (Self::Point, true) => said(t("Points are read as decimal marks.")),
            (Self::Point, false) => said(t("Commas are read as thousands marks.")),
        };
        vec![rule, FileNote::DecimalMarkInferred { cell: cell.into(), number }.into()]
    }
}

#[cfg(test)]
pub mod tests {
    use super::DecimalMark::{self, Comma, Point};
    use crate::present::format::Conventions;

    pub const COLOMBIAN: Conventions =
        Conventions { decimal_mark: ',', thousands_mark: '.', ..Conventions::ENGLISH };

    #[test]
    fn the_country_decides_only_what_the_numbers_leave_open() {
        for (conventions, own) in [(Conventions::ENGLISH, Point), (COLOMBIAN, Comma)] {
            conventions.adopt();
            for (cells, mark) in [
                (["5.600", "12"], own),
                (["5,600", "12"], own),
                (["5.600", "1.920.000"], Comma),
                (["5,600", "1,920,000"], Point),
                (["5.600", "0.5"], Point),
                (["5,600", "0,5"], Comma),
                (["1.023", "987"], Comma),
                (["1,023", "987"], Point),
            ] {
                assert_eq!(DecimalMark::of(cells), mark, "{cells:?}");
            }
        }
    }
}
