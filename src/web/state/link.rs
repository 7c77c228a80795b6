//! A scenario as the fragment of a link. Links are kept for years, so a new encoding takes a new prefix.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use crate::base::error::{Error, Result};
use crate::input::scenario::Scenario;
use crate::present::messages::PageFault;

/// Followed by the scenario's JSON, as zlib, in URL-safe base 64.
const PREFIX: &str = "#s1=";
/// Mail and chat programs cut longer links.
const MAX_CHARS: usize = 16_000;
const MAX_JSON_BYTES: usize = 2_000_000;
const COMPRESSION_LEVEL: u8 = 9;

/// `None` where the scenario is too large for a link.
pub fn encode(scenario: &Scenario) -> Option<String> {
    let json = serde_json::to_value(scenario).ok()?.to_string();
    (json.len() <= MAX_JSON_BYTES)
        .then(|| pack(json.as_bytes()))
        .filter(|fragment| fragment.len() <= MAX_CHARS)
}

fn pack(json: &[u8]) -> String {
    format!("{PREFIX}{}", URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(json, COMPRESSION_LEVEL)))
}

/// Whether a fragment claims to hold a scenario, in any version.
pub fn is_scenario(fragment: &str) -> bool {
    let version = fragment.strip_prefix("#s").and_then(|rest| rest.split_once('='));
    version.is_some_and(|(version, _)| version.parse::<u32>().is_ok())
}

pub fn decode(fragment: &str) -> Result<Scenario> {
    let damaged = || Error::new(PageFault::LinkDamaged);
    let too_large = || Error::new(PageFault::LinkTooLarge);
    let packed = fragment.strip_prefix(PREFIX).ok_or_else(|| Error::new(PageFault::LinkTooNew))?;
    if fragment.len() > MAX_CHARS {
        return Err(too_large());
    }
    // A link at the end of a sentence often takes the punctuation with it.
    let bytes = URL_SAFE_NO_PAD.decode(packed.trim_end_matches(['.', ',', ')'])).map_err(|_| damaged())?;
    match decompress_to_vec_zlib_with_limit(&bytes, MAX_JSON_BYTES) {
        Ok(json) => Scenario::from_own_json(str::from_utf8(&json).map_err(|_| damaged())?),
        Err(error) if error.status == TINFLStatus::HasMoreOutput => Err(too_large()),
        Err(_) => Err(damaged()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::examples::EXAMPLES;

    #[test]
    fn every_example_survives_a_link_and_no_cut_link_opens() {
        for scenario in EXAMPLES.iter().map(|example| example.scenario()) {
            let link = encode(&scenario).unwrap();
            assert!(is_scenario(&link));
            assert_eq!(decode(&format!("{link}.")).unwrap(), scenario);
            assert!((0..link.len()).all(|end| decode(&link[..end]).is_err()));
        }
    }

    #[test]
    fn refuses_a_bomb_and_a_newer_version_by_cause() {
        let refusal = |fragment: &str| decode(fragment).unwrap_err().to_string();
        assert!(refusal(&pack(&vec![b' '; MAX_JSON_BYTES + 1])).contains("more than a link may"));
        assert!(is_scenario("#s2=abc") && refusal("#s2=abc").contains("newer"));
        assert!(!is_scenario("#summary"));
    }
}
