//! No modules of one folder import each other in a circle. Their unit tests may.

use std::collections::{BTreeMap, BTreeSet};

use super::source::{self, ItemPath, Modules, origin};

/// For each module, the others of its folder that it, or anything inside it, uses.
type Uses = BTreeMap<ItemPath, BTreeSet<ItemPath>>;

fn uses_among_siblings(modules: &Modules) -> Uses {
    let mut uses = Uses::new();
    for (module, references) in modules {
        for reference in references.iter().filter(|reference| !reference.is_in_tests) {
            let target = origin(&reference.target, modules);
            let shared = module.iter().zip(target).take_while(|(own, other)| own == other).count();
            if let (Some(user), Some(used)) = (module.get(..=shared), target.get(..=shared))
                && modules.contains_key(used)
            {
                uses.entry(user.to_vec()).or_default().insert(used.to_vec());
            }
        }
    }
    uses
}

/// Each use that lies on a circle, in words.
fn circles(modules: &Modules) -> Vec<String> {
    let uses = uses_among_siblings(modules);
    let pairs = uses.iter().flat_map(|(user, all_used)| all_used.iter().map(move |used| (user, used)));
    pairs
        .filter(|(user, used)| reaches(&uses, used, user))
        .map(|(user, used)| format!("{} uses {}", user.join("::"), used.join("::")))
        .collect()
}

fn reaches(uses: &Uses, start: &ItemPath, goal: &ItemPath) -> bool {
    let (mut seen, mut waiting) = (BTreeSet::new(), vec![start]);
    while let Some(module) = waiting.pop() {
        if seen.insert(module) {
            waiting.extend(uses.get(module).into_iter().flatten());
        }
    }
    seen.contains(goal)
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let found = circles(&source::read_crate());
    assert!(found.is_empty(), "These imports form circles:\n{}", found.join("\n"));
}

#[test]
fn a_circle_is_found_through_a_subfolder_and_a_name_that_is_passed_on() {
    let with_last = |text| {
        circles(&source::parse([
            ("model/mod.rs", "pub use a::Thing;"),
            ("model/a.rs", "use super::b;"),
            ("model/b/mod.rs", ""),
            ("model/b/inner.rs", "use crate::model::c::Other;"),
            ("model/c.rs", text),
        ]))
    };
    let circle = ["model::a uses model::b", "model::b uses model::c", "model::c uses model::a"];
    assert_eq!(with_last("use super::a::Thing;"), circle);
    assert_eq!(with_last("use super::Thing;"), circle);
    assert_eq!(with_last("mod tests { use crate::model::a::Thing; }"), [""; 0]);
}
