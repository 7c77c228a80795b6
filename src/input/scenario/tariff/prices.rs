//! A year of prices, given outright or in a file.

use std::fmt;
use std::rc::Rc;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::base::message::Message;
use crate::input::scenario::messages::TariffFault;

/// A price per kWh for each step of the year: a list, or `{"file": PATH}`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged, deny_unknown_fields)]
pub enum Prices {
    Values(Rc<[f64]>),
    File { file: String },
}

// A derived reader of an untagged enum would not say which field or entry is at fault.
impl<'de> Deserialize<'de> for Prices {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(PricesVisitor)
    }
}

struct PricesVisitor;

impl<'de> Visitor<'de> for PricesVisitor {
    type Value = Prices;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", Message::from(TariffFault::ExpectedPrices))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Prices, A::Error> {
        Deserialize::deserialize(SeqAccessDeserializer::new(list)).map(Prices::Values)
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<Prices, A::Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct File {
            file: String,
        }

        File::deserialize(MapAccessDeserializer::new(fields)).map(|File { file }| Prices::File { file })
    }
}
