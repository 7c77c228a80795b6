//! Tests of the command line and the public library, by topic.

mod backup;
mod command_line;
mod compatibility;
mod deal;
mod doubts;
mod estimates;
mod examples;
mod existing_battery;
mod finance;
mod growth;
mod import;
mod layers;
mod lone_peaks;
mod outages;
mod real_sites;
mod recommend;
mod refusals;
mod result_fields;
mod sizing;
mod study;
mod support;
mod tariffs;
mod wind;
mod years;
