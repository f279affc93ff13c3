//! The listings in `docs/wam.md` are the compiler's. The kernel's own tests check its drawings.

use herbrand::Machine;

use crate::{load, prove};

const GUIDE: &str = include_str!("../../docs/wam.md");

#[test]
fn the_guide_shows_the_code_that_runs() {
    let program = GUIDE.split("```").nth(1).unwrap().strip_prefix("prolog").unwrap();
    let (mut machine, output) =
        load(Machine::builder().without_optimisation("fused_runs"), program);
    prove(
        &mut machine,
        "first(a), wam_listing(first/1), wam_listing(append/3), wam_listing(head/2)",
    );
    let listing = output.take();
    let blocks = GUIDE.split("```wam\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    assert!(blocks.clone().count() >= 3, "{listing}");
    for block in blocks {
        assert!(listing.contains(block), "{block}\nis not in\n{listing}");
    }
}

#[test]
fn each_instruction_in_the_table_of_names_exists() {
    let set = include_str!("../../src/kernel/compile/instruction.rs").to_lowercase();
    let table = GUIDE.split("### Instructions").nth(1).unwrap().split("\n#").next().unwrap();
    let ours = table.lines().filter_map(|row| row.split('|').nth(2));
    let names: Vec<_> = ours.flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect();
    assert!(names.len() > 30);
    for name in names {
        assert!(set.contains(&format!(" {} {{", name.replace('_', ""))), "{name}");
    }
}
