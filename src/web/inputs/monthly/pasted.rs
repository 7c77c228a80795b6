//! Twelve months of figures from text copied out of a spreadsheet.

use chrono::NaiveDate;

use super::pasted_grid::{PastedGrid, words};
use super::quantity::{ENERGY, EXPORTS, Quantity};
use crate::base::error::{Error, Result};
use crate::base::message::Message;
use crate::base::sorting::sort_by;
use crate::input::profiles::messages::LoadNote;
use crate::present::messages::{PasteFault, PasteNote};
use crate::present::wording::t;
use crate::web::widgets::form::number::tidy;

/// Far more than twelve rows of bills take.
const MAX_BYTES: usize = 20_000;
const MONEY: [&str; 23] = [
    "cost", "charge", "charges", "price", "rate", "amount", "usd", "eur", "costo", "costos", "coste",
    "cargo", "cargos", "precio", "tarifa", "importe", "monto", "valor", "pago", "pagar", "pesos", "cop",
    "mxn",
];
/// Reactive energy, a power factor and a contracted power, whose headings share a word with what is wanted.
const LOOKALIKES: [&str; 3] = ["reactiva", "factor", "contratada"];
const EXPORTED: [&str; 17] = [
    "export",
    "exports",
    "exported",
    "received",
    "sold",
    "feed",
    "einspeisung",
    "exportada",
    "exportado",
    "exportacion",
    "exportaciones",
    "excedente",
    "excedentes",
    "inyectada",
    "inyeccion",
    "vertida",
    "vendida",
];

pub struct Figures {
    /// For each quantity that was pasted, its values from January.
    pub values: Vec<Option<[Option<f64>; 12]>>,
    /// The last day of each bill in the same order, and the reading before the earliest. No days means whole months.
    pub dates: Option<(Vec<NaiveDate>, Option<NaiveDate>)>,
    /// How the text was understood.
    pub summary: Vec<Message>,
}

pub fn read(text: &str, quantities: &[Quantity]) -> Result<Figures> {
    if text.len() > MAX_BYTES {
        return Err(Error::new(PasteFault::TooLong));
    }
    let mut grid = PastedGrid::new(text, quantities.iter().any(|quantity| quantity.name == ENERGY.name))?;
    let mut values = Vec::new();
    let chosen = choose_columns(&grid, quantities)?;
    // A bill does not give its kWh to three decimal places, though it may so give its kW.
    let energy = quantities.iter().zip(&chosen).find(|(quantity, _)| quantity.unit == ENERGY.unit);
    if let Some((_, Some((column, _)))) = energy
        && !text.to_lowercase().contains("mwh")
    {
        grid.take_marks_as_thousands(*column);
    }
    let mut summary = grid.mark.notes(chosen.iter().flatten().flat_map(|&(column, _)| grid.cells(column)));
    for (quantity, found) in quantities.iter().zip(&chosen) {
        let Some((column, factor)) = *found else {
            values.push(None);
            continue;
        };
        let mut by_month = [None; 12];
        for (text, &month) in grid.cells(column).zip(&grid.months) {
            let factor = match words(text).find(|word| word != "e") {
                Some(unit) => quantity.words.iter().find(|(name, _)| *name == unit).map(|known| known.1),
                None => Some(factor),
            };
            by_month[month] = grid.number(text).zip(factor).map(|(value, factor)| tidy(factor * value));
            let is_blank = !text.contains(|letter: char| letter.is_ascii_digit());
            if by_month[month].is_none() && !(is_blank && quantity.may_be_unknown) {
                return Err(Error::new(PasteFault::NotANumber {
                    month,
                    quantity: t(quantity.noun).into(),
                    text: text.into(),
                    unit: t(quantity.unit).into(),
                }));
            }
        }
        summary.push(
            PasteNote::ColumnUsed { quantity: t(quantity.name).into(), column: grid.name_of(column) }.into(),
        );
        values.push(Some(by_month));
    }
    let unused = grid.figures.iter().filter(|&&column| chosen.iter().flatten().all(|used| used.0 != column));
    summary.extend(unused.map(|&column| PasteNote::ColumnLeftOut { column: grid.name_of(column) }.into()));
    let dates = grid.dates.as_ref().map(|dates| {
        let mut closed: Vec<_> = grid.months.iter().zip(&dates.closed).collect();
        sort_by(&mut closed, Ord::cmp);
        match dates.are_whole_months() {
            true => (Vec::new(), None),
            false => (closed.into_iter().map(|(_, date)| *date).collect(), dates.opened),
        }
    });
    summary.push(match grid.dates.filter(|dates| !dates.are_whole_months()) {
        Some(dates) => LoadNote::PastedDates { closed: dates.closed[0] }.into(),
        None => PasteNote::FirstMonth { month: grid.months[0] }.into(),
    });
    Ok(Figures { values, dates, summary })
}

