//! The value function: the least cost of reaching each level of stored energy. It is convex and piecewise
//! linear, so a sorted list of slopes and widths describes it.

use crate::optimise::settings::sweep::{FLOOR_ROUNDING, LEAST_SCALE, MOST_SPENT_SEGMENTS};

/// Kept in units that undo self-discharge, so that a step's decay touches one number rather than the list.
#[derive(Clone, Copy)]
struct Segment {
    slope: f64,
    width: f64,
}

/// Which of two equally cheap ways to a level is taken.
#[derive(Clone, Copy, PartialEq)]
pub enum Tie {
    NewFirst,
    NewLast,
}

#[derive(Default)]
pub struct Levels {
    /// In falling slope, as the low end changes in nearly every step and a `Vec` is quickest at its back.
    segments: Vec<Segment>,
    /// Those before this have been trimmed off. They are left in place, which saves moving the rest.
    top: usize,
    /// kWh for a unit of width.
    scale: f64,
    pub lowest_kwh: f64,
    pub highest_kwh: f64,
}

impl Levels {
    pub fn start_at(&mut self, kwh: f64) {
        self.segments.clear();
        self.top = 0;
        (self.scale, self.lowest_kwh, self.highest_kwh) = (1.0, kwh, kwh);
    }

    /// Applies self-discharge, and drops the levels that now cost more than `dearest_per_kwh` to reach.
    pub fn decay(&mut self, kept: f64, dearest_per_kwh: f64) {
        self.scale *= kept;
        self.lowest_kwh *= kept;
        self.highest_kwh *= kept;
        while self.segments.get(self.top).is_some_and(|top| top.slope > dearest_per_kwh * self.scale) {
            self.highest_kwh -= self.segments[self.top].width * self.scale;
            self.top += 1;
        }
        if self.scale < LEAST_SCALE {
            for segment in &mut self.segments {
                *segment = Segment { slope: segment.slope / self.scale, width: segment.width * self.scale };
            }
            self.scale = 1.0;
        }
    }

    #[inline(always)]
    fn live(&self) -> &[Segment] {
        &self.segments[self.top..]
    }

    pub fn shift(&mut self, kwh: f64) {
        self.lowest_kwh += kwh;
        self.highest_kwh += kwh;
    }

    /// Whether every level between the limits can be reached, at slopes from `least` to `most`.
    #[inline(always)]
    pub fn spans(&self, floor_kwh: f64, ceiling_kwh: f64, least: f64, most: f64) -> bool {
        let (top, bottom) = (self.live().first(), self.live().last());
        (self.lowest_kwh, self.highest_kwh, self.scale) == (floor_kwh, ceiling_kwh, 1.0)
            && top.zip(bottom).is_some_and(|(top, bottom)| bottom.slope >= least && top.slope <= most)
    }

    /// The level at which a piece with this slope would begin.
    pub fn position_kwh(&self, slope_per_kwh: f64, tie: Tie) -> f64 {
        let slope = slope_per_kwh * self.scale;
        let before =
            |segment: &&Segment| segment.slope < slope || (tie == Tie::NewLast && segment.slope == slope);
        let width: f64 = self.live().iter().rev().take_while(before).map(|segment| segment.width).sum();
        self.lowest_kwh + width * self.scale
    }

    #[inline(always)]
    pub fn merge(&mut self, slope_per_kwh: f64, kwh: f64) {
        self.highest_kwh += kwh;
        let width = if self.scale == 1.0 { kwh } else { kwh / self.scale };
        let new = Segment { slope: slope_per_kwh * self.scale, width };
        if self.top > 0 && self.segments.get(self.top).is_none_or(|top| top.slope < new.slope) {
            self.top -= 1;
            self.segments[self.top] = new;
            return;
        }
        let mut index = self.segments.len();
        while index > self.top && self.segments[index - 1].slope < new.slope {
            index -= 1;
        }
        if index > self.top && self.segments[index - 1].slope == new.slope {
            self.segments[index - 1].width += new.width;
            return;
        }
        let mut moved = new;
        for segment in &mut self.segments[index..] {
            std::mem::swap(segment, &mut moved);
        }
        self.segments.push(moved);
    }

    /// Cuts both ends to the battery's limits, and returns the slopes at the cuts. Stored energy is worth no
    /// less than the first and no more than the second, whatever comes later.
    #[inline(always)]
    pub fn trim(&mut self, floor_kwh: f64, ceiling_kwh: f64, dearest_per_kwh: f64) -> (f64, f64) {
        let unscale = if self.scale == 1.0 { 1.0 } else { self.scale.recip() };
        let (mut low, mut high) = (f64::NEG_INFINITY, dearest_per_kwh);
        if self.lowest_kwh < floor_kwh {
            let mut excess = (floor_kwh - self.lowest_kwh) * unscale;
            let rounding = FLOOR_ROUNDING * (ceiling_kwh - self.lowest_kwh) * unscale;
            while let Some(bottom) = self.segments[self.top..].last_mut() {
                low = bottom.slope * unscale;
                if bottom.width > excess {
                    bottom.width -= excess;
                    excess = 0.0;
                    break;
                }
                excess -= bottom.width;
                self.segments.pop();
                if excess <= rounding {
                    break;
                }
            }
            if excess > rounding {
                low = dearest_per_kwh;
            }
            self.lowest_kwh = floor_kwh;
            self.highest_kwh = self.highest_kwh.max(floor_kwh);
        }
        if self.highest_kwh > ceiling_kwh {
            let mut excess = (self.highest_kwh - ceiling_kwh) * unscale;
            while let Some(top) = self.segments.get_mut(self.top).filter(|_| excess > 0.0) {
                high = top.slope * unscale;
                if top.width > excess {
                    top.width -= excess;
                    break;
                }
                excess -= top.width;
                self.top += 1;
            }
            self.highest_kwh = ceiling_kwh;
        }
        if self.top > MOST_SPENT_SEGMENTS {
            self.segments.drain(..std::mem::take(&mut self.top));
        }
        (low, high)
    }

    /// The cost of one more kWh at `kwh`, or `None` where only one level can be reached.
    pub fn slope_at(&self, kwh: f64) -> Option<f64> {
        let mut reached_kwh = self.lowest_kwh;
        let mut rising = self.live().iter().rev();
        let at = rising.find(|segment| {
            reached_kwh += segment.width * self.scale;
            reached_kwh >= kwh
        });
        at.or(self.live().first()).map(|segment| segment.slope / self.scale)
    }
}
