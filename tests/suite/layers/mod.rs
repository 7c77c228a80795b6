//! The source's folders have an order, and each uses only those above it.

mod circles;
mod source;

use source::Modules;

/// A folder, and its parts from the top down.
struct Order {
    folder: &'static [&'static str],
    parts: &'static [&'static str],
}

const CRATE: Order = Order {
    folder: &[],
    parts: &[
        "base", "input", "model", "optimise", "simulate", "study", "present", "api", "cli", "web", "fuzzing",
        "bin",
    ],
};
const WEB: Order = Order {
    folder: &["web"],
    parts: &["ui", "outline", "workers", "state", "widgets", "inputs", "views", "shell"],
};

impl Order {
    /// What is left of `path` inside the folder, if it lies there.
    fn inside<'a>(&self, path: &'a [String]) -> Option<&'a [String]> {
        path.split_at_checked(self.folder.len())
            .filter(|(start, _)| *start == self.folder)
            .map(|(_, rest)| rest)
    }

    fn rank(&self, part: &str) -> Option<usize> {
        self.parts.iter().position(|listed| *listed == part)
    }

    /// `crate::Scenario` belongs to the part that the folder's own file takes it from.
    fn through_own_file<'a>(&self, target: &'a [String], modules: &'a Modules) -> &'a [String] {
        match self.inside(target) {
            Some([name, ..]) if self.rank(name).is_none() => source::origin(target, modules),
            _ => target,
        }
    }

    /// Each breach of the order, in words.
    fn breaches(&self, modules: &Modules) -> Vec<String> {
        let mut breaches = Vec::new();
        for (module, references) in modules {
            // The folder's own file stands below all its parts.
            let Some([own_part, ..]) = self.inside(module) else { continue };
            let Some(own_rank) = self.rank(own_part) else {
                breaches.push(format!("{} has no place in the order", module.join("::")));
                continue;
            };
            for target in references.iter().map(|reference| &reference.target) {
                let is_allowed = match self.inside(self.through_own_file(target, modules)) {
                    None => true,
                    // Importing the whole folder would reach every part of it unseen.
                    Some([]) => false,
                    Some([part, ..]) => self.rank(part).is_some_and(|rank| rank <= own_rank),
                };
                if !is_allowed {
                    let target: String = target.iter().map(|part| format!("::{part}")).collect();
                    breaches.push(format!("{} uses crate{target}", module.join("::")));
                }
            }
        }
        breaches
    }
}

#[test]
fn no_folder_imports_from_one_below_it() {
    let modules = source::read_crate();
    for order in [CRATE, WEB] {
        let breaches = order.breaches(&modules);
        assert!(breaches.is_empty(), "The order is {:?}, but:\n{}", order.parts, breaches.join("\n"));
        for part in order.parts {
            let holds = |module: &Vec<String>| {
                order.inside(module).is_some_and(|rest| rest.starts_with(&[part.to_string()]))
            };
            assert!(modules.keys().any(holds), "{part} is listed, but has no source");
        }
    }
}

fn breaches_in(file: &str, text: &str) -> Vec<String> {
    let modules = source::parse([("lib.rs", "pub use api::Scenario;"), (file, text)]);
    [CRATE, WEB].iter().flat_map(|order| order.breaches(&modules)).collect()
}

#[test]
fn an_import_from_below_is_found_however_it_is_written() {
    let ways = [
        "use crate::study::map;",
        "pub use crate::study::map as grid;",
        "use crate::study::map::*;",
        "use crate::{base::error, study::{map}};",
        "use {std::fmt, crate::study::map::{self}};",
        "use super::super::study::map;",
        "fn f() { g(|| crate::study::map::<u8>()) }",
        "fn f() { assert!(super::super::study::map()) }",
        "fn f() { crate::base::g::<crate::study::map>() }",
        "mod tests { use super::super::super::study::map; }",
    ];
    for text in ways {
        assert_eq!(breaches_in("model/site.rs", text), ["model::site uses crate::study::map"], "{text}");
    }
    assert_eq!(breaches_in("model/mod.rs", "use super::study;"), ["model uses crate::study"]);
    assert_eq!(breaches_in("web/state/mod.rs", "use super::views;"), ["web::state uses crate::web::views"]);
}

#[test]
fn the_order_cannot_be_dodged_through_the_root_or_a_new_folder() {
    assert_eq!(breaches_in("model/site.rs", "use crate::Scenario;"), ["model::site uses crate::Scenario"]);
    assert_eq!(breaches_in("cli/mod.rs", "use crate::Scenario;"), [""; 0]);
    assert_eq!(breaches_in("model/mod.rs", "use super::*;"), ["model uses crate"]);
    assert_eq!(breaches_in("web/ui/mod.rs", "use crate::web;"), ["web::ui uses crate::web"]);
    assert_eq!(breaches_in("extras/mod.rs", ""), ["extras has no place in the order"]);
    assert_eq!(breaches_in("web/money/bills.rs", ""), ["web::money::bills has no place in the order"]);
}

#[test]
fn imports_from_above_and_mere_mentions_pass() {
    let text = r#"
        //! See [`crate::study::map`].
        use crate::{base::error, web::ui::El};
        use super::store;
        pub(in crate::web) const PATH: &str = "crate::web::views"; // crate::web::shell
        mod tests { use super::*; }
    "#;
    assert_eq!(breaches_in("web/state/link.rs", text), [""; 0]);
}
