//! Within each crate, imports go one way.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use regex::Regex;

/// By top-level module, the others that it names.
type Imports = BTreeMap<String, BTreeSet<String>>;

fn sources(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|extension| extension == "rs") => vec![path.to_path_buf()],
        Err(_) => Vec::new(),
    }
}

fn imports(folder: &Path) -> Imports {
    // What a macro names with `$crate` is imported where it is used.
    let from_root = Regex::new(r"[^$]crate::(\w+)").unwrap();
    let from_top = Regex::new(r"[^$](?:crate|super)::(\w+)").unwrap();
    let mut imports = Imports::new();
    for entry in folder.read_dir().unwrap() {
        let top = entry.unwrap().path();
        let module = top.file_stem().unwrap().to_string_lossy().to_string();
        let mut named = BTreeSet::new();
        for file in sources(&top) {
            let pattern = if file == top || file == top.join("mod.rs") { &from_top } else { &from_root };
            let text = std::fs::read_to_string(file).unwrap();
            for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
                named.extend(pattern.captures_iter(line).map(|found| found[1].to_string()));
            }
        }
        named.remove(&module);
        imports.insert(module, named);
    }
    imports
}

/// The modules that are in a cycle, or import one.
fn tangled(mut imports: Imports) -> Vec<String> {
    loop {
        let is_leaf = |named: &BTreeSet<String>| named.iter().all(|name| !imports.contains_key(name));
        let Some((leaf, _)) = imports.iter().find(|(_, named)| is_leaf(named)) else { break };
        imports.remove(&leaf.clone());
    }
    imports.into_keys().collect()
}

#[test]
fn no_modules_import_each_other() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    for name in ["runtime", "core", "syntax", "macros", "cli"] {
        let imports = imports(&root.join(format!("relparse-{name}/src")));
        assert!(imports.values().any(|named| !named.is_empty()), "no imports were found in {name}");
        assert_eq!(tangled(imports), [""; 0], "in {name}");
    }
}
