//! The language in use. English is built in; any other is a gettext file in `locales/`, which the build compiles.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use serde_json::Value;

/// From here on, every language's plural rule repeats with each hundred.
const PLURALS_REPEAT_FROM: u64 = 100;
const FNV_OFFSET: u32 = 0x811c_9dc5;
const FNV_PRIME: u32 = 0x0100_0193;

pub struct Translation {
    /// As compiled, for handing on to a worker.
    pub source: String,
    /// The hash of a message's id or a phrase's English, and its forms.
    entries: BTreeMap<u32, Vec<String>>,
    /// Which form each count takes, from 0 to 199.
    plural_forms: Vec<usize>,
}

thread_local! {
    static IN_USE: Cell<Option<&'static Translation>> = const { Cell::new(None) };
    /// Each is read once and kept, so that its text can stand in for a literal.
    static READ: RefCell<Vec<&'static Translation>> = RefCell::default();
}

/// Words all that follows in the language that `scripts/translation/catalogues.js` compiled to `source`;
/// in English if empty.
pub fn speak(source: &str) {
    let known = READ.with_borrow(|read| read.iter().copied().find(|known| known.source == source));
    IN_USE.set(known.or_else(|| {
        let translation = &*Box::leak(Box::new(Translation::read(source)?));
        READ.with_borrow_mut(|read| read.push(translation));
        Some(translation)
    }));
}

/// Speaks a made-up language: an object from each key to its forms.
#[cfg(test)]
pub fn speak_entries(entries: &Value) {
    let entries = entries.as_object().into_iter().flatten();
    let hashed: BTreeMap<_, _> = entries.map(|(key, forms)| (format!("{:x}", hashed(key)), forms)).collect();
    speak(&serde_json::json!({"entries": hashed, "pluralForms": []}).to_string());
}

/// `None` for English.
pub fn in_use() -> Option<&'static Translation> {
    IN_USE.get()
}

/// Runs `write` in English and with English numbers, for text that programs read.
pub fn in_english<T>(write: impl FnOnce() -> T) -> T {
    use crate::present::format::Conventions;
    let (language, conventions) = (IN_USE.take(), Conventions::in_use());
    Conventions::ENGLISH.adopt();
    let written = write();
    IN_USE.set(language);
    conventions.adopt();
    written
}

/// The 32-bit FNV-1a hash, by which a compiled language lists its entries.
fn hashed(key: &str) -> u32 {
    key.bytes().fold(FNV_OFFSET, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(FNV_PRIME))
}

impl Translation {
    fn read(source: &str) -> Option<Self> {
        let json: Value = serde_json::from_str(source).ok()?;
        let forms = |forms: &Value| -> Option<Vec<String>> {
            forms.as_array()?.iter().map(|form| form.as_str().map(String::from)).collect()
        };
        let entries = json["entries"]
            .as_object()?
            .iter()
            .map(|(key, own)| Some((u32::from_str_radix(key, 16).ok()?, forms(own)?)));
        let plural_forms = json["pluralForms"].as_array()?.iter().map(|form| Some(form.as_u64()? as usize));
        Some(Self {
            source: source.into(),
            entries: entries.collect::<Option<_>>()?,
            plural_forms: plural_forms.collect::<Option<_>>()?,
        })
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.entries.get(&hashed(key))?.first().map(String::as_str)
    }

    /// The form for `count`. A fraction takes the last, as gettext has no rule for one.
    pub fn plural(&self, key: &str, count: f64) -> Option<&str> {
        let forms = self.entries.get(&hashed(key))?;
        let whole = count.abs() as u64;
        let like = if whole < PLURALS_REPEAT_FROM {
            whole
        } else {
            PLURALS_REPEAT_FROM + whole % PLURALS_REPEAT_FROM
        };
        let form = self.plural_forms.get(like as usize).filter(|_| count.fract() == 0.0);
        form.and_then(|&form| forms.get(form)).or(forms.last()).map(String::as_str)
    }
}
