//! The reader's language and country, as www/locale.js finds them.

use js_sys::Promise;
use wasm_bindgen::prelude::wasm_bindgen;
use wasm_bindgen_futures::JsFuture;

use crate::present::format::Conventions;
use crate::present::wording::language;

#[wasm_bindgen(js_namespace = metersideLocale)]
extern "C" {
    /// A line for each: its code, a space and its name.
    #[wasm_bindgen(js_name = languages)]
    fn language_lines() -> String;
    #[wasm_bindgen(js_name = choose)]
    fn load(code: &str) -> Promise;
    fn translation() -> String;
    #[wasm_bindgen(js_name = numberMarks)]
    fn number_marks() -> String;
    /// `time_ms` is since 1970.
    #[wasm_bindgen(js_name = dateText)]
    pub fn date_text(time_ms: f64, has_clock: bool) -> String;
}

/// Takes up the language that start-up chose, and the country's numbers.
pub fn start() {
    language::speak(&translation());
    if let [decimal_mark @ ('.' | ','), thousands_mark, rest @ ..] =
        &number_marks().chars().collect::<Vec<_>>()[..]
    {
        let (decimal_mark, thousands_mark) = (*decimal_mark, *thousands_mark);
        Conventions { decimal_mark, thousands_mark, currency_follows: !rest.is_empty(), is_wrapped: true }
            .adopt();
    }
}

/// Each language's code and its own name.
pub fn languages() -> Vec<(String, String)> {
    language_lines()
        .lines()
        .filter_map(|line| line.split_once(' '))
        .map(|(code, name)| (code.into(), name.into()))
        .collect()
}

pub fn language_in_use() -> String {
    gloo::utils::document_element().get_attribute("lang").unwrap_or_default()
}

/// Words all that is built from now on in another language, if its file can be fetched.
pub async fn choose(code: &str) -> bool {
    let is_loaded = JsFuture::from(load(code)).await.is_ok();
    language::speak(&translation());
    is_loaded
}
