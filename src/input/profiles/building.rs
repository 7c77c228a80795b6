//! The kinds of building that a load can be generated for.

use serde::{Deserialize, Serialize};

use super::messages::BuildingName;
use super::typical_days::{self, TypicalDays};
use crate::base::message::Message;

/// What the building is used for, which sets the shape of its days.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Building {
    Hospital,
    Clinic,
    School,
    Office,
    Store,
    Hotel,
    Housing,
    Warehouse,
    /// The same load at every hour.
    Flat,
}

impl Building {
    pub const ALL: [Self; 9] = [
        Self::Hospital,
        Self::Clinic,
        Self::School,
        Self::Office,
        Self::Store,
        Self::Hotel,
        Self::Housing,
        Self::Warehouse,
        Self::Flat,
    ];

    pub fn label(self) -> Message {
        Message::from(match self {
            Self::Hospital => BuildingName::Hospital,
            Self::Clinic => BuildingName::Clinic,
            Self::School => BuildingName::School,
            Self::Office => BuildingName::Office,
            Self::Store => BuildingName::Store,
            Self::Hotel => BuildingName::Hotel,
            Self::Housing => BuildingName::Housing,
            Self::Warehouse => BuildingName::Warehouse,
            Self::Flat => BuildingName::Flat,
        })
    }

    pub(super) fn typical_days(self) -> Option<&'static TypicalDays> {
        match self {
            Self::Hospital => Some(&typical_days::HOSPITAL),
            Self::Clinic => Some(&typical_days::CLINIC),
            Self::School => Some(&typical_days::SCHOOL),
            Self::Office => Some(&typical_days::OFFICE),
            Self::Store => Some(&typical_days::STORE),
            Self::Hotel => Some(&typical_days::HOTEL),
            Self::Housing => Some(&typical_days::HOUSING),
            Self::Warehouse => Some(&typical_days::WAREHOUSE),
            Self::Flat => None,
        }
    }
}
