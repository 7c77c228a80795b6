//! The load and solar series of a scenario, on its calendar and on one clock.

use std::rc::Rc;

use chrono::NaiveDate;

use crate::base::calendar::Calendar;
use crate::base::error::Result;
use crate::base::files::Files;
use crate::base::message::Message;
use crate::base::messages::General;
use crate::base::validation::Validator;
use crate::input::import::{self, Clock, Imported, Role};
use crate::input::profiles::{Generated, LoadRecipe, Scaling, SolarRecipe};
use crate::input::scenario::Scenario;
use crate::input::scenario::series::{LoadSeries, Series, SolarSeries};
use crate::model::messages::SiteNote;

/// One finite value a step, zero or more.
#[derive(Clone, Debug)]
pub struct Profile {
    pub values: Rc<[f64]>,
    /// The source's further whole years, on the same calendar.
    pub other_years: Vec<Rc<[f64]>>,
    /// The first day of each of those, for a load that has dates.
    pub other_starts: Vec<NaiveDate>,
    /// The time that the values keep.
    pub clock: Clock,
    /// Generated or scaled, rather than measured.
    pub estimated: bool,
    /// Where it came from, in a few words.
    pub origin: Message,
    pub notes: Vec<Message>,
}

impl Profile {
    /// Values that name no origin.
    pub fn listed(values: Rc<[f64]>) -> Self {
        let (other_years, other_starts, clock, notes) = Default::default();
        Self {
            values,
            other_years,
            other_starts,
            clock,
            estimated: false,
            origin: SiteNote::Listed.into(),
            notes,
        }
    }

    /// How many whole years it holds.
    pub fn years(&self) -> usize {
        1 + self.other_years.len()
    }

    /// Its years in turn, from the scenario's own, and then round again.
    pub fn year(&self, index: usize) -> &Rc<[f64]> {
        (index % self.years()).checked_sub(1).map_or(&self.values, |other| &self.other_years[other])
    }
}

/// The load in kW, and the solar output in kW AC for each kW DC. The scenario must have passed its check.
pub fn resolve(scenario: &Scenario, calendar: Calendar, files: &Files) -> Result<(Profile, Profile)> {
    let load = load(&scenario.load_kw, calendar, files).map_err(|error| error.under("load_kw"))?;
    let solar = match &scenario.solar {
        Some(array) => solar(&array.output_per_kw, load.clock, &load.other_starts, calendar, files)
            .map_err(|error| error.under("solar.output_per_kw"))?,
        None => Profile::listed(vec![0.0; calendar.steps()].into()),
    };
    Ok((load, solar))
}

/// The load that a recipe gives; `None` for any other source.
pub fn generated_load(scenario: &Scenario, calendar: Calendar) -> Option<Rc<[f64]>> {
    scenario.load_kw.recipe()?;
    Some(load(&scenario.load_kw, calendar, &Files::None).ok()?.values)
}

/// The solar output that a recipe gives, on the load's clock; `None` for any other source.
pub fn generated_solar(scenario: &Scenario, calendar: Calendar, site_clock: Clock) -> Option<Rc<[f64]>> {
    let series = &scenario.solar.as_ref()?.output_per_kw;
    series.recipe()?;
    Some(solar(series, site_clock, &[], calendar, &Files::None).ok()?.values)
}

fn load(series: &LoadSeries, calendar: Calendar, files: &Files) -> Result<Profile> {
    let make = |recipe: &LoadRecipe| Ok((recipe.generate(calendar)?, recipe.describe()));
    let mut load = profile(series, Role::Load, &[], calendar, files, make)?;
    if let Some(scaling) = series.scale_to() {
        scale(&mut load, scaling, calendar).map_err(|error| error.under("scale_to"))?;
    }
    Ok(load)
}

