//! Solar in three questions, for the guide.

use super::generated::hemisphere_warning;
use super::place::place_search;
use crate::base::validation::MAX_KW;
use crate::input::scenario::Scenario;
use crate::input::scenario::starting::Figure;
use crate::present::wording::t;
use crate::web::inputs::metering;
use crate::web::state::store::from_shape;
use crate::web::ui::{El, el, nothing};
use crate::web::widgets::form::{Question, group};

pub fn questions() -> El {
    let size = Question {
        path: "solar.capacity_kw",
        label: t("Solar panels installed"),
        unit: t("kW DC"),
        help: t("Their nameplate total. Leave it empty if there are none."),
        placeholder: t("None"),
        range: 0.0..=MAX_KW,
    };
    let size = size.ask(|site| site.solar.as_ref().map(|solar| solar.capacity_kw), resize);
    let is_generated =
        |site: &Scenario| site.solar.as_ref().is_some_and(|solar| solar.output_per_kw.recipe().is_some());
    let place = from_shape(is_generated, |&is_generated| match is_generated {
        true => el("div.stack").child(place_search()).child(hemisphere_warning()),
        false => nothing(),
    });
    el("div.stack").child(group("", [size])).child(place).child(metering::in_solar_section())
}

fn resize(site: &mut Scenario, kw: Option<f64>) {
    match (&mut site.solar, kw) {
        (Some(solar), Some(kw)) => solar.capacity_kw = kw,
        (None, Some(kw)) if kw > 0.0 => {
            site.solar = Some(super::fresh(kw));
            site.mark_as_starting(Figure::Sunshine);
        }
        _ => site.solar = None,
    }
}
