//! The subproblem: one month's operation at a given size and given caps. It is solved exactly by the *sweep*, a
//! dynamic programme over state of charge, whose recursion is in `forward.rs` and whose dual is in `backward.rs`.

mod backward;
mod cut;
mod duals;
mod forward;
mod hull_prices;
mod hulls;
mod levels;
mod month;
mod one_price;
mod plan;
mod starts;
mod sweep;
mod tank;
mod tiers;

pub use cut::{Cut, Made};
pub use duals::Duals;
pub use hull_prices::{HullPrices, StepPrices};
pub use hulls::{Corner, Hulls, Switch, lower_hull};
pub use levels::{Levels, Tie};
pub use month::{Inputs, Month, Step, TankLimits, Tier};
pub use plan::{OwnSupply, Plan};
pub use starts::Units;
pub use sweep::Sweeper;
