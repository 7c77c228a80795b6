//! Sunlight split by where in the sky it comes from.

use super::sun::Sun;

/// The sine of 5 degrees. Ratios to the sun's height are held at this below it.
pub const LOW_SUN: f64 = 0.087;

/// The upper ends of the clearness bins of Perez and others (1990), and their coefficients F11 to F23.
const PEREZ: [(f64, [f64; 6]); 8] = [
    (1.065, [-0.008, 0.588, -0.062, -0.060, 0.072, -0.022]),
    (1.23, [0.130, 0.683, -0.151, -0.019, 0.066, -0.029]),
    (1.5, [0.330, 0.487, -0.221, 0.055, -0.064, -0.026]),
    (1.95, [0.568, 0.187, -0.295, 0.109, -0.152, -0.014]),
    (2.8, [0.873, -0.392, -0.362, 0.226, -0.462, 0.001]),
    (4.5, [1.132, -1.237, -0.412, 0.288, -0.823, 0.056]),
    (6.2, [1.060, -1.600, -0.359, 0.264, -1.127, 0.131]),
    (f64::INFINITY, [0.678, -0.327, -0.250, 0.156, -1.377, 0.251]),
];

/// One reading of a weather file.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Weather {
    /// The day of the year, from 0.
    pub day: usize,
    /// The middle of the reading, by the clock of its place.
    pub hour: f64,
    /// Global horizontal irradiance.
    pub global_w_m2: f64,
    /// Direct normal irradiance. Absent, it is worked out from the others.
    pub beam_w_m2: Option<f64>,
    /// Diffuse horizontal irradiance. Absent, it is worked out from the others.
    pub diffuse_w_m2: Option<f64>,
    pub air_c: f64,
    pub wind_m_s: f64,
    pub albedo: Option<f64>,
}

/// Irradiance in W/m2, averaged over a step.
pub struct Sky {
    /// From the sun's disc, on a plane facing it.
    pub beam: f64,
    /// From the glow around the sun, on a plane facing it.
    pub halo: f64,
    /// From the whole sky evenly, on level ground.
    pub dome: f64,
    /// From the band along the horizon, on a wall.
    pub horizon: f64,
    /// Everything that reaches level ground.
    pub ground: f64,
}

impl Sky {
    pub fn new(sun: &Sun, weather: &Weather) -> Self {
        let (global, height) = (weather.global_w_m2.max(0.0), sun.height().max(LOW_SUN));
        let diffuse = match (weather.diffuse_w_m2, weather.beam_w_m2) {
            (Some(diffuse), _) => diffuse,
            (None, Some(beam)) => global - beam * sun.height(),
            (None, None) => global * diffuse_share(global / (sun.space_w_m2 * height * sun.up_share)),
        }
        .max(0.0);
        let beam = weather.beam_w_m2.unwrap_or((global - diffuse) / height).max(0.0).min(sun.space_w_m2);

        let zenith = sun.zenith_radians;
        let zenith_term = 1.041 * zenith * zenith * zenith;
        let clearness = (1.0 + beam / diffuse.max(1e-9) + zenith_term) / (1.0 + zenith_term);
        let brightness = diffuse * sun.air_mass / sun.space_w_m2;
        let (_, f) = PEREZ.iter().find(|(limit, _)| clearness < *limit).unwrap_or(&PEREZ[7]);
        let halo_share = (f[0] + f[1] * brightness + f[2] * zenith).clamp(0.0, 1.0);
        Self {
            beam,
            halo: diffuse * halo_share / height,
            dome: diffuse * (1.0 - halo_share),
            horizon: diffuse * (f[3] + f[4] * brightness + f[5] * zenith),
            ground: beam * sun.height() + diffuse,
        }
    }
}

/// Erbs, Klein and Duffie (1982), from the share of the light above the atmosphere that gets through.
fn diffuse_share(clearness: f64) -> f64 {
    match clearness {
        k if k <= 0.22 => 1.0 - 0.09 * k,
        k if k <= 0.8 => 0.9511 + k * (-0.1604 + k * (4.388 + k * (-16.638 + k * 12.336))),
        _ => 0.165,
    }
}
