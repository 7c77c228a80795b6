//! The messages' sentences: those of `english.txt`, whose head describes its layout, or their translations.

use std::sync::LazyLock;

use super::language::in_use;
use crate::base::message::{Argument, Message};

const ENGLISH_TEXT: &str = include_str!("english.txt");

pub static ENGLISH: LazyLock<Catalogue> = LazyLock::new(|| Catalogue::read(ENGLISH_TEXT));

pub struct Catalogue {
    /// Each key, as `Subject.Variant` or `Subject.Variant.form`, with its template.
    pub entries: Vec<(String, String)>,
}

impl Catalogue {
    fn read(text: &str) -> Self {
        let (mut entries, mut subject) = (Vec::<(String, String)>::new(), "");
        for line in text.lines().filter(|line| !line.starts_with('#')) {
            if let Some(heading) = line.strip_prefix('[') {
                subject = heading.trim_end_matches(']');
            } else if let (true, Some((_, template))) = (line.starts_with(' '), entries.last_mut()) {
                template.push(' ');
                template.push_str(line.trim_start());
            } else if let Some((name, template)) = line.split_once(" = ") {
                entries.push((format!("{subject}.{name}"), template.into()));
            }
        }
        Self { entries }
    }

    /// The template in the language in use.
    pub fn get(&self, key: &str) -> Option<&str> {
        in_use().and_then(|language| language.get(key)).or_else(|| self.english(key))
    }

    /// The same, in the singular or the plural as `message` has it.
    pub fn get_for(&self, key: &str, message: &Message) -> Option<&str> {
        let Some((field, singular)) = self.singular(key) else { return self.get(key) };
        let Some(&Argument::Number(count)) = message.argument(field) else { return self.get(key) };
        let english = if count == 1.0 { Some(singular) } else { self.english(key) };
        in_use().and_then(|language| language.plural(key, count)).or(english)
    }

    /// The field that is counted, and the English for when it is 1.
    pub fn singular(&self, key: &str) -> Option<(&str, &str)> {
        self.entries.iter().find_map(|(own, template)| {
            Some((own.strip_prefix(key)?.strip_prefix(".one.")?, template.as_str()))
        })
    }

    pub fn english(&self, key: &str) -> Option<&str> {
        self.entries.iter().find(|(own, _)| own == key).map(|(_, template)| template.as_str())
    }

    /// The item at `index` of an entry that is a list, such as the months.
    pub fn item(&self, key: &str, index: usize) -> Option<&str> {
        self.get(key)?.split(", ").nth(index)
    }
}
