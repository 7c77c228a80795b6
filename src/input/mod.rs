//! What users give: the saved scenario, their files, and the recipes that stand in for files.

pub mod currency;
pub mod examples;
pub mod import;
pub mod profiles;
pub mod published_prices;
pub mod scenario;
pub mod urdb;
