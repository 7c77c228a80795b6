//! Records of the Utility Rate Database, restated as our own tariffs.

use crate::error::{Error, Result};
use crate::files::Files;
use crate::scenario::tariff::Tariff;

pub fn restate(tariff: &Tariff, _files: &Files) -> Result<Tariff> {
    if tariff.urdb.is_some() { Err(Error::at("urdb", "cannot be read")) } else { Ok(tariff.clone()) }
}
