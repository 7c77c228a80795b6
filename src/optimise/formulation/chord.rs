//! A convex under-estimate of a step whose exports earn more than its imports cost.
//!
//! One price for both, on the *chord* from the step's most export to its most import, pays for a mix of the two even
//! with the battery at rest. But to turn the meter the battery must move. So the step may instead keep the price of the
//! way that it goes at rest, and pay a *rebate* on each kWh that the battery moves toward the other. That is exact at
//! rest and at both ends, and convex while the rebate is less than a round trip loses. A larger one is blended with
//! the chord, which gives the step's hull over the battery's gain.
//!
//! At a negative price a round trip gains, so the hull is the chord from the most discharge to the most charge. That
//! is a rebate below zero each way.

use super::linearisation::GridReach;
use crate::model::balance::Rebates;
use crate::model::storage::Storage;
use crate::optimise::settings::accuracy::CLEARLY_ABOVE;

/// The step costs at least `per_kwh x (import - export) + lump_per_hour`, less the rebates.
#[derive(Clone, Copy, Debug, Default)]
pub struct Chord {
    pub per_kwh: f64,
    pub lump_per_hour: f64,
    pub rebates: Rebates,
}

/// What a step's power costs and earns. Exports earn more than imports cost.
#[derive(Clone, Copy)]
pub struct StepPrices {
    pub import_per_kwh: f64,
    pub export_per_kwh: f64,
    /// The cheapest from a generator, or infinity.
    pub generated_per_kwh: f64,
}

impl Chord {
    /// The step must be able to export. The wear of `storage` is in the money of the `prices`.
    pub fn new(prices: StepPrices, reach: GridReach, storage: Storage) -> Self {
        let StepPrices { import_per_kwh, export_per_kwh, generated_per_kwh } = prices;
        let premium_per_kwh = export_per_kwh - import_per_kwh;
        let fall_per_kwh = premium_per_kwh * reach.import_kw / (reach.import_kw + reach.export_kw);
        let plain = Self {
            per_kwh: export_per_kwh - fall_per_kwh,
            lump_per_hour: -fall_per_kwh * reach.export_kw,
            rebates: Rebates::default(),
        };
        let mut rebated = Self::default();
        if import_per_kwh < 0.0 {
            return plain;
        } else if let Some(short_kw) = reach.short_kw {
            rebated.per_kwh = import_per_kwh;
            rebated.rebates.discharge_per_kwh =
                premium_per_kwh * reach.export_kw / (reach.export_kw + short_kw);
        } else if reach.spare_kw > 0.0 && reach.spare_kw < reach.export_kw {
            rebated.per_kwh = export_per_kwh;
            rebated.rebates.charge_per_kwh =
                premium_per_kwh * reach.import_kw / (reach.import_kw + reach.spare_kw);
        } else {
            return plain;
        }

        // The share of the way to the rebate at which a round trip just breaks even.
        let share_at = |most_per_kwh: Option<f64>| {
            let [from, to] = [plain, rebated].map(|chord| {
                let per_kwh = most_per_kwh.unwrap_or(chord.per_kwh);
                chord.rebates.cost_at(storage, per_kwh) - chord.rebates.worth_at(storage, per_kwh)
            });
            if to >= 0.0 { 1.0 } else { (from / (from - to)).max(0.0) }
        };
        let may_generate = reach.short_kw.is_some() && generated_per_kwh.is_finite();
        let by_generators = if may_generate { share_at(Some(generated_per_kwh)) } else { 1.0 };
        plain.toward(rebated, share_at(None).min(by_generators))
    }

    /// For a step whose one price is below zero.
    pub fn without_waste(per_kwh: f64, reach: GridReach, storage: Storage) -> Self {
        let gain_per_kwh = (storage.worth_at(per_kwh) - storage.cost_at(per_kwh)).max(0.0) * CLEARLY_ABOVE;
        let GridReach { charge_kw, discharge_kw, .. } = reach;
        let both_kw = storage.cost_at(discharge_kw) + storage.deliverable_kwh(charge_kw);
        // A battery that cannot move gains nothing, whichever way pays for the round trip.
        let (on_charge, on_discharge) =
            if both_kw > 0.0 { (discharge_kw / both_kw, charge_kw / both_kw) } else { (1.0, 0.0) };
        let rebates = Rebates {
            charge_per_kwh: -gain_per_kwh * on_charge,
            discharge_per_kwh: -gain_per_kwh * on_discharge,
        };
        Self { per_kwh, lump_per_hour: rebates.charge_per_kwh * charge_kw, rebates }
    }

