//! Long lists cross between threads as typed arrays.

use std::cell::RefCell;

use js_sys::{Array, ArrayBuffer};
use serde::{Deserialize, Serialize};

use crate::web::outline::Series;

#[derive(Serialize, Deserialize)]
pub struct Floats(#[serde(with = "floats")] pub Series);

thread_local!(static BUFFERS: RefCell<Vec<ArrayBuffer>> = RefCell::default());

/// Marks a buffer of the value being encoded for transfer.
fn transfer(buffer: ArrayBuffer) {
    BUFFERS.with_borrow_mut(|buffers| buffers.push(buffer));
}

/// The buffers marked since the last call.
pub fn take_buffers() -> Array {
    BUFFERS.take().into_iter().collect()
}

/// `#[serde(with = "workers::floats")]`, for a `Vec<f64>` or an `Rc<[f64]>`.
pub mod floats {
    use js_sys::Float64Array;
    use serde::{Deserializer, Serializer};
    use serde_wasm_bindgen::preserve;

    pub fn serialize<S: Serializer>(values: &[f64], to: S) -> Result<S::Ok, S::Error> {
        let array = Float64Array::from(values);
        super::transfer(array.buffer());
        preserve::serialize(&array, to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>, T: From<Vec<f64>>>(from: D) -> Result<T, D::Error> {
        preserve::deserialize(from).map(|array: Float64Array| array.to_vec().into())
    }
}

/// `#[serde(with = "workers::bytes")]`, for a `Vec<u8>` or an `Rc<[u8]>`.
pub mod bytes {
    use js_sys::Uint8Array;
    use serde::{Deserializer, Serializer};
    use serde_wasm_bindgen::preserve;

    pub fn serialize<S: Serializer>(values: &[u8], to: S) -> Result<S::Ok, S::Error> {
        let array = Uint8Array::from(values);
        super::transfer(array.buffer());
        preserve::serialize(&array, to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>, T: From<Vec<u8>>>(from: D) -> Result<T, D::Error> {
        preserve::deserialize(from).map(|array: Uint8Array| array.to_vec().into())
    }
}

/// `#[serde(with = "workers::scenario")]`, for a whole `Scenario`.
pub mod scenario {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::Floats;
    use crate::input::scenario::Scenario;
    use crate::web::outline::{self, Outline};

    pub fn serialize<S: Serializer>(scenario: &Scenario, to: S) -> Result<S::Ok, S::Error> {
        let Outline { document, series } = Outline::of(scenario);
        (document.to_string(), series.into_iter().map(Floats).collect::<Vec<_>>()).serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Scenario, D::Error> {
        let (document, series) = <(String, Vec<Floats>)>::deserialize(from)?;
        outline::fill(&document, &series.into_iter().map(|series| series.0).collect::<Vec<_>>())
            .map_err(D::Error::custom)
    }
}
