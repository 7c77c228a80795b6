//! Generated years of load and solar output.
