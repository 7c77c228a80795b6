//! The site's name, calendar and currency.

use crate::base::calendar::STEP_MINUTES;
use crate::present::wording::{plural, t};
use crate::web::state::registry::{Page, Section};
use crate::web::ui::El;
use crate::web::widgets::form::{Field, group};

pub fn install(page: &mut Page) {
    page.inputs(Section::SITE, 10, fields);
}

fn fields() -> El {
    let steps = STEP_MINUTES.map(|minutes| (minutes, plural!("{count} minute", "{count} minutes", minutes)));
    group(
        "",
        [
            Field::text("name", t("Name")).help(t("Shown on the page, the report and saved files.")),
            Field::number("year", t("Calendar year"))
                .help(t("Sets the weekdays, and whether February has 29 days.")),
            Field::choice("step_minutes", t("Time step"), steps)
                .help(t("Match your meter. Shorter steps catch short peaks and take longer to solve.")),
            Field::text("currency", t("Currency symbol")).help(t("A label only: no price is converted.")),
            Field::number("lost_load_per_kwh", t("Cost of going without power"))
                .unit("{$}/kWh")
                .help(t("What each kWh that cannot be supplied in an outage costs you.")),
        ],
    )
}
