//! The value function: the least cost of reaching each level of stored energy. It is convex and piecewise
//! linear, so a sorted list of slopes and widths describes it.

use crate::optimise::settings::sweep::{
    FLOOR_ROUNDING, LEAST_SCALE, LONG_LIST, MOST_SPENT_SEGMENTS, SHORT_WAY,
};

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
    pub merging: Merging,
}

/// The work of merging since the start.
#[derive(Clone, Copy, Default)]
pub struct Merging {
    /// The segments that a new one has passed, one by one.
    pub passed: u64,
    /// The new ones placed in a long list, and the segments moved for them.
    pub placed_far: u64,
    pub moved: u64,
}

impl Levels {
    pub fn start_at(&mut self, kwh: f64) {
        self.segments.clear();
        (self.top, self.merging) = (0, Merging::default());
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

    /// Whether the lowest level is the floor, with a slope of at least `least`. There must have been no decay.
    #[inline(always)]
    pub fn begins_at(&self, floor_kwh: f64, least: f64) -> bool {
        self.lowest_kwh == floor_kwh && self.live().last().is_some_and(|bottom| bottom.slope >= least)
    }

    /// Whether the highest is the ceiling, with a slope of at most `most`. Likewise.
    #[inline(always)]
    pub fn ends_at(&self, ceiling_kwh: f64, most: f64) -> bool {
        self.highest_kwh == ceiling_kwh && self.segments.get(self.top).is_some_and(|top| top.slope <= most)
    }

    /// The level at which a piece with this slope would begin.
    pub fn position_kwh(&self, slope_per_kwh: f64, tie: Tie) -> f64 {
        let slope = slope_per_kwh * self.scale;
        let before =
            |segment: &&Segment| segment.slope < slope || (tie == Tie::NewLast && segment.slope == slope);
        if self.live().len() > LONG_LIST {
            let (above, below) = self.live().split_at(self.live().partition_point(|own| !before(&own)));
            return match above.len() < below.len() {
                true => self.highest_kwh - width_of(above) * self.scale,
                false => self.lowest_kwh + width_of(below) * self.scale,
            };
        }
        let below = self.live().iter().rev().take_while(before);
        self.lowest_kwh + below.map(|segment| segment.width).sum::<f64>() * self.scale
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
        if index - self.top > LONG_LIST && self.segments[index - SHORT_WAY].slope < new.slope {
            return self.merge_far(new);
        }
        while index > self.top && self.segments[index - 1].slope < new.slope {
            index -= 1;
        }
        self.merging.passed += (self.segments.len() - index) as u64;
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

    /// Self-discharge or a price for each step gives every piece a slope of its own, so a large battery has very many.
    #[inline(never)]
    fn merge_far(&mut self, new: Segment) {
        self.merging.placed_far += 1;
        let above = self.live().partition_point(|own| own.slope >= new.slope);
        let (index, below) = (self.top + above, self.live().len() - above);
        if above > 0 && self.segments[index - 1].slope == new.slope {
            self.segments[index - 1].width += new.width;
        } else if self.top > 0 && above < below {
            self.segments.copy_within(self.top..index, self.top - 1);
            (self.segments[index - 1], self.top) = (new, self.top - 1);
            self.merging.moved += above as u64;
        } else {
            self.segments.insert(index, new);
            self.merging.moved += below as u64;
        }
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

/// In four sums, so that no addition waits for the one before.
fn width_of(segments: &[Segment]) -> f64 {
    let ((fours, rest), mut sums) = (segments.as_chunks(), [0.0; 4]);
    for [a, b, c, d] in fours {
        sums = [sums[0] + a.width, sums[1] + b.width, sums[2] + c.width, sums[3] + d.width];
    }
    sums.iter().sum::<f64>() + rest.iter().map(|segment| segment.width).sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::dice::Dice;

    #[test]
    fn a_long_list_keeps_its_order_and_places_each_piece_as_a_plain_one_would() {
        let (mut dice, mut levels, mut plain) = (Dice::new(1), Levels::default(), Vec::<(f64, f64)>::new());
        levels.start_at(0.0);
        for _ in 0..2000 {
            // Some slopes come twice.
            let (slope, kwh) = (f64::from(dice.whole(0, 900)), dice.between(0.5, 1.5));
            let below_kwh: f64 = plain.iter().filter(|piece| piece.0 < slope).map(|piece| piece.1).sum();
            assert!((levels.position_kwh(slope, Tie::NewFirst) - below_kwh).abs() < 1e-9);
            levels.merge(slope, kwh);
            levels.trim(0.0, 300.0, f64::MAX);
            plain.insert(plain.partition_point(|piece| piece.0 < slope), (slope, kwh));
            let mut room_kwh = 300.0_f64;
            for piece in &mut plain {
                piece.1 = piece.1.min(room_kwh);
                room_kwh -= piece.1;
            }
        }
        assert!(levels.merging.moved > 0);
        assert!(levels.live().windows(2).all(|pair| pair[0].slope > pair[1].slope));
    }
}
