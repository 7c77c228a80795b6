//! Parts that know the scenario, and that inputs and views share.

pub mod chart;
pub mod form;
pub mod glossary;
pub mod lists;
pub mod range;
