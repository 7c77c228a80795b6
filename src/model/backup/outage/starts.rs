//! The steps at which outages are started: all of them, or an even spread where that would take too long.

/// Starts this many apart would fall at the same few times of day, or of the week.
const FACTORS_OF_A_WEEK: [usize; 3] = [2, 3, 7];
/// The starts that are run to learn what each costs.
const TRIAL_STARTS: usize = 24;

/// What one battery may take.
#[derive(Clone, Copy)]
pub struct Budget {
    /// Steps run, summed over states and starts.
    pub work: usize,
    /// However slow each is, about this many are run.
    pub fewest_starts: usize,
}

impl Budget {
    pub const YEAR: Self = Self { work: 12_000_000, fewest_starts: 100 };
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Starts {
    steps: usize,
    stride: usize,
}

impl Starts {
    /// No more than `count` of a year's `steps`.
    pub fn at_most(count: usize, steps: usize) -> Self {
        let mut stride = steps.div_ceil(count.max(1)).max(1);
        while FACTORS_OF_A_WEEK.iter().any(|&factor| stride.is_multiple_of(factor)) {
            stride += 1;
        }
        Self { steps, stride }
    }

    /// As many as each of `budgets` allows. `work_of` runs one start, and says what it took.
    pub fn within<const COUNT: usize>(
        budgets: [Budget; COUNT],
        steps: usize,
        work_of: impl FnMut(usize) -> usize,
    ) -> [Self; COUNT] {
        let trial = Self::at_most(TRIAL_STARTS, steps);
        let work_each = trial.iter().map(work_of).sum::<usize>() / trial.count();
        budgets.map(|budget| Self::at_most((budget.work / work_each.max(1)).max(budget.fewest_starts), steps))
    }

    pub fn iter(self) -> impl Iterator<Item = usize> {
        (0..self.steps).step_by(self.stride)
    }

    pub fn count(self) -> usize {
        self.steps.div_ceil(self.stride)
    }

    pub fn is_every_step(self) -> bool {
        self.stride == 1
    }
}