    fn toward(self, other: Self, share: f64) -> Self {
        let blend = |of: fn(Self) -> f64| (1.0 - share) * of(self) + share * of(other);
        Self {
            per_kwh: blend(|chord| chord.per_kwh),
            lump_per_hour: blend(|chord| chord.lump_per_hour),
            rebates: Rebates {
                charge_per_kwh: blend(|chord| chord.rebates.charge_per_kwh),
                discharge_per_kwh: blend(|chord| chord.rebates.discharge_per_kwh),
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::dice::Dice;

    const POWER_KW: f64 = 100.0;

    fn storage(efficiency: f64, wear_per_kwh: f64) -> Storage {
        let (charge_efficiency, discharge_efficiency) = (efficiency, efficiency);
        Storage { charge_efficiency, discharge_efficiency, kept: 1.0, wear_per_kwh, renewables_only: false }
    }

    /// What the estimate leaves off a step with `net_kw` of load, when the battery draws `draw_kw`.
    fn left_off(prices: StepPrices, storage: Storage, net_kw: f64, draw_kw: f64) -> f64 {
        let reach = GridReach {
            import_kw: net_kw + POWER_KW,
            export_kw: POWER_KW - net_kw,
            generator_kw: 0.0,
            short_kw: (net_kw >= 0.0).then_some(net_kw),
            spare_kw: (-net_kw).max(0.0),
            ..GridReach::default()
        };
        let Chord { per_kwh, lump_per_hour, rebates } = Chord::new(prices, reach, storage);
        assert!(rebates.worth_at(storage, per_kwh) <= rebates.cost_at(storage, per_kwh) + 1e-12);
        let flow_kw = net_kw + draw_kw;
        let rebate = (rebates.charge_per_kwh * draw_kw).max(-rebates.discharge_per_kwh * draw_kw);
        let cost = flow_kw * if flow_kw > 0.0 { prices.import_per_kwh } else { prices.export_per_kwh };
        cost - (per_kwh * flow_kw + lump_per_hour - rebate)
    }

    #[test]
    fn at_a_negative_price_it_is_the_chord_from_the_most_discharge_to_the_most_charge() {
        let (storage, reach) =
            (storage(0.8, 0.01), GridReach { charge_kw: 30.0, discharge_kw: 70.0, ..GridReach::default() });
        let Chord { per_kwh, lump_per_hour, rebates } = Chord::without_waste(-0.1, reach, storage);
        assert!(rebates.worth_at(storage, per_kwh) <= rebates.cost_at(storage, per_kwh));
        assert!(
            lump_per_hour < 0.0
                && (rebates.cost_at(storage, per_kwh) - rebates.worth_at(storage, per_kwh)) < 1e-9
        );
        assert!((lump_per_hour - 30.0 * rebates.charge_per_kwh).abs() < 1e-12);
        assert!((lump_per_hour - 70.0 * rebates.discharge_per_kwh).abs() < 1e-12);
    }

    #[test]
    fn it_is_convex_never_above_the_cost_and_exact_at_both_ends() {
        for seed in 0..300 {
            let mut dice = Dice::new(seed);
            let import_per_kwh = dice.between(0.0, 0.2);
            let export_per_kwh = import_per_kwh + dice.magnitude(0.001, 1.0);
            let prices = StepPrices { import_per_kwh, export_per_kwh, generated_per_kwh: f64::INFINITY };
            let storage = storage(dice.between(0.7, 1.0), dice.between(0.0, 0.02));
            let net_kw = dice.between(-POWER_KW, POWER_KW);
            for draw_kw in [0.0, -net_kw, dice.between(-POWER_KW, POWER_KW)] {
                assert!(left_off(prices, storage, net_kw, draw_kw) > -1e-9, "seed {seed}");
            }
            for draw_kw in [-POWER_KW, POWER_KW] {
                assert!(left_off(prices, storage, net_kw, draw_kw).abs() < 1e-9, "seed {seed}");
            }
        }
    }

    #[test]
    fn it_is_exact_at_rest_where_a_round_trip_loses_more_than_the_premium() {
        let prices =
            StepPrices { import_per_kwh: 0.10, export_per_kwh: 0.12, generated_per_kwh: f64::INFINITY };
        for net_kw in [-40.0, 40.0] {
            assert!(left_off(prices, storage(0.9, 0.0), net_kw, 0.0).abs() < 1e-12);
            // With no losses, the plain chord: 2 cents on 60 kW, for half of the time.
            assert!((left_off(prices, storage(1.0, 0.0), net_kw, 0.0) - 0.02 * 60.0 * 0.5).abs() < 1e-12);
        }
    }
}
