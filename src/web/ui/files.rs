//! Files to and from the user's disk, and text to the clipboard.

use std::cell::RefCell;

use gloo::file::{Blob, File, ObjectUrl};
use gloo::timers::callback::Timeout;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{HtmlElement, HtmlInputElement};

use super::{El, el};

/// Long enough for any browser to have started reading a download.
const DOWNLOAD_LIFE_MS: u32 = 60_000;
const MAX_NAME_CHARS: usize = 60;

thread_local!(static CHOOSER: RefCell<Option<El>> = RefCell::default());

pub fn download(name: &str, media_type: &str, bytes: &[u8]) {
    let url = ObjectUrl::from(Blob::new_with_options(bytes, Some(media_type)));
    el("a").attr("href", &*url).attr("download", name).node::<HtmlElement>().click();
    Timeout::new(DOWNLOAD_LIFE_MS, move || drop(url)).forget();
}

pub fn download_csv(name: &str, csv: &str) {
    // Excel reads UTF-8 only after a byte order mark, which plain ASCII can do without.
    let mark = if csv.is_ascii() { "" } else { "\u{feff}" };
    download(name, "text/csv;charset=utf-8", [mark, csv].concat().as_bytes());
}

/// Puts `text` on the clipboard, and tells `done` whether that worked.
pub fn copy(text: &str, done: impl FnOnce(bool) + 'static) {
    // A page served over plain HTTP has no clipboard.
    let clipboard = gloo::utils::window().navigator().clipboard();
    if clipboard.is_undefined() {
        return done(false);
    }
    let copied = JsFuture::from(clipboard.write_text(text));
    spawn_local(async move { done(copied.await.is_ok()) });
}

/// A safe file name from a title: `file_name("St. Mary's", ".json")` is `st-mary-s.json`.
pub fn file_name(title: &str, ending: &str) -> String {
    let title: String = title.to_lowercase().chars().take(MAX_NAME_CHARS).collect();
    let words: Vec<_> =
        title.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.is_empty() { format!("meterside{ending}") } else { words.join("-") + ending }
}

/// Asks for one file. `accept` is a list of endings, such as `.json`.
pub fn choose_file(accept: &str, mut chosen: impl FnMut(File) + 'static) {
    let input = el("input").attr("type", "file").attr("accept", accept);
    let node = input.node::<HtmlInputElement>();
    let input = input.on("change", {
        let node = node.clone();
        move |_| {
            if let Some(file) = node.files().and_then(|files| files.get(0)) {
                chosen(file.into());
            }
        }
    });
    CHOOSER.set(Some(input));
    node.click();
}

#[cfg(test)]
mod tests {
    use super::file_name;

    #[test]
    fn file_names_hold_only_letters_and_digits() {
        assert_eq!(file_name("../St. Mary's <b>", ".json"), "st-mary-s-b.json");
        assert_eq!(file_name("=+", "-bills.csv"), "meterside-bills.csv");
    }
}
