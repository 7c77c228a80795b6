//! What the page and its workers say to each other.

use js_sys::Array;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_wasm_bindgen::preserve;
use wasm_bindgen::JsValue;

use super::arrays::{Floats, take_buffers};
use crate::base::error::{Error, Result};
use crate::base::lean::Lean;
use crate::present::format::Conventions;
use crate::present::messages::PageFault;

#[derive(Serialize, Deserialize)]
pub struct Order {
    pub job: String,
    /// The scenario's outline, as JSON.
    pub outline: String,
    /// `None` for each series that this worker was sent last time.
    pub series: Vec<Option<Floats>>,
    /// The page's language, unless this worker was sent it last time.
    pub language: Option<String>,
    pub conventions: Conventions,
    #[serde(with = "preserve")]
    pub input: JsValue,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Ready,
    Started,
    Part(#[serde(with = "preserve")] JsValue),
    Done(#[serde(with = "preserve")] JsValue),
    Failed(Error),
}

/// A value ready to post, with the buffers in it that can move without being copied.
pub struct Encoded {
    pub value: JsValue,
    pub buffers: Array,
}

pub fn encode(value: &impl Serialize) -> Result<Encoded> {
    let value = serde_wasm_bindgen::to_value(value);
    let buffers = take_buffers();
    Ok(Encoded { value: value.map_err(garbled)?, buffers })
}

pub fn decode<T: DeserializeOwned>(value: JsValue) -> Result<T> {
    serde_wasm_bindgen::from_value(value).map(|Lean(value)| value).map_err(garbled)
}

fn garbled(cause: serde_wasm_bindgen::Error) -> Error {
    Error::new(PageFault::Garbled { cause: cause.to_string() })
}
