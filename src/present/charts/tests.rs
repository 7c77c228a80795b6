use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::axis::Span;
use super::sketch::{Align, Shape};
use super::*;
use crate::base::calendar::Calendar;
use crate::present::format::Conventions;
use crate::present::wording::language::{speak, speak_entries};

fn measure(text: &str) -> f64 {
    7.5 * text.chars().count() as f64
}

fn draw(chart: &Chart, width: f64) -> Drawing {
    Drawing::new(chart, Look { theme: Theme::Light, font_px: 13.0, measure: &measure }, width, 0.0)
}

fn power() -> Axis {
    Axis::new("Power", "kW")
}

fn over_time(step_minutes: u32, series: Series) -> Chart {
    let x = Domain::Time { calendar: Calendar::new(2017, step_minutes).unwrap(), first_step: 0 };
    Chart::series("Load", SeriesPlot::new(x, power(), vec![series]))
}

fn npv_map(at: impl Fn(usize, usize) -> Option<f64>) -> Chart {
    let scale = Scale::Diverging { below: Ink::Loss, above: Ink::Gain };
    let (x, y) = ((power(), vec![0.0, 100.0, 200.0]), (Axis::new("Energy", "kWh"), vec![0.0, 50.0]));
    Chart::heat_map(
        "NPV",
        HeatMap::grid("Energy by power", x, y, Axis::money("NPV", "$"), scale, at).zero_contour("Break-even"),
    )
}

fn tornado(name: &str, base: f64, low: f64, high: f64) -> Chart {
    let outcome = |value| Outcome { setting: "$2.10".into(), value };
    let swings = vec![Swing { name: name.into(), low: outcome(low), high: outcome(high) }; 2];
    Chart::tornado(
        "Swings",
        Tornado { axis: Axis::money("NPV", "$"), base, sides: ["Lower".into(), "Higher".into()], swings },
    )
}

