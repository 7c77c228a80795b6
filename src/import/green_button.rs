//! Green Button (NAESB ESPI) XML. Entities are never expanded, and nothing outside the file is fetched.

use std::collections::BTreeMap;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::daylight::DaylightSaving;
use super::heading::{Heading, Meaning};
use super::limits::{self, within};
use super::options::Stamps;
use super::source::{Channel, Sample, Source, Timing, mode};
use super::stop::{Outcome, quoted, refuse};
use super::unit::Unit;
use crate::calendar::UTC_OFFSET_HOURS;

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
const MOST_ENTRIES: usize = 200_000;

/// One entry of the feed.
#[derive(Default)]
struct Entry {
    /// The element that it describes, of those in [`Entry::KINDS`].
    kind: &'static str,
    own_link: String,
    up_link: String,
    related: Vec<String>,
    fields: BTreeMap<&'static str, String>,
    /// Each with its seconds.
    readings: Vec<(Sample, i64)>,
}

impl Entry {
    const KINDS: [&str; 5] =
        ["IntervalBlock", "MeterReading", "ReadingType", "UsagePoint", "LocalTimeParameters"];

    fn number(&self, field: &str) -> Option<i32> {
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

pub fn read<'a>(text: &str) -> Outcome<Source<'a>> {
    let entries = entries(text)?;
    let of_kind = |kind: &'static str| entries.iter().filter(move |entry| entry.kind == kind);
    within(entries.iter().filter(|entry| entry.readings.is_empty()).count(), limits::CHANNELS, "channels")?;
    let types: BTreeMap<_, _> =
        of_kind("ReadingType").map(|entry| (entry.own_link.as_str(), entry)).collect();
    let mut meters = BTreeMap::new();
    for (index, meter) in entries.iter().enumerate().filter(|(_, entry)| entry.kind == "MeterReading") {
        meters.extend(
            meter
                .related
                .iter()
                .chain([&meter.own_link])
                .filter(|link| !link.is_empty())
                .map(|link| (link.as_str(), index)),
        );
    }

    // Where links are missing or broken, a block belongs to what came before it.
    let (mut last_meter, mut last_type, mut streams) = (None, None, BTreeMap::new());
    let only_type = of_kind("ReadingType").next();
    for (index, entry) in entries.iter().enumerate() {
        match entry.kind {
            "MeterReading" => last_meter = Some(index),
            "ReadingType" => last_type = Some((index, entry)),
            _ => {}
        }
        if entry.readings.is_empty() {
            continue;
        }
        let parent = entry.own_link.split("/intervalblock").next().unwrap_or_default();
        let meter = [entry.up_link.as_str(), parent]
            .into_iter()
            .find_map(|link| meters.get(link).copied())
            .or(last_meter);
        let linked = meter.and_then(|meter| {
            entries[meter].related.iter().find_map(|link| types.get(link.as_str()).copied())
        });
        let key = (meter, last_type.filter(|_| linked.is_none()).map(|(index, _)| index));
        let reading_type = linked.or(last_type.map(|(_, entry)| entry)).or(only_type);
        streams.entry(key).or_insert((reading_type, Vec::new())).1.extend(&entry.readings);
    }
    if streams.is_empty() {
        return refuse("This XML file holds no Green Button interval readings.");
    }

    let is_electric = of_kind("UsagePoint").next().is_none()
        || of_kind("UsagePoint").any(|point| point.number("kind").is_none_or(|kind| kind == 0));
    let mut channels: Vec<_> = streams
        .into_values()
        .map(|(reading_type, readings)| channel(reading_type, &readings, is_electric))
        .collect();
    // Daily or monthly totals often stand beside the intervals that they sum.
    if channels
        .iter()
        .any(|(heading, _, seconds)| *seconds <= 3600 && heading.meaning != Meaning::NotElectricity)
    {
        channels.retain(|(.., seconds)| *seconds <= 3600);
    }
    let step_minutes =
        mode(channels.iter().map(|(.., seconds)| seconds / 60)).and_then(|step| u32::try_from(step).ok());
    let is_alone = channels.len() == 1;
    let numbered = |(index, (mut heading, channel, _)): (usize, (Heading, Channel, i64))| {
        if !is_alone {
            (heading.name, heading.number) = (format!("{} {}", heading.name, index + 1), Some(index + 1));
        }
        (heading, channel)
    };
    let timing = Timing { step_minutes, ..timing(of_kind("LocalTimeParameters").next()) };
    Ok(Source::of_channels("Green Button", channels.into_iter().enumerate().map(numbered).collect(), timing))
}

/// A channel, and the seconds that its readings usually last.
fn channel(
    reading_type: Option<&Entry>,
    readings: &[(Sample, i64)],
    is_electric: bool,
) -> (Heading, Channel, i64) {
    let field = |name| reading_type.and_then(|entry| entry.number(name));
    let unit = match field("uom") {
        Some(72) => Some(Unit::Wh),
        Some(38) => Some(Unit::W),
        _ => None,
    };
    let (name, meaning) = match (field("commodity"), field("uom"), field("flowDirection")) {
        (Some(7 | 8), ..) | (_, Some(169), _) => ("Gas", Meaning::NotElectricity),
        (Some(9..=11), ..) => ("Water", Meaning::NotElectricity),
        (Some(4..=6 | 12..=25), ..) | (_, Some(42 | 119 | 128), _) => {
            ("Another commodity", Meaning::NotElectricity)
        }
        (None | Some(0), ..) if !is_electric => ("Gas or water", Meaning::NotElectricity),
        (_, Some(_), _) if unit.is_none() => ("Not active power", Meaning::Other),
        (.., Some(19)) => ("Received from the site", Meaning::Export),
        (.., Some(4)) => ("Net", Meaning::Net),
        _ => ("Delivered", Meaning::Import),
    };
    let seconds = mode(readings.iter().map(|(_, seconds)| *seconds)).unwrap_or(0);
    let scale = 10f64.powi(field("powerOfTenMultiplier").unwrap_or(0).clamp(-12, 12));
    let is_interval = |(_, own): &&(Sample, i64)| seconds > 3600 || *own < 23 * 3600;
    let samples: Vec<_> = readings
        .iter()
        .filter(is_interval)
        .map(|(sample, _)| Sample { value: sample.value * scale, ..*sample })
        .collect();
    let totals = readings.len() - samples.len();
    let notes =
        (totals > 0).then(|| format!("{totals} daily or monthly totals among the readings are left out."));
    (
        Heading { name: name.into(), number: None, meaning, unit },
        Channel { samples, notes: notes.into_iter().collect(), ..Channel::default() },
        seconds,
    )
}

fn timing(local_time: Option<&Entry>) -> Timing {
    let rule = |entry: &Entry| {
        // The first hexadecimal digit of the rule is its month.
        let month = u32::from_str_radix(entry.fields.get("dstStartRule")?, 16).ok()? >> 28;
        Some(match month {
            _ if entry.number("dstOffset") == Some(0) => DaylightSaving::None,
            3 | 4 if entry.number("tzOffset")? < -7200 => DaylightSaving::NorthAmerica,
            3 => DaylightSaving::Europe,
            9 => DaylightSaving::NewZealand,
            10 => DaylightSaving::Australia,
            _ => DaylightSaving::None,
        })
    };
    let hours =
        local_time.and_then(|entry| entry.number("tzOffset")).map(|seconds| f64::from(seconds) / 3600.0);
    Timing {
        stamps: Some(Stamps::Start),
        is_utc: true,
        utc_offset_hours: hours.filter(|hours| UTC_OFFSET_HOURS.contains(hours)),
        daylight_saving: local_time.and_then(rule),
        ..Timing::default()
    }
}

fn entries(text: &str) -> Outcome<Vec<Entry>> {
    let mut reader = Reader::from_str(text);
    let line = |reader: &Reader<&[u8]>| {
        1 + text.bytes().take(reader.buffer_position() as usize).filter(|&byte| byte == b'\n').count()
    };
    let (mut entries, mut entry, mut depth, mut count) = (Vec::new(), Entry::default(), 0usize, 0);
    // The text of the innermost element, and the start, duration and value of the reading that is open.
    let (mut content, mut reading) = (String::new(), None::<[Option<f64>; 3]>);
    loop {
        let event = reader
            .read_event()
            .or_else(|cause| refuse(format!("Line {}: the XML is damaged: {cause}.", line(&reader))))?;
        match &event {
            Event::Start(element) | Event::Empty(element) => {
                let (name, is_open) = (element.local_name(), matches!(event, Event::Start(_)));
                depth += usize::from(is_open);
                within(depth, limits::XML_DEPTH, "levels of XML")?;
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
                            return refuse(format!(
                                "Line {}: {} is not a number.",
                                line(&reader),
                                quoted(&content)
                            ));
                        }
                    },
                    ("IntervalReading", Some([start, seconds, value]), _) => {
                        // A few utilities count in milliseconds.
                        let start = start.map(|start| if start > 1e11 { start / 1000.0 } else { start });
                        let Some(start) = start.filter(|start| (0.0..7e9).contains(start)) else {
                            return refuse(format!(
                                "Line {}: a reading has no valid start time.",
                                line(&reader)
                            ));
                        };
                        let sample = Sample {
                            minute: (start / 60.0).round() as i64,
                            value: value.unwrap_or(f64::NAN),
                            line: 0,
                        };
                        entry.readings.push((sample, seconds.unwrap_or(0.0) as i64));
                        (reading, count) = (None, count + 1);
                        within(count, limits::ROWS, "readings")?;
                    }
                    ("entry", ..) => {
                        entries.extend(Some(std::mem::take(&mut entry)).filter(Entry::matters));
                        within(entries.len(), MOST_ENTRIES, "entries")?;
                    }
                    (name, ..) => entry.fields.extend(
                        FIELDS.into_iter().find(|field| *field == name).map(|field| (field, content.clone())),
                    ),
                }
                content.clear();
            }
            Event::Eof if depth > 0 => {
                return refuse("The XML stops part of the way through. Download the file again.");
            }
            Event::Eof => break,
            _ => {}
        }
    }
    entries.push(entry);
    Ok(entries)
}
