//! Generates the parser, embeds and indexes the Prolog sources, and picks the dispatch strategy.

use std::path::{Path, PathBuf};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Instruction handlers go to one another where the machine can see the native stack's depth.
    println!("cargo::rustc-check-cfg=cfg(tail_calls, fuzzing, no_libraries)");
    let optimised = std::env::var("OPT_LEVEL")? != "0";
    let architecture = std::env::var("CARGO_CFG_TARGET_ARCH")?;
    let portable = std::env::var_os("CARGO_FEATURE_PORTABLE_DISPATCH").is_some();
    if optimised && !portable && matches!(architecture.as_str(), "x86_64" | "aarch64") {
        println!("cargo::rustc-cfg=tail_calls");
    }

    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed=prolog");
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    std::fs::write(out.join("embedded.rs"), embedded_tables()?)?;
    println!("cargo::rerun-if-changed=docs");
    std::fs::write(out.join("pages.rs"), reference_pages()?)?;

    lalrpop::Configuration::new().use_cargo_dir_conventions().emit_rerun_directives(true).process()
}

/// The title and the section "Predicates" of each page of the manual that has one, for `help/1`.
fn reference_pages() -> std::io::Result<String> {
    let mut pages = Vec::new();
    for entry in std::fs::read_dir("docs")? {
        let page = std::fs::read_to_string(entry?.path()).unwrap_or_default();
        if let Some(section) = page.split("\n## ").find(|text| text.starts_with("Predicates\n")) {
            pages.push(format!("{}\n## {section}", page.lines().next().unwrap_or_default()));
        }
    }
    pages.sort();
    Ok(format!("&{pages:?}"))
}

/// The tables that `src/system/load/embedded.rs` describes.
fn embedded_tables() -> Result<String, Box<dyn std::error::Error>> {
    // The rows stay right if the package moves and keeps its target directory.
    let text =
        |path| format!(r#"include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", {path:?}))"#);
    let row = |(name, path): (String, PathBuf)| format!("({name:?}, {}),\n", text(path));
    let system: String = sources(Path::new("prolog/system"), "")?.into_iter().map(row).collect();
    let (mut parts, mut libraries, mut exports) = (String::new(), Vec::new(), Vec::new());
    let mut synonyms = String::new();
    for (name, path) in sources(Path::new("prolog/lib"), "")? {
        let source = format!("\n{}", std::fs::read_to_string(&path)?);
        let Some((_, header)) = source.split_once("\n:- module(") else {
            parts += &row((name, path));
            continue;
        };
        let is_import_only = source.contains("\n:- import_only.");
        for directive in source.split("\n:- also_named(").skip(1) {
            synonyms += &format!("({:?}, {name:?}),\n", items(directive).concat());
        }
        let mut operators = Vec::new();
        for item in items(header.split_once('[').map_or("", |(_, list)| list)) {
            if let Some(arguments) = item.strip_prefix("op(") {
                let names = items(arguments).pop().unwrap_or_default();
                let names = names.strip_prefix('[').map_or(vec![names.clone()], items);
                operators.extend(names.iter().map(|name| atom(name)));
            } else {
                let (name, arity) = indicator(&item).ok_or(format!("{path:?} exports {item}"))?;
                exports.push((name, arity, is_import_only, libraries.len()));
            }
        }
        let (text, operators) = (text(path), operators.join(" "));
        libraries.push(format!(
            "Library {{ name: {name:?}, text: {text}, is_import_only: {is_import_only}, \
             operators: {operators:?} }},\n"
        ));
    }
    exports.sort();
    let (mut names, mut rows, libraries) = (String::new(), String::new(), libraries.concat());
    for (name, arity, _, library) in exports {
        let range = [names.len(), names.len() + name.len()];
        rows += &format!("Export {{ name: {range:?}, arity: {arity}, library: {library} }},\n");
        names += &name;
    }
    Ok(format!(
        "pub(super) static SYSTEM: &[(&str, &str)] = &[{system}];\n\
         static PARTS: &[(&str, &str)] = &[{parts}];\n\
         static LIBRARIES: &[Library] = &[{libraries}];\n\
         static SYNONYMS: &[(&str, &str)] = &[{synonyms}];\n\
         static EXPORTS: &[Export] = &[{rows}];\n\
         static NAMES: &str = {names:?};\n"
    ))
}

/// The name and path of each `.pl` file below `folder`, in order of name. The folder `compat` only
/// groups files, and is no part of their names.
fn sources(folder: &Path, prefix: &str) -> std::io::Result<Vec<(String, PathBuf)>> {
    let mut found = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        let name = format!("{prefix}{}", path.file_stem().unwrap_or_default().to_string_lossy());
        if path.ends_with("compat") {
            found.extend(sources(&path, prefix)?);
        } else if path.is_dir() {
            found.extend(sources(&path, &format!("{name}/"))?);
        } else if path.extension().is_some_and(|extension| extension == "pl") {
            found.push((name, path));
        }
    }
    found.sort();
    Ok(found)
}

/// What stands between commas, up to the first bracket that closes nothing, without layout and
/// comments. The reader is not built yet; a test checks that it agrees.
fn items(text: &str) -> Vec<String> {
    let (mut items, mut item) = (Vec::new(), String::new());
    let (mut characters, mut depth, mut is_quoted) = (text.chars(), 0, false);
    while let Some(character) = characters.next() {
        is_quoted ^= character == '\'';
        match character {
            _ if is_quoted => item.push(character),
            '%' => _ = characters.find(|&other| other == '\n'),
            ')' | ']' if depth == 0 => break,
            ',' if depth == 0 => items.push(std::mem::take(&mut item)),
            _ if character.is_whitespace() => {}
            _ => {
                depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
                item.push(character);
            }
        }
    }
    items.extend(Some(item).filter(|item| !item.is_empty()));
    items
}

/// `Name/Arity`, or `Name//Arity` for a grammar rule.
fn indicator(item: &str) -> Option<(String, usize)> {
    let (name, arity) = item.rsplit_once('/')?;
    let (name, hidden) = name.strip_suffix('/').map_or((name, 0), |name| (name, 2));
    Some((atom(name), arity.parse::<usize>().ok()? + hidden))
}

/// The name of an atom that may be in parentheses and quotes.
fn atom(text: &str) -> String {
    let within =
        |text: &'_ str, open, close| Some(text.strip_prefix(open)?.strip_suffix(close)?.to_owned());
    let text = within(text, '(', ')').unwrap_or(text.to_owned());
    within(&text, '\'', '\'').map_or(text, |name| name.replace(r"\\", r"\"))
}
