//! Lays out bars, areas, lines and points.

use super::{Domain, Mark, Series, SeriesPlot};
use crate::present::charts::axis::Span;
use crate::present::charts::frame::Ruler;
use crate::present::charts::legend::Symbol;
use crate::present::charts::{Frame, Point, Rect, Sketch};

pub fn plot(plot: &SeriesPlot, sketch: &mut Sketch, area: Rect) -> Frame {
    let (em, theme, columns) = (sketch.em(), sketch.theme(), plot.columns());
    let areas = pile(plot.series.iter().filter(|series| series.mark == Mark::Area), columns);
    let stacks: Vec<_> = plot.stacks().into_iter().map(|(_, bars)| pile(bars.into_iter(), columns)).collect();
    let piled = areas.iter().chain(stacks.iter().flatten()).flat_map(|layer| &layer.edges);
    let values = plot.series.iter().flat_map(|series| &series.values).chain(piled);
    let span = Span::of(values.chain(plot.rules.iter().map(|rule| &rule.1)).copied());
    let (span, ticks) = plot.y.rounded(span, ((area.height() / em - 4.0) / 2.0).min(8.0));
    let y = Ruler::marked(plot.y.title(), span, ticks);
    let dots = || plot.series.iter().filter_map(Series::dots).flatten();
    let x = |sketch: &Sketch, width| plot.x.ruler(sketch, columns, Span::of(dots().map(|dot| dot.0)), width);
    let (frame, x) = Frame::with_axes(sketch, area, &y, x);

    shade(plot, sketch, &frame);
    frame.draw_uprights(sketch, &x);
    for tick in &y.ticks {
        sketch.rect(frame.level(tick.at), theme.grid_line());
    }
    // Each layer fills down to zero behind the one before, which leaves no seams.
    for layer in areas.iter().rev() {
        fill(plot, sketch, &frame, layer);
    }
    for (index, stack) in stacks.iter().enumerate() {
        bars(plot, sketch, &frame, stack, (index, stacks.len()));
    }
    sketch.rect(frame.level(0.0), theme.label());
    for (_, value) in plot.rules.iter().filter(|rule| rule.1.is_finite()) {
        let y = frame.y(*value);
        sketch.dashes(&[(frame.area.left, y), (frame.area.right, y)], 0.1 * em, theme.text());
    }
    for series in plot.series.iter().filter(|series| matches!(series.mark, Mark::Line | Mark::Dashed)) {
        line(plot, sketch, &frame, series);
    }
    for series in &plot.series {
        for (x, y) in series.dots().into_iter().flatten() {
            Symbol::Dot.draw(sketch, (frame.x(x), frame.y(y)), series.colour(theme));
        }
    }
    frame
}

/// How many steps of time are drawn as one. Such a group is two pixels wide, so that a lone peak is not faint.
pub fn steps_per_group(plot: &SeriesPlot, frame: &Frame) -> usize {
    let pixels = (frame.area.width() as usize).max(1);
    match plot.x {
        Domain::Time { .. } if plot.columns() > pixels => (2 * plot.columns()).div_ceil(pixels),
        _ => 1,
    }
}

/// The part of a series on one side of zero, piled on those before it.
struct Layer<'a> {
    series: &'a Series,
    /// The side farther from zero, in each column.
    edges: Vec<f64>,
}

fn pile<'a>(series: impl Iterator<Item = &'a Series>, columns: usize) -> Vec<Layer<'a>> {
    let mut layers = Vec::new();
    let mut sides = [(1.0, vec![0.0; columns]), (-1.0, vec![0.0; columns])];
    for series in series {
        for (sign, edges) in &mut sides {
            let mut present = false;
            for (edge, value) in edges.iter_mut().zip(&series.values) {
                if value.is_finite() && value * *sign > 0.0 {
                    (*edge, present) = (*edge + value, true);
                }
            }
            if present {
                layers.push(Layer { series, edges: edges.clone() });
            }
        }
    }
    layers
}

fn shade(plot: &SeriesPlot, sketch: &mut Sketch, frame: &Frame) {
    let Some((_, shaded)) = &plot.shading else { return };
    let mut first = 0;
    for run in shaded[..shaded.len().min(plot.columns())].chunk_by(PartialEq::eq) {
        if run[0] {
            let (left, right) =
                (frame.x(plot.x.place(first).low), frame.x(plot.x.place(first + run.len() - 1).high));
            sketch.rect(Rect { left, right: right.max(left + 1.0), ..frame.area }, sketch.theme().shading());
        }
        first += run.len();
    }
}