/// Each quantity's column and the factor for its unit: by heading if any is known, or else in order.
fn choose_columns(grid: &PastedGrid, quantities: &[Quantity]) -> Result<Vec<Option<(usize, f64)>>> {
    let is_unwanted = |&column: &usize| {
        words(grid.heading(column))
            .any(|word| MONEY.contains(&word.as_str()) || LOOKALIKES.contains(&word.as_str()))
            || grid.heading(column).contains(['$', '€', '£'])
    };
    let mut free: Vec<_> = grid.figures.iter().copied().filter(|column| !is_unwanted(column)).collect();
    let is_export = |column: usize| words(grid.heading(column)).any(|word| EXPORTED.contains(&word.as_str()));
    let mut chosen = Vec::new();
    for quantity in quantities {
        let wants_exports = quantity.name == EXPORTS.name;
        let named = |&(name, factor): &(&str, f64)| {
            let has_name = |&column: &usize| {
                words(grid.heading(column)).any(|word| word == name) && is_export(column) == wants_exports
            };
            let columns: Vec<_> = free.iter().copied().filter(has_name).collect();
            (!columns.is_empty()).then_some((columns, factor))
        };
        let with_no_unit = || {
            let columns: Vec<_> = free.iter().copied().filter(|&column| is_export(column)).collect();
            (wants_exports && !columns.is_empty()).then_some((columns, 1.0))
        };
        let found = quantity.words.iter().find_map(named).or_else(with_no_unit);
        if let Some(([one, other, ..], _)) = found.as_ref().map(|(columns, factor)| (&columns[..], factor)) {
            return Err(Error::new(PasteFault::ColumnUnclear {
                quantity: t(quantity.noun).into(),
                one: grid.name_of(*one),
                other: grid.name_of(*other),
            }));
        }
        let found = found.map(|(columns, factor)| (columns[0], factor));
        free.retain(|&column| found.is_none_or(|(taken, _)| taken != column));
        chosen.push(found);
    }
    if chosen.iter().any(Option::is_some) {
        return Ok(chosen);
    }
    let shown = quantities.iter().filter(|quantity| !quantity.is_hidden);
    if free.is_empty() || free.len() > shown.clone().count() {
        let units = shown.map(|quantity| t(quantity.unit).into()).collect();
        return Err(Error::new(PasteFault::TooManyColumns { count: free.len(), units }));
    }
    Ok((0..quantities.len()).map(|index| free.get(index).map(|&column| (column, 1.0))).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::calendar::MONTH_NAMES;
    use crate::web::inputs::monthly::quantity::{AIR, PEAK, SUNSHINE};
    use crate::web::inputs::pasted_numbers::tests::COLOMBIAN;

    /// Twelve lines, from the month's number counted from 1.
    fn lines(line: impl Fn(usize) -> String) -> String {
        (1..=12).map(line).collect::<Vec<_>>().join("\r\n")
    }

    fn name(month: usize) -> &'static str {
        MONTH_NAMES[(month - 1) % 12]
    }

    fn bills(text: &str) -> Result<Vec<Option<[Option<f64>; 12]>>> {
        read(text, &[ENERGY, PEAK]).map(|figures| figures.values)
    }

    #[test]
    fn every_layout_gives_the_same_bills() {
        let energy = std::array::from_fn(|month| Some(1000.0 * (month + 1) as f64 + 200.0));
        let peak = std::array::from_fn(|month| Some((month + 1) as f64 + 0.5));
        let from_july = |m: usize| (m + 5) % 12 + 1;
        let across = |cell: &dyn Fn(usize) -> String| lines(cell).replace("\r\n", "\t");
        let spanish = ["ene", "feb", "mar", "abr", "may", "jun", "jul", "ago", "sep", "oct", "nov", "dic"];
        for text in [
            lines(|m| format!("{m}200\t{m}.5")),
            lines(|m| format!("{m},200\t{m}.5")),
            lines(|m| format!("{m}.200\t{m},5")),
            lines(|m| format!("{m}\u{a0}200;{m},5")),
            lines(|m| format!("{m}200  {m}.5")),
            lines(|m| format!("{m}200,{m}.5")),
            lines(|m| format!("{m}.200 MWh\t{m}.5")),
            lines(|m| format!("{m}\t{m}200\t{m}.5")),
            lines(|m| format!("{},\"{m},200\",{m}.5", name(m))),
            lines(|m| format!("{} 2023 {m},200 {m}.5", name(m))),
            lines(|m| format!("{}\t{m},200 kWh\t{m}.5 kW\t$310.20", name(m))),
            lines(|m| format!("{}-23\t{1}200\t{1}.5", &name(m + 6)[..3], from_july(m))),
            lines(|m| format!("{}\t{1}200\t{1}.5", spanish[from_july(m) - 1], from_july(m))),
            lines(|m| format!("2023-{0:02}\t{0}200\t{0}.5", 13 - m)),
            lines(|m| format!("15.{0:02}.2023\t{0}200\t{0},5", from_july(m))),
            format!(
                "Bills\n\nDays\tPeak kW\tMWh\tCost\n{}\nTotal\t\t80.4",
                lines(|m| format!("30\t{m}.5\t{m}.2\t9"))
            ),
            format!("kWh\t{}\nkW\t{}", across(&|m| format!("{m}200")), across(&|m| format!("{m}.5"))),
        ] {
            assert_eq!(bills(&text), Ok(vec![Some(energy), Some(peak)]), "{text}");
        }
    }

    #[test]
    fn points_group_thousands_unless_another_figure_shows_otherwise() {
        let january = |row: &str| bills(&lines(|_| row.into())).unwrap()[0].unwrap()[0];
        assert_eq!(["68.400\t176", "68.400\t0.5"].map(january), [Some(68_400.0), Some(68.4)]);
        let peaks = bills(&lines(|_| "40000\t140.520".into())).unwrap()[1];
        assert_eq!(peaks, Some([Some(140.52); 12]));
    }

    /// January's energy and peak where every row is `row`, and what is said of the paste.
    fn january_and_summary(row: &str) -> ([Option<f64>; 2], String) {
        let Figures { values, summary, .. } = read(&lines(|_| row.into()), &[ENERGY, PEAK]).unwrap();
        let summary: Vec<_> = summary.iter().map(ToString::to_string).collect();
        ([0, 1].map(|at| values[at].and_then(|months| months[0])), summary.join(" "))
    }

    #[test]
    fn numbers_with_two_readings_follow_the_country_and_say_so() {
        let (january, said) = january_and_summary("4000000\t5.600");
        assert_eq!(january, [Some(4e6), Some(5.6)]);
        assert!(
            said.starts_with("Points are read as decimal marks. Numbers such as \"5.600\" are read as 5.6."),
            "{said}"
        );
        COLOMBIAN.adopt();
        for (row, figures, start) in [
            (
                "4000000\t5.600",
                [4e6, 5600.0],
                "Points are read as thousands marks. Numbers such as \"5.600\" are read as 5600.",
            ),
            ("4000\t5,600", [4000.0, 5.6], "Commas are read as decimal marks."),
            ("5.600\t14", [5600.0, 14.0], "Points are read as thousands marks."),
            ("68,400\t14", [68_400.0, 14.0], "Commas are read as thousands marks."),
            ("1.920.000\t5.600", [1_920_000.0, 5600.0], "Points are read as thousands marks."),
            ("1.920.000 140,5", [1_920_000.0, 140.5], "Energy is from"),
            ("68,400 176", [68_400.0, 176.0], "Commas are read as thousands marks."),
            ("5600.5\t14.25", [5600.5, 14.25], "Energy is from"),
        ] {
            let (january, said) = january_and_summary(row);
            assert_eq!(january, figures.map(Some), "{row}");
            assert!(said.starts_with(start), "{row}: {said}");
        }
    }

    #[test]
    fn spanish_months_are_placed_in_any_order() {
        let by_month = std::array::from_fn(|month| Some(100.0 * (month + 1) as f64));
        for names in [
            "Enero Febrero Marzo Abril Mayo Junio Julio Agosto Septiembre Octubre Noviembre Diciembre",
            "ene feb mar abr may jun jul ago set oct nov dic",
            "ENE.-24 FEB.-24 MAR.-24 ABR.-24 MAY.-24 JUN.-24 JUL.-24 AGO.-24 SEPT.-24 OCT.-24 NOV.-24 DIC.-24",
        ] {
            let names: Vec<_> = names.split(' ').collect();
            let text = lines(|m| format!("{}\t{}00", names[5 * m % 12], 5 * m % 12 + 1));
            assert_eq!(bills(&text), Ok(vec![Some(by_month), None]), "{text}");
            let dated = lines(|m| format!("9 de {} de 2024\t900", names[m - 1].replace("-24", "")));
            let (closed, _) = read(&dated, &[ENERGY]).unwrap().dates.unwrap();
            assert_eq!(closed.first().copied(), NaiveDate::from_ymd_opt(2024, 1, 9), "{dated}");
        }
    }

    #[test]
    fn spanish_headings_choose_the_columns() {
        let january = |headings: &str, row: &str, quantities: &[Quantity]| -> Vec<_> {
            let rows = lines(|m| format!("2024;{};{row}", 13 - m).replace('#', &(13 - m).to_string()));
            let figures = read(&format!("Año;Mes;{headings}\n{rows}\nPromedio;;1;1"), quantities).unwrap();
            figures.values.iter().map(|own| own.and_then(|months| months[0])).collect()
        };
        for (headings, row) in [
            ("Total;Demanda máxima;Consumo;Excedentes", "1.920.000;4;90#;50"),
            (
                "Valor energía;Factor de potencia;POTENCIA;Energía reactiva;ENERGÍA ACTIVA;Energía exportada",
                "7;0,9;4;8;90#;50",
            ),
            (
                "Potencia contratada (kW);Demanda (kW);Consumo total (kWh);Precio kWh;Inyección (kWh)",
                "9;4;90#;800;50",
            ),
        ] {
            assert_eq!(
                january(headings, row, &[ENERGY, PEAK, EXPORTS]),
                [901.0, 4.0, 50.0].map(Some),
                "{headings}"
            );
        }
        assert_eq!(january("Temperatura;Radiación", "24;5,#", &[SUNSHINE, AIR]), [5.1, 24.0].map(Some));
    }

    #[test]
    fn bills_keep_their_dates_in_any_spelling() {
        let day = |m: usize, day| {
            NaiveDate::from_ymd_opt(2023 + (m as i32 + 5) / 12, (m as u32 + 5) % 12 + 1, day).unwrap()
        };
        let spelt = |date: NaiveDate, form| date.format(form).to_string();
        let closed: Vec<_> = (7..=12).chain(1..=6).map(|m| day(m, 9)).collect();
        for form in ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%d %b %Y", "%b %d, %Y"] {
            let (from, to) = (|m: usize, first| spelt(day(m - 1, first), form), |m| spelt(day(m, 9), form));
            for (text, opened) in [
                (lines(|m| format!("{}\t{m}00", to(m))), None),
                (lines(|m| format!("{}\t{}\t{m}00", from(m, 10), to(m))), Some(day(0, 9))),
                (lines(|m| format!("{} - {}\t{m}00", from(m, 9), to(m))), Some(day(0, 9))),
                (format!("Start\tkWh\n{}", lines(|m| format!("{}\t{m}00", from(m, 10)))), None),
            ] {
                let figures = read(&text, &[ENERGY, PEAK]).unwrap();
                assert_eq!(figures.dates, Some((closed.clone(), opened)), "{text}");
                assert_eq!(figures.values[0].unwrap()[..2], [Some(700.0), Some(800.0)], "{text}");
            }
        }
        let months = read(&lines(|m| format!("{}\t{}\t{m}00", day(m - 1, 1), day(m, 1))), &[ENERGY]).unwrap();
        assert_eq!((months.dates, months.values[0].unwrap()[5]), (Some((vec![], None)), Some(100.0)));
    }

    #[test]
    fn exports_are_told_from_imports_by_their_heading() {
        let quantities = [ENERGY, PEAK, Quantity { is_hidden: true, ..EXPORTS }];
        let text = format!("Export kWh\tImport kWh\tkW\n{}", lines(|_| "50\t900\t4".into()));
        let january: Vec<_> =
            read(&text, &quantities).unwrap().values.iter().map(|own| own.unwrap()[0]).collect();
        assert_eq!(january, [Some(900.0), Some(4.0), Some(50.0)]);
        assert!(read(&lines(|_| "31\t900\t4".into()), &quantities).is_err());
    }

    #[test]
    fn peaks_may_be_missing() {
        assert_eq!(bills(&lines(|_| "12 000".into())), Ok(vec![Some([Some(12_000.0); 12]), None]));
        let peaks =
            bills(&lines(|m| format!("900\t{}", if m == 2 { "n/a" } else { "4" }))).unwrap()[1].unwrap();
        assert_eq!(peaks[..3], [Some(4.0), None, Some(4.0)]);
    }

    #[test]
    fn doubt_is_refused_with_its_cause() {
        for (text, cause) in [
            (String::new(), "this has 0"),
            (lines(|_| "4 kW\t900 kWh".into()), "\"4 kW\", which is not a number of kWh"),
            (lines(|_| "5".into()) + "\n5", "this has 13"),
            (lines(|_| "31\t900\t4".into()), "3 columns of figures"),
            (format!("Peak kWh\tOff-peak kWh\n{}", lines(|_| "1\t2".into())), "could be \"Peak kWh\" or"),
            (lines(|m| format!("{}\t900", name(m.max(2)))), "each month once"),
            (lines(|m| format!("{}/3/2023\t900", m.max(2))), "each month once"),
            (lines(|m| format!("{}\t4", if m == 3 { "9oo" } else { "900" })), "March's energy is \"9oo\""),
        ] {
            let error = bills(&text).unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
    }
}
