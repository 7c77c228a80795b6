//! Names for the sheets that every spreadsheet accepts, whatever a translation calls them.

/// In UTF-16 units. Excel allows 31, which leaves room for a number.
const MOST_UNITS: usize = 28;
/// Excel refuses the first seven, and the last two have a meaning in a reference.
const FORBIDDEN: [char; 9] = ['[', ']', ':', '*', '?', '/', '\\', '\'', '!'];
/// Excel keeps this name for itself.
const RESERVED: &str = "history";

/// Those given out so far, in lower case.
#[derive(Default)]
pub struct Titles(Vec<String>);

impl Titles {
    pub fn unique(&mut self, wanted: &str) -> String {
        let mut units = 0;
        let fits = |letter: &char| {
            units += letter.len_utf16();
            units <= MOST_UNITS
        };
        let allowed =
            |letter: char| if FORBIDDEN.contains(&letter) || letter.is_control() { ' ' } else { letter };
        let plain: String = wanted.chars().map(allowed).take_while(fits).collect();
        let mut title = plain.trim().to_owned();
        let mut number = 1;
        while ["", RESERVED].contains(&title.to_lowercase().as_str())
            || self.0.contains(&title.to_lowercase())
        {
            number += 1;
            title = format!("{} {number}", plain.trim()).trim().into();
        }
        self.0.push(title.to_lowercase());
        title
    }
}
