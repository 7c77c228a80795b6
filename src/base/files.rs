//! Where the `{"file": PATH}` entries of a scenario are read from.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::base::error::{Error, Result};
use crate::base::messages::DiskFault;

pub const MAX_FILE_BYTES: u64 = 100_000_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Files {
    /// There is no disk to read, as on the page.
    #[default]
    None,
    /// Paths are relative to this folder.
    In(PathBuf),
}

impl Files {
    // Inlined, so that the compiler sees it always fail in WebAssembly, and leaves the file readers out of the
    // program that solves.
    #[inline(always)]
    pub fn read(&self, path: &str) -> Result<Vec<u8>> {
        match self {
            Self::In(folder) if cfg!(not(target_arch = "wasm32")) => read(&folder.join(path)),
            _ => Err(Error::new(DiskFault::OutOfReach { path: path.into() })),
        }
    }
}

/// Reads a whole file of at most [`MAX_FILE_BYTES`].
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let failed = |cause: std::io::Error| {
        Error::new(DiskFault::CannotRead { path: path.display().to_string(), cause: cause.to_string() })
    };
    let too_large = || {
        Error::new(DiskFault::TooLarge {
            path: path.display().to_string(),
            most_mb: MAX_FILE_BYTES / 1_000_000,
        })
    };
    let file = std::fs::File::open(path).map_err(failed)?;
    if file.metadata().map_err(failed)?.len() > MAX_FILE_BYTES {
        return Err(too_large());
    }
    // A pipe has no length to check beforehand.
    let mut bytes = Vec::new();
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(failed)?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}
