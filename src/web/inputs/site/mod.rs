//! The site's name, calendar and currency.

pub mod currency;

use crate::base::calendar::STEP_MINUTES;
use crate::present::wording::{plural, t};
use crate::web::state::registry::{Page, Section};
use crate::web::ui::El;
use crate::web::widgets::form::{Field, group};

pub fn install(page: &mut Page) {
    page.inputs(Section::SITE, 10, fields);
}

pub fn name() -> El {
    Field::text("name", t("Name")).help(t("Shown on the page, the report and saved files.")).into()
}

fn fields() -> El {
    let steps = STEP_MINUTES.map(|minutes| (minutes, plural!("{count} minute", "{count} minutes", minutes)));
    let fields = [
        Field::number("year", t("Calendar year"))
            .help(t("Sets the weekdays, and whether February has 29 days.")),
        Field::choice("step_minutes", t("Time step"), steps)
            .help(t("Match your meter. Shorter steps catch short peaks and take longer to solve.")),
        Field::number("lost_load_per_kwh", t("Cost of going without power"))
            .unit("{$}/kWh")
            .help(t("What each kWh that cannot be supplied in an outage costs you.")),
    ];
    group("", [name(), currency::field()].into_iter().chain(fields.map(El::from)))
}
