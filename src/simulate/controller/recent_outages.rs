//! What recent outages asked of the battery, beyond what the generators could give.

use std::collections::VecDeque;

#[derive(Default)]
pub struct RecentOutages {
    /// The steps that asked anything, in order.
    asked: VecDeque<Asked>,
}

struct Asked {
    step: usize,
    /// The step with which its outage began.
    since: usize,
    kwh: f64,
}

impl RecentOutages {
    /// Takes in a step of the outage that has lasted `since` another.
    pub fn record(&mut self, step: usize, since: usize, kwh: f64) {
        if kwh > 0.0 {
            self.asked.push_back(Asked { step, since, kwh });
        }
    }

    /// The most that one outage has asked from `first_step` on. Earlier steps are forgotten.
    pub fn worst_kwh(&mut self, first_step: usize) -> f64 {
        while self.asked.pop_front_if(|asked| asked.step < first_step).is_some() {}
        let outages = self.asked.make_contiguous().chunk_by(|a, b| a.since == b.since);
        outages.map(|outage| outage.iter().map(|asked| asked.kwh).sum()).fold(0.0, f64::max)
    }
}