/// Fits the first year to `scaling`, and changes the others in proportion.
fn scale(load: &mut Profile, scaling: &Scaling, calendar: Calendar) -> Result<()> {
    // A shape that is nearly all zeros scales to any height.
    let checked = |values: Vec<f64>| -> Result<Rc<[f64]>> {
        let mut check = Validator::default();
        import::check_values("", &values, Role::Load, &mut check);
        check.finish().map(|()| values.into())
    };
    let scaled = scaling.apply(&load.values, calendar)?;
    let shape = std::mem::replace(&mut load.values, checked(scaled.values)?);
    load.estimated = true;
    load.notes.extend(scaled.notes);

    let starts = std::mem::take(&mut load.other_starts);
    for (index, year) in std::mem::take(&mut load.other_years).iter().enumerate() {
        match scaling.apply_alike(year, &shape, &load.values, calendar).and_then(checked) {
            Ok(values) => {
                load.other_years.push(values);
                load.other_starts.extend(starts.get(index));
            }
            Err(_) => load.notes.push(SiteNote::YearNotScaled { number: index + 1 }.into()),
        }
    }
    Ok(())
}

/// `load_starts` are the first days of the load's further years, which solar's are paired with.
fn solar(
    series: &SolarSeries,
    site_clock: Clock,
    load_starts: &[NaiveDate],
    calendar: Calendar,
    files: &Files,
) -> Result<Profile> {
    let make = |recipe: &SolarRecipe| Ok((recipe.generate(calendar)?, recipe.describe()));
    let mut solar = profile(series, Role::Solar, load_starts, calendar, files, make)?;
    let mut clock = std::mem::replace(&mut solar.clock, site_clock);
    if let Some(recipe) = series.recipe() {
        clock.utc_offset_hours = Some(recipe.place().utc_offset_hours);
    }
    // A plain list is one value a step, as it stands.
    if !matches!(series, Series::Values(_)) {
        solar.values = import::follow_clock(solar.values, clock, site_clock, calendar, &mut solar.notes);
        for year in &mut solar.other_years {
            *year = import::follow_clock(year.clone(), clock, site_clock, calendar, &mut Vec::new());
        }
    }
    solar.notes.extend(import::noon_warning(&solar.values, calendar));
    Ok(solar)
}

fn profile<Recipe>(
    series: &Series<Recipe>,
    role: Role,
    paired_starts: &[NaiveDate],
    calendar: Calendar,
    files: &Files,
    make: impl FnOnce(&Recipe) -> Result<(Generated, Message)>,
) -> Result<Profile> {
    let lay = |imported: &Imported| {
        let mut notes = imported.notes.iter().map(|note| saved_note(role, note.clone())).collect();
        let values = imported.on_calendar(role, calendar, &mut notes);
        if role == Role::Load && imported.start.is_none() {
            notes.extend(import::weekend_warning(&values, calendar));
        }
        let origin = origin_of(imported);
        let clock =
            Clock { utc_offset_hours: imported.utc_offset_hours, daylight_saving: imported.daylight_saving };
        let other_years = imported.other_years_on_calendar(role, calendar, paired_starts);
        let other_starts = if role == Role::Load { imported.other_starts() } else { Vec::new() };
        Profile { other_years, other_starts, clock, origin, notes, ..Profile::listed(values) }
    };
    Ok(match series {
        Series::Values(values) => Profile::listed(values.clone()),
        Series::Imported { imported, .. } => lay(imported),
        Series::File { file, options, .. } => {
            let bytes = files.read(file).map_err(|error| error.under("file"))?;
            let imported = import::read_year(file, &bytes, role, options, calendar.year())?;
            let mut check = Validator::default();
            imported.check(role, Some(calendar), &mut check);
            check.finish()?;
            lay(&imported)
        }
        Series::Generated { generate, daylight_saving } => {
            let (Generated { values, notes }, origin) =
                make(generate).map_err(|error| error.under("generate"))?;
            let clock = Clock { daylight_saving: *daylight_saving, ..Clock::default() };
            Profile { clock, estimated: true, origin, notes, ..Profile::listed(values.into()) }
        }
    })
}

/// Says which file a note is about, among the notes of a whole site.
fn saved_note(role: Role, note: String) -> Message {
    match role {
        Role::Load => SiteNote::OfLoadFile { note }.into(),
        Role::Solar => SiteNote::OfSolarFile { note }.into(),
    }
}

fn origin_of(imported: &Imported) -> Message {
    match imported.origin.is_empty() {
        true => SiteNote::Listed.into(),
        false => General::Verbatim { text: imported.origin.clone() }.into(),
    }
}
