//! What turns wind speeds into output.

use crate::input::profiles::{PowerCurve, Turbine};
use crate::present::format::exact;
use crate::present::wording::t;
use crate::web::inputs::optional::Optional;
use crate::web::inputs::points;
use crate::web::ui::{El, el, help};
use crate::web::widgets::form::{Field, fold, group, own_faults};

const POINTS_PATH: &str = "wind.turbine.power_curve.points";
/// An own curve starts as the typical one, for a turbine of 100 kW.
const STARTING_SPEEDS_M_S: [f64; 7] = [3.0, 5.0, 7.0, 9.0, 11.0, 12.0, 25.0];

fn path(name: &str) -> String {
    format!("wind.turbine.{name}")
}

pub fn editor() -> El {
    let usual = Turbine::default();
    let heights = [
        Field::number(path("measured_height_m"), t("Height of the speeds"))
            .unit("m")
            .optional(&exact(usual.measured_height_m))
            .help(t("Where they were measured, or what the atlas gives them for.")),
        Field::number(path("hub_height_m"), t("Hub height"))
            .unit("m")
            .optional(&exact(usual.hub_height_m))
            .help(t("From the ground to the middle of the rotor.")),
    ];
    let folded = ["shear_exponent", "speed_scale", "losses", "power_curve"].map(path).into();
    el("div.stack").child(group(t("The turbines"), heights)).child(fold(
        t("Shear, losses and power curve"),
        folded,
        |_| false,
        details(),
    ))
}

fn details() -> El {
    let usual = Turbine::default();
    let fields = [
        Field::number(path("shear_exponent"), t("Shear exponent"))
            .optional(&exact(usual.shear_exponent))
            .help(t("How speed grows with height: 0.1 by the sea, 0.25 among trees.")),
        Field::percent(path("speed_scale"), t("Wind at the turbines"))
            .optional(&exact(100.0 * usual.speed_scale))
            .help(t("Of the speeds given: more on a ridge, less in a hollow.")),
        Field::percent(path("losses"), t("Losses"))
            .optional(&exact(100.0 * usual.losses))
            .help(t("To downtime, icing, wakes and wiring.")),
    ];
    let curve = Optional {
        path: "wind.turbine.power_curve",
        label: t("Use the turbine's own power curve"),
        help: t("Otherwise a typical one is assumed."),
        place: |scenario| Some(&mut scenario.wind.as_mut()?.turbine.get_or_insert_default().power_curve),
        fresh: |_| Some(PowerCurve { points: starting_curve(), rated_kw: None }),
    };
    let own_curve = || {
        let rating = Field::number(path("power_curve.rated_kw"), t("Rating of that turbine"))
            .unit("kW")
            .optional(t("The curve's highest"));
        el("div.stack")
            .child(help(t(
                "The speed at the hub, and one turbine's output. End with the speed at which it shuts down.",
            )))
            .child(points::editor(
                POINTS_PATH.into(),
                [(t("Speed"), "m/s".into()), (t("Output"), "kW".into())],
            ))
            .child(own_faults([POINTS_PATH]))
            .child(group("", [rating]))
    };
    el("div.stack").child(group("", fields)).child(curve.with(own_curve))
}

fn starting_curve() -> Vec<[f64; 2]> {
    let bare = Turbine { shear_exponent: 0.0, losses: 0.0, ..Turbine::default() };
    let shares = bare.output_per_kw(&STARTING_SPEEDS_M_S);
    STARTING_SPEEDS_M_S.into_iter().zip(shares).map(|(m_s, share)| [m_s, (100.0 * share).round()]).collect()
}
