//! Pasting a log of outages.

use web_sys::HtmlTextAreaElement;

use crate::base::message::Message;
use crate::input::scenario::islanding::{DatedOutage, Islanding, MAX_ENTRIES};
use crate::present::messages::PageFault;
use crate::present::wording::{t, tr, words};
use crate::web::inputs::pasted_numbers::DecimalMark;
use crate::web::state::store;
use crate::web::ui::{El, button, el, help};

pub fn reader() -> El {
    let log = el("textarea.outage-log").attr("rows", "5").attr("aria-label", t("Log of outages"));
    let verdict = el("p.help").attr("role", "status");
    let (text, said) = (log.node::<HtmlTextAreaElement>(), verdict.slot());
    let add = button(t("Add these outages"), move || {
        let (log, notes) = with_plain_hours(&text.value());
        let outages = DatedOutage::read_log(&log).and_then(|outages| {
            let fits = outages.len() + store::scenario().islanding.len() <= MAX_ENTRIES;
            if fits { Ok(outages) } else { Err(PageFault::TooManyOutages { most: MAX_ENTRIES }.into()) }
        });
        said.class("bad", outages.is_err());
        match outages {
            Ok(outages) => {
                let added = tr!("Outages added: {count}.", count = outages.len());
                said.text(&[vec![added], notes.into_iter().map(words).collect()].concat().join(" "));
                text.set_value("");
                store::edit(|scenario| scenario.islanding.extend(outages.into_iter().map(Islanding::Dated)));
            }
            Err(cause) => said.text(&words(PageFault::LogRefused { cause })),
        }
    });
    let how = t(
        "One outage a line, with the year first: its start, then its hours or its end. For example: 2017-07-04 13:30, 2.5",
    );
    el("div.stack").child(help(how)).child(log).child(el("div.actions").child(add).child(verdict))
}

/// The log with its hours written as [`DatedOutage::read_log`] takes them, and how any in doubt were read.
fn with_plain_hours(log: &str) -> (String, Vec<Message>) {
    let all_hours = || log.lines().filter_map(start_and_hours).map(|(_, hours)| hours);
    let mark = DecimalMark::of(all_hours());
    let restated = |line: &str| {
        let (start, hours) = start_and_hours(line)?;
        Some(format!("{start};{}", mark.read(hours)?))
    };
    let lines: Vec<String> = log.lines().map(|line| restated(line).unwrap_or_else(|| line.into())).collect();
    (lines.join("\n"), mark.notes(all_hours()))
}

/// `None` unless one number follows the start.
fn start_and_hours(line: &str) -> Option<(&str, &str)> {
    let (start, rest) = line.trim().split_once(['\t', ';', ','])?;
    // In `2017-07-04,2,5` the second comma may start a column.
    let may_be_columns = !line.contains(['\t', ';']) && !rest.starts_with(' ') && rest.contains(',');
    let is_number = rest.trim().chars().all(|letter| letter.is_ascii_digit() || matches!(letter, '.' | ','));
    (is_number && !may_be_columns).then_some((start, rest.trim()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::web::inputs::pasted_numbers::tests::COLOMBIAN;

    fn hours(log: &str) -> Option<Vec<f64>> {
        let outages = DatedOutage::read_log(&with_plain_hours(log).0).ok()?;
        Some(outages.iter().map(|outage| outage.hours).collect())
    }

    #[test]
    fn hours_follow_the_other_lines_or_else_the_country() {
        assert_eq!(hours("2017-07-04;1.500"), Some(vec![1.5]));
        COLOMBIAN.adopt();
        assert_eq!(hours("2017-07-04;1.500"), Some(vec![1500.0]));
        assert!(!with_plain_hours("2017-07-04;1.500").1.is_empty());
        assert_eq!(hours("2017-07-04;1.500\n2017-07-05;0.750"), Some(vec![1.5, 0.75]));
        assert_eq!(
            hours("Inicio, horas\n2017-07-04 13:30, 2,5\n2017-07-05, 2017-07-06"),
            Some(vec![2.5, 24.0])
        );
        assert_eq!(["2017-07-04,2,5", "2017-07-04\t2\t5"].map(hours), [None, None]);
    }
}
