//! Several studied years as one problem. They share their sizes, and each keeps its own caps and charge levels.

use super::Formulation;
use crate::model::size::Size;
use crate::optimise::linear::Linear;
use crate::optimise::problem::{Block, Problem, Variable};

impl Formulation {
    /// Each of `years` counts by its share. Only the result's problem, sizes and bound mean anything.
    pub fn joined(years: &[(f64, Self)]) -> Self {
        let first = &years[0].1;
        let mean =
            |of: &dyn Fn(&Self) -> f64| years.iter().map(|(share, year)| share * of(year)).sum::<f64>();
        let (scale_kw, scale_money) = (first.problem.scale_kw, mean(&|year| year.problem.scale_money));
        let mut problem = Problem { scale_kw, scale_money, ..Problem::default() };
        let sizes = first
            .sizes
            .map(|size| problem.add_variable(Variable { cost: 0.0, ..first.problem.variables[size] }));
        let mut token_costs = Size::default();
        for (share, year) in years {
            add_year(&mut problem, sizes, *share, year);
            token_costs =
                token_costs.zip(year.token_costs).map(|(sum, token): (f64, f64)| sum + share * token);
        }
        Self { problem, sizes, fixed_cost: mean(&|year| year.fixed_cost), token_costs, ..first.clone() }
    }
}

fn add_year(problem: &mut Problem, sizes: Size<usize>, share: f64, year: &Formulation) {
    let mut places = Vec::new();
    for (index, &variable) in year.problem.variables.iter().enumerate() {
        let shared = year.sizes.zip(sizes).iter().find(|(own, _)| *own == index).map(|&(_, place)| place);
        let place = shared.unwrap_or_else(|| problem.add_variable(Variable { cost: 0.0, ..variable }));
        problem.variables[place].cost += share * variable.cost;
        places.push(place);
    }
    let moved: Vec<Linear> = places.iter().copied().map(Linear::variable).collect();
    problem.rows.extend(year.problem.rows.iter().map(|row| row.with_values(&moved)));
    problem.blocks.extend(year.problem.blocks.iter().map(|block| Block {
        inputs: block.inputs.map(|input| input.with_values(&moved)),
        cost: places[block.cost],
        billed_kw: block.billed_kw.iter().map(|kw| kw.with_values(&moved)).collect(),
        ..block.clone()
    }));
}
