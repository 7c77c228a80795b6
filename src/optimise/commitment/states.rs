//! The states of a fleet between steps: the units online that cost something to start, and how long each must
//! still run. A fleet with no start costs and no least run times has one state.
//!
//! Where there would be too many, run times are counted in ticks of several steps, and rounded up. Failing that,
//! the states leave run times out, or everything; they then only guide a commitment that keeps to the rules.

use std::collections::BTreeMap;

use crate::model::fleet::{Fleet, Lineup};

/// For each group, the ticks that each unit online must still run, fewest first.
type State = Vec<Vec<u16>>;

/// The state with nothing online.
pub const IDLE: usize = 0;

/// What running a lineup for a step does to a state.
#[derive(Clone, Copy)]
pub struct Move {
    pub next: usize,
    pub start_cost: f64,
    /// A bit for each group that stops a unit too soon.
    pub broken_runs: u8,
}

pub struct States {
    /// For each state, the place of its units online among `shapes`.
    shape_of_state: Vec<usize>,
    /// A shape is a lineup with only the groups that the states tell of.
    states_of_shape: Vec<Vec<usize>>,
    shape_of_lineup: Vec<usize>,
    steps_per_tick: usize,
    /// Whether lineups of one shape are alike in their starts and their run times.
    pub tell_starts: bool,
    /// By state, then by the step's place in its tick, then by shape.
    moves: Vec<Move>,
}

/// How much the states tell.
#[derive(Clone, Copy, PartialEq)]
enum Detail {
    RunTimes { steps_per_tick: usize },
    Starts,
    Nothing,
}

impl States {
    /// The most detailed states of which there are at most `most`.
    pub fn new(fleet: &Fleet, most: usize) -> Self {
        let longest = fleet.groups.iter().map(|group| group.run_steps).max().unwrap_or(1);
        let ticks =
            std::iter::successors(Some(1), |steps| Some(2 * steps)).take_while(|&steps| steps <= longest);
        let details = ticks.map(|steps_per_tick| Detail::RunTimes { steps_per_tick }).chain([Detail::Starts]);
        Self::first_within(fleet, details, most)
    }

    /// The same, but with no run time rounded up, so that they rule out nothing that the fleet may do.
    pub fn never_stricter(fleet: &Fleet, most: usize) -> Self {
        let details = [Detail::RunTimes { steps_per_tick: 1 }, Detail::Starts];
        Self::first_within(fleet, details.into_iter(), most)
    }

    fn first_within(fleet: &Fleet, details: impl Iterator<Item = Detail>, most: usize) -> Self {
        let mut built = details.map(|detail| Self::with(fleet, detail, most));
        built
            .find(|states| states.count() <= most)
            .unwrap_or_else(|| Self::with(fleet, Detail::Nothing, most))
    }

    /// Stops as soon as there are more than `most`.
    fn with(fleet: &Fleet, detail: Detail, most: usize) -> Self {
        let is_told = |group: usize| {
            detail != Detail::Nothing && fleet.groups.get(group).is_some_and(|group| group.remembers_starts())
        };
        let shape = |lineup: Lineup| Lineup::from_fn(|group| if is_told(group) { lineup[group] } else { 0 });
        let shapes: Vec<Lineup> = Lineup::between(Lineup::NONE, shape(fleet.all())).collect();
        let place = |lineup: Lineup| shapes.iter().position(|&own| own == shape(lineup)).unwrap_or(0);
        let steps_per_tick =
            if let Detail::RunTimes { steps_per_tick } = detail { steps_per_tick } else { 1 };
        let mut built = Self {
            shape_of_state: vec![0],
            states_of_shape: vec![Vec::new(); shapes.len()],
            shape_of_lineup: fleet.lineups().map(place).collect(),
            steps_per_tick,
            tell_starts: detail != Detail::Nothing,
            moves: Vec::new(),
        };
        let mut states: Vec<State> = vec![vec![Vec::new(); fleet.groups.len()]];
        let mut numbers = BTreeMap::from([(states[0].clone(), IDLE)]);
        let mut done = 0;
        while done < states.len() && states.len() <= most {
            for phase in 0..steps_per_tick {
                for (index, &shape) in shapes.iter().enumerate() {
                    let (state, broken_runs) = advance(fleet, detail, &states[done], shape, phase);
                    let next = *numbers.entry(state).or_insert_with_key(|state| {
                        states.push(state.clone());
                        built.shape_of_state.push(index);
                        states.len() - 1
                    });
                    let start_cost = fleet.start_cost(shapes[built.shape_of_state[done]], shape);
                    built.moves.push(Move { next, start_cost, broken_runs });
                }
            }
            built.states_of_shape[built.shape_of_state[done]].push(done);
            done += 1;
        }
        built
    }

    pub fn count(&self) -> usize {
        self.shape_of_state.len()
    }

    /// The shape of the fleet's lineup number `lineup`.
    pub fn shape_of(&self, lineup: usize) -> usize {
        self.shape_of_lineup[lineup]
    }

    pub fn shape_count(&self) -> usize {
        self.states_of_shape.len()
    }

    /// The states that running `shape` may lead to.
    pub fn with_shape(&self, shape: usize) -> &[usize] {
        &self.states_of_shape[shape]
    }

    /// The move from `state` in `step` of the year, for each shape.
    pub fn moves(&self, state: usize, step: usize) -> &[Move] {
        // A tick is a power of two steps, so this is the remainder, without a division.
        let phase = step & (self.steps_per_tick - 1);
        &self.moves[(state * self.steps_per_tick + phase) * self.shape_count()..][..self.shape_count()]
    }
}

/// The state after running `shape` for a step, and the groups that it stops too soon.
fn advance(fleet: &Fleet, detail: Detail, state: &State, shape: Lineup, phase: usize) -> (State, u8) {
    let (mut next, mut broken_runs) = (state.clone(), 0);
    for (index, (group, units)) in fleet.groups.iter().zip(&mut next).enumerate() {
        let online = usize::from(shape[index]);
        if units.drain(..units.len().saturating_sub(online)).any(|owed| owed > 0) {
            broken_runs |= 1 << index;
        }
        match detail {
            Detail::RunTimes { steps_per_tick } if group.run_steps > 1 => {
                units.resize(online, (phase + group.run_steps).div_ceil(steps_per_tick) as u16);
                if phase + 1 == steps_per_tick {
                    units.iter_mut().for_each(|owed| *owed = owed.saturating_sub(1));
                }
            }
            _ => units.resize(online, 0),
        }
    }
    (next, broken_runs)
}