#[test]
fn ticks_are_round_and_short() {
    let labels = |axis: Axis, low, high| {
        let ticks = axis.rounded(Span { low, high }, 5.0).1;
        ticks.into_iter().map(|tick| tick.label).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(labels(Axis::money("", "$"), -30e3, 140e3), "-$50k $0 $50k $100k $150k");
    assert_eq!(labels(Axis::money("", "$"), 0.0, 1.9e6), "$0 $0.5M $1.0M $1.5M $2.0M");
    assert_eq!(labels(power(), -20.0, 1800.0), "0 500 1,000 1,500 2,000");
    assert_eq!(labels(power(), 0.1, 0.3), "0 0.1 0.2 0.3");
    assert_eq!(labels(power(), -1e-12, 1800.0), "0 500 1,000 1,500 2,000");
}

#[test]
fn one_peak_in_a_year_of_five_minute_steps_is_drawn_and_can_be_pointed_at() {
    let mut values = vec![100.0; 105_120];
    values[54_321] = 1000.0;
    for series in [Series::line("Load", Ink::Load, values.clone()), Series::area("Load", Ink::Grid, values)] {
        let chart = over_time(5, series);
        let drawing = draw(&chart, 600.0);
        let polygon = drawing.shapes.iter().find_map(|shape| match shape {
            Shape::Polygon(points, _) => Some(points),
            _ => None,
        });
        let points = polygon.unwrap();
        assert!(points.len() < 20);
        let peak = points.iter().copied().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
        assert!((peak.1 - drawing.frame.y(1000.0)).abs() < 1.0);
        let spot = drawing.locate(&chart, (peak.0 + 0.1, peak.1)).unwrap();
        assert_eq!(
            chart.reading(spot, Theme::Light).unwrap().spoken(),
            "Sat 8 July, 14:45: Load 1,000\u{a0}kW."
        );
    }
}

#[test]
fn bars_stack_away_from_zero_on_each_side() {
    let bars = [(Ink::Grid, 30.0), (Ink::Export, -20.0), (Ink::Demand, 50.0)];
    let series = bars.map(|(ink, value)| Series::bars("Cost", ink, vec![value]));
    let x = Domain::categories("Year", vec!["1".into()]);
    let drawing = draw(&Chart::series("Costs", SeriesPlot::new(x, power(), series.into())), 600.0);
    let reach = |ink| {
        let bar = drawing.shapes.iter().rev().find_map(|shape| match shape {
            Shape::Rect(rect, colour) if *colour == Theme::Light.ink(ink) => Some(rect),
            _ => None,
        });
        [bar.unwrap().bottom, bar.unwrap().top].map(|y| drawing.frame.value_y(y).round())
    };
    assert_eq!([Ink::Grid, Ink::Export, Ink::Demand].map(reach), [[0.0, 30.0], [-20.0, 0.0], [0.0, 80.0]]);
}

#[test]
fn the_break_even_line_falls_where_the_value_crosses_zero() {
    let drawing = draw(&npv_map(|column, _| Some([50.0, 10.0, -30.0][column])), 600.0);
    let contour = drawing.shapes.iter().rev().find_map(|shape| match shape {
        Shape::Path { points, .. } => Some(points),
        _ => None,
    });
    let crossings: Vec<_> =
        contour.unwrap().iter().map(|point| drawing.frame.value_x(point.0).round()).collect();
    assert_eq!(crossings, [125.0, 125.0]);
}

#[test]
fn a_cell_with_no_value_says_so_and_draws_no_contour() {
    let chart = npv_map(|column, _| [Some(50.0), None, Some(-30.0)][column]);
    assert!(chart.legend().is_empty());
    assert_eq!(chart.table().rows_from(0).next().unwrap().1, ["$50", "Pending or ruled out", "-$30"]);
}

#[test]
fn the_year_map_keeps_each_hours_peak_and_the_leap_day() {
    let calendar = Calendar::new(2024, 15).unwrap();
    let mut steps = vec![1.0; calendar.steps()];
    steps[calendar.day_steps(59).start + 4 * 18 + 2] = -70.0;
    let chart =
        Chart::heat_map("Battery", HeatMap::year(calendar, power(), Scale::Rising(Ink::Battery), &steps));
    let (drawing, spot) = (draw(&chart, 900.0), Spot { column: 59, row: 18 });
    assert_eq!(drawing.locate(&chart, drawing.outline(&chart, spot).unwrap().middle()), Some(spot));
    assert_eq!(
        chart.reading(spot, Theme::Dark).unwrap().spoken(),
        "Thu 29 February, 18:00: Power -70\u{a0}kW."
    );
    assert_eq!(chart.step(spot, isize::MAX, -1), Spot { column: 365, row: 17 });
}

#[test]
fn names_stay_text_in_svg() {
    let svg = draw(&tornado("<img onerror=x>", 0.0, -1.0, 1.0), 600.0).svg("sans-serif");
    assert!(svg.contains("&lt;img onerror=x&gt;") && !svg.contains("<img"));
}

/// Runs `check` in some Spanish, with Spain's numbers.
fn in_spanish(check: impl FnOnce()) {
    let entries = serde_json::json!({
        "Names.Months": ["enero, febrero, marzo, abril, mayo, junio, julio, agosto, septiembre, octubre, noviembre, diciembre"],
        "Names.Days": ["lunes, martes, miércoles, jueves, viernes, sábado, domingo, festivo"],
        "{weekday} {day} {month}": ["{weekday} {day} de {month}"],
        "{first} to {last} {month} {year}": ["{first} al {last} de {month} de {year}"],
        "{millions}M": ["{millions}\u{a0}M"],
    });
    speak_entries(&entries);
    Conventions { decimal_mark: ',', thousands_mark: '.', currency_follows: true, ..Conventions::ENGLISH }
        .adopt();
    check();
    Conventions::ENGLISH.adopt();
    speak("");
}

#[test]
fn dates_and_ticks_follow_the_reader_and_coordinates_do_not() {
    in_spanish(|| {
        let chart = over_time(60, Series::line("Consumo", Ink::Load, vec![1234.0; 168]));
        let reading = chart.reading(Spot { column: 72, row: 0 }, Theme::Light).unwrap();
        assert_eq!(reading.spoken(), "Mié 4 de enero, 00:00: Consumo 1.234\u{a0}kW.");
        let svg = draw(&chart, 600.5).svg("sans-serif");
        assert!(svg.contains("1 al 7 de enero de 2017") && svg.contains("Sáb 7"));
        let font_size = svg.split("font-size=\"").nth(1).and_then(|rest| rest.split('"').next());
        assert!(font_size.unwrap().parse::<f64>().is_ok());
        let ticks = Axis::money("", "€").rounded(Span { low: 0.0, high: 1.9e6 }, 5.0).1;
        assert_eq!(ticks[1].label.replace('\u{a0}', " "), "0,5 M €");
    });
}

#[test]
fn labels_fit_a_phone_and_do_not_collide() {
    check_labels_on_a_phone();
    in_spanish(check_labels_on_a_phone);
}

fn check_labels_on_a_phone() {
    let months = SeriesPlot::new(
        Domain::months(),
        Axis::money("Cost", "KSh"),
        vec![Series::bars("Energy", Ink::Grid, vec![2e7; 12])],
    );
    let charts = [
        Chart::series("Months", months),
        over_time(60, Series::line("Load", Ink::Load, vec![5.0; 24])),
        over_time(60, Series::line("Load", Ink::Load, vec![5.0; 168])),
        over_time(60, Series::line("Load", Ink::Load, vec![5.0; 8760])),
        npv_map(|column, _| Some(1e6 - 1e6 * column as f64)),
        tornado("The price of a battery, for each kWh that it can store", 1e5, -2e5, 4e5),
    ];
    for chart in charts {
        let mut taken: Vec<Rect> = Vec::new();
        for shape in draw(&chart, 290.0).shapes {
            let Shape::Text { text, at, align, .. } = shape else { continue };
            let half = measure(&text) / 2.0;
            let shift = match align {
                Align::Left => half,
                Align::Centre => 0.0,
                Align::Right => -half,
            };
            let new = Rect::around((at.0 + shift, at.1), half, 6.5);
            assert!(new.left > -0.01 && new.right < 290.01, "{text} is cut off");
            let apart = |old: &Rect| {
                old.right <= new.left
                    || new.right <= old.left
                    || old.bottom <= new.top
                    || new.bottom <= old.top
            };
            assert!(taken.iter().all(apart), "{text} collides in {}", chart.title);
            taken.push(new);
        }
    }
}

/// Red-green blindness is simulated in linear RGB after Viénot, Brettel and Mollon (1999).
#[test]
fn sources_stay_apart_for_colour_blind_readers() {
    let seen = |colour: Colour, (red_share, blue_shift): (f64, f64)| {
        let [red, green, blue] = colour.0.map(|channel| (f64::from(channel) / 255.0).powf(2.2));
        let yellow = red_share * red + (1.0 - red_share) * green;
        [yellow, yellow, blue + blue_shift * (red - green)]
            .map(|channel| 255.0 * channel.max(0.0).powf(1.0 / 2.2))
    };
    let inks = [Ink::Solar, Ink::Grid, Ink::Generator, Ink::Battery, Ink::Lost];
    for theme in [Theme::Light, Theme::Dark] {
        for blindness in [(0.112, 0.004), (0.293, -0.022)] {
            for (index, &a) in inks.iter().enumerate() {
                for &b in &inks[..index] {
                    let (first, second) = (seen(theme.ink(a), blindness), seen(theme.ink(b), blindness));
                    let distance = first.iter().zip(second).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt();
                    assert!(distance > 50.0, "{a:?} and {b:?} are {distance:.0} apart in {theme:?}");
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_values_at_any_width_make_a_picture(values in prop::collection::vec(prop::num::f64::ANY, 0..30), width in 0.0..900.0) {
        let value = |index: usize| values.get(index).copied();
        let series = || vec![
            Series::bars("A", Ink::Grid, values.clone()),
            Series::area("B", Ink::Solar, values.clone()),
            Series::dashed("C", Ink::Load, values.clone()),
        ];
        let time = Domain::Time { calendar: Calendar::new(2017, 60).unwrap(), first_step: 8750 };
        let numbers = Domain::Numbers { axis: power(), values: values.clone() };
        let mut charts = Vec::from([Domain::months(), time, numbers].map(|x| Chart::series("", SeriesPlot::new(x, power(), series()))));
        let [base, low, high] = [0, 1, 2].map(|index| value(index).unwrap_or(0.0));
        charts.extend([npv_map(|column, row| value(2 * column + row)), tornado("", base, low, high)]);
        for chart in charts {
            let drawing = draw(&chart, width);
            prop_assert!(drawing.svg("sans-serif").ends_with("</svg>\n"));
            if let Some(spot) = drawing.locate(&chart, (0.7 * drawing.width, 0.6 * drawing.height)) {
                prop_assert!(chart.reading(spot, Theme::Dark).is_some());
            }
            let table = chart.table();
            prop_assert!(table.rows_from(0).all(|row| row.1.len() + 1 == table.header.len()));
        }
    }
}
