//! Finding a place's sunshine by its name or its position. The table of places is in a worker.

use std::cell::RefCell;
use std::rc::Rc;

use gloo::timers::callback::Timeout;
use wasm_bindgen::JsCast;
use web_sys::{HtmlInputElement, KeyboardEvent};

use crate::base::error::Result;
use crate::input::profiles::messages::BillFault;
use crate::input::profiles::{SolarRecipe, find_sunshine};
use crate::input::scenario::Scenario;
use crate::present::format::{Conventions, exact};
use crate::present::wording::{t, words};
use crate::web::state::store;
use crate::web::ui::{El, Slot, button, el, help, unique_id};
use crate::web::workers::{self, Job, Lane, Task, Work};

const MOST_OFFERED: usize = 6;
const TYPING_PAUSE_MS: u32 = 200;

pub struct PlaceJob;

impl Job for PlaceJob {
    const NAME: &'static str = "find sunshine";
    const LANE: Lane = Lane::Direct;
    type Input = String;
    type Part = ();
    type Output = Vec<SolarRecipe>;

    fn run(query: String, _: &mut Work<()>) -> Result<Vec<SolarRecipe>> {
        Ok(find_sunshine(&query, MOST_OFFERED))
    }
}

struct Search {
    input: HtmlInputElement,
    offers: Slot,
    task: RefCell<Option<Task>>,
}

/// The search box, what it finds, and which place the sunshine is from now.
pub fn place_search() -> El {
    let (id, help_id) = (unique_id(), unique_id());
    let input = el("input").attr("type", "text").attr("id", &id).attr("aria-describedby", &help_id);
    let input = input.attr("autocomplete", "off").attr("spellcheck", "false").attr("enterkeyhint", "search");
    let offers = el("div.place-offers").attr("role", "status");
    let search = Rc::new(Search { input: input.node(), offers: offers.slot(), task: RefCell::default() });
    let pause = Rc::new(RefCell::new(None));
    let (typed, entered, paused) = (search.clone(), search.clone(), pause.clone());
    let input = input
        .on("input", move |_| {
            let search = typed.clone();
            paused.replace(Some(Timeout::new(TYPING_PAUSE_MS, move || {
                search.find(search.input.value(), false)
            })));
        })
        .on("keydown", move |event| {
            if event.dyn_ref::<KeyboardEvent>().is_some_and(|key| key.key() == "Enter") {
                pause.take();
                entered.find(entered.input.value(), true);
            }
        });
    let field = el("div.field")
        .child(el("label").attr("for", id).text(t("Town, or latitude and longitude")))
        .child(el("div.control").child(input))
        .child(
            help(t("Such as Nairobi, or 43.65, -79.38. It is looked up on this device.")).attr("id", help_id),
        );
    el("div.stack.place-search").child(field).child(offers).child(source(search))
}

/// Says whose sunshine is in use, and offers the nearest place's once the position has moved away from it.
fn source(search: Rc<Search>) -> El {
    let state = |scenario: &Scenario| {
        let recipe = scenario.solar.as_ref()?.output_per_kw.recipe()?;
        let from = recipe.sunshine_source()?;
        let has_moved = (from.latitude, from.longitude) != (recipe.latitude, recipe.longitude);
        Some((words(recipe.sunshine_note()?), has_moved.then_some((recipe.latitude, recipe.longitude))))
    };
    let line = store::from_shape(state, move |state| {
        let Some((note, moved_to)) = state.clone() else {
            return el("p.help").text(t("The sun's figures below are the scenario's own."));
        };
        let search = search.clone();
        let nearest = moved_to.map(|(north, east)| {
            button(t("Use the nearest place"), move || search.find(format!("{north}, {east}"), true))
                .class("quiet")
        });
        el("div.place-source").child(el("p").text(note)).children(nearest)
    });
    el("div").attr("role", "status").child(line)
}

impl Search {
    /// Offers what `query` finds, or with `takes_first` uses the best of it.
    fn find(self: &Rc<Self>, query: String, takes_first: bool) {
        if query.trim().is_empty() {
            self.task.take();
            return self.offers.clear();
        }
        let (search, asked) = (Rc::downgrade(self), query.clone());
        let done = move |found: Result<Vec<SolarRecipe>>| {
            let Some(search) = search.upgrade() else { return };
            match found.as_deref() {
                Err(error) => search.offers.set(help(error.to_string())),
                Ok([]) => search.offers.set(help(words(BillFault::NoSuchPlace { query: asked.clone() }))),
                Ok([first, ..]) if takes_first => search.take(first),
                Ok(recipes) => {
                    search.offers.set(el("ul").children(recipes.iter().map(|own| search.offer(own, recipes))))
                }
            }
        };
        self.task.replace(Some(workers::run::<PlaceJob>(
            &store::scenario(),
            &with_decimal_points(&query),
            drop,
            done,
        )));
    }

    fn offer(self: &Rc<Self>, recipe: &SolarRecipe, all: &[SolarRecipe]) -> El {
        let name_of = |own: &SolarRecipe| own.sunshine_from.as_ref().map(|from| from.place.clone());
        let mut name = name_of(recipe).unwrap_or_default();
        if all.iter().filter(|other| name_of(other) == name_of(recipe)).count() > 1 {
            let between = if Conventions::in_use().decimal_mark == ',' { ';' } else { ',' };
            name += &format!(" ({}{between} {})", exact(recipe.latitude), exact(recipe.longitude));
        }
        let (search, recipe) = (Rc::downgrade(self), recipe.clone());
        el("li").child(button(&name, move || {
            // Taking it removes this button, which must outlive its own click.
            let (search, recipe) = (search.clone(), recipe.clone());
            wasm_bindgen_futures::spawn_local(async move {
                search.upgrade().into_iter().for_each(|search| search.take(&recipe));
            });
        }))
    }

    /// The same panels, in the place and the weather of `found`.
    fn take(&self, found: &SolarRecipe) {
        store::edit(|scenario| {
            if let Some(own) = scenario.solar.as_mut().and_then(|solar| solar.output_per_kw.recipe_mut()) {
                *own = SolarRecipe { array: own.array.clone(), seed: own.seed, ..found.clone() };
            }
        });
        self.input.set_value("");
        self.input.focus().ok();
        self.offers.clear();
    }
}

/// `4,61; -74,08` as `4.61; -74.08`. Degrees have no thousands, so where something else parts the two numbers, a
/// comma between digits is a decimal mark in any country.
fn with_decimal_points(query: &str) -> String {
    let is_digit = |letter: char| letter.is_ascii_digit();
    if query.split([' ', '\t', ';']).filter(|word| word.contains(is_digit)).count() < 2 {
        return query.into();
    }
    let is_decimal = |at: usize| query[..at].ends_with(is_digit) && query[at + 1..].starts_with(is_digit);
    query
        .char_indices()
        .map(|(at, letter)| if letter == ',' && is_decimal(at) { '.' } else { letter })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::with_decimal_points;

    #[test]
    fn a_position_may_have_decimal_commas() {
        assert_eq!(
            ["4,61; -74,08", "4,610, -74,08", "4,61° N 74,08° W"].map(with_decimal_points),
            ["4.61; -74.08", "4.610, -74.08", "4.61° N 74.08° W"]
        );
        for query in ["43.65, -79.38", "43,79", "43.65,79.38", "Bogotá, Colombia"] {
            assert_eq!(with_decimal_points(query), query);
        }
    }
}
