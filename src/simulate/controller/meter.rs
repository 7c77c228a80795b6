//! The utility's demand meter, which averages the import over a window of one or more steps.

use super::caps::Ahead;

#[derive(Clone, Copy)]
pub struct Meter {
    window_steps: usize,
    /// The sum of the imports in the present window's earlier steps.
    so_far_kw: f64,
}

impl Meter {
    pub fn new(window_steps: usize) -> Self {
        Self { window_steps, so_far_kw: 0.0 }
    }

    /// What `step` and each of the rest of its window may import, for the window's mean to be `mean_kw`.
    pub fn room_kw(self, step: usize, mean_kw: f64) -> f64 {
        if self.window_steps == 1 {
            return mean_kw;
        }
        match step % self.window_steps {
            0 => mean_kw,
            past => ((self.window_steps as f64 * mean_kw - self.so_far_kw)
                / (self.window_steps - past) as f64)
                .max(0.0),
        }
    }

    /// Takes in a step's import. Returns the window's mean, if `step` ends it.
    pub fn read(&mut self, step: usize, import_kw: f64) -> Option<f64> {
        if self.window_steps == 1 {
            return Some(import_kw);
        }
        self.so_far_kw += import_kw;
        let ends_window = (step + 1).is_multiple_of(self.window_steps);
        ends_window.then(|| std::mem::take(&mut self.so_far_kw) / self.window_steps as f64)
    }

    /// Levels a `forecast` that begins at `step` through each window, as the meter will see it.
    pub fn level(self, step: usize, forecast: &mut [Ahead]) {
        if self.window_steps == 1 {
            return;
        }
        let (first, rest) =
            forecast.split_at_mut((step.next_multiple_of(self.window_steps) - step).min(forecast.len()));
        for window in std::iter::once(first).chain(rest.chunks_mut(self.window_steps)) {
            let mean_kw = window.iter().map(|ahead| ahead.net_kw).sum::<f64>() / window.len() as f64;
            window.iter_mut().for_each(|ahead| ahead.net_kw = mean_kw);
        }
    }
}
