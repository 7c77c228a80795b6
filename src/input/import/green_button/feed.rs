//! The entries of a feed. Entities are never expanded, and nothing outside the file is fetched.

use std::collections::BTreeMap;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::input::import::limits::{self, within};
use crate::input::import::messages::FileFault;
use crate::input::import::source::Sample;
use crate::input::import::stop::{Outcome, refuse};

/// The elements whose text is kept, outside the readings themselves.
const FIELDS: [&str; 8] = [
    "uom",
    "powerOfTenMultiplier",
    "flowDirection",
    "commodity",
    "kind",
    "tzOffset",
    "dstOffset",
    "dstStartRule",
];
const MOST_LINKS: usize = 20;

/// One entry of the feed.
#[derive(Default)]
pub struct Entry {
    /// The element that it describes, of those in [`Entry::KINDS`].
    pub kind: &'static str,
    pub own_link: String,
    pub up_link: String,
    pub related: Vec<String>,
    pub fields: BTreeMap<&'static str, String>,
    /// Each with its seconds.
    pub readings: Vec<(Sample, i64)>,
}

impl Entry {
    const KINDS: [&str; 5] =
        ["IntervalBlock", "MeterReading", "ReadingType", "UsagePoint", "LocalTimeParameters"];

    pub fn number(&self, field: &str) -> Option<i32> {
        self.fields.get(field)?.parse().ok()
    }

    fn matters(&self) -> bool {
        !self.readings.is_empty() || !matches!(self.kind, "" | "IntervalBlock")
    }

    fn add_link(&mut self, element: &BytesStart) {
        let attribute = |name| {
            element
                .attributes()
                .with_checks(false)
                .take(8)
                .flatten()
                .find(|attribute| attribute.key.as_ref() == name)
        };
        let (Some(relation), Some(target)) = (attribute("rel"), attribute("href")) else { return };
        // Links within one file differ in their host and in the case of their letters.
        let target = target.value.to_ascii_lowercase();
        let target = target.rsplit("/resource/").next().unwrap_or_default().trim_matches('/');
        let target = target[..target.floor_char_boundary(300)].to_owned();
        match &*relation.value {
            "self" => self.own_link = target,
            "up" => self.up_link = target,
            "related" if self.related.len() < MOST_LINKS => self.related.push(target),
            _ => {}
        }
    }
}

pub fn entries(text: &str) -> Outcome<Vec<Entry>> {
    let mut reader = Reader::from_str(text);
    let line = |reader: &Reader<&[u8]>| {
        1 + text.bytes().take(reader.buffer_position() as usize).filter(|&byte| byte == b'\n').count()
    };
    let (mut entries, mut entry, mut depth, mut count) = (Vec::new(), Entry::default(), 0usize, 0);
    // The text of the innermost element, and the start, duration and value of the reading that is open.
    let (mut content, mut reading) = (String::new(), None::<[Option<f64>; 3]>);
    loop {
        let event = reader.read_event().or_else(|cause| {
            refuse(FileFault::XmlDamaged { line: line(&reader), cause: cause.to_string() })
        })?;
        match &event {
            Event::Start(element) | Event::Empty(element) => {
                let (name, is_open) = (element.local_name(), matches!(event, Event::Start(_)));
                depth += usize::from(is_open);
                within(depth, limits::XML_DEPTH)?;
                content.clear();
                match name.as_ref() {
                    "link" => entry.add_link(element),
                    "IntervalReading" if is_open => reading = Some([None; 3]),
                    name if entry.kind.is_empty() => {
                        entry.kind = Entry::KINDS.into_iter().find(|kind| *kind == name).unwrap_or_default()
                    }
                    _ => {}
                }
            }
            Event::Text(part) if content.len() < 100 => content += part.trim(),
            Event::CData(part) if content.len() < 100 => content += part.trim(),
            Event::GeneralRef(name) if content.len() < 100 => content += &format!("&{};", &**name),
            Event::End(element) => {
                depth = depth.saturating_sub(1);
                let name = element.local_name();
                let part = ["start", "duration", "value"].iter().position(|part| *part == name.as_ref());
                match (name.as_ref(), &mut reading, part) {
                    (_, Some(parts), Some(part)) if !content.is_empty() => match content.parse::<f64>() {
                        Ok(number) if number.is_finite() => parts[part] = Some(number),
                        _ => {
                            return refuse(FileFault::NotANumber {
                                line: line(&reader) as u32,
                                cell: content.clone(),
                            });
                        }
                    },
                    ("IntervalReading", Some([start, seconds, value]), _) => {
                        // A few utilities count in milliseconds.
                        let start = start.map(|start| if start > 1e11 { start / 1000.0 } else { start });
                        let Some(start) = start.filter(|start| (0.0..7e9).contains(start)) else {
                            return refuse(FileFault::NoStartTime { line: line(&reader) });
                        };
                        let sample = Sample {
                            minute: (start / 60.0).round() as i64,
                            value: value.unwrap_or(f64::NAN),
                            line: 0,
                        };
                        entry.readings.push((sample, seconds.unwrap_or(0.0) as i64));
                        (reading, count) = (None, count + 1);
                        within(count, limits::READINGS)?;
                    }
                    ("entry", ..) => {
                        entries.extend(Some(std::mem::take(&mut entry)).filter(Entry::matters));
                        within(entries.len(), limits::XML_ENTRIES)?;
                    }
                    (name, ..) => entry.fields.extend(
                        FIELDS.into_iter().find(|field| *field == name).map(|field| (field, content.clone())),
                    ),
                }
                content.clear();
            }
            Event::Eof if depth > 0 => {
                return refuse(FileFault::XmlCutShort);
            }
            Event::Eof => break,
            _ => {}
        }
    }
    entries.push(entry);
    Ok(entries)
}
