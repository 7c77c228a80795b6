//! What a solar array makes of the weather, after the PVWatts version 5 manual (Dobos, NREL, 2014).

use libm::sincos;
use serde::{Deserialize, Serialize};

use super::sky::{Sky, Weather};
use super::sun::{Place, Sun, SunPath};
use crate::base::validation::Validator;

const FIXED_TILT_DEGREES: f64 = 20.0;
const USUAL_ALBEDO: f64 = 0.2;
/// The width of a row of trackers over the distance between rows.
const GROUND_COVERAGE: f64 = 0.4;
const POWER_LOSS_PER_DEGREE: f64 = 0.0047;
const INVERTER_EFFICIENCY: f64 = 0.96;

/// How the panels are mounted and wired.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, default)]
pub struct Array {
    pub mounting: Mounting,
    /// From level, of the panels or of the tracker's axis. Absent, 20 if fixed and 0 if tracking.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tilt_degrees: Option<f64>,
    /// The compass bearing that the panels face: 90 is east, 180 south. Absent, they face the equator.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub azimuth_degrees: Option<f64>,
    /// The share lost to dirt, shade, wiring and age.
    pub losses: f64,
    /// The panels' rating over the inverter's.
    pub dc_ac_ratio: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Mounting {
    #[default]
    Fixed,
    /// Rows that turn up to 45 degrees about one axis to follow the sun.
    Tracking,
}

impl Default for Array {
    fn default() -> Self {
        Self {
            mounting: Mounting::Fixed,
            tilt_degrees: None,
            azimuth_degrees: None,
            losses: 0.1408,
            dc_ac_ratio: 1.2,
        }
    }
}

impl Array {
    pub fn check(&self, check: &mut Validator) {
        check.range("tilt_degrees", self.tilt_degrees, 0.0..=90.0);
        check.range("azimuth_degrees", self.azimuth_degrees, 0.0..=360.0);
        check.fraction("losses", self.losses, 0.0..=0.9);
        check.range("dc_ac_ratio", self.dc_ac_ratio, 0.8..=3.0);
    }

    pub fn tilt(&self) -> f64 {
        self.tilt_degrees.unwrap_or(if self.mounting == Mounting::Fixed { FIXED_TILT_DEGREES } else { 0.0 })
    }

    pub fn azimuth(&self, latitude: f64) -> f64 {
        self.azimuth_degrees.unwrap_or(if latitude < 0.0 { 0.0 } else { 180.0 })
    }

    /// The kW AC for each kW DC during each reading.
    pub fn output_per_kw(&self, place: &Place, readings: &[Weather], step_hours: f64) -> Vec<f64> {
        let frame = self.frame(place.latitude);
        let mut output = Vec::with_capacity(readings.len());
        for day in readings.chunk_by(|one, next| one.day == next.day) {
            let path = SunPath::new(place, day[0].day);
            output.extend(day.iter().map(|weather| match path.during(weather.hour, step_hours) {
                Some(sun) => self.ac_per_kw(&frame.view(sun), weather, heating(weather.wind_m_s)),
                None => 0.0,
            }));
        }
        output
    }

    pub(super) fn frame(&self, latitude: f64) -> Frame {
        let (sin_tilt, cos_tilt) = sincos(self.tilt().to_radians());
        let (east, north) = sincos(self.azimuth(latitude).to_radians());
        Frame {
            normal: [sin_tilt * east, sin_tilt * north, cos_tilt],
            sideways: (self.mounting == Mounting::Tracking).then_some([north, -east, 0.0]),
        }
    }

    /// The most that the inverter delivers for each kW DC.
    pub(super) fn ac_limit(&self) -> f64 {
        1.0 / self.dc_ac_ratio
    }

    pub(super) fn ac_per_kw(&self, view: &View, weather: &Weather, heating: f64) -> f64 {
        let sky = Sky::new(&view.sun, weather);
        let albedo = weather.albedo.filter(|&share| share > 0.0 && share < 1.0).unwrap_or(USUAL_ALBEDO);
        let from_sky =
            sky.halo * view.facing + sky.dome * (1.0 + view.cos_tilt) / 2.0 + sky.horizon * view.sin_tilt;
        let scattered = from_sky.max(0.0) + albedo * sky.ground * (1.0 - view.cos_tilt) / 2.0;
        let beam = sky.beam * view.facing;
        let cell_c = weather.air_c + (beam + scattered) * heating;
        let absorbed_kw_m2 = (beam * view.through_glass + scattered) / 1000.0;
        let dc = absorbed_kw_m2 * (1.0 - POWER_LOSS_PER_DEGREE * (cell_c - 25.0)) * (1.0 - self.losses);

        let rated_dc = self.ac_limit() / INVERTER_EFFICIENCY;
        let loading = (dc / rated_dc).min(1.0);
        let curve = (0.9858 * loading - 0.0162 * loading * loading - 0.0059) / 0.9637;
        if dc > 0.0 { curve.clamp(0.0, 1.0) * self.ac_limit() } else { 0.0 }
    }
}

/// Degrees that the cells run above the air for each W/m2, on an open rack (King and others, Sandia, 2004).
pub(super) fn heating(wind_m_s: f64) -> f64 {
    libm::exp(-3.56 - 0.075 * wind_m_s.max(0.0)) + 0.003
}

/// The directions of an array at rest, as unit vectors east, north and up.
pub(super) struct Frame {
    normal: [f64; 3],
    /// Across a tracker's axis.
    sideways: Option<[f64; 3]>,
}

/// How the panels stand to the sun during one step.
pub(super) struct View {
    pub sun: Sun,
    /// The cosine of the angle of incidence, times the share of a row that its neighbour leaves lit.
    facing: f64,
    through_glass: f64,
    cos_tilt: f64,
    sin_tilt: f64,
}

impl Frame {
    pub fn view(&self, sun: Sun) -> View {
        let towards = |axis: [f64; 3]| (0..3).map(|index| axis[index] * sun.direction[index]).sum::<f64>();
        let ahead = towards(self.normal);
        let (incidence, lit, cos_tilt) = match self.sideways.map(|axis| towards(axis).abs()) {
            None => (ahead, 1.0, self.normal[2]),
            Some(aside) => {
                // The turn stops at 45 degrees.
                let cos_turn = (ahead / (ahead * ahead + aside * aside).sqrt()).max(0.5_f64.sqrt()).min(1.0);
                let incidence = ahead * cos_turn + aside * (1.0 - cos_turn * cos_turn).sqrt();
                let lit = (ahead / (GROUND_COVERAGE * incidence)).max(0.0);
                (incidence, lit.min(1.0), self.normal[2] * cos_turn)
            }
        };
        let incidence = incidence.clamp(0.0, 1.0);
        View {
            sun,
            facing: incidence * lit,
            through_glass: unreflected(incidence) / unreflected(1.0),
            cos_tilt,
            sin_tilt: (1.0 - cos_tilt * cos_tilt).sqrt(),
        }
    }
}

/// The share of a beam that enters glass, by Fresnel's equations.
fn unreflected(cos_outside: f64) -> f64 {
    const INDEX: f64 = 1.526;
    let cos_inside = (1.0 - (1.0 - cos_outside * cos_outside) / (INDEX * INDEX)).sqrt();
    let reflected = |one: f64, other: f64| (one - other) * (one - other) / ((one + other) * (one + other));
    1.0 - (reflected(cos_outside, INDEX * cos_inside) + reflected(cos_inside, INDEX * cos_outside)) / 2.0
}
