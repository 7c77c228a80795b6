//! Tests of generated years.
