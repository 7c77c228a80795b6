//! Fills in a sentence's `{field}` and `{field:style}` with a message's numbers and names.

use super::catalogue::Catalogue;
use super::{Form, foreign};
use crate::base::message::{Argument, Message};
use crate::present::format;

/// The most of a user's text that the `quoted` style shows.
const MOST_QUOTED_CHARS: usize = 60;

/// A run of a template.
pub enum Part<'a> {
    Words(&'a str),
    Field { name: &'a str, style: &'a str },
}

/// A field's name starts with a small letter; any other `{` is part of the words.
pub fn parts(template: &str) -> Vec<Part<'_>> {
    let starts_field = |pair: &[u8]| pair[0] == b'{' && pair[1].is_ascii_lowercase();
    let (mut parts, mut rest) = (Vec::new(), template);
    while let Some(start) = rest.as_bytes().windows(2).position(starts_field)
        && let Some((field, after)) = rest[start + 1..].split_once('}')
    {
        let (name, style) = field.split_once(':').unwrap_or((field, ""));
        parts.extend([Part::Words(&rest[..start]), Part::Field { name, style }]);
        rest = after;
    }
    parts.push(Part::Words(rest));
    parts
}

/// The tests see that every message has its sentence; failing that, its id stands in.
pub fn words(catalogue: &Catalogue, message: &Message, form: Form) -> String {
    let id = message.id();
    let special = match form {
        Form::Plain => None,
        Form::Percent => catalogue.get_for(&format!("{id}.percent"), message),
        Form::Alone => catalogue.get_for(&format!("{id}.alone"), message),
    };
    let filler = Filler { catalogue, message, form };
    let fill = |part| match part {
        Part::Words(words) => words.to_owned(),
        Part::Field { name, style } => {
            message.argument(name).and_then(|value| filler.argument(value, style)).unwrap_or_default()
        }
    };
    parts(special.or_else(|| catalogue.get_for(id, message)).unwrap_or(id)).into_iter().map(fill).collect()
}

pub fn capitalised(text: &str) -> String {
    text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).collect()
}

pub struct Filler<'a> {
    pub catalogue: &'a Catalogue,
    pub message: &'a Message,
    pub form: Form,
}

impl Filler<'_> {
    /// `None` where the style is not one for such a value.
    pub fn argument(&self, value: &Argument, style: &str) -> Option<String> {
        match value {
            Argument::Number(number) => self.number(*number, style),
            Argument::Text(text) => self.text(text, style),
            Argument::Message(inner) if style == "alone" => Some(words(self.catalogue, inner, Form::Alone)),
            Argument::Message(inner) => self.text(&words(self.catalogue, inner, Form::Plain), style),
            Argument::List(items) => self.list(items, style),
        }
    }

    fn number(&self, number: f64, style: &str) -> Option<String> {
        let kind = style.trim_end_matches(|last: char| last.is_ascii_digit());
        let decimals = style[kind.len()..].parse().unwrap_or(0);
        Some(match kind {
            "" => format::with_decimal_mark(number.to_string()),
            "signed" => format::with_decimal_mark(format!("{number:+}")),
            "two_digits" => format!("{:02}", number as u32),
            "exact" => format::exact(number),
            "exact_percent" => format!("{}\u{a0}%", format::exact(format::tidy(100.0 * number))),
            "quantity" => format::quantity(number),
            "number" => format::number(number, decimals),
            "percent" => format::percent(number, decimals),
            "share" => format::share_text(number),
            "money" => {
                format::money_to(&self.argument(self.message.argument("currency")?, "")?, number, decimals)
            }
            "price" => format::price(&self.argument(self.message.argument("currency")?, "")?, number),
            "month" => self.catalogue.item("Names.Months", number as usize)?.into(),
            "day" => self.catalogue.item("Names.Days", number as usize)?.into(),
            _ => return None,
        })
    }

    fn text(&self, text: &str, style: &str) -> Option<String> {
        Some(match style {
            "" => text.into(),
            "quoted" => {
                let more = if text.chars().nth(MOST_QUOTED_CHARS).is_some() { "…" } else { "" };
                format!("\"{}{more}\"", text.chars().take(MOST_QUOTED_CHARS).collect::<String>())
            }
            "capitalised" => capitalised(text),
            "sentence" => format!("{}.", text.trim_end_matches('.')),
            "indented" => text.replace('\n', "\n  "),
            "serde" => foreign::without_jargon(self.catalogue, text),
            "serde_demand" => foreign::as_a_demand(self.catalogue, text),
            _ => return None,
        })
    }

    fn list(&self, items: &[Argument], style: &str) -> Option<String> {
        let and = format!(" {} ", self.catalogue.get("Names.And")?);
        let (before, between, item_style) = match style {
            "lines" => ("", "\n", ""),
            "lines_below" => ("\n  ", "\n  ", ""),
            "sentences" => ("", " ", ""),
            "semicolons" => ("", "; ", ""),
            "and" => ("", and.as_str(), ""),
            _ => ("", ", ", style),
        };
        let item = |item: &Argument| match (item, style) {
            // Lines stand on their own, and so take the form that was asked of the whole.
            (Argument::Message(line), "lines") => Some(words(self.catalogue, line, self.form)),
            _ => self.argument(item, item_style),
        };
        let items: Vec<String> = items.iter().map(item).collect::<Option<_>>()?;
        Some(format!("{before}{}", items.join(between)))
    }
}
