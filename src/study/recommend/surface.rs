//! A smooth surface through the savings of a few sizes, whose peak is less swayed by luck than the best of them.
//!
//! It is a quadratic in the logarithms of power and energy, fitted by least squares.

use crate::model::size::Size;

const TERMS: usize = 6;
/// Keeps the fit defined where the limits leave the sizes on a line, and is too small to bend it otherwise.
const RIDGE: f64 = 1e-9;
/// A size counts for less the further it is from the centre, with this standard deviation in the logarithm.
const REACH: f64 = 0.7;

pub struct Surface {
    centre: Size,
    factors: [f64; TERMS],
}

impl Surface {
    /// Every size must have some power and some energy.
    pub fn fit(centre: Size, samples: &[(Size, f64)]) -> Self {
        // The normal equations, each row ending with its right-hand side.
        let mut rows = [[0.0; TERMS + 1]; TERMS];
        for &(size, value) in samples {
            let terms = terms(centre, size);
            let [_, _, _, power_squared, energy_squared, _] = terms;
            let weight = libm::exp(-0.5 * (power_squared + energy_squared) / (REACH * REACH));
            for (row, own) in rows.iter_mut().zip(terms) {
                for (sum, other) in row.iter_mut().zip(terms.into_iter().chain([value])) {
                    *sum += weight * own * other;
                }
            }
        }
        (0..TERMS).for_each(|index| rows[index][index] += RIDGE);
        // Gauss-Jordan elimination needs no pivoting, as the matrix is positive definite.
        for index in 0..TERMS {
            let pivot = rows[index].map(|entry| entry / rows[index][index]);
            for row in &mut rows {
                let times = row[index];
                row.iter_mut().zip(pivot).for_each(|(entry, by)| *entry -= times * by);
            }
            rows[index] = pivot;
        }
        Self { centre, factors: rows.map(|row| row[TERMS]) }
    }

    pub fn at(&self, size: Size) -> f64 {
        terms(self.centre, size).iter().zip(self.factors).map(|(term, factor)| term * factor).sum()
    }
}

fn terms(centre: Size, size: Size) -> [f64; TERMS] {
    let power = libm::log(size.power_kw / centre.power_kw);
    let energy = libm::log(size.energy_kwh / centre.energy_kwh);
    [1.0, power, energy, power * power, energy * energy, power * energy]
}
