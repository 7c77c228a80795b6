//! `meterside example`.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::base::error::Result;
use crate::input::examples::{EXAMPLES, Example};

#[derive(clap::Args)]
pub struct Arguments {
    /// Which example
    #[arg(value_name = "NAME", default_value = EXAMPLES[0].id, value_parser = by_name())]
    example: &'static Example,
}

fn by_name() -> impl TypedValueParser<Value = &'static Example> {
    PossibleValuesParser::new(
        EXAMPLES.iter().map(|example| PossibleValue::new(example.id).help(example.about)),
    )
    .try_map(|id| EXAMPLES.iter().find(|example| example.id == id).ok_or("no such example"))
}

pub fn run(arguments: &Arguments) -> Result<String> {
    Ok(arguments.example.scenario().to_json())
}
