//! Green Button (NAESB ESPI) XML: follows a feed's links from its readings to their kind and unit.

mod feed;

use std::collections::BTreeMap;

use super::daylight::DaylightSaving;
use super::heading::{Heading, Meaning};
use super::limits::{self, within};
use super::options::Stamps;
use super::source::{Channel, Sample, Source, Timing, mode};
use super::stop::{Outcome, refuse};
use super::unit::Unit;
use crate::base::calendar::UTC_OFFSET_HOURS;
use crate::input::import::messages::{FileFault, FileNote, Layout};
use feed::{Entry, entries};

/// One channel of the feed.
struct Stream {
    heading: Heading,
    samples: Vec<Sample>,
    /// How long its readings usually last.
    seconds: i64,
    /// How many daily or monthly totals stood among its readings.
    totals: usize,
    /// How many of the feed's channels it is made of.
    parts: usize,
}

impl Stream {
    /// The first and the last minute that has a reading.
    fn span(&self) -> (Option<i64>, Option<i64>) {
        let minutes = || self.samples.iter().map(|sample| sample.minute);
        (minutes().min(), minutes().max())
    }

    fn into_channel(self) -> (Heading, Channel) {
        let totals = (self.totals > 0).then_some(FileNote::TotalsLeftOut { count: self.totals });
        let joined = (self.parts > 1).then_some(FileNote::ChannelsJoined { count: self.parts });
        let notes = totals.into_iter().chain(joined).map(Into::into).collect();
        (self.heading, Channel { samples: self.samples, notes, ..Channel::default() })
    }
}

pub fn read<'a>(text: &str) -> Outcome<Source<'a>> {
    let entries = entries(text)?;
    let of_kind = |kind: &'static str| entries.iter().filter(move |entry| entry.kind == kind);
    within(entries.iter().filter(|entry| entry.readings.is_empty()).count(), limits::CHANNELS)?;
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
        return refuse(FileFault::NotGreenButton);
    }

    let is_electric = of_kind("UsagePoint").next().is_none()
        || of_kind("UsagePoint").any(|point| point.number("kind").is_none_or(|kind| kind == 0));
    let mut channels = join_sequels(
        streams.into_values().map(|(reading_type, readings)| channel(reading_type, &readings, is_electric)),
    );
    // Daily or monthly totals often stand beside the intervals that they sum.
    if channels
        .iter()
        .any(|stream| stream.seconds <= 3600 && stream.heading.meaning != Meaning::NotElectricity)
    {
        channels.retain(|stream| stream.seconds <= 3600);
    }
    let step_minutes =
        mode(channels.iter().map(|stream| stream.seconds / 60)).and_then(|step| u32::try_from(step).ok());
    let is_alone = channels.len() == 1;
    let numbered = |(index, stream): (usize, Stream)| {
        let (mut heading, channel) = stream.into_channel();
        if !is_alone {
            (heading.name, heading.number) = (format!("{} {}", heading.name, index + 1), Some(index + 1));
        }
        (heading, channel)
    };
    let timing = Timing { step_minutes, ..timing(of_kind("LocalTimeParameters").next()) };
    Ok(Source::of_channels(
        Layout::GreenButton,
        channels.into_iter().enumerate().map(numbered).collect(),
        timing,
    ))
}

/// Some utilities start a new channel for each bill, or for a new meter.
fn join_sequels(streams: impl Iterator<Item = Stream>) -> Vec<Stream> {
    let mut kinds: Vec<Vec<Stream>> = Vec::new();
    for stream in streams {
        let is_alike = |other: &Stream| {
            (&other.heading.name, other.heading.unit, other.seconds)
                == (&stream.heading.name, stream.heading.unit, stream.seconds)
        };
        match kinds.iter_mut().find(|kind| is_alike(&kind[0])) {
            Some(kind) => kind.push(stream),
            None => kinds.push(vec![stream]),
        }
    }
    kinds.into_iter().flat_map(joined_if_in_turn).collect()
}

/// Channels of one kind as one, unless any two overlap.
fn joined_if_in_turn(mut streams: Vec<Stream>) -> Vec<Stream> {
    let mut spans: Vec<_> = streams.iter().map(Stream::span).zip(0..).collect();
    spans.sort_unstable();
    let is_before = |((_, last), _): ((_, Option<i64>), usize), ((first, _), _)| last < first;
    if !spans.windows(2).all(|pair| is_before(pair[0], pair[1])) {
        return streams;
    }
    let samples = spans.iter().flat_map(|&(_, index)| std::mem::take(&mut streams[index].samples)).collect();
    let (totals, parts) = (streams.iter().map(|stream| stream.totals).sum(), streams.len());
    vec![Stream { samples, totals, parts, ..streams.swap_remove(spans[0].1) }]
}

fn channel(reading_type: Option<&Entry>, readings: &[(Sample, i64)], is_electric: bool) -> Stream {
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
    let heading = Heading { name: name.into(), number: None, meaning, unit };
    Stream { heading, samples, seconds, totals, parts: 1 }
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
