//! Generates the parser, embeds the Prolog sources and picks the dispatch strategy.

use std::path::{Path, PathBuf};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Instruction handlers go to one another where the machine can see the native stack's depth.
    println!("cargo::rustc-check-cfg=cfg(tail_calls, fuzzing)");
    let optimised = std::env::var("OPT_LEVEL")? != "0";
    let architecture = std::env::var("CARGO_CFG_TARGET_ARCH")?;
    let portable = std::env::var_os("CARGO_FEATURE_PORTABLE_DISPATCH").is_some();
    if optimised && !portable && matches!(architecture.as_str(), "x86_64" | "aarch64") {
        println!("cargo::rustc-cfg=tail_calls");
    }

    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed=prolog");
    let root = Path::new("prolog");
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    for folder in ["system", "lib"] {
        let rows = embed(&root.join(folder), "")?;
        std::fs::write(out.join(format!("{folder}.rs")), format!("&[{rows}]"))?;
    }

    lalrpop::Configuration::new().use_cargo_dir_conventions().emit_rerun_directives(true).process()
}

/// One `(name, text)` row for each `.pl` file below `folder`, in order of name.
fn embed(folder: &Path, prefix: &str) -> std::io::Result<String> {
    let entries = std::fs::read_dir(folder)?.map(|entry| entry.map(|entry| entry.path()));
    let mut paths = entries.collect::<Result<Vec<_>, _>>()?;
    paths.sort();
    let mut rows = String::new();
    for path in paths {
        let name = format!("{prefix}{}", path.file_stem().unwrap_or_default().to_string_lossy());
        if path.is_dir() {
            rows += &embed(&path, &format!("{name}/"))?;
        } else if path.extension().is_some_and(|extension| extension == "pl") {
            // The rows stay right if the package moves and keeps its target directory.
            let path = format!(r#"concat!(env!("CARGO_MANIFEST_DIR"), "/", {path:?})"#);
            rows += &format!("({name:?}, include_str!({path})),\n");
        }
    }
    Ok(rows)
}
