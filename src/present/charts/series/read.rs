//! A plot's legend, readings and table.

use super::{Domain, Mark, Series, SeriesPlot};
use crate::present::charts::legend::Symbol;
use crate::present::charts::{Key, Reading, Table, Theme};
use crate::present::wording::{t, tr};

impl SeriesPlot {
    pub(super) fn legend(&self, theme: Theme) -> Vec<Key> {
        let mut keys: Vec<Key> = Vec::new();
        for series in &self.series {
            let symbol = match series.mark {
                Mark::Bar { .. } | Mark::Area => Symbol::Block,
                Mark::Line => Symbol::Line,
                Mark::Dashed => Symbol::Dashed,
                Mark::Points { .. } => Symbol::Dot,
            };
            let key = Key::new(&series.name, symbol, series.colour(theme));
            match keys.iter_mut().find(|key| key.name == series.name) {
                Some(earlier) if !series.faded => *earlier = key,
                Some(_) => {}
                None => keys.push(key),
            }
        }
        for (name, value) in &self.rules {
            keys.push(Key::new(format!("{name}: {}", self.y.text(*value)), Symbol::Dashed, theme.text()));
        }
        keys.extend(self.shading.iter().map(|(name, _)| Key::new(name, Symbol::Block, theme.shading())));
        if self.stacks_need_names() {
            let names: Vec<_> = self.stacks().into_iter().map(|stack| stack.0).collect();
            let name = match names[..] {
                [left, right] => tr!("Left bars: {left}. Right bars: {right}.", left, right),
                _ => tr!("Bars from the left: {names}.", names = names.join("; ")),
            };
            keys.push(Key { name, sample: None });
        }
        keys
    }

    pub(super) fn read_column(&self, column: usize, theme: Theme) -> Reading {
        let mut reading = Reading::new(match self.x {
            Domain::Months | Domain::Time { .. } => self.x.name(column),
            _ => format!("{} {}", self.x.label(), self.x.name(column)).trim_start().into(),
        });
        let add = |reading: &mut Reading, series: &Series| {
            reading.add(Some(series.colour(theme)), &series.name, self.y.text(series.at(column)));
        };
        let named = self.stacks_need_names();
        for (name, bars) in self.stacks() {
            let total =
                self.y.text(bars.iter().map(|bar| bar.at(column)).filter(|value| value.is_finite()).sum());
            if named {
                reading.add(None, name, total.clone());
            }
            bars.iter().for_each(|series| add(&mut reading, series));
            if !named && bars.len() > 1 {
                reading.add(None, t("Together"), total);
            }
        }
        for series in self.series.iter().filter(|series| series.stack_name().is_none()) {
            let Some(dots) = series.dots() else {
                add(&mut reading, series);
                continue;
            };
            for (x, y) in dots.filter(|dot| self.x.nearest(dot.0) == column) {
                reading.add(Some(series.colour(theme)), self.dot_name(series, x), self.y.text(y));
            }
        }
        if let Some((name, _)) = self.shading.as_ref().filter(|_| self.is_shaded(column)) {
            reading.add(None, name, String::new());
        }
        reading
    }

    /// A row for each column of the plot, then one for each dot.
    pub(super) fn tabulate(&self) -> Table<'_> {
        let named = self.stacks_need_names();
        let heading = |series: &Series| match series.stack_name() {
            Some(stack) if named => format!("{}, {stack}", series.name),
            _ => series.name.clone(),
        };
        let header =
            self.series.iter().map(heading).chain(self.shading.iter().map(|shading| shading.0.clone()));
        let mut dots = Vec::new();
        for (index, series) in self.series.iter().enumerate() {
            dots.extend(series.dots().into_iter().flatten().map(|dot| (index, dot)));
        }
        let columns = self.columns();
        Table::new(self.x.label(), header, columns + dots.len(), move |row| {
            let dot = row.checked_sub(columns).map(|index| dots[index]);
            let value = |(index, series): (usize, &Series)| match (dot, &series.mark) {
                (Some((owner, (_, y))), _) if owner == index => y,
                (Some(_), _) | (None, Mark::Points { .. }) => f64::NAN,
                (None, _) => series.at(row),
            };
            let cells = self.series.iter().enumerate().map(|series| self.y.text(value(series)));
            let shaded =
                self.shading.iter().map(|_| if self.is_shaded(row) { t("Yes") } else { t("No") }.into());
            let name =
                dot.map_or_else(|| self.x.name(row), |(owner, (x, _))| self.dot_name(&self.series[owner], x));
            (name, cells.chain(shaded).collect())
        })
    }

    fn is_shaded(&self, column: usize) -> bool {
        self.shading.as_ref().is_some_and(|(_, shaded)| shaded.get(column) == Some(&true))
    }

    fn dot_name(&self, series: &Series, x: f64) -> String {
        match &self.x {
            Domain::Numbers { axis, .. } => {
                tr!("{name} at {place}", name = series.name, place = axis.text(x))
            }
            _ => series.name.clone(),
        }
    }
}
