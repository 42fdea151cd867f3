//! The root crate's modules import only from lower layers, which leaves no room for a circle.
//! Cargo does the same for the crates of the workspace.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Lowest first.
const LAYERS: [&str; 12] = [
    "jobs", "examples", "schema", "results", "model", "market", "engine", "report", "studies",
    "site", "commands", "cli",
];

/// Each file's text, by its path under `src`.
type Sources = BTreeMap<String, String>;

fn read(folder: &Path, prefix: &str, sources: &mut Sources) {
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = format!("{prefix}{}", entry.file_name().display());
        if entry.path().is_dir() {
            read(&entry.path(), &format!("{name}/"), sources);
        } else if name.ends_with(".rs") {
            sources.insert(name, fs::read_to_string(entry.path()).unwrap());
        }
    }
}

/// Adds every path in `code`, with braces multiplied out, and with its depth of inline modules.
fn paths(code: TokenStream, prefix: &[String], depth: usize, all: &mut Vec<(Vec<String>, usize)>) {
    let (mut path, mut colons) = (Vec::new(), 0);
    for token in code {
        if matches!(&token, TokenTree::Punct(mark) if mark.as_char() == ':') {
            colons += 1;
            continue;
        }
        let goes_on = std::mem::take(&mut colons) == 2;
        if !goes_on && !path.is_empty() {
            all.push(([prefix, &std::mem::take(&mut path)].concat(), depth));
        }
        match token {
            TokenTree::Ident(name) => path.push(name.to_string()),
            TokenTree::Group(list) if goes_on => {
                paths(list.stream(), &[prefix, &std::mem::take(&mut path)].concat(), depth, all);
            }
            TokenTree::Group(block) => {
                let is_module = block.delimiter() == Delimiter::Brace
                    && matches!(&all[..], [.., (keyword, _), _] if keyword == &["mod"]);
                paths(block.stream(), &[], depth + usize::from(is_module), all);
            }
            TokenTree::Punct(mark) if goes_on && mark.as_char() == '*' => path.push("*".into()),
            _ => {}
        }
    }
    all.extend((!path.is_empty()).then(|| ([prefix, &path].concat(), depth)));
}

fn paths_in(text: &str) -> Vec<(Vec<String>, usize)> {
    let mut all = Vec::new();
    paths(text.parse().unwrap(), &[], 0, &mut all);
    all
}

fn faults(sources: &Sources) -> BTreeSet<String> {
    // A name that `lib.rs` re-exports counts as the module or crate that it comes from.
    let exports = paths_in(&sources["lib.rs"]);
    let origin = |name: &str| {
        let export =
            exports.iter().find(|(path, _)| path.len() > 1 && path[path.len() - 1] == name);
        export.map(|(path, _)| path[usize::from(path[0] == "crate")].as_str())
    };
    let layer = |module: &str| LAYERS.iter().position(|layer| *layer == module);
    let mut faults = BTreeSet::new();
    for (file, text) in sources {
        let mut modules: Vec<&str> = file.trim_end_matches(".rs").split('/').collect();
        modules.pop_if(|last| *last == "mod");
        let (module, is_top) = (modules[0], matches!(modules[0], "lib" | "main"));
        if !is_top && layer(module).is_none() {
            faults.insert(format!("`{module}` has no place among the layers"));
        }
        for (path, depth) in paths_in(text) {
            if module != "cli" && matches!(path[0].as_str(), "clap" | "clap_complete") {
                faults.insert(format!("{file} uses clap"));
            }
            let ups = path.iter().take_while(|name| *name == "super").count();
            let from_root = match path[0].as_str() {
                "crate" => path.get(1),
                _ => path.get(ups).filter(|_| ups == modules.len() + depth),
            };
            let Some(name) = from_root.filter(|_| !is_top) else { continue };
            let target = layer(name).or_else(|| layer(origin(name)?));
            if name == "*" {
                faults.insert(format!("{file} imports the whole crate"));
            } else if let Some(higher) = target.filter(|_| target > layer(module)) {
                faults.insert(format!("{file} reaches up to `{}` for `{name}`", LAYERS[higher]));
            }
        }
    }
    faults
}

#[test]
fn no_module_imports_from_a_higher_layer_and_only_the_command_line_knows_clap() {
    let mut sources = Sources::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "", &mut sources);
    let faults = Vec::from_iter(faults(&sources));
    assert!(faults.is_empty(), "move what is shared to a lower layer:\n{}", faults.join("\n"));
}

#[test]
fn a_circle_is_found_however_it_is_written() {
    let sources = [
        ("lib.rs", "pub use studies::plan::{Plan, plan}; pub use heatplan_common::Error;"),
        ("cli/mod.rs", "use clap::Args; use crate::{Plan, model::Block};"),
        ("model/mod.rs", "use crate::{Error, Plan}; mod tests { use super::*; }"),
        ("model/block.rs", "fn f(x: super::super::market::Curve) { /* crate::cli */ }"),
        ("market.rs", "#[derive(clap::ValueEnum)] enum E {} use crate::{engine::{a, b}, model};"),
        ("results.rs", "use super::*;"),
        ("stray.rs", ""),
    ];
    let expected = [
        "`stray` has no place among the layers",
        "market.rs reaches up to `engine` for `engine`",
        "market.rs uses clap",
        "model/block.rs reaches up to `market` for `market`",
        "model/mod.rs reaches up to `studies` for `Plan`",
        "results.rs imports the whole crate",
    ];
    let found = faults(&sources.map(|(file, text)| (file.to_owned(), text.to_owned())).into());
    assert_eq!(Vec::from_iter(found), expected);
}
