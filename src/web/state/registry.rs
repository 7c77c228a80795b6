//! Where each part of the page announces its cards, inputs, actions and worker jobs.
//!
//! Whatever is registered is built when it comes into view and dropped when it leaves, so nothing hidden
//! is drawn or computed. Lower `order`s come first.

use std::cell::RefCell;
use std::rc::Rc;

use crate::base::sorting::sort_by;
use crate::present::wording::later;
use crate::web::ui::{El, el};

/// A page of cards. Its title, like a section's, is translated where it is shown.
#[derive(Clone, Copy, PartialEq)]
pub struct View {
    pub id: &'static str,
    pub title: &'static str,
}

impl View {
    pub const SUMMARY: Self = Self { id: "summary", title: later("Summary") };
    pub const INPUTS: Self = Self { id: "inputs", title: later("Inputs") };
    pub const COSTS: Self = Self { id: "costs", title: later("Bills") };
    pub const FINANCE: Self = Self { id: "finance", title: later("Cash flow") };
    pub const OPERATION: Self = Self { id: "operation", title: later("Day by day") };
    pub const BACKUP: Self = Self { id: "backup", title: later("Backup") };
    pub const EXPLORE: Self = Self { id: "explore", title: later("Size and risk") };
    pub const STUDY: Self = Self { id: "study", title: later("Study") };
    pub const COMPARE: Self = Self { id: "compare", title: later("Compare") };
    /// The brief and the sliders, in large type.
    pub const PRESENT: Self = Self { id: "present", title: later("Present") };
}

/// A group of inputs, to which several parts of the page may add.
#[derive(Clone, Copy, PartialEq)]
pub struct Section {
    pub id: &'static str,
    pub title: &'static str,
    pub order: u32,
    /// The top-level scenario fields whose faults are mended here.
    pub fields: &'static [&'static str],
}

impl Section {
    pub const SITE: Self = Self::new(
        "site",
        later("Site"),
        10,
        &["name", "year", "step_minutes", "currency", "currency_per_dollar", "lost_load_per_kwh"],
    );
    pub const LOAD: Self = Self::new("load", later("Load"), 20, &["load_kw", "load_growth"]);
    pub const SOLAR: Self = Self::new("solar", later("Solar"), 30, &["solar"]);
    pub const WIND: Self = Self::new("wind", later("Wind"), 35, &["wind"]);
    pub const GRID: Self = Self::new("grid", later("Grid"), 40, &["grid"]);
    pub const TARIFF: Self = Self::new("tariff", later("Tariff"), 50, &["tariff", "actual_bills"]);
    pub const EXPORT: Self = Self::new("export", later("Exports"), 60, &["export"]);
    pub const GENERATORS: Self = Self::new("generators", later("Generators"), 70, &["generators"]);
    pub const ISLANDING: Self = Self::new("islanding", later("Outages"), 80, &["islanding"]);
    pub const BATTERY: Self = Self::new("battery", later("Battery"), 90, &["battery"]);
    pub const BACKUP: Self = Self::new("backup", later("Backup needs"), 100, &["backup"]);
    pub const FINANCE: Self = Self::new("finance", later("Finance"), 110, &["finance"]);
    pub const STUDY: Self = Self::new("study", later("Study prices"), 120, &["study"]);

    pub const fn new(
        id: &'static str,
        title: &'static str,
        order: u32,
        fields: &'static [&'static str],
    ) -> Self {
        Self { id, title, order, fields }
    }

    /// Its inputs, without a title. A section may be built in any number of places at once.
    pub fn build(self) -> El {
        el("div.stack").children(page().build(Place::Section(self)))
    }
}

/// Where an action goes in the toolbar.
#[derive(Clone, Copy, PartialEq)]
pub enum Menu {
    /// A button of its own.
    Toolbar,
    Open,
    Save,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    View(View),
    Section(Section),
}

pub struct Action {
    pub menu: Menu,
    pub label: String,
    pub run: Rc<dyn Fn()>,
    order: u32,
}

struct Part {
    place: Place,
    order: u32,
    build: Box<dyn Fn() -> El>,
}

#[derive(Default)]
pub struct Page {
    parts: Vec<Part>,
    pub actions: Vec<Action>,
}

thread_local!(static PAGE: RefCell<Rc<Page>> = RefCell::default());

pub fn page() -> Rc<Page> {
    PAGE.with_borrow(Rc::clone)
}

impl Page {
    pub fn card(&mut self, view: View, order: u32, build: impl Fn() -> El + 'static) {
        self.parts.push(Part { place: Place::View(view), order, build: Box::new(build) });
    }

    pub fn inputs(&mut self, section: Section, order: u32, build: impl Fn() -> El + 'static) {
        self.parts.push(Part { place: Place::Section(section), order, build: Box::new(build) });
    }

    pub fn action(&mut self, menu: Menu, order: u32, label: &str, run: impl Fn() + 'static) {
        self.actions.push(Action { menu, label: label.into(), run: Rc::new(run), order });
    }

    /// Ends registration.
    pub fn publish(mut self) {
        sort_by(&mut self.parts, |a, b| a.order.cmp(&b.order));
        sort_by(&mut self.actions, |a, b| a.order.cmp(&b.order));
        PAGE.set(self.into());
    }

    pub fn build(&self, place: Place) -> impl Iterator<Item = El> {
        self.parts.iter().filter(move |part| part.place == place).map(|part| (part.build)())
    }

    /// Those that have inputs, in order.
    pub fn sections(&self) -> Vec<Section> {
        let mut found: Vec<Section> = Vec::new();
        for part in &self.parts {
            if let Place::Section(section) = part.place
                && !found.contains(&section)
            {
                found.insert(found.partition_point(|other| other.order <= section.order), section);
            }
        }
        found
    }
}