fn bars(
    plot: &SeriesPlot,
    sketch: &mut Sketch,
    frame: &Frame,
    stack: &[Layer],
    (index, stacks): (usize, usize),
) {
    let slot = frame.area.width() / plot.columns() as f64;
    let pitch = (0.76 * slot / stacks as f64).min(7.0 * sketch.em());
    let gap = if stacks > 1 { (0.1 * pitch).clamp(1.0, 3.0) } else { 0.0 };
    let width = (pitch - gap).round().max(1.0);
    for column in 0..plot.columns() {
        let left =
            (middle(plot, frame, column) + (index as f64 - stacks as f64 / 2.0) * pitch + gap / 2.0).round();
        for layer in stack.iter().rev() {
            let bar = frame.rect(frame.x, Span::of([0.0, layer.edges[column]]));
            sketch.rect(Rect { left, right: left + width, ..bar }, layer.series.colour(sketch.theme()));
        }
    }
}

fn fill(plot: &SeriesPlot, sketch: &mut Sketch, frame: &Frame, layer: &Layer) {
    let farthest = |span: Span| if span.high > -span.low { span.high } else { span.low };
    let mut points = match steps_per_group(plot, frame) {
        1 => trace(plot, frame, 0, &layer.edges),
        size => {
            stairs(frame, 0, &layer.edges, size, |steps| frame.y(farthest(Span::of(steps.iter().copied()))))
        }
    };
    let (Some(&(left, _)), Some(&(right, _))) = (points.first(), points.last()) else { return };
    points.extend([(right, frame.y(0.0)), (left, frame.y(0.0))]);
    sketch.polygon(points, layer.series.colour(sketch.theme()));
}

fn line(plot: &SeriesPlot, sketch: &mut Sketch, frame: &Frame, series: &Series) {
    let colour = series.colour(sketch.theme());
    let width = sketch.em() * if matches!(plot.x, Domain::Time { .. }) { 0.11 } else { 0.18 };
    let (size, mut first) = (steps_per_group(plot, frame), 0);
    let values = &series.values[..series.values.len().min(plot.columns())];
    for run in values.chunk_by(|a, b| a.is_finite() == b.is_finite()) {
        match (run[0].is_finite(), size, &series.mark) {
            (false, ..) => {}
            (_, 1, Mark::Dashed) => sketch.dashes(&trace(plot, frame, first, run), width, colour),
            (_, 1, _) => {
                let points = trace(plot, frame, first, run);
                if let [alone] = points[..] {
                    sketch.dot(alone, 1.5 * width, colour);
                }
                sketch.path(points, width, colour);
            }
            _ => sketch.polygon(envelope(frame, first, run, size, width), colour),
        }
        first += run.len();
    }
}

/// The points of a line through `values`, which start at column `first`.
fn trace(plot: &SeriesPlot, frame: &Frame, first: usize, values: &[f64]) -> Vec<Point> {
    let columns = (first..).zip(values);
    match plot.x {
        Domain::Time { .. } if plot.sloped => {
            let end = values.last().map(|last| (first + values.len(), last));
            columns.chain(end).map(|(column, &value)| (frame.x(column as f64), frame.y(value))).collect()
        }
        Domain::Time { .. } => stairs(frame, first, values, 1, |step| frame.y(step[0])),
        _ => columns.map(|(column, &value)| (middle(plot, frame, column), frame.y(value))).collect(),
    }
}

/// A tread for each `size` steps, at the height that `level` gives them.
fn stairs(
    frame: &Frame,
    first: usize,
    values: &[f64],
    size: usize,
    mut level: impl FnMut(&[f64]) -> f64,
) -> Vec<Point> {
    let mut points: Vec<Point> = Vec::new();
    for (start, steps) in (first..).step_by(size).zip(values.chunks(size)) {
        let (y, right) = (level(steps), frame.x((start + steps.len()) as f64));
        match points.last_mut() {
            Some(last) if last.1 == y => last.0 = right,
            _ => points.extend([(frame.x(start as f64), y), (right, y)]),
        }
    }
    points
}

/// A line too dense to trace, as the band between the highest and lowest value in each group.
fn envelope(frame: &Frame, first: usize, values: &[f64], size: usize, width: f64) -> Vec<Point> {
    let side = |edge: &dyn Fn(Span) -> f64| {
        // Starting from the step before joins each group to the last.
        let mut before = values[0];
        stairs(frame, first, values, size, |steps| {
            let span = Span::of(steps.iter().copied()).with(before);
            before = steps[steps.len() - 1];
            edge(span)
        })
    };
    let mut points = side(&|span| frame.y(span.high) - width / 2.0);
    points.extend(side(&|span| frame.y(span.low) + width / 2.0).into_iter().rev());
    points
}

fn middle(plot: &SeriesPlot, frame: &Frame, column: usize) -> f64 {
    let place = plot.x.place(column);
    frame.x(place.low.midpoint(place.high))
}
