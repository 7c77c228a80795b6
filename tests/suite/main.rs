//! Tests of the command line and the public library, by topic.

mod backup;
mod examples;
mod finance;
mod import;
mod study;
mod support;
mod tariffs;
