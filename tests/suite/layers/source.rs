//! Reads which paths each source file names.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A path from the crate's root, without the leading `crate`.
pub type ItemPath = Vec<String>;

/// One path that a file names.
pub struct Reference {
    pub target: ItemPath,
    /// Whether it stands in a `use` line, which also gives its last part a name in the file's module.
    pub is_use: bool,
    pub is_in_tests: bool,
}

/// The references of each file, by the file's module.
pub type Modules = BTreeMap<ItemPath, Vec<Reference>>;

/// The modules of this crate.
pub fn read_crate() -> Modules {
    let mut files = Vec::new();
    read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "", &mut files);
    parse(files.iter().map(|(name, text)| (name.as_str(), text.as_str())))
}

fn read_folder(folder: &Path, prefix: &str, files: &mut Vec<(String, String)>) {
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = format!("{prefix}{}", entry.file_name().display());
        if entry.path().is_dir() {
            read_folder(&entry.path(), &format!("{name}/"), files);
        } else if name.ends_with(".rs") {
            files.push((name, fs::read_to_string(entry.path()).unwrap()));
        }
    }
}

/// Each file is its name within `src`, and its text.
pub fn parse<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Modules {
    let mut modules = Modules::new();
    for (name, text) in files {
        let parts = name.trim_end_matches(".rs").split('/').filter(|part| *part != "mod" && name != "lib.rs");
        let module: ItemPath = parts.map(String::from).collect();
        let mut references = Vec::new();
        scan(text.parse().unwrap(), &module, &mut references);
        modules.insert(module, references);
    }
    modules
}

/// Where `target` comes from, if the module that it names only passes it on with a `use` line.
pub fn origin<'a>(target: &'a [String], modules: &'a Modules) -> &'a [String] {
    let depth = (0..=target.len()).rfind(|&depth| modules.contains_key(&target[..depth])).unwrap_or(0);
    let mut references = modules.get(&target[..depth]).into_iter().flatten();
    references
        .find(|found| found.is_use && !found.is_in_tests && found.target.last() == target.get(depth))
        .map_or(target, |found| &found.target)
}

/// Finds each `use` line, and each other path that starts with `crate`, `super` or `self`.
fn scan(stream: TokenStream, module: &[String], found: &mut Vec<Reference>) {
    let tokens: Vec<TokenTree> = stream.into_iter().collect();
    let mut rest = tokens.as_slice();
    let is_in_tests = module.iter().any(|part| part == "tests");
    while !rest.is_empty() {
        let mut targets = Vec::new();
        let is_use = matches!(&rest[0], TokenTree::Ident(word) if word == "use");
        rest = match rest {
            [_, tree @ ..] if is_use => read_tree(tree, module.to_vec(), &mut targets),
            [TokenTree::Ident(word), TokenTree::Ident(name), TokenTree::Group(body), after @ ..]
                if word == "mod" =>
            {
                scan(body.stream(), &[module, &[name.to_string()]].concat(), found);
                after
            }
            // `pub(in crate::web)` imports nothing.
            [TokenTree::Ident(word), TokenTree::Group(_), after @ ..] if word == "pub" => after,
            [TokenTree::Ident(word), after @ ..]
                if ["crate", "super", "self"].iter().any(|start| word == start)
                    && after_colons(after).is_some() =>
            {
                read_tree(rest, module.to_vec(), &mut targets)
            }
            [TokenTree::Group(group), after @ ..] => {
                scan(group.stream(), module, found);
                after
            }
            _ => &rest[1..],
        };
        found.extend(targets.into_iter().map(|target| Reference { target, is_use, is_in_tests }));
    }
}

/// Follows a path such as `super::a::{b, c::*}` from `path`, adds each of its ends to `targets`, and returns
/// the tokens after it.
fn read_tree<'a>(
    tokens: &'a [TokenTree],
    mut path: ItemPath,
    targets: &mut Vec<ItemPath>,
) -> &'a [TokenTree] {
    match tokens {
        [TokenTree::Ident(word), after @ ..] => {
            match word.to_string().as_str() {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "self" => {}
                name => path.push(name.into()),
            }
            let Some(next) = after_colons(after) else {
                targets.push(path);
                return after;
            };
            read_tree(next, path, targets)
        }
        [TokenTree::Group(group), after @ ..] if group.delimiter() == Delimiter::Brace => {
            let inner: Vec<TokenTree> = group.stream().into_iter().collect();
            for branch in inner.split(|token| is_mark(token, ',')).filter(|branch| !branch.is_empty()) {
                read_tree(branch, path.clone(), targets);
            }
            after
        }
        // A glob, or generic arguments.
        _ => {
            targets.push(path);
            tokens
        }
    }
}

fn after_colons(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    match tokens {
        [first, second, after @ ..] if is_mark(first, ':') && is_mark(second, ':') => Some(after),
        _ => None,
    }
}

fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(found) if found.as_char() == mark)
}
