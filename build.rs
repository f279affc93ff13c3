//! Generates the parser and picks the dispatch strategy.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Instruction handlers may call one another only where the optimiser turns those calls
    // into jumps.
    println!("cargo::rustc-check-cfg=cfg(tail_calls, fuzzing)");
    let optimised = matches!(std::env::var("OPT_LEVEL")?.as_str(), "2" | "3");
    let architecture = std::env::var("CARGO_CFG_TARGET_ARCH")?;
    let checked = std::env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_some();
    if optimised && !checked && matches!(architecture.as_str(), "x86_64" | "aarch64") {
        println!("cargo::rustc-cfg=tail_calls");
    }

    println!("cargo::rerun-if-changed=build.rs");
    lalrpop::Configuration::new()
        .use_cargo_dir_conventions()
        .emit_rerun_directives(true)
        .process()
}
