//! The least and the most that something can come to.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Span {
    pub least: f64,
    pub most: f64,
}

impl Span {
    pub fn of(values: impl Iterator<Item = f64>) -> Self {
        let nothing = Self { least: f64::INFINITY, most: f64::NEG_INFINITY };
        values.fold(nothing, |span, value| Self { least: span.least.min(value), most: span.most.max(value) })
    }

    pub fn at(value: f64) -> Self {
        Self { least: value, most: value }
    }

    /// Of any value in it times any in `other`.
    pub fn times(self, other: Self) -> Self {
        Self::of([self.least, self.most].into_iter().flat_map(|own| [own * other.least, own * other.most]))
    }

    pub fn nearest(self, value: f64) -> f64 {
        value.max(self.least).min(self.most)
    }

    /// Without this `share` of it at each end.
    pub fn inner(self, share: f64) -> Self {
        let margin = share * (self.most - self.least);
        Self { least: self.least + margin, most: self.most - margin }
    }

    pub fn within(self, other: Self) -> Self {
        Self { least: other.nearest(self.least), most: other.nearest(self.most) }
    }

    pub fn add(&mut self, least: f64, most: f64) {
        (self.least, self.most) = (self.least + least, self.most + most);
    }
}

/// The kWh that a month may be billed or credited for.
#[derive(Clone, Debug)]
pub struct Energy {
    pub total_kwh: Span,
    pub by_period_kwh: Vec<Span>,
}

impl Energy {
    pub fn new(periods: usize) -> Self {
        Self { total_kwh: Span::default(), by_period_kwh: vec![Span::default(); periods] }
    }

    pub fn add(&mut self, period: usize, kwh: Span) {
        self.total_kwh.add(kwh.least, kwh.most);
        self.by_period_kwh[period].add(kwh.least, kwh.most);
    }
}
